// Models in the hands of CalculiX, against closed forms.
import { expect } from 'vitest';
import { assembleMicrostructure, writeBulkMesh } from '../../src/index.js';
import { meshMicrostructure } from '../../src/node/gmsh.js';
import { test } from '../cli/support.js';
import { needProgram } from '../support/programs.js';
import { errorOf, moduliOf, solve, stressOf } from './calculix.js';
import { ball, CLUSTER, SECTION } from './support.js';

const MORTAR = [6000, 0.25];
const MODELS = {
  2: () => assembleMicrostructure(SECTION.particles, { box: SECTION.box, itz: 0.1 }),
  3: () => assembleMicrostructure(CLUSTER, { box: { low: [-0.4, -1.4, -0.5], high: [2.2, 3, 1.5] }, itz: 0.08 }),
};

/** Holds each low side, and moves each high one, along its own axis. */
const stretching = ({ dimension, box }, strain) =>
  ['x', 'y', 'z']
    .slice(0, dimension)
    .flatMap((letter, axis) => [
      `${letter}min, ${axis + 1}, ${axis + 1}, 0`,
      `${letter}max, ${axis + 1}, ${axis + 1}, ${(strain[axis] * (box.high[axis] - box.low[axis])).toExponential(12)}`,
    ]);

test.for([
  [2, 1],
  [2, 2],
  [3, 1],
  [3, 2],
])(
  'one material in cut particles, ITZ and matrix has uniform stress, in %iD at order %i',
  async ([dimension, order], { here, skip }) => {
    needProgram({ skip }, 'gmsh');
    const model = await MODELS[dimension]();
    const mesh = await meshMicrostructure(model, { order });
    const onSide = new Set(mesh.sides[0].nodes);
    for (const region of [mesh.regions[0], mesh.regions[dimension === 2 ? 2 : 1], mesh.regions.at(-1)]) {
      expect(region.nodes.some((node) => onSide.has(node))).toBe(true);
    }
    here.write('mesh.inp', writeBulkMesh(mesh, 'inp'));
    const strain = [1e-3, -4e-4, dimension === 3 ? 7e-4 : 0, 0, 0, 0];
    const materials = { matrix: MORTAR, particles: MORTAR, itz: MORTAR };
    const [step] = await solve({ here, skip }, materials, [stretching(model, strain)], dimension === 2);
    expect(new Set(step.points.map(([element]) => element)).size).toBe(mesh.report.elements);
    expect(errorOf(step, stressOf(MORTAR, strain))).toBeLessThan(1e-6);
  },
);

test('a dilute stiff sphere gives the moduli of Mori and Tanaka', async ({ here, skip }) => {
  needProgram({ skip }, 'gmsh');
  const stone = [60_000, 0.2];
  const model = await assembleMicrostructure([{ ...ball('a', [0, 0, 0]), phase: 'stone' }], { margin: 1.2 });
  const mesh = await meshMicrostructure(model, { order: 2 });
  here.write('mesh.inp', writeBulkMesh(mesh, 'inp'));
  const [{ mean }] = await solve({ here, skip }, { matrix: MORTAR, stone }, [stretching(model, [1e-3, 0, 0])]);

  const [own, other] = [MORTAR, stone].map(moduliOf);
  const share = mesh.report.particleFraction;
  const stars = [(4 * own[1]) / 3, (own[1] * (9 * own[0] + 8 * own[1])) / (6 * (own[0] + 2 * own[1]))];
  const expected = own.map(
    (modulus, at) => modulus + share / (1 / (other[at] - modulus) + (1 - share) / (modulus + stars[at])),
  );
  const found = [(mean[0] + mean[1] + mean[2]) / 3e-3, (2 * mean[0] - mean[1] - mean[2]) / 4e-3];
  found.forEach((modulus, at) => {
    expect(Math.abs(modulus / expected[at] - 1)).toBeLessThan(0.02);
    expect(expected[at] / own[at]).toBeGreaterThan(1.05);
  });
});
