import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { analyze, remesh } from '../../src/index.js';
import { distanceBetween, pointsOn } from '../support/distance.js';
import { areaOf, expectValidSurface, volumeOf } from '../support/expect-valid.js';
import { cube, mapPoints, seededRandom, sphere, torus } from '../support/meshes.js';
import { isInLadder, ladder, perforated, pierced, prism, tube } from '../support/solids.js';

const facesOf = ({ triangles }) => triangles.length / 3;
const kindsOf = ({ report }) => report.repairs.map(({ kind }) => kind);
const evenCount = (min, max) => fc.integer({ min: min / 2, max: max / 2 }).map((half) => 2 * half);
const angle = fc.integer({ min: 0, max: 359 }).map((degrees) => (degrees * Math.PI) / 180);
const turned = (mesh, first, second) =>
  mapPoints(mesh, (x, y, z) => {
    const [u, v] = [Math.cos(first) * x - Math.sin(first) * y, Math.sin(first) * x + Math.cos(first) * y];
    return [u, Math.cos(second) * v - Math.sin(second) * z, Math.sin(second) * v + Math.cos(second) * z];
  });

function expectEven({ report: { after } }) {
  expect(after.areaCv).toBeLessThan(0.14);
  expect(after.minAngle).toBeGreaterThan(25);
}

describe('handles', () => {
  it('are kept at any genus and count, with the volume', () =>
    fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: 5 }), evenCount(2000, 3000), angle, async (genus, faces, turn) => {
        const input = turned(ladder(genus), turn, 1);
        const result = await remesh(input, { faces });
        expectValidSurface(result, { genus });
        expectEven(result);
        expect(facesOf(result)).toBe(faces);
        expect(volumeOf(result) / volumeOf(input)).toBeCloseTo(1, 9);
      }),
      { numRuns: 8 },
    ));

  it('go if the mesh cannot resolve them, unless they must be kept', async () => {
    const plain = await remesh(pierced(), { faces: 500 });
    expectValidSurface(plain);
    expect(kindsOf(plain)).toEqual(['removed-handles']);
    expectValidSurface(await remesh(pierced(), { faces: 500, handles: 'keep' }), { genus: 1 });
    expectValidSurface(await remesh(pierced(), { faces: 6000 }), { genus: 1 });
  });

  it('are kept in voxels and clouds', async () => {
    const size = [40, 24, 8];
    const voxels = Uint8Array.from({ length: 40 * 24 * 8 }, (_, i) =>
      isInLadder((i % 40) >> 3, (Math.floor(i / 40) % 24) >> 3),
    );
    const ofVoxels = await remesh({ size, voxels }, { faces: 1000 });
    expectValidSurface(ofVoxels, { genus: 2 });
    expect(volumeOf(ofVoxels)).toBeCloseTo(13 * 512, 6);
    expectValidSurface(await remesh({ positions: pointsOn(torus(), 4000).flat() }, { faces: 640 }), { genus: 1 });
  });

  it('stay if a tolerance needs them, however narrow', async () => {
    const result = await remesh(pierced(), { tolerance: 0.6 });
    expectValidSurface(result, { genus: 1 });
    expect(facesOf(result)).toBeLessThan(2000);
  });

  it('that are filled in a cloud count as a change of volume', async () => {
    const { report } = await remesh({ positions: pointsOn(torus(), 4000).flat() }, { faces: 640, fillHandles: true });
    expect(report.before.volume / volumeOf(torus())).toBeCloseTo(1, 1);
    expect(report.warnings.join()).toMatch(/Repairs changed the volume/);
  });

  it('are closed in the shape of a result', async () => {
    const { shape } = await remesh(torus(), { faces: 640 });
    const closed = await remesh(shape, { faces: 640 });
    expectValidSurface(closed);
    expect(volumeOf(closed)).toBeGreaterThan(volumeOf(torus()));
  });

  it.each([1, 4, 7])('are refused for a series with their true number, %d', async (genus) => {
    await expect(analyze(ladder(genus))).rejects.toThrow(`genus ${genus}`);
  });
});

describe('rims', () => {
  const corner = fc.tuple(fc.integer({ min: 0, max: 2 }), fc.integer({ min: 0, max: 2 }));

  it('are all kept when asked, at any count of faces', () =>
    fc.assert(
      fc.asyncProperty(
        fc.uniqueArray(corner, { selector: String, maxLength: 6 }),
        fc.integer({ min: 5, max: 8 }),
        fc.integer({ min: 700, max: 1500 }),
        async (corners, side, faces) => {
          const within = (cell, place) => cell >= 4 + 12 * place && cell < 4 + 12 * place + side;
          const input = perforated((column, row) => corners.some(([i, j]) => within(column, i) && within(row, j)));
          const result = await remesh(input, { faces, holes: 'keep' });
          expectValidSurface(result, { rims: 1 + corners.length });
          expectEven(result);
          expect(facesOf(result)).toBe(faces);
          expect(areaOf(result) / areaOf(input)).toBeCloseTo(1, 2);
          expect(distanceBetween(result, input, 200).max).toBeLessThan(0.015);
        },
      ),
      { numRuns: 8 },
    ));

  it('of a tube are kept unasked, and all but one are filled when asked', async () => {
    expectValidSurface(await remesh(tube(), { faces: 600 }), { rims: 2 });
    expectValidSurface(await remesh(tube(), { faces: 600, holes: 'fill' }), { rims: 1 });
  });

  it('that touch are parted', async () => {
    const input = perforated(
      (column, row) => Math.floor(column / 10) === Math.floor(row / 10) && row >= 10 && row < 30,
    );
    expectValidSurface(await remesh(input, { faces: 1000, holes: 'keep' }), { rims: 2 });
  });
});

describe('creases', () => {
  it('make any prism exact', () =>
    fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 3, max: 8 }),
        fc.integer({ min: 5, max: 30 }),
        evenCount(600, 1600),
        angle,
        angle,
        async (sides, tenths, faces, first, second) => {
          const input = turned(prism(sides, tenths / 10), first, second);
          const result = await remesh(input, { faces });
          expectValidSurface(result);
          expectEven(result);
          expect(facesOf(result)).toBe(faces);
          expect(distanceBetween(result, input, 200).max).toBeLessThan(1e-9);
        },
      ),
      { numRuns: 12 },
    ));

  it('are those over a given angle, or none', async () => {
    const reach = async (input, sharp) => distanceBetween(await remesh(input, { faces: 1200, sharp }), input, 200).max;
    expect(await reach(prism(16, 1), 20)).toBeLessThan(1e-9);
    expect(await reach(prism(16, 1), 60)).toBeGreaterThan(1e-4);
    expect(await reach(cube(), 'off')).toBeGreaterThan(1e-3);
  });

  it('are kept on a plate that is thinner than an edge', async () => {
    const plate = mapPoints(cube(), (x, y, z) => [10 * x, 6 * y, 0.15 * z]);
    const result = await remesh(plate, { faces: 3000 });
    expectValidSurface(result);
    expect(distanceBetween(result, plate, 200).max).toBeLessThan(1e-9);
  });

  it('are not found in noise', async () => {
    const random = seededRandom(2);
    const noisy = mapPoints(sphere(6), (x, y, z) => [x, y, z].map((value) => value + 0.012 * (random() - 0.5)));
    const { report } = await remesh(noisy, { faces: 1280 });
    expect(report.route).toBe('fitted');
    expect(report.after.meanMinAngle).toBeGreaterThan(52);
  });

  it('draw no faces to them under curvature sizing', async () => {
    const result = await remesh(cube(), { faces: 1200, sizing: 'curvature' });
    expectEven(result);
  });
});

it('follows a density function on the direct route', async () => {
  const result = await remesh(torus(), { faces: 2000, sizing: ({ position: [x] }) => (x > 0 ? 3 : 1) });
  expectValidSurface(result, { genus: 1 });
  const share = result.positions.filter((value, at) => at % 3 === 0 && value > 0).length / 1000;
  expect(Math.abs(share - 0.75)).toBeLessThan(0.05);
});
