import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { runJob } from '../../src/kernel/job.js';
import { measureGrains, separateGrains } from '../../src/prepare/grains/separate.js';
import { seededRandom } from '../support/meshes.js';
import { needPython } from '../support/programs.js';
import { gridOf, inBalls, inLattice, powerOf, separate } from './support.js';

const countOf = async (grid, readiness) => (await separate(grid, readiness)).count;

function faceNeighbours([nx, ny, nz], at) {
  const places = [at % nx, Math.floor(at / nx) % ny, Math.floor(at / (nx * ny))];
  return [1, nx, nx * ny].flatMap((stride, axis) => [
    ...(places[axis] > 0 ? [at - stride] : []),
    ...(places[axis] < [nx, ny, nz][axis] - 1 ? [at + stride] : []),
  ]);
}

function expectValidLabels({ size, values }, { labels, count }) {
  expect(labels.every((label, at) => label > 0 === values[at] > 0)).toBe(true);
  const least = size.includes(1) ? 9 : 27;
  const seen = new Uint8Array(labels.length);
  let pieces = 0;
  labels.forEach((label, first) => {
    if (label === 0 || seen[first]) return;
    expect(label).toBe(++pieces);
    const piece = new Set([first]);
    let touches = false;
    for (const at of piece) {
      seen[at] = 1;
      for (const next of faceNeighbours(size, at)) {
        if (labels[next] === label) piece.add(next);
        else touches ||= labels[next] > 0;
      }
    }
    if (touches) expect(piece.size).toBeGreaterThanOrEqual(least);
  });
  expect(pieces).toBe(count);
}

describe('the distance map', () => {
  const PEAKS = `
import json, sys
import numpy as np
from scipy import ndimage
size, spacing, values = json.load(sys.stdin)
mask = np.array(values).reshape(size[::-1])
depth = ndimage.distance_transform_edt(mask, sampling=spacing[::-1])
for axis, step in enumerate(spacing[::-1]):
    side = 1 / (6 * step * step)
    depth = ndimage.correlate1d(depth, [side, 1 - 2 * side, side], axis, mode='nearest')
labels, count = ndimage.label(mask)
print(json.dumps(list(ndimage.maximum(depth, labels, range(1, count + 1)))))`;

  it.for([
    { size: [60, 44, 36], spacing: [1, 1, 1] },
    { size: [40, 44, 15], spacing: [1.5, 1, 2.5] },
    { size: [60, 22, 1], spacing: [1, 2, 1] },
  ])("has the peaks of SciPy's, also at the border, for a spacing of $spacing", async ({ size, spacing }, context) => {
    const balls = [
      [3, 4, 2, 11.3],
      [38.2, 24.7, 6.4, 15.1],
      [9.5, 33, 3, 6.2],
    ];
    const grid = gridOf(size, inBalls(balls), { spacing });
    const input = JSON.stringify([size, spacing, [...grid.values]]);
    const wanted = JSON.parse(execFileSync(needPython(context, 'scipy'), ['-c', PEAKS], { input }));
    const { table } = await runJob({}, (job) => measureGrains(job, grid, 0.5));
    expect(table).toHaveLength(9);
    wanted.forEach((depth, grain) => expect(table[3 * grain + 1] / depth).toBeCloseTo(1, 3));
  });
});

describe('separateGrains', () => {
  const BALLS = [
    [18, 18, 18, 14],
    [35, 29, 25, 10],
    [41, 41, 34, 7.5],
  ];

  it.for([
    { size: [54, 54, 45], spacing: [1, 1, 1] },
    { size: [54, 54, 15], spacing: [1, 1, 3] },
    { size: [27, 54, 45], spacing: [2, 1, 1] },
  ])('cuts balls at the planes of their necks, for a spacing of $spacing', async ({ size, spacing }) => {
    const grid = gridOf(size, inBalls(BALLS), { spacing });
    const nearest = (...point) => {
      const powers = BALLS.map((ball) => powerOf(ball, ...point));
      return Math.min(...powers) > 0 ? 0 : 1 + powers.indexOf(Math.min(...powers));
    };
    const truth = gridOf(size, nearest, { spacing }).values;
    const { labels, count } = await separate(grid);
    expect(count).toBe(3);
    const wrong = labels.filter((label, at) => label !== truth[at]).length;
    expect(wrong / truth.filter(Boolean).length).toBeLessThan(0.005);
    const inMetres = await separate({ ...grid, spacing: spacing.map((step) => step * 3.7e-7) });
    expect(inMetres.labels.every((label, at) => label === labels[at])).toBe(true);
  });

  it('parts lattices that the border cuts, over several slabs', async () => {
    expect(await countOf(gridOf([105, 105, 105], inLattice(14)))).toBe(8 ** 3);
    expect(await countOf(gridOf([910, 910, 1], inLattice(20, true)))).toBe(46 ** 2);
  });

  it('follows paths that are longer than its window', async () => {
    const cone = gridOf([6000, 3000, 1], (x, y) => Math.abs(x - 3000) <= 2 + y / 20);
    expect(await countOf(cone)).toBe(1);
  });

  it.for([15, 60, 400])('keeps a rough, tilted, elongated grain of %i pixels whole', async (length) => {
    const grain = (x, y) => {
      const [u, v] = [0.8 * x + 0.6 * y - 0.7 * length, 0.8 * y - 0.6 * x - 0.1 * length].map((w) => (2 * w) / length);
      return Math.abs(u) < 1 && Math.abs(v) < 0.2 * (1 + 0.08 * Math.sin(14 * u));
    };
    expect(await countOf(gridOf([length + 4, length + 4, 1], grain))).toBe(1);
  });

  it.for([1, 3])('keeps a tilted plate whole in slices %i thick', async (thickness) => {
    const plate = (x, y, z) =>
      Math.abs(0.3 * x + 0.4 * y + 0.866 * z - 47) < 4 && powerOf([30, 30, 30, 26], x, y, z) < 0;
    expect(await countOf(gridOf([60, 60, 60 / thickness], plate, { spacing: [1, 1, thickness] }))).toBe(1);
  });

  it.for([1, 41])('is not split by noise or a bubble, with %i slices', async (slices) => {
    const random = seededRandom(3);
    const middle = slices >> 1;
    const porous = (x, y, z) =>
      Math.hypot((x - 40) / 2, y - 20, z - middle) < 18 && powerOf([40, 20, middle, 4], x, y, z) > 0 && random() > 0.01;
    const grid = gridOf([81, 41, slices], porous);
    const result = await separate(grid);
    expect(result.count).toBe(1);
    expectValidLabels(grid, result);
  });

  it('keeps the pore between three discs', async () => {
    const discs = [
      [20, 20, 0, 15.5],
      [50, 20, 0, 15.5],
      [35, 46, 0, 15.5],
    ];
    expect(await countOf(gridOf([70, 66, 1], inBalls(discs)))).toBe(3);
  });

  it('parts wider necks as the readiness rises', async () => {
    // Necks of 0.25, 0.6 and 0.9 times the radius.
    const chain = [25, 63.7, 95.7, 113.1].map((x) => [x, 23, 23, 20]);
    const grid = gridOf([138, 47, 47], inBalls(chain));
    expect([await countOf(grid, 0), await countOf(grid, 0.5), await countOf(grid, 1)]).toEqual([2, 3, 4]);
  });

  it('takes a solid grid as one grain, and an empty one as none', async () => {
    expect(await countOf(gridOf([30, 20, 10], () => 1))).toBe(1);
    expect(await countOf(gridOf([30, 20, 10], () => 0))).toBe(0);
  });

  it('numbers more grains than 16 bits hold', async () => {
    const { labels, count } = await separate(gridOf([512, 512, 1], (x, y) => x % 2 && y % 2));
    expect([count, labels.at(-1)]).toEqual([65536, 65536]);
  });

  it('labels every solid voxel, in connected grains in order, without slivers that touch', () => {
    const extent = fc.oneof(fc.constant(1), fc.integer({ min: 2, max: 24 }), fc.integer({ min: 16, max: 24 }));
    const three = (arbitrary) => fc.tuple(arbitrary, arbitrary, arbitrary);
    const options = [fc.constantFrom(0, 0.02, 0.2, 0.5), fc.constantFrom(0, 0.5, 1), fc.nat()];
    const check = async (size, spacing, noise, readiness, seed) => {
      const random = seededRandom(seed);
      const ball = () => [...size.map((length, axis) => length * spacing[axis] * random()), 2 + 6 * random()];
      const inside = inBalls(Array.from({ length: 12 }, ball));
      const grid = gridOf(size, (...point) => inside(...point) !== random() < noise, { spacing });
      expectValidLabels(grid, await separate(grid, readiness));
    };
    const property = fc.asyncProperty(three(extent), three(fc.constantFrom(1, 0.7, 3)), ...options, check);
    return fc.assert(property, { numRuns: 200 });
  });

  it('refuses a grid past its memory before it takes any', async () => {
    const grid = { size: [1200, 1200, 1200], values: new Uint8Array(0), spacing: [1, 1, 1] };
    await expect(separate(grid)).rejects.toMatchObject({ code: 'too-large', remedy: 'Crop or downsample it.' });
  });

  it('can be cancelled midway', async () => {
    const stop = new AbortController();
    const control = { signal: stop.signal, onProgress: ({ fraction }) => fraction > 0.3 && stop.abort() };
    const attempt = runJob(control, (job) => separateGrains(job, gridOf([28, 28, 28], inLattice(14)), 0.5));
    await expect(attempt).rejects.toMatchObject({ code: 'aborted' });
  });
});
