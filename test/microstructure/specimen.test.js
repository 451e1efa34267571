// Specimens from pack, as models.
import { expect } from 'vitest';
import { buildMicrostructure, pack, writeBulkMesh, writeSpecimen, writeVoxels } from '../../src/index.js';
import { meshMicrostructure } from '../../src/node/gmsh.js';
import { test } from '../cli/support.js';
import { mapPoints, sphere } from '../support/meshes.js';
import { needProgram } from '../support/programs.js';
import { errorOf, moduliOf, solve, stressOf } from './calculix.js';
import { rows } from './support.js';

const SIZE = [9, 8, 7];
const MORTAR = [6000, 0.25];
const PEBBLE = mapPoints(sphere(3), (x, y, z) => [1.3 * x, y, 0.8 * z]);
/** Where each of xx, yy, zz, xy, xz and yz stands in the tensor. */
const PLACES = rows([0, 0, 1, 1, 2, 2, 0, 1, 0, 2, 1, 2], 2);

const packed = async (container) =>
  (
    await pack([PEBBLE], {
      container,
      grading: { kind: 'fuller', min: 2.5, max: 4 },
      fraction: 0.3,
      gap: 0.2,
      faces: 200,
    })
  ).specimen;
let periodic;
const periodicSpecimen = () => (periodic ??= packed({ kind: 'box', size: SIZE, periodic: true }));
const modelOf = (specimen, options) =>
  buildMicrostructure({ kind: 'specimen', specimen }, { edgeLength: 1, ...options });

/** Each reference node moves by the strain times its period. */
function straining(strain) {
  const entry = (i, j) => strain[PLACES.findIndex(([a, b]) => a === Math.min(i, j) && b === Math.max(i, j))];
  const moves = ['x', 'y', 'z'].flatMap((letter, j) =>
    [0, 1, 2].map((i) => `ref_${letter}, ${i + 1}, ${i + 1}, ${(entry(i, j) * SIZE[j]).toExponential(12)}`),
  );
  return ['anchor, 1, 3, 0', ...moves];
}

const UNIT_STRAINS = PLACES.map((_, own) => PLACES.map((_, at) => (at === own ? 1e-3 : 0)));

test.for([
  ['linear elements', {}, 1],
  ['quadratic elements', {}, 2],
  ['an ITZ', { itz: 0.15 }, 1],
])(
  'a periodic model of one material has its stiffness under unit strains, with %s',
  async ([, options, order], { here, skip }) => {
    needProgram({ skip }, 'gmsh');
    const model = await modelOf(await periodicSpecimen(), options);
    expect(model.particles.filter(({ name }) => name.includes('piece')).length).toBeGreaterThan(3);
    const mesh = await meshMicrostructure(model, { order });
    expect(mesh.report.particleFraction).toBeCloseTo(0.3, 2.5);
    here.write('mesh.inp', writeBulkMesh(mesh, 'inp'));
    const strains = order === 1 && !options.itz ? UNIT_STRAINS : UNIT_STRAINS.slice(3, 4);
    const steps = await solve({ here, skip }, { all_elements: MORTAR }, strains.map(straining));
    expect(steps).toHaveLength(strains.length);
    steps.forEach((step, at) => expect(errorOf(step, stressOf(MORTAR, strains[at]))).toBeLessThan(1e-6));
  },
);

test('with stiff particles, the moduli lie between the bounds of Hashin and Shtrikman', async ({ here, skip }) => {
  needProgram({ skip }, 'gmsh');
  const stone = [60_000, 0.2];
  const mesh = await meshMicrostructure(await modelOf(await periodicSpecimen()));
  here.write('mesh.inp', writeBulkMesh(mesh, 'inp'));
  const steps = await solve({ here, skip }, { matrix: MORTAR, particles: stone }, UNIT_STRAINS.map(straining));
  const stiffness = steps.map(({ mean }) => mean.map((stress) => stress / 1e-3));
  const bulk =
    stiffness
      .slice(0, 3)
      .flatMap((row) => row.slice(0, 3))
      .reduce((sum, entry) => sum + entry) / 9;
  const shear = (stiffness.reduce((sum, row, at) => sum + row[at], 0) - 3 * bulk) / 10;

  const share = mesh.report.particleFraction;
  const [soft, stiff] = [MORTAR, stone].map(moduliOf);
  const [lower, upper] = [soft, stiff].map(([k, g]) =>
    [(4 * g) / 3, (g * (9 * k + 8 * g)) / (6 * (k + 2 * g))].map(
      (star, at) => 1 / ((1 - share) / (soft[at] + star) + share / (stiff[at] + star)) - star,
    ),
  );
  [bulk, shear].forEach((modulus, at) => expect(modulus).toSatisfy((own) => own > lower[at] && own < upper[at]));
});

test('cohesive nodes are tied to their own images', async ({ skip }) => {
  needProgram({ skip }, 'gmsh');
  const mesh = await meshMicrostructure(await modelOf(await periodicSpecimen()));
  const text = new TextDecoder().decode(writeBulkMesh(mesh, 'inp', { cohesive: true }));
  const ties = [...text.matchAll(/^(\d+), 1, 1\., (\w+), 1, -1\./gm)].map((tie) =>
    tie.slice(1).map((node) => node > mesh.report.nodes),
  );
  expect(new Set(ties.map(String))).toEqual(new Set(['false,false', 'true,true']));
  expect(text).not.toContain('undefined');
});

test('parts of a periodic specimen add up to the whole', async () => {
  const specimen = await periodicSpecimen();
  const halves = await Promise.all(
    [0, 4.5].map((x) => modelOf(specimen, { box: { low: [x, 0, 0], high: [x + 4.5, 8, 7] } })),
  );
  expect(halves.map(({ container }) => container)).toEqual(['box', 'box']);
  expect((halves[0].phases[0].inputShare + halves[1].phases[0].inputShare) / 2).toBeCloseTo(0.3, 5);
});

test("a cylinder has its volume, its three sides and the specimen's fraction", async ({ here, skip }) => {
  needProgram({ skip }, 'gmsh');
  const specimen = await packed({ kind: 'cylinder', diameter: 9, height: 8 });
  const model = await modelOf(specimen);
  const { report, sides, positions } = await meshMicrostructure(model);
  expect(report.regions.reduce((sum, { measure }) => sum + measure, 0)).toBeCloseTo((Math.PI / 4) * 81 * 8, 8);
  expect(report.particleFraction).toBeCloseTo(0.3, 2.5);
  expect(report.minAngle).toBeGreaterThan(6);
  const points = rows(positions, 3);
  const levels = sides.map(
    ({ nodes }, at) =>
      new Set(Array.from(nodes, (node) => (at ? points[node][2] : Math.hypot(...points[node].slice(0, 2))).toFixed(1))),
  );
  expect(sides.map(({ name }, at) => [name, ...levels[at]])).toEqual([['wall', '4.5'], ['zmin', '0.0'], ['zmax', '8.0']]); // prettier-ignore
  const shares = writeVoxels(model, { voxelSize: 0.1 }).materials.map(({ share }) => share);
  expect(shares).toEqual([0.7, 0.3, 4 / Math.PI - 1].map((share) => expect.closeTo(share, 2)));

  here.write('specimen.json', writeSpecimen(specimen));
  expect((await here.json('microstructure specimen.json --edge-length 1 -o m.poly')).phases).toEqual(model.phases);
});
