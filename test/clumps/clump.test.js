import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { clump } from '../../src/clumps/clump.js';
import { normalised, rotationMatrix, times } from '../../src/morphology/algebra.js';
import { analyze } from '../../src/shape/analyze.js';
import { volumeOf } from '../support/expect-valid.js';
import { bumpyBall, cube, ellipsoid, join, mapPoints, sphere, terrain, torus } from '../support/meshes.js';
import { polycube } from '../support/solids.js';
import { ballsOf, expectOneBody, gapOf, sampled } from './support.js';

const block = (a, b, c) => mapPoints(cube(), (x, y, z) => [a * (x - 0.5), b * (y - 0.5), c * (z - 0.5)]);
const BRICK = [2, 1.4, 1];
const brick = block(...BRICK);
const depthInBrick = (...point) => Math.min(...BRICK.map((side, axis) => side / 2 - Math.abs(point[axis])));
const inBrick = (x, y, z) => depthInBrick(x, y, z) > 0;
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe('closed forms', () => {
  it('makes one sphere of a ball, however many are allowed', async () => {
    const ball = mapPoints(sphere(4), (x, y, z) => [2 * x + 5, 2 * y, 2 * z - 1]);
    const result = await clump(ball);
    expect(ballsOf(result)).toEqual([near([5, 0, -1, 2], 2)]);
    expect(result.report.iou).toBeGreaterThan(0.997);
  });

  it('measures one sphere against a cube', async () => {
    const { spheres, report } = await clump(cube(), { spheres: 1 });
    const radius = Math.cbrt(3 / (4 * Math.PI));
    const cap = radius - 0.5;
    const shared = 1 - 2 * Math.PI * cap ** 2 * (3 * radius - cap);
    expect(spheres[3]).toBeCloseTo(radius, 3);
    expect(report.iou).toBeCloseTo(shared / (2 - shared), 3);
    expect(report.momentErrors).toEqual(near(Array(3).fill(0.4 * radius ** 2 * 6 - 1), 2));
    const [x, y, z] = spheres.map((value) => Math.abs(value - 0.5));
    expect(report.centreError * Math.sqrt(3)).toBeCloseTo(Math.hypot(x, y, z), 3);
    expect(report.distance.max * Math.sqrt(3)).toBeCloseTo(Math.hypot(x + 0.5, y + 0.5, z + 0.5) - radius, 2);
    expect(report.distance.at.map((value) => Math.abs(value - 0.5))).toEqual(near([0.5, 0.5, 0.5], 6));
  });

  it('finds the largest distance where a sphere stands out', async () => {
    const { spheres, report } = await clump(ellipsoid(1, 1, 0.7), { spheres: 1 });
    expect(report.distance.max * report.distance.diagonal).toBeCloseTo(spheres[3] + Math.abs(spheres[2]) - 0.7, 2);
  });

  it('finds the two balls of a snowman', async () => {
    // Seen from the origin, which is in both.
    const reach = (x, centre, radius) => centre * x + Math.sqrt(radius ** 2 - centre ** 2 * (1 - x * x));
    const snowman = mapPoints(sphere(5), (x, y, z) =>
      [x, y, z].map((value) => value * Math.max(reach(x, -0.6, 1), reach(x, 0.5, 0.7))),
    );
    expect(ballsOf(await clump(snowman, { match: 0.99 }))).toEqual([
      near([-0.6, 0, 0, 1], 2),
      near([0.5, 0, 0, 0.7], 2),
    ]);
  });

  it("gives the true particle's mass and principal axes", async () => {
    const { body } = await clump(
      mapPoints(brick, (x, y, z) => [z + 3, x, y]),
      { spheres: 2 },
    );
    expect(body.volume).toBeCloseTo(2.8, 12);
    expect(body.centre).toEqual(near([3, 0, 0], 12));
    expect(body.axes).toEqual([near([0, 1, 0], 9), near([0, 0, 1], 9), near([1, 0, 0], 9)]);
    expect(body.moments).toEqual(
      near(
        [2.96, 5, 5.96].map((squares) => (2.8 * squares) / 12),
        9,
      ),
    );
  });
});

describe('overlapping spheres', () => {
  it('are one body with the volume, none is wasted, and the report is true', async () => {
    const result = await clump(brick, { spheres: 20 });
    const { union, iou, own } = sampled(result, inBrick, 1.2);
    expectOneBody(result);
    expect(own).toHaveLength(20);
    expect(Math.min(...own)).toBeGreaterThan(0.002);
    expect(union / 2.8).toBeCloseTo(1, 1.8);
    expect(iou).toBeGreaterThan(0.86);
    expect(result.report.iou).toBeCloseTo(iou, 2);
    expect(Math.abs(result.report.volumeError)).toBeLessThan(1e-3);
    expect(result.report.warnings).toEqual([]);
  });

  it('keep a handle open', async () => {
    const result = await clump(torus(), { spheres: 24 });
    expectOneBody(result);
    expect(result.report.iou).toBeGreaterThan(0.94);
    for (const [x, y, z, r] of ballsOf(result)) expect([Math.hypot(x, y), z, r]).toEqual(near([1, 0, 0.4], 1));
  });

  it('reach a match with about the fewest', async () => {
    const { report } = await clump(brick, { match: 0.88 });
    expect(report.iou).toBeGreaterThanOrEqual(0.88);
    expect((await clump(brick, { spheres: report.spheres - 3 })).report.iou).toBeLessThan(0.88);
  });

  it.each([0.3, 0.6, 0.85])('keep the volume with a least radius of %d', async (minRadius) => {
    const result = await clump(brick, { spheres: 12, minRadius });
    expectOneBody(result);
    expect(Math.min(...ballsOf(result).map(([, , , r]) => r))).toBeGreaterThanOrEqual(minRadius);
    expect(Math.abs(result.report.volumeError)).toBeLessThan(1e-3);
  });

  it('are few where more of the least radius would match no better', async () => {
    const { report } = await clump(brick, { spheres: 12, minRadius: 0.85 });
    expect(report.spheres).toBeLessThan(6);
    expect(report.iou).toBeGreaterThan((await clump(brick, { spheres: 1 })).report.iou);
  });

  it('stay joined in a particle that is too thin for them, and say so', async () => {
    const result = await clump(block(40, 1, 0.3), { spheres: 5 });
    expectOneBody(result);
    expect(Math.abs(result.report.volumeError)).toBeLessThan(2e-3);
    expect(result.report.warnings).toEqual([expect.stringMatching(/too thin for 5 spheres.*more spheres/)]);
  });

  it('warn of a match that the least radius puts out of reach', async () => {
    const { report } = await clump(brick, { match: 0.99, minRadius: 0.5 });
    expect(report.warnings).toEqual([expect.stringMatching(/0\.99 was not reached.*minRadius/)]);
    expect(report.spheres).toBeLessThan(100);
  });
});

describe('spheres inside', () => {
  it.each([undefined, 0.35])('touch the surface and never cross it, with a least radius of %s', async (minRadius) => {
    const result = await clump(brick, { spheres: 15, inside: true, minRadius });
    expectOneBody(result);
    for (const [x, y, z, r] of ballsOf(result)) {
      expect(r).toBeLessThanOrEqual(depthInBrick(x, y, z));
      expect(r).toBeCloseTo(depthInBrick(x, y, z), 7);
      expect(r).toBeGreaterThanOrEqual(minRadius ?? 0);
    }
    expect(result.report.iou).toBeGreaterThan(0.72);
    expect(result.report.volumeError).toBeCloseTo(result.report.iou - 1, 2);
  });

  it('are one body in a dumbbell whose bar is too thin for them', async () => {
    const dumbbell = polycube([25, 9, 9], (x, y, z) => x < 9 || x > 15 || (y === 4 && z === 4));
    const result = await clump(dumbbell, { spheres: 8, inside: true, minRadius: 1 });
    expectOneBody(result);
    expect(result.report.warnings).toEqual([expect.stringMatching(/too thin/)]);
  });
});

describe('bonded spheres', () => {
  it.each([{ spheres: 80 }, { spheres: 300, minRadius: 0.2 }])('touch where they are bonded: %j', async (options) => {
    const result = await clump(brick, { ...options, bonded: true });
    const balls = ballsOf(result);
    const pairs = balls.flatMap((ball, second) =>
      balls.slice(0, second).map((other, first) => [first, second, gapOf(ball, other)]),
    );
    expect(Math.min(...pairs.map(([, , gap]) => gap))).toBeGreaterThanOrEqual(0);
    expect([...result.bonds]).toEqual(pairs.flatMap(([first, second, gap]) => (gap < 1e-9 ? [first, second] : [])));
    expect(result.report.bonds).toBeGreaterThan(1.5 * balls.length);
    expectOneBody(result);
    for (const [x, y, z, r] of balls) {
      expect(r).toBeLessThanOrEqual(depthInBrick(x, y, z));
      expect(r).toBeGreaterThanOrEqual(options.minRadius ?? 0);
    }
    const filled = balls.reduce((sum, [, , , r]) => sum + (4 / 3) * Math.PI * r ** 3, 0) / 2.8;
    expect(filled).toBeGreaterThan(0.45);
    expect(result.report.volumeError).toBeCloseTo(filled - 1, 2);
    expect(result.report.warnings).toEqual(options.minRadius ? [expect.stringMatching(/^Only \d+ of 300/)] : []);
  });
});

describe('inputs', () => {
  const egg = ellipsoid(12, 9, 7);

  it('takes a cloud, voxels and a shape', async () => {
    const size = [28, 22, 18];
    const voxels = Uint8Array.from({ length: 28 * 22 * 18 }, (_, i) => {
      const [x, y, z] = [i % 28, Math.floor(i / 28) % 22, Math.floor(i / 28 / 22)];
      return Math.hypot((x - 14) / 12, (y - 11) / 9, (z - 9) / 7) < 1;
    });
    const count = voxels.reduce((sum, value) => sum + value, 0);
    const inputs = [
      [{ positions: egg.positions }, volumeOf(egg)],
      [{ size, voxels }, count],
      [await analyze(egg, { degree: 8 }), volumeOf(egg)],
    ];
    for (const [input, volume] of inputs) {
      const { body, report } = await clump(input, { spheres: 12 });
      expect(body.volume / volume).toBeCloseTo(1, 1.7);
      expect(report.iou).toBeGreaterThan(0.93);
      expect(report.distance.max).toBeLessThan(0.04);
    }
  });

  it('reports a filled cavity, and the volume against the input', async () => {
    const inner = mapPoints(sphere(2), (x, y, z) => [-5 * x, 5 * y, 5 * z]);
    const { report } = await clump(join(egg, inner), { spheres: 4 });
    expect(report.repairs.map(({ kind }) => kind)).toContain('cavities');
    expect(report.warnings.join()).toMatch(/Repairs changed the volume/);
    expect(report.volumeError).toBeCloseTo(volumeOf(egg) / (volumeOf(egg) + volumeOf(inner)) - 1, 2);
  });

  it.each([
    [terrain(), {}, 'unsupported-input', /open.*surface: 'closed'/],
    [{ points: [0, 0, 1, 0, 0, 1] }, {}, 'unsupported-input', /outline/],
    [block(1, 1, 1e-6), {}, 'unsupported-input', /thin|flat|volume/],
    [brick, { minRadius: 0.9 }, 'unsupported-input', /more volume than the particle/],
    [brick, { minRadius: 0.6, inside: true }, 'unsupported-input', /too thin/],
    [brick, { minRadius: 0.6, bonded: true }, 'unsupported-input', /too thin/],
    [brick, { spheres: 3, match: 0.9 }, 'invalid-option', /exclude/],
    [brick, { bonded: true, match: 0.9 }, 'invalid-option', /match/],
    [brick, { spheres: 0 }, 'invalid-option', /whole number/],
    [brick, { faces: 80 }, 'invalid-option', /no option/],
  ])('refuses case %#', async (input, options, code, message) => {
    await expect(clump(input, options)).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  });

  it('can be stopped while it fits', async () => {
    const stop = new AbortController();
    const onProgress = ({ phase, fraction }) => phase === 'spheres' && fraction > 0 && stop.abort();
    await expect(clump(egg, { signal: stop.signal, onProgress })).rejects.toMatchObject({ code: 'aborted' });
  });
});

describe('motion and scale', () => {
  const stone = mapPoints(bumpyBall(0.15, 3), (x, y, z) => [1.3 * x, y, 0.7 * z]);
  const number = (min, max) => fc.double({ min, max, noNaN: true });

  it('change the spheres exactly by a power of two', async () => {
    const { spheres } = await clump(stone, { spheres: 8, minRadius: 0.3 });
    const property = fc.asyncProperty(fc.integer({ min: -30, max: 30 }), async (power) => {
      const scaled = mapPoints(stone, (...point) => point.map((value) => value * 2 ** power));
      const result = await clump(scaled, { spheres: 8, minRadius: 0.3 * 2 ** power });
      expect(result.spheres.map((value) => value / 2 ** power)).toEqual(spheres);
    });
    await fc.assert(property, { numRuns: 4, seed: 1 });
  });

  it('carry the clump along, and keep its match', async () => {
    const egg = ellipsoid(1.3, 1, 0.7);
    const { report, body } = await clump(egg, { spheres: 12 });
    const turns = fc.tuple(number(0.1, 1), number(-1, 1), number(-1, 1), number(-1, 1));
    const property = fc.asyncProperty(turns, number(-6, 6), number(-1e4, 1e4), async (turn, exponent, shift) => {
      const [[w, ...axis], scale] = [normalised(turn), 10 ** exponent];
      const [there, back] = [rotationMatrix([w, ...axis]), rotationMatrix([-w, ...axis])];
      const moved = mapPoints(egg, (...point) => times(there, point).map((value) => scale * (value + shift)));
      const result = await clump(moved, { spheres: 12 });
      const restored = ballsOf(result).flatMap(([x, y, z, r]) => [
        ...times(
          back,
          [x, y, z].map((value) => value / scale - shift),
        ),
        r / scale,
      ]);
      const holds = (x, y, z) => (x / 1.3) ** 2 + y * y + (z / 0.7) ** 2 < 1;
      expect(sampled({ spheres: Float64Array.from(restored) }, holds, 1.4, 60_000).iou).toBeCloseTo(report.iou, 1.6);
      expect(result.report.iou).toBeCloseTo(report.iou, 1.7);
      expect(result.body.moments.map((moment) => moment / scale ** 5)).toEqual(near(body.moments, 6));
    });
    await fc.assert(property, { numRuns: 6, seed: 1 });
  });
});
