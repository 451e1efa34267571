// What --resume takes for a change, and what it says of it.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { stone, test } from './support.js';

const MANIFEST = 'out/.harmonic-remesh/manifest-1-of-1.jsonl';

test.concurrent.for([
  ['remesh in', '--faces 5120 --format ply --balance 0.5 --bodies auto --sharp auto --solver gmres', '--ascii'],
  ['remesh ring.csv', '--segments 64 --degree 30 --format csv', '--segments 65'],
  ['analyze in --degree 30', '--format json --band 2:30 --mapping balanced --domain sphere', '--band 1:3'],
  ['points in --degree 4', '--count 2500 --format csv --surface auto', '--count 100'],
  ['export in --format level-set', '--cells 20 --nodes 2000', '--nodes 100'],
  ['clump in --format lammps', '--spheres 30 --density 2650 --scale 1 --handles auto', '--scale 2'],
  ['generate --faces 80 --degree 4', '--seed 1 --size 1 --format ply --sizing uniform', '--seed 2'],
])('%s is the same with %s, and not with %s', async ([command, defaults, change], { here }) => {
  here.write('in/stone.ply', stone());
  here.write('ring.csv', 'x,y\n0,0\n4,0\n5,2\n3,4\n0,3\n');
  const resume = (more) => here.json(`${command} -o out --resume ${more}`.trim());
  await resume(defaults);
  for (const same of ['', defaults]) expect(await resume(same)).toMatchObject({ kept: 1, redone: [] });
  expect((await resume(change)).redone).toMatchObject([{ reason: 'options', options: [/\w+/.exec(change)[0]] }]);
});

test('each reason is told, with the particles that it concerns', async ({ here }) => {
  here.writeStones('in', 6);
  here.write('in/stone_4.ply', 'ply');
  await here.json('remesh in -o out --faces 20', 4);
  here.writeStones('in', 7);
  here.remove('out/stone_1.ply');
  here.write('out/stone_2.ply', 'edited');
  here.write('in/stone_3.ply', stone(20));
  here.write(MANIFEST, here.text(MANIFEST).replace(/("stone_5".*"version":)"[^"]*"/, '$1"0.0.1"'));
  const { kept, redone } = await here.json('remesh in -o out --faces 20 --resume');
  expect([kept, Object.fromEntries(redone.map(({ reason, names }) => [reason, names.join()]))]).toEqual([
    1,
    { missing: 'stone_1', edited: 'stone_2', input: 'stone_3', failed: 'stone_4', version: 'stone_5', new: 'stone_7' },
  ]);
  const { stdout } = await here.run('remesh in -o out --edge-length 1 --resume');
  expect(stdout).toContain('7 not kept, because --edge-length, --faces changed: stone_1, stone_2, stone_3 and 4 more');
});

test('a new first particle is another reference for all', async ({ here }) => {
  here.writeStones('in', 2);
  await here.json('export in -o out --degree 4 --align');
  here.write('in/stone_1.ply', stone(20));
  const { redone } = await here.json('export in -o out --degree 4 --align --resume');
  expect(redone.map(({ reason }) => reason)).toEqual(['input', 'reference']);
});

test("the first release's results are made again by this one", async ({ here }) => {
  here.write('in/stone.ply', stone());
  here.write(MANIFEST, readFileSync(new URL('../fixtures/manifest-v1.jsonl', import.meta.url)));
  const { redone } = await here.json('remesh in -o out --faces 20 --resume');
  expect(redone).toEqual([{ reason: 'version', names: ['stone'] }]);
});

test('a failure that shards have made good is no reason later', async ({ here }) => {
  here.writeStones('scans', 2);
  here.write('scans/stone_1.ply', 'ply\n');
  await here.json('remesh scans -o out --faces 80', 4);
  here.writeStones('scans', 2);
  for (const shard of ['1/2', '2/2']) await here.json(`remesh scans -o out --faces 80 --resume --shard ${shard}`);
  here.remove('out/stone_1.ply');
  const { redone } = await here.json('remesh scans -o out --faces 80 --resume');
  expect(redone).toEqual([{ reason: 'missing', names: ['stone_1'] }]);
});
