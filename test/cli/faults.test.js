// Disks that fill up, and names that are not UTF-8.
import { chmodSync, existsSync, mkdirSync, readdirSync, renameSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { encode } from 'fast-png';
import { describe, expect } from 'vitest';
import { remeshBatch } from '../../dist/node.js';
import { decodeName, native } from '../../src/node/paths.js';
import { spelled } from '../../src/summary/names.js';
import { CLI, stone, test } from './support.js';

const onLinux = describe.skipIf(process.platform !== 'linux');
const STATE = 'out/.harmonic-remesh';

/** A shell line in which `run` is the command. */
const inShell = (here, line) =>
  here.spawn('sh', ['-c', `run() { "$NODE" "$CLI" "$@"; }; ${line}`], { NODE: process.execPath, CLI }).ended;

function linkToFullDisk(here, name) {
  mkdirSync(here.path('out'), { recursive: true });
  symlinkSync('/dev/full', here.path(name));
}

onLinux('when nothing more can be written', () => {
  test('a batch stops at once, names the result, and is resumed', async ({ here }) => {
    here.writeStones('in', 5);
    linkToFullDisk(here, 'out/stone_2.ply');
    const { error } = await here.json('remesh in -o out --faces 60 --jobs 1', 3);
    expect(error).toMatchObject({ code: 'file-system', file: 'out/stone_2.ply' });
    expect(error.message).toMatch(/disk is full.*--resume/);
    expect(here.list('out')).toEqual(['.harmonic-remesh', 'stone_1.ply', 'stone_2.ply', 'summary.csv']);
    expect(here.list(STATE)).toEqual(['manifest-1-of-1.jsonl']);
    here.remove('out/stone_2.ply');
    expect(await here.json('remesh in -o out --faces 60 --resume')).toMatchObject({ kept: 1, written: 4 });
  });

  test("a worker's half of a file is removed", async ({ here }) => {
    here.writeStones('in', 3);
    const { status, stderr } = await inShell(here, 'ulimit -f 8; run remesh in -o out --faces 600 --jobs 1');
    expect([status, stderr]).toEqual([3, expect.stringMatching(/^error: out.stone_1.ply: It cannot be written.*\n$/)]);
    expect([here.list('out'), here.list(STATE)]).toEqual([
      ['.harmonic-remesh', 'summary.csv'],
      ['manifest-1-of-1.jsonl'],
    ]);
  });

  test('the manifest keeps whole lines', async ({ here }) => {
    here.writeStones('in', 6);
    const { stderr } = await inShell(here, 'ulimit -f 6; run remesh in -o out --faces 20 --jobs 1');
    expect(stderr).toMatch(/^error: out\S*manifest-1-of-1.jsonl: It cannot be written/);
    expect(here.text(`${STATE}/manifest-1-of-1.jsonl`)).toMatch(/checksum.*}\n$/);
    expect((await here.json('remesh in -o out --faces 20 --resume')).kept).toBeGreaterThan(0);
  });

  test.for(['summary.csv', 'report.html'])('%s is named, and no result is lost', async (name, { here }) => {
    here.writeStones('in', 1);
    linkToFullDisk(here, `out/${name}`);
    const line = 'remesh in -o out --faces 20 --report out/report.html --resume';
    expect((await here.json(line, 3)).error.file).toBe(`out/${name}`);
    here.remove(`out/${name}`);
    expect(await here.json(line)).toMatchObject({ kept: 1, written: 0 });
  });

  test('files that belong together stay as they were', async ({ here }) => {
    here.write('stone.ply', stone());
    linkToFullDisk(here, 'out/history.csv');
    here.write('out/mesh.ply', 'old');
    const { error } = await here.json('remesh stone.ply -o out/mesh.ply --faces 20 --history out/history.csv', 3);
    expect([error.file, here.text('out/mesh.ply')]).toEqual(['out/history.csv', 'old']);
    expect(here.list('out')).toEqual(['history.csv', 'mesh.ply']);
  });

  test('the standard output is named', async ({ here }) => {
    const { status, stderr } = await inShell(here, 'run --version > /dev/full');
    expect([status, stderr]).toEqual([3, expect.stringMatching(/^error: The standard output.*disk is full.*\n$/)]);
  });

  test.skipIf(process.getuid?.() === 0)('a folder that turns read-only stops the batch', async ({ here }) => {
    here.writeStones('in', 4);
    const onParticle = () => chmodSync(here.path('out'), 0o555);
    const batch = remeshBatch([here.path('in')], here.path('out'), { faces: 20, jobs: 1, onParticle });
    const error = await batch.catch((thrown) => thrown);
    chmodSync(here.path('out'), 0o755);
    expect(error).toMatchObject({ code: 'file-system', file: here.path('out/stone_2.ply') });
  });
});

test('a result that alone cannot be written fails alone, and is named', async ({ here }) => {
  here.writeStones('in', 2);
  here.write('out/stone_1.ply/note', 'a folder');
  const { particles } = await here.json('remesh in -o out --faces 20', 4);
  expect(particles).toMatchObject([
    { reason: expect.stringMatching(/^Its result out.stone_1.ply cannot/) },
    { status: 'done' },
  ]);
});

onLinux('names that are not UTF-8', () => {
  const inLatin1 = (here, name) => Buffer.concat([Buffer.from(here.root), Buffer.from(`/${name}`, 'latin1')]);
  function writeInLatin1(here, name, content) {
    here.write('next.ply', content);
    mkdirSync(inLatin1(here, name.replace(/[^/]*$/, '')), { recursive: true });
    renameSync(here.path('next.ply'), inLatin1(here, name));
  }

  test('keep their bytes, and are spelled in valid text', () => {
    const bytes = fc.array(fc.constantFrom(0x61, 0x80, 0xa0, 0xb2, 0xc3, 0xed, 0xf0, 0x9f, 0xfc)).map(Buffer.from);
    const property = fc.property(bytes, (name) => {
      expect(Buffer.from(native(decodeName(name)))).toEqual(name);
      expect(spelled(decodeName(name)).isWellFormed()).toBe(true);
    });
    fc.assert(property, { numRuns: 1000 });
  });

  test('open from a folder and from a pattern, and give distinct results', async ({ here }) => {
    ['grün', 'grön'].forEach((name, i) => writeInLatin1(here, `in/Höhe/${name}.ply`, stone(i)));
    const { particles } = await here.json('remesh in/**/*.ply -o out --faces 20');
    expect(particles.map(({ source }) => source)).toEqual(['in/H%F6he/gr%F6n.ply', 'in/H%F6he/gr%FCn.ply']);
    expect(here.list('out')).toEqual(['.harmonic-remesh', 'gr%F6n.ply', 'gr%FCn.ply', 'summary.csv']);
    const { stdout } = await inShell(here, 'cd in/*; run remesh . -o ../../out --faces 20 --resume --json');
    expect(JSON.parse(stdout).kept).toBe(2);
  });

  test('open as the slices of a stack', async ({ here }) => {
    const isInside = (x, y, z) => Math.hypot(x - 5.5, y - 5.5, z - 5.5) < 4.6;
    for (let z = 0; z < 12; z++) {
      const pixels = Uint8Array.from({ length: 144 }, (_, i) => 255 * isInside(i % 12, Math.floor(i / 12), z));
      writeInLatin1(here, `ct/Höhe_${z}.png`, encode({ width: 12, height: 12, channels: 1, data: pixels }));
    }
    const { particles } = await here.json('remesh ct --stack -o out --faces 60');
    expect(particles[0].figures.diameter).toBeCloseTo(9.2, 0);
  });

  test('open as arguments, and are never replaced', async ({ here }) => {
    ['grün', 'grön'].forEach((name, i) => writeInLatin1(here, `${name}.ply`, stone(i)));
    const [input, output] = ['gr\\374n.ply', '\\344/n\\351u.ply'].map((name) => `"$(printf '${name}')"`);
    expect((await inShell(here, `run remesh ${input} -o ${output} --faces 20`)).status).toBe(0);
    expect(existsSync(inLatin1(here, 'ä/néu.ply'))).toBe(true);
    expect((await inShell(here, `run remesh ${input} -o ${input}`)).stderr).toMatch(/replace the input gr%FCn.ply/);

    // As npx passes them on.
    expect((await here.run('inspect \ufffd/n\ufffdu.ply')).status).toBe(0);
    expect((await here.run('remesh gr\ufffdn.ply -o out.ply')).stderr).toMatch(/fits several files/);
    expect(readdirSync(here.root)).toHaveLength(3);
  });
});
