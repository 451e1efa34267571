import { describe, expect } from 'vitest';
import { levelSet, writeLevelSet } from '../../src/dem/public.js';
import { analyze } from '../../src/shape/analyze.js';
import { test } from '../cli/support.js';
import { cube, mapPoints, sphere, terrain, torus } from '../support/meshes.js';
import { needPython } from '../support/programs.js';
import { fromAxes, SIDES, writeAll } from './support.js';

const CENTRE = [10, -20, 30];

function toBrick(point) {
  const beyond = point.map((at, axis) => Math.abs(at) - SIDES[axis] / 2);
  return Math.hypot(...beyond.map((length) => Math.max(length, 0))) + Math.min(Math.max(...beyond), 0);
}
const brick = (place = (point) => point) =>
  mapPoints(cube(), (...point) => place(point.map((at, axis) => (Math.sign(at - 0.01) * SIDES[axis]) / 2)));

const triples = (values) => Array.from({ length: values.length / 3 }, (_, i) => [...values.subarray(3 * i, 3 * i + 3)]);

/** The largest error of the grid, and of the nodes, against a closed form. */
function errorOf({ size: [nx, ny], origin, cellSize, distances, nodes }, exact) {
  const pointOf = (i) =>
    [i % nx, Math.floor(i / nx) % ny, Math.floor(i / nx / ny)].map((k, axis) => origin[axis] + cellSize * k);
  const errors = [...distances.map((distance, i) => distance - exact(pointOf(i))), ...triples(nodes).map(exact)];
  return errors.reduce((most, error) => Math.max(most, Math.abs(error)), 0);
}

describe('the distances and the nodes', () => {
  test('are exact for a brick, also where grid points lie on its faces and edges', async () => {
    const made = await levelSet(brick(), { cellSize: 0.5, nodes: 100 });
    expect(made).toMatchObject({ size: [17, 13, 11], warnings: [expect.stringMatching(/too coarse/)] });
    expect(errorOf(made, toBrick)).toBeLessThan(1e-12);
  });

  test('are centred and in principal axes if aligned', async () => {
    const made = await levelSet(
      brick((point) => fromAxes(point, CENTRE)),
      { align: true },
    );
    expect(errorOf(made, toBrick)).toBeLessThan(1e-11);
    expect(made.cellSize).toBeCloseTo((6 * 72) / 108 / 20, 12);
    expect(made.body.centre).toEqual(CENTRE.map((at) => expect.closeTo(at, 9)));
    expect(made.warnings).toEqual([]);
  });

  test('keep the hole of a torus', async () => {
    const made = await levelSet(torus(1, 0.4));
    expect(errorOf(made, ([x, y, z]) => Math.hypot(Math.hypot(x, y) - 1, z) - 0.4)).toBeLessThan(0.01);
  });

  test.for([1e-6, 1e3])('follow a stored ball of radius %d where it lies', async (radius) => {
    const shape = await analyze(
      mapPoints(sphere(4), (x, y, z) => [radius * (x + 5), radius * y, radius * z]),
      { degree: 4 },
    );
    const made = await levelSet(shape, { cells: 12 });
    expect(errorOf(made, ([x, y, z]) => Math.hypot(x - 5 * radius, y, z) - radius)).toBeLessThan(4e-3 * radius);
  });
});

test('the nodes are as many as asked for, and evenly apart', async () => {
  const nodes = triples((await levelSet(sphere(2), { nodes: 700 })).nodes);
  const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
  const nearest = nodes.map((node) =>
    Math.min(...nodes.filter((other) => other !== node).map((other) => apart(node, other))),
  );
  expect(nodes.length).toBe(700);
  expect(Math.min(...nearest)).toBeGreaterThan(0.7 * Math.sqrt((4 * Math.PI) / 700));
});

test('NumPy and VTK read the same grid', async ({ here, skip }) => {
  const python = needPython({ skip }, 'vtk');
  writeAll(here, writeLevelSet(await levelSet(brick((point) => point.map((at, axis) => at + CENTRE[axis])))), 'brick.');
  const script = `import json, numpy as np, vtk
from vtk.util.numpy_support import vtk_to_numpy
def exact(points):
    beyond = abs(points - [${CENTRE}]) - np.array([${SIDES}]) / 2
    return np.linalg.norm(beyond.clip(0), axis=-1) + beyond.max(axis=-1).clip(None, 0)
grid, values = json.load(open('brick.grid.json')), np.load('brick.npy')
places = np.moveaxis(np.indices(values.shape), 0, -1) * grid['cellSize'] + grid['origin']
reader = vtk.vtkXMLImageDataReader()
reader.SetFileName('brick.vti')
reader.Update()
image = reader.GetOutput()
points = np.array([image.GetPoint(i) for i in range(image.GetNumberOfPoints())])
nodes = np.loadtxt('brick.nodes.csv', delimiter=',', skiprows=1)
errors = [values - exact(places), vtk_to_numpy(image.GetPointData().GetArray('distance')) - exact(points), exact(nodes)]
print(json.dumps([list(values.shape) == grid['size'], len(nodes), max(abs(error).max() for error in errors)]))`;
  const { stdout, stderr } = await here.spawn(python, ['-c', script]).ended;
  expect(JSON.parse(stdout || JSON.stringify(stderr))).toEqual([true, 2000, expect.closeTo(0, 10)]);
});

test('what has no level set is refused with the cause', async () => {
  await expect(levelSet(terrain())).rejects.toThrow(/is open/);
  await expect(levelSet(cube(), { cellSize: 1e-5 })).rejects.toMatchObject({ code: 'too-large' });
  await expect(levelSet(cube(), { cellSize: 100 })).rejects.toThrow(/No point of the grid/);
  await expect(levelSet(cube(), { cellSize: 1, cells: 10 })).rejects.toThrow(/exclude each other/);
});
