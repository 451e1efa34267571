import { expect, it } from 'vitest';
import { runJob } from '../../src/kernel/job.js';
import { countTouchingGrains } from '../../src/prepare/grains/touching.js';
import { gridOf, inBalls, inLattice, sumOf } from './support.js';

const countOf = (grid) => runJob({}, (job) => countTouchingGrains(job, grid));

it('counts well-necked balls and discs, and leaves the mask alone', async () => {
  const grid = gridOf([42, 42, 42], inLattice(14));
  const solid = sumOf(grid.values);
  expect(await countOf(grid)).toBe(27);
  expect(sumOf(grid.values)).toBe(solid);
  expect(await countOf(gridOf([60, 20, 1], inLattice(20, true)))).toBe(3);
  expect(await countOf(gridOf([48, 48, 16], inLattice(24), { spacing: [1, 1, 3] }))).toBe(8);
});

it('finds grains that a coarse view of the whole does not resolve', async () => {
  const count = await countOf(gridOf([4000, 4000, 1], inLattice(10, true)));
  expect(count / 400 ** 2).toBeCloseTo(1, 1);
});

const LIMBS = [0, 1, 2, 3, 4].map((limb) => [
  30 + 21 * Math.cos(1.26 * limb),
  30 + 21 * Math.sin(1.26 * limb),
  16,
  6.5,
]);

it.for([
  ['a torus', [61, 61, 17], (x, y, z) => Math.hypot(Math.hypot(x - 30, y - 30) - 22, z - 8) < 8],
  ['a wavy fibre', [200, 30, 9], (x, y, z) => Math.hypot(y - 15 - 9 * Math.sin(x / 12), z - 4) < 4],
  ['a trunk with knobs', [61, 61, 33], inBalls([[30, 30, 16, 16], ...LIMBS])],
  ['a plate with a hole', [100, 100, 1], (x, y) => Math.hypot(x - 49.5, y - 49.5) > 45],
  ['a voxel', [1, 1, 1], () => 1],
])('takes %s as one body', async ([, size, isSolid]) => {
  expect(await countOf(gridOf(size, isSolid))).toBe(1);
});
