// What the values of images and volumes are taken to mean. Each case runs in 2D and in 3D.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readSource, remesh, splitParticles, writeLabels } from '../../src/index.js';
import { areaOf } from '../outlines/support.js';
import { runPython, readFrom, scratchFolder } from '../formats/support.js';
import { seededRandom } from '../support/meshes.js';
import { solidVoxels, volumeOfValues } from '../volumetric/support.js';

const SIZE = [60, 40, 30];
const MIDDLE = 15;
const sizeOf = ({ input }) => Math.round(input.voxels ? solidVoxels(input) : areaOf(input));
const split = async (source, options) => [...(await splitParticles(source, options))];
const kindsOf = ({ repairs }) => repairs.map(({ kind }) => kind);
const ball = (x, y, radius) => (i, j, k) => Math.hypot(i - x, j - y, k - MIDDLE) <= radius;
const [LARGE, SMALL] = [ball(16, 20, 10), ball(42, 20, 7)];

describe.each([2, 3])('in %i dimensions', (dimensions) => {
  function sourceOf(valueAt, Type = Int16Array) {
    if (dimensions === 3) return { kind: 'volume', volume: volumeOfValues(SIZE, valueAt, Type) };
    const { voxels } = volumeOfValues([SIZE[0], SIZE[1], 1], (i, j) => valueAt(i, j, MIDDLE), Type);
    return { kind: 'image', image: { size: SIZE.slice(0, 2), pixels: voxels } };
  }
  function count(isInside) {
    const { volume, image } = sourceOf((...at) => +isInside(...at));
    return solidVoxels(volume ?? { voxels: image.pixels });
  }
  const twoBalls =
    (ground, large, small) =>
    (...at) =>
      LARGE(...at) ? large : SMALL(...at) ? small : ground;
  const depthOf = (...at) => Math.min(...at.slice(0, dimensions).flatMap((x, axis) => [x, SIZE[axis] - 1 - x]));

  it('finds the particles whatever the values of the background and the labels', () =>
    fc.assert(
      fc.asyncProperty(
        fc.uniqueArray(fc.constantFrom(-1, 0, 1, 2, 7, 255), { minLength: 3, maxLength: 3 }),
        fc.boolean(),
        async ([ground, large, small], isBinary) => {
          const particles = await split(sourceOf(twoBalls(ground, large, isBinary ? large : small)));
          expect(particles.map(sizeOf).sort((a, b) => b - a)).toEqual([count(LARGE), count(SMALL)]);
          for (const particle of particles) expect(kindsOf(particle).includes('background')).toBe(ground !== 0);
        },
      ),
      { numRuns: 25 },
    ));

  it('warns of a background that it inferred, with the option that overrules it', async () => {
    const source = sourceOf(twoBalls(255, 0, 0));
    const [first] = await split(source);
    const { report } = await remesh(first, dimensions === 3 ? { faces: 80 } : {});
    expect(report.warnings[0]).toMatch(/255, as the background.*background: 0/);
    const [brick, ...others] = await split(source, { background: 0 });
    expect([others, brick.cut, kindsOf(brick).includes('background')]).toEqual([[], true, false]);
  });

  it('warns where 0 is one of the grains that fill the grid', async () => {
    const cell = (i, j) => Math.floor(i / 20) + 3 * Math.floor(j / 20);
    const [first, ...others] = await split(sourceOf(cell));
    expect([others.length, first.repairs[0].remedy]).toEqual([4, expect.stringMatching(/background: -1/)]);
    expect((await split(sourceOf(cell), { background: -1 })).map(({ name }) => name)).toContain('label-0');
    for (const valueAt of [(i, j) => 1 + cell(i, j), (i, j) => (i % 20 < 18 && j % 20 < 18 ? 1 + cell(i, j) : 0)])
      expect(kindsOf((await split(sourceOf(valueAt)))[0])).not.toContain('background');
  });

  it('does not take a closely cropped particle for the background', async () => {
    const isInside = (...at) =>
      at.slice(0, dimensions).filter((x, axis) => Math.min(x, SIZE[axis] - 1 - x) < 4).length < 2;
    const particles = await split(sourceOf((...at) => +isInside(...at)));
    expect(particles.map(sizeOf)).toEqual([count(isInside)]);
  });

  it.each([1, 3])('takes a bright frame of width %i for no particle', async (width) => {
    for (const inner of [twoBalls(0, 255, 255), twoBalls(0, 1, 2)]) {
      const particles = await split(sourceOf((...at) => (depthOf(...at) < width ? 255 : inner(...at))));
      expect(particles.map(sizeOf)).toEqual([count(LARGE), count(SMALL)]);
      expect(kindsOf(particles[1])).toContain('frame');
    }
  });

  it('takes the margin round a dark box for no frame', async () => {
    const isInside = (...at) => depthOf(...at) >= 2;
    expect((await split(sourceOf((...at) => (isInside(...at) ? 0 : 255)))).map(sizeOf)).toEqual([count(isInside)]);
  });

  it('keeps a thin shell that coats one label', async () => {
    const particles = await split(sourceOf((...at) => (ball(30, 20, 9)(...at) ? 2 : +ball(30, 20, 11.5)(...at))));
    expect(particles.map(({ name }) => name)).toEqual(['label-1', 'label-2']);
  });

  it('keeps thin shells within each other, and says so', async () => {
    const within =
      (radii) =>
      (...at) =>
        radii.filter((radius) => ball(30, 20, radius)(...at)).length;
    const particles = await split(sourceOf(within([14, 11.5, 9])));
    expect(particles.map(({ name }) => name)).toEqual(['label-1', 'label-2', 'label-3']);
    expect(kindsOf(particles[0])).toContain('thin-shells');
    await expect(split(sourceOf(within([14, 13.5, 13])))).rejects.toThrow(/interpolation/);
  });

  it('warns of a large cavity, and meshes it on request', async () => {
    const hollow = ball(16, 20, 6);
    const source = sourceOf((...at) => +((LARGE(...at) && !hollow(...at)) || SMALL(...at)));
    const options = dimensions === 3 ? { faces: 80 } : {};
    expect((await remesh((await split(source))[0], options)).report.warnings.join()).toMatch(
      /Filled 1.*cavities: 'keep'/,
    );
    const particles = await split(source, { cavities: 'keep' });
    expect(particles.map((one) => [one.name, sizeOf(one), one.within, one.pore])).toEqual([
      ['body-1', count(LARGE), undefined, undefined],
      ['body-1-pore-1', count(hollow), 'body-1', true],
      ['body-2', count(SMALL), undefined, undefined],
    ]);
    expect((await remesh(particles[0], options)).report.warnings.join()).not.toMatch(/cavit/);
  });

  const CHAIN = [ball(10, 12, 7), ball(22, 16, 7), ball(34, 12, 7), ball(46, 16, 7), ball(28, 27, 7)];
  const inChain = (...at) => CHAIN.some((isIn) => isIn(...at));

  it('names the option for grains that touch, and parts them without losing any', async () => {
    const source = sourceOf((...at) => +inChain(...at));
    const [fused] = await split(source);
    expect(fused.repairs.find(({ kind }) => kind === 'touching-grains').remedy).toMatch(/separate: true/);
    const sizes = (await split(source, { separate: true })).map(sizeOf);
    expect(sizes.reduce((a, b) => a + b)).toBe(count(inChain));
    expect(sizes.map((size) => Math.round((5 * size) / count(CHAIN[0])))).toEqual([5, 5, 5, 5, 5]);
  });

  it('parts each chosen label on its own', async () => {
    const source = sourceOf((...at) => (CHAIN[0](...at) || CHAIN[1](...at) ? 3 : 5 * inChain(...at)));
    const names = async (options) => (await splitParticles(source, { separate: true, ...options })).names;
    expect(await names()).toEqual(['label-3-1', 'label-3-2', 'label-5-1', 'label-5-2', 'label-5-3']);
    expect(await names({ labels: [3] })).toEqual(['label-3-1', 'label-3-2']);
  });

  it.each([1, -1])('finds the threshold of noisy data with the contrast %i', async (sign) => {
    const random = seededRandom(3);
    const source = sourceOf((...at) => 500 + sign * twoBalls(0, 200, 200)(...at) + 240 * (random() - 0.5));
    const particles = await split(source, { threshold: 'auto' });
    expect(particles.map((one, k) => sizeOf(one) / count([LARGE, SMALL][k]))).toEqual([
      expect.closeTo(1, 1),
      expect.closeTo(1, 1),
    ]);
    const level = Number(/threshold ([\d.]+)/.exec(particles[0].repairs[0].message)[1]);
    expect(Math.abs(level - (500 + sign * 100))).toBeLessThan(25);
  });

  it.each([0, 16])('names the other level where there are three phases, under noise of %i', async (noise) => {
    const random = seededRandom(3);
    const source = sourceOf((...at) => Math.round(twoBalls(30, 230, 110)(...at) + noise * (random() - 0.5)));
    const [{ repairs }, ...others] = await split(source, { threshold: 'auto' });
    const { message, remedy } = repairs.find((repair) => repair.remedy);
    expect([others, message]).toEqual([[], expect.stringMatching(/3 phases/)]);
    const threshold = Number(/threshold: ([\d.]+)/.exec(remedy)[1]);
    expect((await split(source, { threshold })).map(sizeOf)).toEqual([count(LARGE), count(SMALL)]);
  });

  it.each(['tiff', 'nrrd'])('saves labels as %s that give the same particles', async (format) => {
    const spacing = [0.5, 0.25, 2].slice(0, dimensions);
    const particles = await splitParticles(sourceOf(twoBalls(0, 9, 9)), { spacing });
    const again = await split(await readSource(writeLabels(particles, format)));
    expect(again.map(({ input }) => input)).toEqual([...particles].map(({ input }) => input));
  });
});

it('refuses labels that SciPy and Pillow resized with interpolation, and takes those resized without', async (context) => {
  const folder = scratchFolder();
  const script = `
import json, numpy as np
from PIL import Image
from scipy import ndimage
z, y, x = np.mgrid[:20, :24, :60]
labels = sum((k + 1) * ((x - 8 - 14 * k) ** 2 + (y - 12) ** 2 + (z - 10) ** 2 < 36) for k in range(4)).astype('u1')
for order in (0, 1, 3):
    np.save(f'{order}.npy', ndimage.zoom(labels, 2.5, order=order))
    Image.fromarray(labels[10]).resize((240, 96), {0: 0, 1: 2, 3: 3}[order]).save(f'{order}.png')
print(json.dumps(0))`;
  runPython(context, 'scipy, PIL', script, folder);
  for (const ending of ['npy', 'png']) {
    expect((await splitParticles(await readFrom(folder, `0.${ending}`))).names).toHaveLength(4);
    for (const order of [1, 3]) {
      const source = await readFrom(folder, `${order}.${ending}`);
      await expect(splitParticles(source)).rejects.toThrow(/resized with interpolation.*labels/);
      expect((await splitParticles(source, { labels: [4] })).names).toEqual(['label-4']);
    }
  }
});

it('names the particles of a segmentation after its segments, which may overlap', async () => {
  const [outer, inner] = [LARGE, ball(16, 20, 4)].map((isIn) => volumeOfValues(SIZE, (...at) => +isIn(...at)));
  const segments = [
    { name: 'liver', label: 1, voxels: outer.voxels },
    { name: 'tumour', label: 1, voxels: inner.voxels },
    { name: 'unused', label: 2, voxels: inner.voxels },
  ];
  const particles = await splitParticles({ kind: 'volume', volume: outer, segments, unit: 'mm', space: 'RAS' });
  expect([...particles].map((one) => [one.name, sizeOf(one), one.unit, one.space])).toEqual([
    ['liver', solidVoxels(outer), 'mm', 'RAS'],
    ['tumour', solidVoxels(inner), 'mm', 'RAS'],
  ]);
  expect(particles.skipped).toEqual([{ name: 'unused', reason: 'The segment is empty.' }]);
});
