import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { repairWarnings } from '../../src/core/repairs.js';
import { splitParticles } from '../../src/prepare/particles.js';
import { remesh } from '../../src/index.js';
import { areaOf, expectManifold, expectValidSurface, volumeOf } from '../support/expect-valid.js';
import { cube, join, mapPoints, seededRandom, sphere } from '../support/meshes.js';
import { needPython } from '../support/programs.js';
import { grownLabels, meshOf, voronoiWalls, voxelWalls } from './aggregates.js';
import {
  facesOf,
  placed,
  pointOf,
  reversed,
  shuffled,
  soup,
  withFaces,
  withFin,
  without,
  withPoints,
} from './damage.js';

const split = async (mesh, bodies = 'all') => [...(await splitParticles({ kind: 'mesh', mesh }, { bodies }))];
const countsOf = ([{ repairs }]) => Object.fromEntries(repairs.map(({ kind, count }) => [kind, count]));
const rising = (values) => values.toSorted((a, b) => a - b);

function expectVolumes(particles, volumes, tolerance = 1e-9) {
  const found = rising(particles.map(({ input }) => volumeOf(input)));
  expect(found).toHaveLength(volumes.length);
  expect(Math.max(...rising(volumes).map((volume, k) => Math.abs(found[k] / volume - 1)))).toBeLessThan(tolerance);
}

/** Of any genus. */
const expectClosed = ({ input }) =>
  expectManifold(input, { genus: 1 - (input.positions.length / 3 - input.triangles.length / 6) / 2 });

const blocks = (size, edge) =>
  voxelWalls(size, (...voxel) => voxel.reduce((label, value) => size * label + Math.floor(value / edge), 1));
const halves = voxelWalls(6, (x) => (x < 2 ? 1 : 2));
const eight = blocks(6, 3);

describe('cells with common walls', () => {
  it('are particles, those deep inside too', async () => {
    const particles = await split(meshOf(blocks(6, 2)));
    expectVolumes(particles, Array(27).fill(8));
    for (const { input } of particles) expectValidSurface(input);
    expect(countsOf(particles)).toMatchObject({ 'shared-walls': 27 });
    expect(repairWarnings(particles[0].repairs)).toEqual([]);
  });

  it('are found whatever the order, the winding, the place and the copies of the walls', () => {
    const settings = fc.record({
      seed: fc.nat(),
      grains: fc.integer({ min: 8, max: 30 }),
      power: fc.integer({ min: -9, max: 9 }),
      doubled: fc.constantFrom(0, 0.5, 1),
      recut: fc.boolean(),
      isSoup: fc.boolean(),
    });
    const property = fc.asyncProperty(settings, async ({ seed, grains, power, doubled, recut, isSoup }) => {
      const random = seededRandom(seed);
      const aggregate = voxelWalls(8, grownLabels(8, grains, seed));
      const [scale, turn, tilt] = [10 ** power, 7 * random(), 7 * random()];
      const turned = (a, b, angle) => [
        a * Math.cos(angle) - b * Math.sin(angle),
        a * Math.sin(angle) + b * Math.cos(angle),
      ];
      const moved = mapPoints(meshOf(aggregate, { twice: () => random() < doubled, recut }), (x, y, z) => {
        const [u, v] = turned(x, y, turn);
        return [u, ...turned(v, z, tilt)].map((value) => scale * (value + 100));
      });
      const mixed = shuffled(
        reversed(moved, () => random() < 0.5),
        seed,
      );
      const particles = await split(isSoup ? soup(mixed) : mixed);
      expectVolumes(
        particles,
        aggregate.volumes.map((volume) => volume * scale ** 3),
      );
      particles.forEach(expectClosed);
      expect(countsOf(particles)).not.toHaveProperty('non-manifold-edges');
    });
    return fc.assert(property, { numRuns: 30 });
  });

  it("are SciPy's Voronoi cells, also with seven digits and with walls cut in two ways", async (context) => {
    const aggregate = voronoiWalls(needPython(context, 'scipy'), 300);
    expectVolumes(await split(meshOf(aggregate)), aggregate.volumes);
    const mesh = meshOf(aggregate, { twice: (wall) => wall % 3 > 0, recut: true });
    const rounded = mapPoints(mesh, (...point) => point.map((value) => Math.fround(value + 3)));
    const particles = await split(soup(shuffled(rounded)));
    expectVolumes(particles, aggregate.volumes, 1e-4);
    for (const { input } of particles) expectManifold(input);
  });

  it('keep each its own copy of a warped wall', async () => {
    const warp = (mesh) => mapPoints(mesh, (x, y, z) => [x + 0.3 * ((y * z) % 2), y, z]);
    const pair = [cube(), mapPoints(cube(), (x, y, z) => [x + 1, z, 1 - y])].map(warp);
    for (const wound of [(mesh) => mesh, reversed]) {
      expectVolumes(await split(soup(shuffled(wound(join(...pair))))), pair.map(volumeOf));
    }
  });

  it('may be thin slabs', async () => {
    const slabs = mapPoints(meshOf(halves), (x, y, z) => [x / 1000, y, z]);
    expectVolumes(await split(slabs), [0.072, 0.144]);
  });

  it('may have vertices of their own for each wall', async () => {
    const fine = voxelWalls(8, (x) => (x < 3 ? 1 : 2));
    const mesh = meshOf(fine);
    const parts = [(x) => x < 3, (x) => x === 3, (x) => x > 3].map((isIn) => without(mesh, ([x]) => !isIn(x)));
    expectVolumes(await split(join(...parts)), fine.volumes);
  });

  it('stay apart where a face is folded over their common edge', async () => {
    const mesh = mapPoints(meshOf(halves), (x, y, z) => (String([x, y, z]) === '2,1,3' ? [2, -0.1, 3] : [x, y, z]));
    expectVolumes(await split(mesh), halves.volumes);
  });

  it('are not cavities of a neighbour that nearly surrounds them', async () => {
    const isStud = (x, y, z) => z === 5 && x % 2 && y % 2;
    const studded = voxelWalls(11, (x, y, z) => (isStud(x, y, z) ? 11 * x + y : z < 6 ? 1 : z - 4));
    const sheared = mapPoints(meshOf(studded), (x, y, z) => [x + 0.3 * y + 0.1 * z, y + 0.7 * z, z]);
    for (let seed = 1; seed <= 8; seed++) expectVolumes(await split(shuffled(sheared, seed)), studded.volumes);
  });

  it('are each compared with their own cell', async () => {
    const mesh = withFin(meshOf(halves), 0, [-0.1, 0.1, 0.1]);
    for (const particle of await split(mesh)) {
      const { report } = await remesh(particle, { faces: 320 });
      expect(report.before.volume).toBeCloseTo(volumeOf(particle.input), 9);
      expect(report.before.area).toBeCloseTo(areaOf(particle.input), 9);
    }
    const [largest] = await split(meshOf(halves), 'largest');
    expect((await remesh(largest, { faces: 320 })).report.before.volume).toBeCloseTo(144, 9);
  });
});

describe('a hole in a wall', () => {
  const near = (point) => (centre) => Math.hypot(...centre.map((value, axis) => value - point[axis])) < 0.4;
  it.each([
    ['within an outer wall', [0, 1.5, 1.5]],
    ['at a junction of walls', [0, 2.5, 1.5]],
    ['at the corner of four walls', [0, 2.5, 2.5]],
    ['in an inner wall', [3, 1.5, 1.5]],
    ['where an inner wall meets the outside', [3, 0.5, 1.5]],
  ])('is filled %s', async (_, point) => {
    const particles = await split(soup(without(meshOf(eight), near(point))));
    expectVolumes(particles, eight.volumes);
    expect(countsOf(particles)).toMatchObject({ 'shared-walls': 8, 'filled-walls': 1 });
  });

  it('is filled whichever face of a Voronoi cell is missing, or else warned of', async (context) => {
    const aggregate = voronoiWalls(needPython(context, 'scipy'), 12);
    const mesh = meshOf({
      ...aggregate,
      walls: aggregate.walls.toSorted((a, b) => b.corners.length - a.corners.length),
    });
    for (let missing = 0; missing < 100; missing += 3) {
      const particles = await split(without(mesh, (_, face) => face === missing));
      if (repairWarnings(particles[0].repairs).length === 0) expectVolumes(particles, aggregate.volumes);
    }
  });

  it('is warned of if it is too large to fill', async () => {
    const particles = await split(without(meshOf(eight), ([x, y, z]) => x === 0 && y < 3 && z < 3));
    expectVolumes(
      particles.filter(({ input }) => input.triangles.length === 3 * 108),
      Array(7).fill(27),
    );
    expect(repairWarnings(particles[0].repairs).join()).toMatch(/cell with a large hole may be missing/);
  });
});

describe('what is no cell', () => {
  const ball = sphere(3);
  /** With a tetrahedron on `face`, whose tip is the face's centre times `factor`. */
  function withBubble(mesh, face, factor) {
    const corners = facesOf(mesh)[face];
    const tip = [0, 1, 2].map((axis) => (factor * corners.reduce((sum, v) => sum + pointOf(mesh, v)[axis], 0)) / 3);
    const sides = corners.map((v, k) => [v, corners[(k + 1) % 3], mesh.positions.length / 3]);
    return withFaces(withPoints(mesh, [tip]), [...facesOf(mesh), ...sides]);
  }

  it.each([
    ['a hole', (_, face) => face === 500],
    ['a wide opening', ([, , z]) => z < -0.4],
  ])('a scan with bubbles, fins and %s is one particle', async (_, isMissing) => {
    let scan = without(ball, isMissing);
    for (let face = 0; face < 300; face += 20) scan = withBubble(scan, face, face % 40 ? 1.05 : 0.95);
    const particles = await split(shuffled(withFin(withFin(scan, 7, [2, 2, 2]), 90, [0, 0, 0])), 'auto');
    expect(particles).toHaveLength(1);
    expect(countsOf(particles)).not.toHaveProperty('shared-walls');
  });

  it('a speck between a few cells joins its largest neighbour', async () => {
    const specked = voxelWalls(6, (x, y, z) => (x === 2 && y === 2 && z === 2 ? 3 : x < 2 ? 1 : 2));
    expectVolumes(await split(meshOf(specked)), [72, 144]);
  });

  it('but among many it is listed', async () => {
    const specked = voxelWalls(10, (x, y, z) =>
      [x, y, z].every((v) => v === 4) ? 9 : 1 + (x > 4) + 2 * (y > 4) + 4 * (z > 4),
    );
    const { names, skipped } = await splitParticles({ kind: 'mesh', mesh: meshOf(specked) });
    expect([names.length, skipped.length]).toEqual([8, 1]);
  });

  it('a cavity in a cell is dropped', async () => {
    const particles = await split(join(meshOf(halves), placed(cube(), 2, [3, 2, 2])));
    expectVolumes(particles, halves.volumes);
    expect(countsOf(particles)).toMatchObject({ cavities: 1 });
  });

  it('a cavity that touches the outside along an edge is no particle', async () => {
    const hollow = voxelWalls(3, (x, y, z) => Number(!(z === 1 && x === y && x < 2)));
    expect(await split(shuffled(meshOf(hollow)))).toHaveLength(1);
  });

  it('a pore between grains that have all their own faces is left out', async () => {
    const pack = voxelWalls(3, (x, y, z) => (x === 1 && y === 1 && z === 1 ? 0 : 1 + x + 3 * y + 9 * z));
    const particles = await split(shuffled(meshOf(pack, { twice: () => true, recut: true })));
    expectVolumes(particles, pack.volumes);
    expect(particles[0].repairs.at(-1).message).toMatch(/26 cells.*1 pore/);
  });
});
