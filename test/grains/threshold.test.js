import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { runJob } from '../../src/kernel/job.js';
import { autoThreshold } from '../../src/prepare/grains/threshold.js';
import { readTile } from '../../src/prepare/grains/tiles.js';
import { seededRandom } from '../support/meshes.js';
import { needPython } from '../support/programs.js';
import { gridOf, inLattice, sumOf } from './support.js';

const threshold = (grid) => runJob({}, (job) => autoThreshold(job, grid));

function normalNoise(deviation) {
  const random = seededRandom(7);
  return () => deviation * Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

const SIZE = [48, 48, 48];
const isSolid = inLattice(24);
const TRUTH = gridOf(SIZE, isSolid).values;
const shareWrong = (mask, truth = TRUTH) => mask.filter((bit, at) => bit !== truth[at]).length / mask.length;

/** Phases of 100 and 200. */
function scan(deviation, type = Float32Array) {
  const noise = normalNoise(deviation);
  return gridOf(SIZE, (...point) => 100 + 100 * isSolid(...point) + noise(), { type });
}

describe('autoThreshold', () => {
  it.for([
    [Uint8Array, 0, 1],
    [Int8Array, -100, 90],
    [Int16Array, -1000, 2500],
    [Uint32Array, 4e9, 4e9 + 2],
    [Float64Array, 1e-12, 3e-12],
  ])('gives clean data exactly (%#)', async ([type, dark, bright]) => {
    const result = await threshold(gridOf(SIZE, (...point) => (isSolid(...point) ? bright : dark), { type }));
    expect(result).toMatchObject({ level: dark / 2 + bright / 2, smoothing: 0, contrast: 1, missing: undefined });
    expect(shareWrong(result.mask)).toBe(0);
  });

  it('smooths only as much as the noise needs', async () => {
    const [slight, some, heavy] = await Promise.all([5, 20, 60].map((deviation) => threshold(scan(deviation))));
    expect([slight.smoothing, shareWrong(slight.mask)]).toEqual([0, 0]);
    expect(some.smoothing).toBeGreaterThan(0);
    expect(heavy.smoothing).toBeGreaterThan(some.smoothing);
    expect(shareWrong(some.mask)).toBeLessThan(0.005);
    expect(shareWrong(heavy.mask)).toBeLessThan(0.03);
  });

  it('keeps the volume of a rare, blurred ball', async () => {
    const noise = normalNoise(2);
    const share = (x, y, z) => 1 / (1 + Math.exp((Math.hypot(x - 70.2, y - 31.4, z - 90.7) - 8) / 0.8));
    const type = Float32Array;
    const volume = sumOf(gridOf([128, 128, 128], share, { type }).values);
    const { mask } = await threshold(gridOf([128, 128, 128], (...point) => 100 * share(...point) + noise(), { type }));
    // The half-way level gives 9% less.
    expect(Math.abs(sumOf(mask) / volume - 1)).toBeLessThan(0.03);
  });

  it.for([0, 8, 50])('is not led by extreme voxels in noise of %i', async (deviation) => {
    const grid = scan(deviation);
    for (let at = 0; at < grid.values.length; at += 997) grid.values[at] = 60_000;
    for (let row = 0; row < 49; row++) {
      const start = 48 * (8 + (row % 7) + 48 * (8 + Math.floor(row / 7)));
      grid.values.fill(50_000, start + 8, start + 15);
    }
    const { level, mask } = await threshold(grid);
    expect(Math.abs(level - 150)).toBeLessThan(8);
    expect(shareWrong(mask)).toBeLessThan(0.03);
  });

  it.for([0, -2000, 4095])('leaves out padding of %i and what is not finite', async (padding) => {
    const grid = scan(15);
    const outside = gridOf(SIZE, (x, y) => Math.hypot(x - 23.5, y - 23.5) > 23).values;
    outside.forEach((isOutside, at) => isOutside && (grid.values[at] = padding));
    const middle = 12 + 48 * (12 + 48 * 12);
    grid.values.set([NaN, Infinity], middle);
    outside.set([1, 1], middle);
    const { mask, missing } = await threshold(grid);
    expect(shareWrong(missing, outside)).toBe(0);
    const inView = TRUTH.map((bit, at) => bit & ~outside[at]);
    expect(shareWrong(mask, inView)).toBeLessThan(0.002);
  });

  it('takes a constant background beside one phase as a phase', async () => {
    const noise = normalNoise(10);
    const isBall = (x, y, z) => Math.hypot(x - 24, y - 24, z - 24) < 21;
    const { mask, missing } = await threshold(gridOf(SIZE, (...point) => (isBall(...point) ? 150 + noise() : 0)));
    expect([missing, shareWrong(mask, gridOf(SIZE, isBall).values)]).toEqual([undefined, 0]);
  });

  it('lands in a valley of three phases, of which the middle one is the commonest', async () => {
    const noise = normalNoise(9);
    const { level } = await threshold(gridOf([300, 200, 1], (x) => (x < 20 ? 50 : x < 270 ? 125 : 200) + noise()));
    expect(Math.abs(level - 162.5)).toBeLessThan(3);
  });

  it('finds no contrast in noise', async () => {
    const noise = normalNoise(10);
    expect(await threshold(gridOf([150, 150, 1], () => 100 + noise()))).toMatchObject({ contrast: 0, smoothing: 0 });
  });

  it.for([7, NaN])('refuses a grid of nothing but %d', async (value) => {
    const grid = gridOf([9, 9, 9], () => value, { type: Float32Array });
    await expect(threshold(grid)).rejects.toMatchObject({ code: 'unsupported-input' });
  });
});

it("smooths a box as SciPy's Gaussian filter does the whole grid", async (context) => {
  const wave = (x, y, z) => 9 * x + Math.sin(x + 2 * y) + Math.cos(0.4 * z);
  const grid = gridOf([20, 20, 12], wave, { spacing: [1, 1, 2], type: Float64Array });
  const script = `
import json, sys
import numpy as np
from scipy import ndimage
values = np.array(json.load(sys.stdin)).reshape(12, 20, 20)
print(json.dumps(ndimage.gaussian_filter(values, [0.8, 1.6, 1.6], truncate=2.5)[4:7, 7:12, 6:12].ravel().tolist()))`;
  const input = JSON.stringify([...grid.values]);
  const wanted = JSON.parse(execFileSync(needPython(context, 'scipy'), ['-c', script], { input }));
  const { values } = await runJob({}, (job) => readTile(job, grid, { low: [6, 7, 4], size: [6, 5, 3] }, 1.6));
  wanted.forEach((value, at) => expect(values[at]).toBeCloseTo(value, 9));
});
