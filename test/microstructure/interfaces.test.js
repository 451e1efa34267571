import { expect, test } from 'vitest';
import { assembleMicrostructure, writeBulkMesh } from '../../src/index.js';
import { improveCells, measureCells } from '../../src/kernel/cells.js';
import { withKernel } from '../../src/kernel/lease.js';
import { meshMicrostructure } from '../../src/node/gmsh.js';
import { needProgram } from '../support/programs.js';
import { ball, disk, outlineDistance, polygon, rows, sizeOf } from './support.js';

test("a lone ball's shell has the thickness asked for", async () => {
  const [{ boundary, shell }] = (await assembleMicrostructure([ball('a', [0, 0, 0], 1, 3)], { itz: 0.25 })).particles;
  expect(Math.cbrt(sizeOf(shell) / sizeOf(boundary))).toBeCloseTo(1.25, 2);
});

test('shells thin where there is no room, and keep the gap', async () => {
  const model = await assembleMicrostructure([disk('a', [0, 0], 1, 48), disk('b', [2.2, 0], 1, 48)], {
    itz: 0.3,
    gap: 0.04,
  });
  const [a, b] = model.particles;
  expect(model.contacts).toEqual([]);
  expect(outlineDistance(a.shell, b.shell)).toSatisfy((gap) => gap >= 0.04 && gap < 0.045);
  expect(outlineDistance(a.shell, a.boundary)).toBeCloseTo(0.08, 1.5);
  expect(a.shell.points[48]).toBeCloseTo(-1.3, 2);
});

test('a narrow notch gets a shell, and a thin shell gets small elements', async (context) => {
  needProgram(context, 'gmsh');
  const notched = polygon('notched', 0, 0, 2, 0, 4, 0, 4, 2, 4, 4, 2.4, 4, 2, 1.5, 1.7, 3, 0, 4, 0, 2);
  const { report } = await meshMicrostructure(await assembleMicrostructure([notched], { itz: 0.08 }));
  expect(report.regions.map(({ name }) => name)).toEqual(['matrix', 'notched', 'itz']);
  expect(report.minAngle).toBeGreaterThan(12);
});

test.for([2, 3])(
  'cohesive elements in %iD have no thickness, and open when the particle shrinks',
  async (dimension, context) => {
    needProgram(context, 'gmsh');
    const given = dimension === 2 ? disk('a', [0, 0]) : ball('a', [0, 0, 0], 1, 1);
    const mesh = await meshMicrostructure(await assembleMicrostructure([given]));
    const blocks = new TextDecoder().decode(writeBulkMesh(mesh, 'inp', { cohesive: true })).split(/^\*/m);
    const table = (head) =>
      blocks
        .find((block) => head.test(block))
        .trim()
        .split('\n')
        .slice(1)
        .map((line) => line.split(',').slice(1).map(Number));
    const [own, others] = [/ELSET=a\n/, /ELSET=matrix/].map((head) => new Set(table(head).flat()));
    expect([...own].filter((node) => others.has(node))).toEqual([]);
    const nodes = table(/^NODE/);
    const cohesive = table(dimension === 2 ? /COH2D4/ : /COH3D6/);
    expect(cohesive).toHaveLength(mesh.interfaces[0].nodes.length / dimension);
    const opened = (element, scale) => {
      const points = element.flatMap((node) => nodes[node - 1].map((value) => value * (own.has(node) ? scale : 1)));
      const prism = [0, 2, 1, 3, 4, 5, 0, 1, 4, 0, 4, 3, 1, 2, 5, 1, 5, 4, 2, 0, 3, 2, 3, 5];
      return sizeOf(dimension === 2 ? { points } : { positions: points, triangles: prism });
    };
    expect(cohesive.map((element) => opened(element, 1))).toEqual(cohesive.map(() => expect.closeTo(0, 12)));
    const total = cohesive.reduce((sum, element) => sum + opened(element, 0.9), 0);
    expect(total / sizeOf(given.boundary)).toBeCloseTo(1 - 0.9 ** dimension, 9);
    expect(() => writeBulkMesh(mesh, 'vtu', { cohesive: true })).toThrow(/Only an INP/);
  },
);

test('a sliver between two cones is removed, and they keep their volume', async () => {
  const positions = Float64Array.of(1, 0, 0.01, 0, 1, -0.01, -1, 0, 0.01, 0, -1, -0.01, 0, 0, 1, 0, 0, -1);
  const nodes = Uint32Array.of(0, 1, 2, 4, 0, 2, 3, 4, 1, 3, 2, 5, 0, 3, 1, 5, 0, 2, 1, 3);
  const [before, after] = await withKernel((kernel) => {
    const cells = { dimension: 3, positions, nodes, regions: new Int32Array(5) };
    return [cells, improveCells(kernel, cells, new Uint8Array(6).fill(7))].map((one) =>
      rows(measureCells(kernel, one), 4),
    );
  });
  const volumeOf = (cells) => cells.reduce((sum, [measure]) => sum + measure, 0);
  expect(Math.max(...before.map((cell) => cell[2]))).toBeGreaterThan(Math.cos(0.05));
  expect(Math.max(...after.map((cell) => cell[2]))).toBeLessThan(Math.cos(0.5));
  expect(volumeOf(after)).toBeCloseTo(volumeOf(before), 12);
  expect([...before, ...after].every(([measure]) => measure > 0)).toBe(true);
});
