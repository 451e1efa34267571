import { expect } from 'vitest';
import { clump } from '../../src/clumps/clump.js';
import { join, terrain } from '../support/meshes.js';
import { stone, test } from './support.js';

test("one particle becomes the library's spheres, with a report", async ({ here }) => {
  here.write('stone.ply', stone(1));
  const { stdout } = await here.run('clump stone.ply -o stone.csv --spheres 6');
  const { spheres, report } = await clump(stone(1), { spheres: 6 });
  expect(here.table('stone.csv').flatMap(({ x, y, z, r }) => [x, y, z, r].map(Number))).toEqual([...spheres]);
  expect(stdout).toMatch(new RegExp(`intersection over union +${report.iou.toFixed(3)}`));
  const { bonds } = await here.json('clump stone.ply -o stone.csv --bonded --spheres 20');
  expect(here.table('stone.bonds.csv')).toHaveLength(bonds);
});

test('several particles go into one picture, but not into one table', async ({ here }) => {
  here.write('two.ply', join(stone(1), stone(2)));
  expect((await here.json('clump two.ply -o two.vtu --spheres 3')).particles).toHaveLength(2);
  expect((await here.json('clump two.ply -o two.csv', 2)).error.message).toMatch(/folder/);
});

test('a batch has a summary and a page, and an open surface fails alone', async ({ here }) => {
  here.writeStones('scans', 2);
  here.write('scans/ground.ply', terrain());
  await here.json('clump scans -o clumps --match 0.85 --report page.html', 4);
  const [ground, ...stones] = here.table('clumps/summary.csv');
  expect(ground.error).toMatch(/open/);
  for (const { file, spheres, iou } of stones) {
    expect(here.table(`clumps/${file}`)).toHaveLength(Number(spheres));
    expect(Number(iou)).toBeGreaterThanOrEqual(0.85);
  }
  expect(here.text('page.html')).toMatch(/By intersection over union<\/h3>[^]*?<img/);
});

test('shards and --resume look after the bonds too', async ({ here }) => {
  here.writeStones('scans', 3);
  const line = 'clump scans -o clumps --spheres 12';
  for (const shard of ['1/2', '2/2']) await here.json(`${line} --bonded --shard ${shard}`);
  const whole = here.snapshot('clumps');
  expect(Object.keys(whole)).toHaveLength(7);
  here.remove('clumps/stone_2.bonds.csv');
  expect(await here.json(`${line} --bonded --resume`)).toMatchObject({ written: 1, kept: 2 });
  expect(here.snapshot('clumps')).toEqual(whole);
  expect(await here.json(`${line} --resume`)).toMatchObject({ written: 3 });
  expect(Object.keys(here.snapshot('clumps'))).toEqual(['stone_1.csv', 'stone_2.csv', 'stone_3.csv', 'summary.csv']);
});
