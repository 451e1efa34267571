import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assembleMicrostructure, inspect } from '../../src/index.js';
import { measureInBox } from '../../src/microstructure/cutting/measure.js';
import { skinOf } from '../../src/microstructure/skin.js';
import { meshMicrostructure } from '../../src/node/gmsh.js';
import { seededRandom } from '../support/meshes.js';
import { needProgram } from '../support/programs.js';
import { ball, disk, polygon, rows, sizeOf } from './support.js';

test('the measure in a box is that of closed forms', () => {
  const { boundary } = ball('', [0, 0, 0], 1, 4);
  const shareIn = (low, high) => measureInBox(boundary, { low, high }, 3) / sizeOf(boundary);
  expect(shareIn([0, 0, 0], [2, 2, 2])).toBeCloseTo(1 / 8, 9);
  expect(shareIn([-2, 0.5, -2], [2, 2, 2])).toBeCloseTo((0.25 * 2.5) / 4, 2.7);
  expect(shareIn([-0.2, -0.3, -0.1], [0.2, 0.2, 0.4]) * sizeOf(boundary)).toBeCloseTo(0.1, 12);
  expect(shareIn([2, -2, -2], [3, 2, 2])).toBe(0);
  const triangle = skinOf(polygon('', 0, 0, 4, 0, 0, 4).boundary);
  expect(measureInBox(triangle, { low: [1, 1, 0], high: [2.5, 9, 0] }, 2)).toBeCloseTo(2 - 0.125, 12);
});

test('a ball cut anywhere stays closed and valid, keeps its volume in the box, and gives fair elements', async (context) => {
  needProgram(context, 'gmsh');
  const property = fc.asyncProperty(
    fc.integer({ min: 1, max: 1e6 }),
    fc.integer({ min: -7, max: 4 }),
    async (seed, exponent) => {
      const [random, unit] = [seededRandom(seed), 10 ** exponent];
      const given = ball('a', [0, 0, 0], unit);
      const box = {
        low: [0, 1, 2].map(() => unit * (1.2 * random() - 1.15)),
        high: [0, 1, 2].map(() => unit * (0.85 + 0.6 * random())),
      };
      const model = await assembleMicrostructure([given], { box });
      const [{ boundary }] = model.particles;
      const { topology, defects } = await inspect(boundary);
      expect([topology.boundaryEdges, defects.nonManifoldEdges, defects.selfIntersections]).toEqual([0, 0, 0]);
      expect(sizeOf(boundary) / measureInBox(given.boundary, box, 3)).toBeCloseTo(1, 2);
      expect((await meshMicrostructure(model)).report.minAngle).toBeGreaterThan(6);
    },
  );
  await fc.assert(property, { numRuns: 12 });
});

test("a ball at a corner has its flat faces in the sides' sets", async (context) => {
  needProgram(context, 'gmsh');

  const corner = ball('a', [0, 0, 0], 1, 3);
  const mesh = await meshMicrostructure(
    await assembleMicrostructure([corner], { box: { low: [0, 0, 0], high: [2, 2, 2] } }),
  );
  const own = new Set(mesh.regions[1].nodes);
  const corners = rows(mesh.positions, 3);
  const capOf = ({ nodes }, at) =>
    rows(nodes, 3)
      .filter((facet) => facet.every((node) => own.has(node)))
      .reduce((sum, facet) => {
        const points = facet.flatMap((node) => corners[node].toSpliced(at >> 1, 1));
        return sum + Math.abs(sizeOf({ points }));
      }, 0);
  expect(mesh.sides.map(capOf)).toEqual([0, 1, 2].flatMap(() => [expect.closeTo(Math.PI / 4, 1.5), 0]));
});

test('what the box parts is a particle twice, and what it only grazes is listed with its share', async () => {
  const arch = polygon('arch', 0, -2, 6, -2, 6, 0, 6, 2, 4, 2, 4, 0, 4, -1, 2, -1, 2, 0, 2, 3, 0, 3, 0, 0);
  const model = await assembleMicrostructure([arch, disk('graze', [9, -0.98], 1, 12, Math.PI / 2)], {
    box: { low: [-2, 0], high: [11, 5] },
  });
  expect(model.particles.map(({ name }) => name)).toEqual(['arch', 'arch-piece-2']);
  expect(model.particles.reduce((sum, { boundary }) => sum + sizeOf(boundary), 0)).toBeCloseTo(10, 2);
  expect(model.leftOut).toEqual([
    { name: 'graze', reason: expect.any(String), share: expect.closeTo(0.02 ** 2 / Math.tan(Math.PI / 12) / 65, 9) },
  ]);
});

test('a box that misses all particles, or lies within one, is refused', async () => {
  const within = (low, high) =>
    assembleMicrostructure([ball('a', [0, 0, 0], 1, 3)], { box: { low: [low, low, low], high: [high, high, high] } });
  await expect(within(2, 3)).rejects.toThrow(/No particle lies in the box/);
  await expect(within(-0.3, 0.3)).rejects.toThrow(/^a: It fills the whole box/);
});

test('a hairline notch in a cut is closed', async (context) => {
  needProgram(context, 'gmsh');
  const given = polygon('a', 1, 0, 3, 0, 3.2, 0.02, 3.4, 0, 5, 0, 5, 2, 3, 3, 1, 2);
  const model = await assembleMicrostructure([given], { box: { low: [0, 0], high: [6, 5] } });
  expect([...model.particles[0].boundary.cuts]).toEqual([1, 1, 1, 0, 0, 0, 0]);
  expect((await meshMicrostructure(model)).report.minAngle).toBeGreaterThan(12);
});
