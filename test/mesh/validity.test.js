import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { withKernel } from '../../src/kernel/lease.js';
import { findIntersections } from '../../src/mesh/intersections.js';
import { measureQuality } from '../../src/mesh/quality.js';
import { findFaults } from '../../src/mesh/validity.js';
import { areaOf, crossingPairs, expectValidSurface, volumeOf } from '../support/expect-valid.js';
import { banana, cube, join, mapPoints, seededRandom, sphere, terrain, torus } from '../support/meshes.js';

const qualityOf = (mesh) => withKernel((kernel) => measureQuality(kernel, mesh));
const faultsOf = (mesh, rims = 0, genus = 0) => withKernel((kernel) => findFaults(kernel, mesh, { rims, genus }));
const meshOf = (points, faces) => ({
  positions: Float64Array.from(points.flat()),
  triangles: Uint32Array.from(faces.flat()),
});

async function pairsOf(mesh) {
  const flat = await withKernel((kernel) => findIntersections(kernel, mesh));
  return Array.from({ length: flat.length / 2 }, (_, i) => `${flat[2 * i]},${flat[2 * i + 1]}`).sort();
}

describe('measureQuality', () => {
  it('gives the known figures of a cube far from the origin', async () => {
    const quality = await qualityOf(mapPoints(cube(), (x, y, z) => [x + 1e9, y - 1e9, z + 1e9]));
    const radius = (3 * Math.sqrt(1.5)) / (2 + Math.SQRT2);
    const known = { area: 6, volume: 1, rimLength: 0, areaCv: 0, minAngle: 45, meanMinAngle: 45, maxAngle: 90 };
    for (const [name, value] of Object.entries({ ...known, meanCircumradius: radius, maxCircumradius: radius })) {
      expect(quality[name], name).toBeCloseTo(value, 12);
    }
    expect(quality.histograms.area.counts[20]).toBe(12);
    expect(quality.histograms.circumradius.counts[Math.floor(40 * (radius - 1))]).toBe(12);
  });

  it('agrees with plain sums, and gives a patch a rim and no volume', async () => {
    const quality = await qualityOf(banana(3));
    expect(quality.area).toBeCloseTo(areaOf(banana(3)), 12);
    expect(quality.volume).toBeCloseTo(volumeOf(banana(3)), 12);
    expect(await qualityOf(terrain(() => 0, 4))).toMatchObject({ rimLength: 4, volume: 0 });
  });

  it('stays finite on degenerate faces', async () => {
    const quality = await qualityOf(mapPoints(cube(), (x) => [x, 0, 0]));
    expect(quality).toMatchObject({ area: 0, areaCv: 0, minAngle: 0, maxAngle: 180, meanCircumradius: 0 });
  });
});

describe('findIntersections', () => {
  it('finds what exact arithmetic finds on a crumpled sphere', async () => {
    const random = seededRandom(3);
    const mesh = mapPoints(sphere(3), (...point) => point.map((value) => value + 0.45 * random()));
    const expected = crossingPairs(mesh).map(String).sort();
    expect(expected.length).toBeGreaterThan(100);
    expect(await pairsOf(mesh)).toEqual(expected);
  });

  it('agrees with exact arithmetic on a lattice, where faces touch and are coplanar', () => {
    const point = fc.tuple(fc.nat(3), fc.nat(3), fc.nat(1));
    const property = fc.asyncProperty(
      fc.array(point, { minLength: 6, maxLength: 6 }),
      fc.boolean(),
      async (points, share) => {
        const faces = [[0, 1, 2], [share ? 0 : 3, 4, 5]]; // prettier-ignore
        fc.pre(faces.every((face) => areaOf(meshOf(points, [face])) > 0));
        const mesh = meshOf(points, faces);
        expect(await pairsOf(mesh)).toEqual(crossingPairs(mesh).map(String));
      },
    );
    return fc.assert(property, { numRuns: 1500 });
  });

  it('finds two faces that lie on each other along their common edge', async () => {
    const points = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0]]; // prettier-ignore
    expect(await pairsOf(meshOf(points, [0, 1, 2, 1, 0, 3]))).toEqual(['0,1']);
  });

  it.each([1e-9, 1, 1e9])('finds none in a tilted plane of size %d', async (size) => {
    const plane = mapPoints(
      terrain(() => 0),
      (x, y) => [0.6 * x + 0.1 * y + 7, y, 0.8 * x - 0.3 * y].map((v) => v * size),
    );
    expect(await pairsOf(plane)).toEqual([]);
  });
});

describe('findFaults', () => {
  it('passes what the independent check passes', async () => {
    for (const [mesh, rims, genus] of [
      [banana(4), 0, 0],
      [cube(), 0, 0],
      [torus(), 0, 1],
      [terrain(), 1, 0],
    ]) {
      expectValidSurface(mesh, { rims, genus });
      expect(await faultsOf(mesh, rims, genus)).toEqual({ problems: [], faces: new Uint32Array() });
    }
  });

  const withFaces = (mesh, change) => ({ ...mesh, triangles: Uint32Array.from(change([...mesh.triangles])) });
  const moveTop = (to) => mapPoints(sphere(2), (x, y, z) => (z === 1 ? to : [x, y, z]));
  it.each([
    [/genus 1/, torus()],
    [
      /2 components/,
      join(
        cube(),
        mapPoints(cube(), (x, y, z) => [x + 2, y, z]),
      ),
    ],
    [/1 boundary loop/, withFaces(cube(), (all) => all.slice(3))],
    [/inward/, withFaces(cube(), (all) => all.reverse())],
    [/winding at 3 edges/, withFaces(cube(), ([a, b, ...rest]) => [b, a, ...rest])],
    [/3 non-manifold edges/, withFaces(cube(), (all) => [...all, ...all.slice(0, 3)])],
    [/1 non-manifold vertex.*1 unused/, withFaces(sphere(2), (all) => all.map((v) => (v === 4 ? 5 : v)))],
    [/degenerate/, mapPoints(cube(), (x, y, z) => [x * z, y, z])],
    [/folded/, mapPoints(sphere(2), (x, y, z) => [x, y, 0.01 * z])],
    [/self-intersection/, moveTop([0.1, 0.1, -2])],
    [/not finite/, moveTop([0, NaN, 1])],
  ])('reports %s', async (problem, mesh) => {
    expect((await faultsOf(mesh)).problems.join()).toMatch(problem);
    expect(() => expectValidSurface(mesh)).toThrow();
  });

  it('lists the faces that cross', async () => {
    const mesh = moveTop([0.1, 0.1, -2]);
    expect([...(await faultsOf(mesh)).faces]).toEqual(expect.arrayContaining(crossingPairs(mesh).flat()));
  });
});
