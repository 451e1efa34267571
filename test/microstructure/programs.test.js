// What is written, in the hands of the real programs.
import { fileURLToPath } from 'node:url';
import { describe, expect } from 'vitest';
import { assembleMicrostructure, writeBulkMesh, writeMesherInput, writeVoxels } from '../../src/index.js';
import { meshMicrostructure } from '../../src/node/gmsh.js';
import { test } from '../cli/support.js';
import { needProgram, needPython } from '../support/programs.js';
import { ball, CLUSTER, SECTION, sizeOf, succeed } from './support.js';

const READ_BACK = fileURLToPath(new URL('read-back.py', import.meta.url));
const MODELS = {
  2: () => assembleMicrostructure(SECTION.particles, { box: SECTION.box }),
  3: () => assembleMicrostructure(CLUSTER, { gap: 0.05 }),
};

const meshes = {};
const meshOf = (dimension, order) =>
  (meshes[[dimension, order]] ??= MODELS[dimension]().then((model) => meshMicrostructure(model, { order })));

/** The size of the matrix and of each particle, less what lies within it. */
function regionSizes({ dimension, box, particles }) {
  const whole = box.high.slice(0, dimension).reduce((product, high, axis) => product * (high - box.low[axis]), 1);
  const within = (index) =>
    particles.reduce((sum, { host, boundary }) => sum + (host === index ? sizeOf(boundary) : 0), 0);
  return [whole, ...particles.map(({ boundary }) => sizeOf(boundary))].map((size, at) => size - within(at - 1));
}

describe.for([2, 3])('in %i dimensions', (dimension) => {
  test("meshio finds MSH, VTU and Gmsh's own mesh of the .geo file conforming", async ({ here, skip }) => {
    const [gmsh, python] = [needProgram({ skip }, 'gmsh'), needPython({ skip }, 'meshio')];
    const model = await MODELS[dimension]();
    for (const { name, bytes } of writeMesherInput(model, 'geo', { name: 'a "b";.geo' })) here.write(name, bytes);
    await succeed(here, gmsh, 'a "b";.geo', `-${dimension}`, '-o', 'own.msh');
    const names = ['1.msh', '2.msh', '1.vtu', '2.vtu'];
    for (const name of names) here.write(name, writeBulkMesh(await meshOf(dimension, Number(name[0])), name.slice(2)));

    const found = JSON.parse(await succeed(here, python, READ_BACK, 'own.msh', ...names));
    for (const { inverted, unusedNodes, middleOffset, sizes } of found) {
      expect({ inverted, unusedNodes }).toEqual({ inverted: 0, unusedNodes: 0 });
      expect(middleOffset).toBeLessThan(1e-12);
      expect(sizes).toEqual(regionSizes(model).map((size) => expect.closeTo(size, 9)));
    }
    const { report } = await meshOf(dimension, 1);
    for (const one of found.slice(1)) expect(one).toMatchObject({ cracks: 0, elements: report.elements });
    const own = model.particles.map(({ name }) => name);
    const sides = ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax'].slice(0, 2 * dimension);
    const groups = ['matrix', ...own, ...own.map((name) => `interface_${name}`), ...sides].sort();
    for (const one of found.slice(0, 2)) expect(one.groups.sort()).toEqual(groups);
  });
});

test('TetGen finds no intersections in the .poly file, and fills each region', async ({ here, skip }) => {
  const tetgen = needProgram({ skip }, 'tetgen');
  const model = await MODELS[3]();
  here.write('model.poly', writeMesherInput(model, 'poly')[0].bytes);
  expect(await succeed(here, tetgen, '-d', 'model.poly')).toMatch(/No faces are intersecting/);
  await succeed(here, tetgen, '-pqAY', 'model.poly');
  const table = (name) =>
    here
      .text(name)
      .split('\n')
      .slice(1, -2)
      .map((line) => line.trim().split(/ +/).slice(1).map(Number));
  const nodes = table('model.1.node');
  const sizes = regionSizes(model).fill(0);
  for (const [a, b, c, d, region] of table('model.1.ele')) {
    const positions = [a, b, c, d].flatMap((node) => nodes[node - 1].slice(0, 3));
    sizes[region - 1] += sizeOf({ positions, triangles: [1, 2, 3, 0, 3, 2, 0, 1, 3, 0, 2, 1] });
  }
  expect(sizes).toEqual(regionSizes(model).map((size) => expect.closeTo(size, 9)));
});

test("Triangle's .poly file has the whole border, and a seed for each patch", async () => {
  const text = new TextDecoder().decode(writeMesherInput(await MODELS[2](), 'poly')[0].bytes);
  const lines = text.match(/^[^#\n].*/gm).map((line) => line.split(' ').map(Number));
  const [points, segments, holes, seeds] = [0, 1, 2, 3].map(() => lines.splice(0, lines.shift()[0]));
  const length = ([, from, to]) => Math.hypot(...[1, 2].map((axis) => points[from - 1][axis] - points[to - 1][axis]));
  const ofMarker = (marker) =>
    segments.filter((segment) => segment[3] === marker).reduce((sum, one) => sum + length(one), 0);
  expect([14, 15, 16, 17].map(ofMarker)).toEqual([6, 6, 10, 10].map((side) => expect.closeTo(side, 9)));
  expect([holes, lines]).toEqual([[], []]);
  expect(seeds.map((seed) => seed[3])).toEqual([1, 1, 2, 3, 4, 5, 6, 7]);
});

test('Gmsh meshes the .geo file of grains a few micrometres wide, in metres', async ({ here, skip }) => {
  const [gmsh, python] = [needProgram({ skip }, 'gmsh'), needPython({ skip }, 'meshio')];
  const unit = 3e-7;
  const grains = [
    ball('in', [5 * unit, 5 * unit, 5 * unit], 3 * unit),
    ball('cut', [11 * unit, 5 * unit, 0], 3 * unit),
  ];
  const model = await assembleMicrostructure(grains, {
    box: { low: [0, 0, 0], high: [12 * unit, 10 * unit, 10 * unit] },
  });
  for (const { name, bytes } of writeMesherInput(model, 'geo')) here.write(name, bytes);
  await succeed(here, gmsh, 'model.geo', '-3', '-o', 'own.msh');
  const [{ inverted, sizes }] = JSON.parse(await succeed(here, python, READ_BACK, 'own.msh'));
  expect(inverted).toBe(0);
  expect(sizes.map((size) => size / unit ** 3)).toEqual(
    regionSizes(model).map((size) => expect.closeTo(size / unit ** 3, 6)),
  );
});

test('VTK reads the voxels, and finds each phase where it is', async ({ here, skip }) => {
  const python = needPython({ skip }, 'vtk');
  const given = [
    { ...ball('a', [1, 1, 1], 0.8, 3), phase: 'glass' },
    { ...ball('hole', [1, 1, 1], 0.3), pore: true },
    ball('b', [3, 1.5, 0], 0.7, 3),
  ];
  const model = await assembleMicrostructure(given, { box: { low: [0, 0, 0], high: [3, 2.5, 2] }, itz: 0.1 });
  const { bytes, materials } = writeVoxels(model, { voxelSize: 0.025 });
  here.write('grid.vti', bytes);
  const script = `
import json, vtk
from vtk.util.numpy_support import vtk_to_numpy
reader = vtk.vtkXMLImageDataReader(); reader.SetFileName('grid.vti'); reader.Update()
grid = reader.GetOutput(); material = vtk_to_numpy(grid.GetCellData().GetArray('material'))
at = lambda *point: int(material[grid.FindCell(point, None, 0, 0, vtk.reference(0), [0] * 3, [0] * 8)])
places = [at(0.1, 0.1, 0.1), at(1.5, 1, 1), at(2.9, 1.5, 0.1), at(1, 1, 1), at(1, 1, 1.85)]
print(json.dumps([grid.GetBounds(), places, [float((material == k).mean()) for k in range(5)]]))`;
  const [bounds, places, shares] = JSON.parse(await succeed(here, python, '-c', script));
  expect(bounds).toEqual([0, 3, 0, 2.5, 0, 2].map((level) => expect.closeTo(level, 12)));
  expect(places).toEqual([0, 1, 2, 3, 4]);
  expect(materials.map(({ name }) => name)).toEqual(['matrix', 'glass', 'particles', 'pores', 'itz']);
  materials.forEach(({ name, share }, at) => {
    expect(shares[at]).toBeCloseTo(share, 12);
    expect(share / model.phases.find((phase) => phase.name === name).share).toBeCloseTo(1, 1.4);
  });
});
