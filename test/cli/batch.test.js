import { describe, expect } from 'vitest';
import { expectValidSurface, volumeOf } from '../support/expect-valid.js';
import { stone, test } from './support.js';

const middleX = ({ positions }) => positions.reduce((sum, x, i) => (i % 3 ? sum : sum + x), 0) / (positions.length / 3);

describe.concurrent('a batch', () => {
  test('keeps names, places and one element size, and goes on past a bad file', async ({ here }) => {
    for (const number of [2, 30]) here.write(`scans/stone_${number}.ply`, stone(number));
    here.write('scans/broken.stl', 'solid x\nfacet');
    here.write('scans/notes.txt', 'not a scan');
    const { status, stderr } = await here.run('remesh scans -o out --format obj --edge-length 0.3');
    expect(status).toBe(4);
    expect(stderr).toMatch(/Passed over .*notes.txt[^]*error: scans.broken.stl: /);
    expect(here.list('out')).toEqual(['.harmonic-remesh', 'stone_2.obj', 'stone_30.obj', 'summary.csv']);

    const [broken, ...rows] = here.table('out/summary.csv');
    expect(broken).toMatchObject({ status: 'failed', file: '', error_code: 'invalid-input' });
    for (const [i, number] of [2, 30].entries()) {
      const mesh = await here.mesh(`out/${rows[i].file}`);
      expectValidSurface(mesh);
      expect(middleX(mesh)).toBeCloseTo(6 * number, 0);
      expect(Number(rows[i].volume)).toBeCloseTo(volumeOf(stone(number)), 6);
      expect(rows[i].area / rows[i].faces / ((Math.sqrt(3) / 4) * 0.3 ** 2)).toBeCloseTo(1, 1);
    }
  });

  test('expands a pattern, and gives files of one name a result each', async ({ here }) => {
    ['a/rock.ply', 'b/rock.ply', 'b/rock.stl'].forEach((name, i) => here.write(`in/${name}`, stone(i)));
    const { particles } = await here.json('remesh in/**/rock.* in/a/rock.ply -o out --faces 60');
    expect(particles.map(({ file }) => file)).toEqual(['a-rock-ply.ply', 'b-rock-ply.ply', 'b-rock-stl.ply']);
    for (const [i, { file }] of particles.entries())
      expect(middleX(await here.mesh(`out/${file}`))).toBeCloseTo(6 * i, 0);
  });

  test('keeps names as text in the summary and in a page that needs nothing else', async ({ here, skip }) => {
    if (process.platform === 'win32') skip('these names are not allowed');
    here.write('in/=1+1.ply', stone(1));
    here.write('in/<script>"x".ply', stone(9));
    await here.json('remesh in -o out --faces 60 --report out/report.html');
    expect(here.text('out/summary.csv')).toMatch(/^'=1\+1,/m);
    const page = here.text('out/report.html');
    expect(page).toMatch(/Power spectrum[^]*Distributions[^]*Worst particles[^]*&lt;script&gt;/);
    expect(page).not.toMatch(/<script|<link|(src|href)="(?!data:|#)/);
  });

  test('ends as a single run would if no particle succeeds, and says the cause once', async ({ here }) => {
    here.writeStones('in', 6);
    const { status, stderr } = await here.run('remesh in -o out --faces 61');
    expect(status).toBe(2);
    expect(stderr.match(/even number/g)).toHaveLength(1);
    expect(stderr).toContain('and 3 more');
  });
});

test('a reference of several particles is refused with a way out that applies to it', async ({ here }) => {
  here.writeStones('scans', 2);
  await here.json('remesh scans -o both.ply --faces 80');
  expect(await here.run('remesh scans -o out --align-to both.ply')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/both\.ply: It holds 2 particles.*align to one result/),
  });
});
