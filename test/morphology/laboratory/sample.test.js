import { expect, it } from 'vitest';
import { sampleOf } from '../../../src/summary/sample.js';

const AXIS = { long_axis_x: 0.6, long_axis_y: -0.8, long_axis_z: 0 };
const solid = (sieve, more) => ({
  sieve_size: sieve,
  volume: sieve ** 3,
  length: 3,
  width: 2.5,
  thickness: 1,
  ...AXIS,
  ...more,
});

it('weighs the grading by volume, and counts only solids', () => {
  const sample = sampleOf([solid(4), { sieve_size: null, volume: 99 }, solid(1), solid(3), solid(2)]);
  expect(sample).toMatchObject({ solids: 4, grading: { d10: 3, d50: 4, d60: 4, cu: 4 / 3 } });
  expect(sample.zingg).toEqual({ spheres: 0, discs: 4, rods: 0, blades: 0 });
  expect(sample.fabric.tensor[0][1]).toBeCloseTo(-0.48, 12);
  expect(sample.fabric.values[0]).toBeCloseTo(1, 12);
});

it('gives no grading across units', () => {
  expect(sampleOf([solid(1, { unit: 'mm' }), solid(2, { unit: 'µm' })]).grading).toBeNull();
});
