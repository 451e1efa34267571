import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { runJob } from '../../src/kernel/job.js';
import { prepareSurface } from '../../src/prepare/surface.js';
import { areaOf, expectManifold, expectValidSurface, volumeOf } from '../support/expect-valid.js';
import { banana, bunny, cube, join, mapPoints, seededRandom, sphere, terrain } from '../support/meshes.js';
import {
  facesOf,
  parted,
  placed,
  reversed,
  shuffled,
  soup,
  withFaces,
  withFin,
  withHandle,
  withJunction,
  without,
  withPoints,
} from './damage.js';

const prepare = (input, options = {}) => runJob({}, (job) => prepareSurface({ input }, options, job));
const countsOf = ({ repairs }) => Object.fromEntries(repairs.map(({ kind, count }) => [kind, count]));
const refusal = (code, pattern) => ({ code, message: expect.stringMatching(pattern) });
const ball = sphere(3);

describe('a sound mesh', () => {
  it('passes without a repair and is not changed in place', async () => {
    const input = bunny();
    const prepared = await prepare(input);
    expect(prepared).toMatchObject({ rims: 0, genus: 0, repairs: [] });
    expect(prepared.volume / volumeOf(input)).toBeCloseTo(1, 12);
    expectManifold(prepared.mesh);
    expect(input).toEqual(bunny());
  });

  it('may be a tetrahedron in plain arrays', async () => {
    const input = { positions: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], triangles: [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3] };
    expect((await prepare(input)).volume).toBeCloseTo(1 / 6, 15);
  });

  it.each([
    [1e-12, 0],
    [1e12, 0],
    [1, 2 ** 30],
  ])('keeps its volume at size %d and offset %d', async (size, offset) => {
    const { volume } = await prepare(soup(placed(cube(), size, [offset, -offset, offset])));
    expect(volume / size ** 3).toBeCloseTo(1, 12);
  });
});

it.each([
  [-0.6, 1],
  [0, 0],
])('warns of a patch only if it is nearly closed: a ball cut at %d', async (level, count) => {
  const warnings = await runJob({}, async (job) => {
    const input = without(ball, ([, , z]) => z < level);
    expect((await prepareSurface({ input }, {}, job)).rims).toBe(1);
    return job.warnings;
  });
  expect(warnings).toHaveLength(count);
});

describe('a spike', () => {
  const moved = (mesh, vertices, place) => ({
    ...mesh,
    positions: mesh.positions.map((value, at) => (vertices.includes(Math.floor(at / 3)) ? place(value) : value)),
  });

  it.each([
    ['outward', [40], (value) => 5 * value],
    ['to the origin', [40], () => 0],
    ['of a whole face', facesOf(ball)[100], (value) => value + 50],
    ['of two neighbours', facesOf(ball)[100].slice(0, 2), () => 0],
  ])('is pulled back: %s', async (name, vertices, place) => {
    const prepared = await prepare(moved(name === 'outward' ? ball : placed(ball, 1, [1e5, 0, 0]), vertices, place));
    expect(countsOf(prepared)).toEqual({ spikes: vertices.length });
    expect(prepared.volume / volumeOf(ball)).toBeCloseTo(1, 2);
  });

  it.each([0, 1, 3])('is not the tip of a needle (%d refinements)', async (refinements) => {
    expect((await prepare(mapPoints(sphere(refinements), (x, y, z) => [1000 * x, y, z]))).repairs).toEqual([]);
  });
});

describe('repairs that restore the solid exactly', () => {
  const faces = facesOf(ball);
  const negativeZeros = { ...soup(ball), positions: soup(ball).positions.map((v, at) => (v === 0 && at % 2 ? -0 : v)) };
  it.each([
    ['a soup', negativeZeros, { 'welded-vertices': 1536 - 258 }],
    [
      'unused vertices',
      withPoints(ball, [
        [NaN, 0, 0],
        [9, 9, 9],
      ]),
      { 'unused-vertices': 2 },
    ],
    ['collapsed faces', withFaces(ball, [[0, 0, 1], ...faces, [2, 2, 2]]), { 'collapsed-faces': 2 }],
    ['duplicate faces', withFaces(ball, [...faces, faces[3], faces[9].toReversed()]), { 'duplicate-faces': 2 }],
    [
      'two-sided faces',
      withFaces(
        ball,
        faces.flatMap((face) => [face, face.toReversed()]),
      ),
      { 'duplicate-faces': 512 },
    ],
    ['mixed winding', reversed(ball, (face) => face % 4 === 0), { 'reversed-faces': 128 }],
    ['an inside-out mesh', reversed(ball), { 'reversed-faces': 512 }],
    ['a cavity', join(reversed(placed(ball, 0.7)), ball), { cavities: 1 }],
    ['a speck', join(placed(cube(), 0.3, [2, 0, 0]), ball), { specks: 1 }],
    ['a doubled shell', join(ball, placed(ball, 0.9999, [0.001, 0, 0])), { 'duplicate-shells': 1 }],
    ['a doubled soup', soup(join(ball, ball)), { 'duplicate-shells': 1 }],
    ['a seam', parted(ball, ([x]) => x > 0, [0, 0, 0]), { 'welded-seams': 32 }],
    ['a fin', withFin(ball, 5, [3, 3, 3]), { 'non-manifold-edges': 1, fragments: 1 }],
    [
      'a speck on a vertex',
      shuffled(soup(join(ball, placed(cube(), 0.1, [1, 0, 0])))),
      { 'non-manifold-vertices': 1, specks: 1 },
    ],
    ['a T-junction', withJunction(ball, 7), { 't-junctions': 1 }],
    ['a missing face', without(ball, (_, face) => face === 11), { 'filled-holes': 1 }],
  ])('%s', async (_, input, counts) => {
    const prepared = await prepare(input);
    expect(countsOf(prepared)).toMatchObject(counts);
    expectValidSurface(prepared.mesh);
    expect(prepared.volume).toBeCloseTo(volumeOf(ball), 12);
    expect(volumeOf(prepared.mesh)).toBeCloseTo(volumeOf(ball), 12);
  });

  it('stitches sides that were meshed apart, at different resolutions', async () => {
    const side = (cells, place) =>
      mapPoints(
        terrain(() => 0, cells),
        place,
      );
    const prepared = await prepare(
      join(
        ...[0, 1].flatMap((w) => [
          side(2 + w, (u, v) => [u, v, w]),
          side(4 + w, (u, v) => [u, w, v]),
          side(1 + 6 * w, (u, v) => [w, u, v]),
        ]),
      ),
    );
    expect(countsOf(prepared)['t-junctions']).toBeGreaterThan(0);
    expectValidSurface(prepared.mesh);
    expect(prepared.volume).toBeCloseTo(1, 12);
  });

  it('parts a surface that touches itself along an edge', async () => {
    const mesh = sphere(2);
    const opposite = (vertex) =>
      facesOf(mesh)
        .flat()
        .find((other) =>
          [0, 1, 2].every(
            (axis) => mesh.positions[3 * other + axis] === (axis === 2 ? -1 : 1) * mesh.positions[3 * vertex + axis],
          ),
        );
    const edge = facesOf(mesh)
      .find((face) => face.includes(4))
      .slice(0, 2);
    for (const vertex of [...edge, ...edge.map(opposite)]) mesh.positions[3 * vertex + 2] = 0;
    const prepared = await prepare(shuffled(soup(mesh)));
    expect(countsOf(prepared)).toMatchObject({ 'non-manifold-edges': 1 });
    expectManifold(prepared.mesh);
    expect(prepared.volume).toBeCloseTo(volumeOf(mesh), 12);
  });
});

describe('gaps and holes', () => {
  it.each([1e-7, 1e-3])('welds a soup whose corners are off by %d', async (jitter) => {
    const prepared = await prepare(soup(ball, jitter));
    expect(countsOf(prepared)).toEqual({ 'welded-seams': 1536 - 258 });
    expectValidSurface(prepared.mesh);
  });

  it('fills small holes unasked, and says by how much', async () => {
    const prepared = await prepare(reversed(without(sphere(4), ([x, , z]) => z > 0.9 || x > 0.97)));
    expect(countsOf(prepared)).toMatchObject({ 'filled-holes': 2, 'reversed-faces': expect.any(Number) });
    expect(prepared.repairs.find(({ kind }) => kind === 'filled-holes').message).toMatch(/adding [67](\.\d)?%/);
    expectValidSurface(prepared.mesh);
  });

  it('caps a concave hole in a plane without leaving it', async () => {
    const holed = without(
      terrain(() => 0),
      ([x, y]) => {
        const radius = Math.hypot(x - 0.5, y - 0.5);
        return radius > 0.12 && radius < 0.2 && x < 0.6;
      },
    );
    const prepared = await prepare(holed);
    expectValidSurface(prepared.mesh, { open: true });
    expect(areaOf(prepared.mesh)).toBeCloseTo(1, 10);
  });

  it('takes half a ball as a patch, or closes it flat when asked', async () => {
    const half = without(sphere(5), ([, , z]) => z < 0);
    expect(await prepare(half)).toMatchObject({ rims: 1, volume: 0 });
    const closed = await prepare(half, { surface: 'closed' });
    expectValidSurface(closed.mesh);
    expect(closed.volume).toBeCloseTo(volumeOf(sphere(5)) / 2, 10);
  });

  it('knows the cavity of a body that is wide open', async () => {
    const bowl = without(ball, ([, , z]) => z < -0.5);
    expect(countsOf(await prepare(join(bowl, reversed(placed(ball, 0.4)))))).toMatchObject({ cavities: 1 });
  });

  it('does not sew a patch to a copy of itself', async () => {
    const prepared = await prepare(join(terrain(), placed(terrain(), 1, [0.001, 0.0005, 0.001])));
    expect(prepared).toMatchObject({ rims: 1, repairs: [{ kind: 'duplicate-shells' }] });
  });

  it('keeps a small hole as the rim when asked', async () => {
    const prepared = await prepare(
      without(ball, ([, , z]) => z > 0.9),
      { surface: 'open' },
    );
    expectValidSurface(prepared.mesh, { open: true });
  });

  it('refuses a tube, and offers both ways out', async () => {
    const tube = without(ball, ([, , z]) => Math.abs(z) > 0.5);
    await expect(prepare(tube)).rejects.toMatchObject(refusal('unsupported-input', /2 large openings/));
    expectManifold((await prepare(tube, { surface: 'closed' })).mesh);
    expectManifold((await prepare(tube, { surface: 'open' })).mesh, { open: true });
  });

  it('mends a one-sided spot', async () => {
    const faces = facesOf(ball);
    const [[a, b, c], [d, e, f]] = [faces[0], faces[15]];
    const twistedTube = [[a, b, e], [a, e, d], [b, c, f], [b, f, e], [c, a, d], [c, d, f]]; // prettier-ignore
    const prepared = await prepare(withFaces(ball, [...faces.slice(1, 15), ...faces.slice(16), ...twistedTube]));
    expect(countsOf(prepared)['tangled-faces']).toBeGreaterThan(0);
    expectManifold(prepared.mesh);
    expect(prepared.volume / volumeOf(ball)).toBeCloseTo(1, 1);
  });

  it('makes a sphere of a soup with faces missing, reversed and repeated at random', () => {
    const rod = banana(3);
    const property = fc.asyncProperty(fc.nat(), async (seed) => {
      const random = seededRandom(seed);
      const holed = reversed(
        without(rod, () => random() < 0.05),
        () => random() < 0.3,
      );
      const repeated = withFaces(
        holed,
        facesOf(holed).flatMap((face) => (random() < 0.05 ? [face, face] : [face])),
      );
      const prepared = await prepare(soup(shuffled(repeated, seed)));
      expectManifold(prepared.mesh);
      expect(prepared.volume / volumeOf(rod)).toBeCloseTo(1, 1);
    });
    return fc.assert(property, { numRuns: 20 });
  });
});

describe('handles', () => {
  it('cuts a small one out of a solid', async () => {
    const fine = sphere(5);
    const prepared = await prepare(withHandle(fine, [-0.04, 0.02, 1], [0.07, 0.03, 1], [0, 0, 0.03]));
    expect(countsOf(prepared)).toEqual({ 'removed-handles': 1 });
    expectValidSurface(prepared.mesh);
    expect(prepared.volume / volumeOf(fine)).toBeCloseTo(1, 3);
  });

  it('cuts a small one out of a patch, and a large one only when asked', async () => {
    const arched = (span) =>
      withHandle(
        terrain(() => 0),
        [0.4, 0.51, 0],
        [0.4 + span, 0.51, 0],
        [0, 0, 0.04],
      );
    expectValidSurface((await prepare(arched(0.05))).mesh, { open: true });
    await expect(prepare(arched(0.45))).rejects.toMatchObject(
      refusal('unsupported-input', /genus 1.*fillHandles: true/),
    );
    expectValidSurface((await prepare(arched(0.45), { fillHandles: true })).mesh, { open: true });
  });
});

describe('refusals', () => {
  const triangle = [0, 0, 0, 1, 0, 0, 0, 1, 0];
  it.each([
    ['invalid-input', /no faces/, { positions: triangle, triangles: [] }],
    ['invalid-input', /flat list/, { positions: triangle, triangles: [[0, 1, 2]] }],
    ['invalid-input', /flat list/, { positions: triangle.slice(1), triangles: [0, 1, 2] }],
    ['invalid-input', /Face 0 has the vertex index 3/, { positions: triangle, triangles: Uint32Array.of(0, 1, 3) }],
    ['invalid-input', /index -1/, { positions: triangle, triangles: [0, 1, -1] }],
    ['invalid-input', /index 1.5/, { positions: triangle, triangles: [0, 1.5, 2] }],
    ['invalid-input', /Vertex 1 is not finite/, { positions: triangle.with(4, NaN), triangles: [0, 1, 2] }],
    ['invalid-input', /Vertex 1 lies beyond/, { positions: triangle.with(4, 1e300), triangles: [0, 1, 2] }],
    ['unsupported-input', /no area/, { positions: triangle, triangles: [0, 1, 1] }],
    ['unsupported-input', /no area/, mapPoints(ball, (x) => [x, 0, 0])],
    ['unsupported-input', /no volume/, mapPoints(ball, (x, y) => [x, y, 0])],
    ['unsupported-input', /2 separate bodies.*splitParticles/, join(ball, placed(ball, 0.5, [3, 0, 0]))],
    ['unsupported-input', /2 open pieces/, parted(terrain(), ([x]) => x > 0.5, [0.015, 0, 0])],
    ['unsupported-input', /flat/, terrain(() => 0), { surface: 'closed' }],
    ['invalid-option', /no rim/, ball, { surface: 'open' }],
  ])('%s: %s', (code, pattern, input, options) =>
    expect(prepare(input, options)).rejects.toMatchObject(refusal(code, pattern)),
  );
});
