import { expect } from 'vitest';
import { writeMesh } from '../../src/formats/meshes/write.js';
import { writeShape } from '../../src/formats/shapes/shape-file.js';
import { analyze } from '../../src/shape/analyze.js';
import { stone, test } from '../cli/support.js';
import { volumeOf } from '../support/expect-valid.js';
import { expectPacked, meshesOf } from './support.js';

const MIX = '--grading fuller:4:8 --fraction 0.3 --faces 80';

test('writes one specimen in every form', async ({ here }) => {
  here.writeStones('scans', 2);
  here.write('sieves.csv', 'Sieve (mm);% retained\n8;0\n5,6;60\n4;40\n');
  const outputs = '-o s.json -o poses.csv -o all.ply -o each/ --report r.html';
  const report = await here.json(
    `pack scans --cylinder 20,24 --grading sieves.csv --fraction 0.3 --gap 0.2 --faces 80 ${outputs}`,
  );
  const { specimen } = await here.source('s.json');
  expectPacked(specimen, 0.3);
  expect(specimen).toMatchObject({ unit: 'mm', shapes: [{ name: 'stone_1' }, { name: 'stone_2' }] });
  expect(report).toMatchObject({
    particles: specimen.particles.length,
    grading: [{ asked: 0 }, { size: 5.6, asked: 0.4 }, { asked: 1 }],
  });

  const meshes = meshesOf(specimen);
  expect(here.bytes('all.ply').equals(writeMesh(meshes, 'ply').bytes)).toBe(true);
  expect(here.list('each')).toHaveLength(meshes.length);
  expect(await here.mesh('each/particle-3.ply')).toEqual(meshes[2]);
  const { name, scale, volume, x, y, z, qw, qx, qy, qz } = here.table('poses.csv')[2];
  expect({ name, scale: +scale, position: [+x, +y, +z], rotation: [+qw, +qx, +qy, +qz] }).toEqual({
    ...specimen.particles[2],
    shape: undefined,
    name: 'particle-3',
  });
  expect(+volume).toBeCloseTo(volumeOf(meshes[2]), 9);
  expect(here.text('r.html')).toMatch(/<svg[^]*reached[^]*asked for[^]*<\/svg>/);
});

test('gives the same bytes with any number of workers, and remesh takes them', async ({ here }) => {
  here.write('stone.json', writeShape(await analyze(stone(), { degree: 6 })));
  const line = 'pack stone.json --box 11,11,11 --periodic --grading fuller:6:8 --fraction 0.3 --faces 80 --generate';
  const { particles } = await here.json(`${line} -j 1 -o one.json`);
  await here.json(`${line} -j 2 -o two.json`);
  expect(here.text('two.json')).toBe(here.text('one.json'));
  const remeshed = await here.json('remesh one.json --faces 40 -o coarse.ply');
  expect(remeshed.particles).toHaveLength(particles);
});

test('warns of the particles of an earlier run in its folder', async ({ here }) => {
  here.write('stone.ply', stone());
  here.write('out/particle-900.ply', stone());
  const { warnings } = await here.json(`pack stone.ply --box 20,20,20 ${MIX} -o out`);
  expect(warnings).toContainEqual(expect.stringMatching(/also holds particle-900.ply/));
});

test.for([
  [`${MIX} -o out.ply`, 2, /no container/],
  [`--box 20,20 ${MIX} -o out.ply`, 2, /3 lengths/],
  [`--cylinder 20,20 --periodic ${MIX} -o out.ply`, 2, /cannot be used with/],
  ['--box 20,20,20 --fraction 0.3 -o out.ply', 2, /no grading/],
  ['--box 20,20,20 --grading fuller:4:8 -o out.ply', 2, /--fraction is missing/],
  [`--box 20,20,20 ${MIX} -o out.json --ascii`, 2, /concerns meshes/],
  [`--box 20,20,20 ${MIX} -o stone.ply`, 2, /replace the input/],
  ['--box 20,20,20 --grading sieves.csv --fraction 0.3 -o sieves.csv', 2, /replace the input/],
  ['--box 12,12,12 --grading fuller:4:8 --fraction 0.9 --faces 80 -o out.ply', 3, /reached a fraction of 0\.\d/],
  ['--box 300,300,300 --grading fuller:4:8 --fraction 0.3 -o out.ply', 3, /fewer --faces/],
])('refuses %s', async ([args, status, message], { here }) => {
  here.write('stone.ply', stone());
  here.write('sieves.csv', 'size,passing\n8,100\n4,0\n');
  expect(await here.run(`pack stone.ply ${args}`)).toMatchObject({ status, stderr: expect.stringMatching(message) });
  expect(here.list()).toEqual(['sieves.csv', 'stone.ply']);
});
