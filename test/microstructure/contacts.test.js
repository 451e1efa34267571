import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assembleMicrostructure, inspect } from '../../src/index.js';
import { MeshProbe } from '../../src/kernel/geometry.js';
import { withKernel } from '../../src/kernel/lease.js';
import { groupNames } from '../../src/microstructure/names.js';
import { cube, join, mapPoints, seededRandom } from '../support/meshes.js';
import { ball, disk, outlineDistance, polygon, rows, SECTION, sizeOf } from './support.js';

const boundaries = ({ particles }) => particles.map(({ boundary }) => boundary);

function expectGapInPlane(model) {
  const outlines = boundaries(model);
  outlines.forEach((one, at) => {
    for (const other of outlines.slice(0, at))
      expect(outlineDistance(one, other)).toBeGreaterThan(0.999999 * model.gap);
  });
}

/** The least distance from points all over one mesh's edges to another mesh. */
async function meshDistance({ positions, triangles }, other) {
  const corners = rows(positions, 3);
  const between = (a, b, share) => corners[a].map((value, axis) => value + share * (corners[b][axis] - value));
  const shares = Array.from({ length: 16 }, (_, step) => step / 16);
  const points = rows(triangles, 3).flatMap(([a, b, c]) =>
    shares.flatMap((share) => [...between(a, b, share), ...between(b, c, share), ...between(c, a, share)]),
  );
  const { distances } = await withKernel((kernel) =>
    MeshProbe.with(kernel, other, (probe) => probe.closestPoints(points)),
  );
  return distances.reduce((least, distance) => Math.min(least, distance));
}

describe('in the plane', () => {
  test('overlapping disks get the gap, keep their areas, and change little far from the contact', async () => {
    const given = [disk('a', [0, 0], 1, 48), disk('b', [1.9, 0], 1, 48), disk('far', [6, 0])];
    const untouched = structuredClone(given);
    const model = await assembleMicrostructure(given, { gap: 0.05 });
    expect(given).toEqual(untouched);
    const [a, b, far] = boundaries(model);
    expect(outlineDistance(a, b)).toBeGreaterThanOrEqual(0.05);
    expect(outlineDistance(a, b)).toBeLessThan(0.06);
    expect(sizeOf(a) / sizeOf(given[0].boundary)).toBeCloseTo(1, 5);
    expect(Math.abs(a.points[48] + 1)).toBeLessThan(0.01);
    expect(far).toEqual(given[2].boundary);
    expect(model.contacts).toMatchObject([
      { name: 'a', neighbours: ['b'], border: false },
      { name: 'b', neighbours: ['a'], border: false },
    ]);
    const moves = rows(a.points, 2).map(([x, y], at) => {
      return Math.hypot(x - given[0].boundary.points[2 * at], y - given[0].boundary.points[2 * at + 1]);
    });
    expect(model.contacts[0].largestMove).toBeCloseTo(Math.max(...moves), 12);
  });

  test('any crowd of polygons, coarse or fine, at any scale, ends with the gap', async () => {
    const crowd = fc.tuple(
      fc.integer({ min: 1, max: 1e6 }),
      fc.integer({ min: 5, max: 30 }),
      fc.integer({ min: -6, max: 6 }),
    );
    const property = fc.asyncProperty(crowd, async ([seed, segments, exponent]) => {
      const [random, unit] = [seededRandom(seed), 10 ** exponent];
      const given = Array.from({ length: 9 }, (_, at) => {
        const centre = [at % 3, Math.floor(at / 3)].map((step) => unit * (2 * step + 0.4 * random()));
        return disk(`p${at}`, centre, unit * (0.8 + 0.35 * random()), segments, 6 * random());
      });
      const model = await assembleMicrostructure(given);
      expectGapInPlane(model);
      boundaries(model).forEach((outline, at) =>
        expect(sizeOf(outline) / sizeOf(given[at].boundary)).toBeGreaterThan(0.97),
      );
    });
    await fc.assert(property, { numRuns: 25 });
  });

  test('a cut stays on the border, and a free outline keeps the gap from it', async () => {
    const given = [polygon('cut', 1, 0, 2, 0, 3, 0, 3, 1, 2, 1.5, 1, 1), disk('round', [3.7, 0.75], 0.8)];
    const model = await assembleMicrostructure(given, { box: { low: [0, 0], high: [6, 3] }, gap: 0.1 });
    const [cut, round] = boundaries(model);
    expect([...cut.cuts]).toEqual([1, 1, 0, 0, 0, 0]);
    expect([1, 3, 5].map((at) => cut.points[at])).toEqual([0, 0, 0]);
    expect(Math.min(...rows(round.points, 2).map(([, y]) => y))).toBeGreaterThanOrEqual(0.1);
    expect(model.contacts[1]).toMatchObject({ name: 'round', border: true });
    expectGapInPlane(model);
  });

  test('a particle within another stays there, even if it pokes out', async () => {
    expect((await assembleMicrostructure(SECTION.particles, { box: SECTION.box })).particles[5].host).toBe(4);
    const poking = [disk('host', [0, 0], 2, 40), { ...disk('guest', [1.6, 0], 0.5, 12), within: 'host' }];
    const model = await assembleMicrostructure(poking);
    expect(model.particles.map(({ host }) => host)).toEqual([-1, 0]);
    expect(model.warnings).toEqual([expect.stringMatching(/guest lies within host/)]);
    expectGapInPlane(model);
  });

  test('a large particle that grows back does not crush a small one', async () => {
    const given = [
      polygon('cut', 512, 344, 512, 353, 512, 362, 498, 361, 499, 347),
      polygon('small', 493, 357, 502, 360, 502, 369, 494, 372, 489, 364),
      polygon('large', 512, 362, 512, 462, 395, 448, 290, 394, 396, 341),
    ];
    const model = await assembleMicrostructure(given, { box: { low: [0, 0], high: [512, 512] }, gap: 1.3 });
    expectGapInPlane(model);
    for (const { measureChange } of model.contacts) expect(measureChange).toBeGreaterThan(-0.5);
  });

  test('where there is no room to keep the area, it says so', async () => {
    const halves = [polygon('a', 0, 0, 1, 0, 1, 1, 1, 2, 0, 2), polygon('b', 1, 0, 2, 0, 2, 2, 1, 2, 1, 1)];
    const model = await assembleMicrostructure(halves, { box: { low: [0, 0], high: [2, 2] }, gap: 0.2 });
    expectGapInPlane(model);
    expect(model.warnings[0]).toMatch(/The particles have 1\d% less of the box/);
  });
});

describe('in space', () => {
  const block = (name, move) => ({ name, boundary: mapPoints(cube(), move) });
  const side = Math.cbrt(sizeOf(cube()));
  const rod = (x, y, z) => [4 * x, (y - z) / Math.SQRT2, (y + z) / Math.SQRT2];
  const crosswise = (...point) => [-rod(...point)[1], rod(...point)[0], rod(...point)[2] + 1.35 * side];

  test.for([
    ['balls that overlap', [ball('a', [0, 0, 0], 1, 3), ball('b', [1.7, 0.1, 0.2], 1, 3)]],
    ['balls that nearly touch', [ball('a', [0, 0, 0]), ball('b', [2.01, 0, 0])]],
    ['cubes face to face', [block('a', (...point) => point), block('b', (x, y, z) => [x + side, y, z])]],
    ['rods that cross edge on', [block('a', rod), block('b', crosswise)]],
  ])('%s get the gap and keep their volumes', async ([, given]) => {
    const model = await assembleMicrostructure(given, { gap: 0.04 });
    const [a, b] = boundaries(model);
    expect(model.contacts.map(({ name }) => name)).toEqual(['a', 'b']);
    expect(Math.min(await meshDistance(a, b), await meshDistance(b, a))).toBeGreaterThanOrEqual(0.04);
    expect((await inspect(join(a, b))).defects).toMatchObject({ selfIntersections: 0, folds: 0 });
    [a, b].forEach((mesh, at) => expect(sizeOf(mesh) / sizeOf(given[at].boundary)).toBeCloseTo(1, 4));
  });

  test('the box is the bounds and the margin', async () => {
    const { box } = await assembleMicrostructure([ball('a', [5, 0, 0], 2)], { margin: 0.5 });
    expect([...box.low, ...box.high].map((level) => Number(level.toFixed(9)))).toEqual([
      2.5, -2.5, -2.5, 7.5, 2.5, 2.5,
    ]);
  });
});

test.for([
  ['no particles', [], {}, 'invalid-input', /no particles/],
  [
    'two in one place',
    [ball('a', [0, 0, 0]), ball('b', [0.3, 0, 0])],
    {},
    'unsupported-input',
    /^a: .*same place as b/,
  ],
  ['mixed dimensions', [ball('a', [0, 0, 0]), disk('b', [5, 0])], {}, 'invalid-input', /mixed/],
  ['a bow tie', [polygon('tie', 0, 0, 2, 2, 2, 0, 0, 1)], {}, 'invalid-input', /^tie: .*crosses itself/],
  ['an inverted surface', [ball('a', [0, 0, 0], -1)], {}, 'invalid-input', /inward/],
  ['a gap of nothing', [disk('a', [0, 0])], { gap: 0 }, 'invalid-option', /gap/],
  ['a box without a size', [disk('a', [0, 0])], { box: { low: [0, 0], high: [] } }, 'invalid-option', /not finite/],
  ['a gap wider than the box', [disk('a', [0, 0])], { gap: 5, margin: 1 }, 'invalid-option', /two gaps/],
  [
    'a gap that crushes',
    [disk('a', [0, 0]), disk('b', [2.1, 0])],
    { gap: 0.95, margin: 0 },
    'unsupported-input',
    /cannot open a gap/,
  ],
])('refuses %s', async ([, given, options, code, message]) => {
  await expect(assembleMicrostructure(given, options)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test('any names become distinct names that solvers take', () => {
  expect(groupNames(['label-4', 'Matrix', '7', 'Gneiß "é"', '石'])).toEqual([
    'label_4',
    'Matrix_2',
    'particle_7',
    'Gnei_e',
    'particle_5',
  ]);
  const name = fc.oneof(fc.string({ unit: 'binary', maxLength: 90 }), fc.constantFrom('a', 'A', 'interface_a', 'xmin'));
  fc.assert(
    fc.property(fc.array(name), (names) => {
      const all = groupNames(names).flatMap((group) => [group, `interface_${group}`]);
      for (const group of all) expect(group).toMatch(/^[A-Za-z]\w{0,79}$/);
      expect(new Set(['xmin', ...all.map((group) => group.toLowerCase())]).size).toBe(all.length + 1);
    }),
  );
});
