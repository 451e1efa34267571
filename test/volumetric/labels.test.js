import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { splitParticles } from '../../src/index.js';
import { seededRandom } from '../support/meshes.js';
import { countsOf, refusal } from './expectations.js';
import { inBall, inBox, solidVoxels, volumeOfValues } from './support.js';

const split = (volume, options) => splitParticles({ kind: 'volume', volume }, options);
const sizesOf = (particles) => [...particles].map(({ input }) => solidVoxels(input));

/** Each box is [value, low, high]. */
const ofBoxes = (boxes, Type) =>
  volumeOfValues([40, 20, 20], (...at) => boxes.find(([, low, high]) => inBox(low, high)(...at))?.[0] ?? 0, Type);

describe('a label volume', () => {
  const boxes = [
    [4, [2, 3, 4], [6, 7, 8]],
    [300, [7, 3, 0], [10, 7, 8]],
    [300, [30, 15, 15], [30, 15, 15]],
    [9, [20, 2, 2], [21, 3, 3]],
    [7, [14, 10, 10], [17, 13, 13]],
    [7, [24, 10, 10], [26, 12, 12]],
  ];
  const labelled = ofBoxes(boxes, Uint16Array);

  it.each([Uint16Array, Float32Array])('gives a particle for each label, and each large piece of one', async (Type) => {
    const particles = await split(ofBoxes(boxes, Type));
    expect(particles.names).toEqual(['label-4', 'label-7-1', 'label-7-2', 'label-300']);
    expect(sizesOf(particles)).toEqual([125, 64, 27, 180]);
    expect([...particles].map(({ cut }) => cut)).toEqual([false, false, false, true]);
    expect(countsOf([...particles][3])).toEqual({ specks: 1 });
    expect(particles.skipped).toEqual([
      { name: 'label-9', cells: 8, reason: expect.stringMatching(/8 voxels, too small/) },
    ]);
  });

  it('crops a label to its box, and keeps its place', async () => {
    const [{ input }] = await split(
      { ...labelled, transform: [-2, 0, 0, 10, 0, 1, 0, 0, 0, 0, 3, 1] },
      { labels: [4] },
    );
    expect(input).toMatchObject({ size: [5, 5, 5], transform: [-2, 0, 0, 6, 0, 1, 0, 3, 0, 0, 3, 13] });
  });

  it('takes another spacing along its own axes', async () => {
    const mirrored = { ...labelled, transform: [-2, 0, 0, 10, 0, 1, 0, 0, 0, 0, 3, 1] };
    const [{ input }] = await split(mirrored, { labels: [4], spacing: [0.5, 2, 3] });
    expect(input.transform).toEqual([-0.5, 0, 0, 9, 0, 2, 0, 6, 0, 0, 3, 13]);
  });

  it.each([
    [{ labels: [5] }, /no label 5.*4, 7, 9, 300/],
    [{ labels: [4], threshold: 1 }, /no labels once/],
    [{ invert: true }, /cannot be inverted/],
    [{ spacing: [1, 2] }, /one positive number, or three/],
    [{ threshold: NaN }, /threshold/],
  ])('refuses %j', async (options, pattern) => {
    await expect(split(labelled, options)).rejects.toMatchObject(refusal(pattern, 'invalid-option'));
  });

  it('is refused if it is empty, or holds only specks', async () => {
    await expect(split(ofBoxes([]))).rejects.toMatchObject(refusal(/empty/));
    await expect(split(labelled, { labels: [9] })).rejects.toMatchObject(refusal(/too small/));
  });
});

describe('a binary volume', () => {
  const grains = ofBoxes([
    [255, [1, 1, 1], [15, 15, 15]],
    [255, [16, 16, 1], [30, 18, 3]],
    [255, [34, 5, 5], [36, 7, 7]],
  ]);

  it.each([
    ['auto', [3375, 135], 1],
    ['all', [3375, 135, 27], 0],
    ['largest', [3375], 2],
  ])('parts grains that share only an edge, with bodies: %s', async (bodies, sizes, skipped) => {
    const particles = await split(grains, { bodies });
    expect(sizesOf(particles)).toEqual(sizes);
    expect(particles.skipped).toHaveLength(skipped);
  });

  it('may be inverted, or have a background other than 0', async () => {
    const recoloured = (solid, empty) => ({ ...grains, voxels: grains.voxels.map((value) => (value ? solid : empty)) });
    expect(sizesOf(await split(recoloured(0, 255), { invert: true }))).toEqual([3375, 135]);
    const twoTone = await split(recoloured(2, 1));
    expect(sizesOf(twoTone)).toEqual([3375, 135]);
    expect(countsOf([...twoTone][0])).toEqual({ background: 1 });
  });

  it('falls into the pieces that a flood fill finds', () =>
    fc.assert(
      fc.asyncProperty(fc.integer(), async (seed) => {
        const random = seededRandom(seed);
        const volume = volumeOfValues([16, 15, 14], () => random() < 0.31);
        const open = new Set([...volume.voxels.keys()].filter((at) => volume.voxels[at]));
        const sizes = [];
        for (const start of open) {
          const piece = new Set([start]);
          for (const at of piece) {
            open.delete(at);
            const [i, j] = [at % 16, Math.floor(at / 16) % 15];
            const around = [i > 0 && at - 1, i < 15 && at + 1, j > 0 && at - 16, j < 14 && at + 16, at - 240, at + 240];
            for (const other of around) if (open.has(other)) piece.add(other);
          }
          sizes.push(piece.size);
        }
        const particles = await split(volume, { bodies: 'all' });
        expect(sizesOf(particles)).toEqual(sizes.filter((size) => size >= 27));
        expect(particles.names.length + particles.skipped.length).toBe(sizes.length);
      }),
      { numRuns: 20 },
    ));
});

describe('grey-scale data', () => {
  const inside = inBall([15, 15, 15], 9);
  const random = seededRandom(3);
  const fromCentre = (i, j, k) => Math.hypot(i - 15, j - 15, k - 15);
  it.each([
    ['noise', (...at) => 40 + 100 * inside(...at) + 30 * random(), Uint8Array, 100],
    ['a blurred edge', (...at) => 255 / (1 + Math.exp(fromCentre(...at) - 9.01)), Uint8Array, 127],
    ['probabilities', (...at) => Math.max(0, 1 - fromCentre(...at) / 18), Float32Array, 0.5],
  ])('with %s is refused unless a threshold is given', async (_, valueAt, Type, threshold) => {
    const scan = volumeOfValues([31, 31, 31], valueAt, Type);
    await expect(split(scan)).rejects.toMatchObject(refusal(/grey-scale.*threshold/));
    expect(sizesOf(await split(scan, { threshold }))).toEqual([solidVoxels(volumeOfValues(scan.size, inside))]);
  });
});
