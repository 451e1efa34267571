import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { remesh, splitParticles } from '../../src/index.js';
import { areaOf, box, disc, expectSimple, imageOf, insideOf, lengthsOf, pairsOf, sidesOf } from './support.js';

const split = (image, options) => splitParticles({ kind: 'image', image }, options);
const trace = async (image, options) => [...(await split(image, options))];
const areasOf = (particles) => particles.map(({ input }) => Number(areaOf(input).toFixed(6)));
const countOf = ({ pixels }, value = 1) => pixels.filter((it) => it === value).length;
const ball = disc(30.3, 25.6, 20);

describe('tracing an image', () => {
  it('finds a disc to a fraction of a pixel, with y up and the area of its pixels', async () => {
    const image = imageOf(64, 80, ball);
    const [{ input, name, cut }] = await trace(image);
    expect([name, cut]).toEqual(['', false]);
    expectSimple(input, countOf(image));
    const errors = pairsOf(input).map(([x, y]) => Math.hypot(x - 30.3, y - 25.6) - 20);
    expect(Math.hypot(...errors) / Math.sqrt(errors.length)).toBeLessThan(0.12);
    expect(lengthsOf(input).reduce((a, b) => a + b) / (40 * Math.PI)).toBeCloseTo(1, 2);
  });

  it('takes either polarity, and says when it chose the dark side', async () => {
    const [bright] = await trace(imageOf(64, 64, ball));
    const negative = imageOf(64, 64, (x, y) => (ball(x, y) ? 0 : 255));
    expect(await trace(negative)).toMatchObject([{ input: bright.input, repairs: [{ kind: 'background' }] }]);
    expect(await trace(negative, { invert: true })).toEqual([bright]);
    expect(areasOf(await trace(negative, { invert: false }))).toEqual([64 * 64]);
  });

  it('does not take a closely cropped particle for the background', async () => {
    const image = imageOf(40, 40, disc(20, 20, 20));
    expect(areasOf(await trace(image))).toEqual([countOf(image)]);
  });

  it('scales by the spacing of each axis', async () => {
    const [[plain], [scaled]] = await Promise.all(
      [1, [0.5, 3]].map((spacing) => trace(imageOf(64, 64, ball), { spacing })),
    );
    expect(pairsOf(scaled.input)).toEqual(pairsOf(plain.input).map(([x, y]) => [0.5 * x, 3 * y]));
  });

  it('parts a mask at a diagonal joint one pixel wide', async () => {
    const particles = await split(imageOf(24, 24, (x, y) => box(2, 2, 22, 22)(x, y) && x !== y));
    expect([particles.names, areasOf([...particles])]).toEqual([
      ['body-1', 'body-2'],
      [190, 190],
    ]);
  });

  it('keeps touching labels apart, lists specks, and takes chosen labels', async () => {
    const regions = [
      [70000, box(2, 2, 10, 12)],
      [3, box(10, 2, 20, 12)],
      [3, box(2, 14, 6, 18)],
      [3, box(22, 2, 23, 3)],
      [9, box(10, 15, 12, 17)],
    ];
    const image = imageOf(25, 20, (x, y) => regions.find(([, holds]) => holds(x, y))?.[0] ?? 0, Float32Array);
    const particles = await split(image);
    expect(particles.names).toEqual(['label-3-1', 'label-3-2', 'label-70000']);
    expect(areasOf([...particles])).toEqual([100, 16, 80]);
    expect(particles.skipped.map(({ name }) => name)).toEqual(['label-3-speck-1', 'label-9']);
    expect((await split(image, { labels: [3], bodies: 'largest' })).names).toEqual(['label-3']);
    await expect(split(image, { labels: [4] })).rejects.toThrow(/no label 4.*3, 9, 70000/);
  });

  it('takes white around coloured labels as the background', async () => {
    const image = imageOf(
      30,
      20,
      (x, y) => (box(2, 2, 28, 18)(x, y) ? (x < 15 ? 0 : 0xff0000) : 0xffffff),
      Uint32Array,
    );
    expect(areasOf(await trace(image))).toEqual([208, 208]);
  });

  it('fills holes, and names the host of a particle in one', async () => {
    const ring = (x, y) => box(2, 2, 28, 28)(x, y) && !box(8, 8, 22, 22)(x, y) && !box(4, 4, 5, 5)(x, y);
    const particles = await trace(imageOf(30, 30, (x, y) => ring(x, y) || box(12, 12, 18, 18)(x, y)));
    expect(areasOf(particles)).toEqual([676, 36]);
    expect(particles[0].repairs).toMatchObject([
      { kind: 'filled-holes', count: 2, message: expect.stringMatching(/197 pixels/) },
    ]);
    expect(particles.map(({ within }) => within)).toEqual([undefined, 'body-1']);
  });

  it('keeps a straight side on the border, through remeshing', async () => {
    const image = imageOf(50, 40, disc(44, 5, 18));
    const [{ input, cut }] = await trace(image, { spacing: 0.1 });
    const { outline } = await remesh(input, { segments: 20 });
    expect(cut).toBe(true);
    expectSimple(outline, countOf(image) / 100);
    expect(pairsOf(outline)).toContainEqual([5, 0]);
    expect([...outline.cuts]).toEqual(
      sidesOf(outline).map(([a, b]) => Number((a[0] === 5 && b[0] === 5) || a[1] + b[1] === 0)),
    );
  });

  it('refuses grey-scale data without a threshold', async () => {
    const image = imageOf(64, 64, (x, y) => 250 - 5 * Math.hypot(x - 30.3, y - 25.6));
    await expect(split(image)).rejects.toThrow(/grey-scale.*threshold/);
    expect(await trace(image, { threshold: 150 })).toEqual(await trace(imageOf(64, 64, ball)));
  });

  it.each([
    [imageOf(9, 9, () => 0), {}, /empty/],
    [imageOf(9, 9, box(3, 3, 5, 5)), {}, /too small.*4 pixels/],
    [imageOf(9, 9, box(1, 1, 8, 8)), { threshold: 2 }, /no pixel is at or above 2/],
    [imageOf(9, 9, box(1, 1, 8, 8)), { spacing: [1, 1, 1] }, /spacing/],
    [imageOf(9, 9, (x) => x / 3), { invert: true }, /cannot be inverted/],
    [{ size: [3, 3], pixels: new Uint8Array(8) }, {}, /does not fit/],
  ])('says why it cannot (%#)', (image, options, reason) => expect(split(image, options)).rejects.toThrow(reason));

  it('gives any ragged mask a simple outline around its pixel centres, which can be remeshed', async () => {
    const blobs = fc.array(fc.tuple(fc.nat(30), fc.nat(30), fc.integer({ min: 1, max: 9 }), fc.nat(2)), {
      minLength: 1,
      maxLength: 25,
    });
    await fc.assert(
      fc.asyncProperty(blobs, fc.integer({ min: 5, max: 80 }), async (discs, segments) => {
        const valueAt = (x, y) =>
          box(12, 12, 16, 16)(x, y) ? 1 : (discs.find(([cx, cy, r]) => disc(cx, cy, r)(x, y))?.[3] ?? 0);
        const image = imageOf(30, 30, valueAt);
        const labels = [1, 2].filter((label) => image.pixels.includes(label));
        for (const { input } of await trace(image, { labels })) {
          const inside = countOf(imageOf(30, 30, insideOf(input)));
          expectSimple(input, inside);
          const { outline } = await remesh(input, { segments });
          expectSimple(outline, inside);
          if (input.cuts) expect(outline.cuts).toContain(1);
        }
      }),
      { seed: 1, numRuns: 25 },
    );
  });
});
