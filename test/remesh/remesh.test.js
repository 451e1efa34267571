import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { analyze, remesh } from '../../src/index.js';
import { areaOf, expectValidSurface, volumeOf } from '../support/expect-valid.js';
import { banana, bumpyBall, bunny, cube, ellipsoid, mapPoints, sphere } from '../support/meshes.js';

const faceCount = (mesh) => mesh.triangles.length / 3;
const radii = ({ positions }) =>
  Array.from({ length: positions.length / 3 }, (_, i) => Math.hypot(...positions.subarray(3 * i, 3 * i + 3)));

describe('remesh', () => {
  it.each([
    ['a bumpy ball', bumpyBall()],
    ['a bent rod', banana()],
    ['the bunny', bunny()],
    ['a cube', cube()],
    ['a flake', ellipsoid(1, 0.8, 0.08)],
    ['a needle', ellipsoid(1, 1, 15)],
  ])('gives %s an even mesh of its own volume', async (_, input) => {
    const result = await remesh(input);
    expectValidSurface(result);
    expect(faceCount(result)).toBe(5120);
    expect(volumeOf(result) / volumeOf(input)).toBeCloseTo(1, 9);
    expect(Math.abs(areaOf(result) / areaOf(input) - 1)).toBeLessThan(0.03);
    expect(result.report.areaChange).toBeCloseTo(areaOf(result) / areaOf(input) - 1, 9);
    expect(result.report.after.areaCv).toBeLessThan(0.12);
    expect(result.report.after.minAngle).toBeGreaterThan(30);
    expect(result.report.after.meanMinAngle).toBeGreaterThan(51);
  });

  it('makes exactly any even count of faces on any smooth particle', () => {
    const axis = fc.double({ min: 0.3, max: 3, noNaN: true });
    return fc.assert(
      fc.asyncProperty(fc.integer({ min: 10, max: 1600 }), axis, axis, async (half, a, b) => {
        const input = mapPoints(bumpyBall(0.15, 3), (x, y, z) => [a * x, b * y, z]);
        const result = await remesh(input, { faces: 2 * half });
        expectValidSurface(result);
        expect(faceCount(result)).toBe(2 * half);
        expect(volumeOf(result) / volumeOf(input)).toBeCloseTo(1, 9);
      }),
      { numRuns: 25 },
    );
  });

  it('takes its size from refinements or an edge length', async () => {
    expect(faceCount(await remesh(sphere(), { refinements: 2 }))).toBe(320);
    const result = await remesh(sphere(5), { edgeLength: 0.2 });
    expect(Math.abs(faceCount(result) - (4 * Math.PI) / (0.04 * (Math.sqrt(3) / 4)))).toBeLessThan(3);
    const tiny = await remesh(sphere(), { edgeLength: 5 });
    expect(faceCount(tiny)).toBe(20);
    expect(tiny.report.warnings.join()).toMatch(/too small/);
  });

  it('leaves vertices on the surface without the volume correction, and straddles it with', async () => {
    const plain = await remesh(sphere(6), { faces: 320, volumeCorrection: false });
    for (const radius of radii(plain)) expect(Math.abs(radius - 1)).toBeLessThan(0.002);
    expect(plain.report.volumeChange).toBeLessThan(-0.03);
    expect(Math.min(...radii(await remesh(sphere(6), { faces: 320 })))).toBeGreaterThan(1.003);
  });

  it('trades equal areas for angles as the balance rises', async () => {
    const shape = await analyze(bumpyBall(0.2, 4), { degree: 30 });
    const [even, middle, round] = await Promise.all(
      [0, 0.5, 1].map(async (balance) => (await remesh(shape, { balance })).report.after),
    );
    expect(even.areaCv).toBeLessThan(0.03);
    expect(even.areaCv).toBeLessThan(middle.areaCv);
    expect(middle.areaCv).toBeLessThan(round.areaCv);
    expect(even.meanMinAngle).toBeLessThan(middle.meanMinAngle);
    expect(middle.meanMinAngle).toBeLessThan(round.meanMinAngle);
  });

  it('assumes no unit of length', async () => {
    const input = bumpyBall(0.2, 4);
    const plain = await remesh(input, { faces: 500 });
    for (const scale of [2 ** -30, 2 ** 30]) {
      const scaled = await remesh(
        mapPoints(input, (x, y, z) => [x * scale, y * scale, z * scale]),
        { faces: 500 },
      );
      expect(scaled.triangles).toEqual(plain.triangles);
      expect(scaled.positions.map((value) => value / scale)).toEqual(plain.positions);
    }
    const far = await remesh(
      mapPoints(input, (x, y, z) => [x + 2.6e6, y + 1.2e6, z]),
      { faces: 500 },
    );
    expect(far.report.after.volume / plain.report.after.volume).toBeCloseTo(1, 7);
  });

  it('gives the same bytes again, and leaves the input alone', async () => {
    const input = banana(4);
    const first = await remesh(input, { faces: 3000 });
    await remesh(cube(), { faces: 700 });
    const again = await remesh(input, { faces: 3000 });
    expect([again.positions, again.triangles]).toEqual([first.positions, first.triangles]);
    expect(input).toEqual(banana(4));
  });

  it('gives the same mesh from a scan at a given degree as from its shape', async () => {
    const first = await remesh(banana(4), { faces: 3000, degree: 30 });
    const again = await remesh(first.shape, { faces: 3000 });
    expect([again.positions, again.triangles]).toEqual([first.positions, first.triangles]);
  });

  it('reports progress, and stops when told to', async () => {
    const phases = new Set();
    await remesh(sphere(), { faces: 80, onProgress: ({ phase }) => phases.add(phase) });
    expect([...phases]).toEqual(expect.arrayContaining(['repair', 'mapping', 'analysis', 'polish', 'volume', 'check']));

    const controller = new AbortController();
    setTimeout(() => controller.abort());
    const attempt = remesh(bumpyBall(), { faces: 2_000_000, signal: controller.signal });
    await expect(attempt).rejects.toMatchObject({ code: 'aborted' });
  });
});
