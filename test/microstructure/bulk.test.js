import { expect, test } from 'vitest';
import { assembleMicrostructure, inspect, mortarSurface } from '../../src/index.js';
import { measureCells } from '../../src/kernel/cells.js';
import { withKernel } from '../../src/kernel/lease.js';
import { findNonconformity } from '../../src/microstructure/bulk/conformity.js';
import { layOut } from '../../src/microstructure/layout/layout.js';
import { meshMicrostructure } from '../../src/node/gmsh.js';
import { needProgram } from '../support/programs.js';
import { ball, disk, polygon, rows, sizeOf } from './support.js';

/** The number of pieces that the elements form through shared facets. */
function countPieces({ dimension, regions }) {
  const elements = regions.flatMap(({ nodes }) => rows(nodes, dimension + 1));
  const parent = elements.map((_, at) => at);
  const root = (at) => (parent[at] === at ? at : (parent[at] = root(parent[at])));
  const owners = new Map();
  elements.forEach((nodes, at) => {
    for (const left of nodes) {
      const facet = nodes
        .filter((node) => node !== left)
        .sort()
        .join();
      if (owners.has(facet)) parent[root(owners.get(facet))] = root(at);
      owners.set(facet, at);
    }
  });
  return parent.filter((above, at) => above === at).length;
}

test('measure, quality and angles are those of known elements', async () => {
  const figuresOf = (dimension, ...points) =>
    withKernel((kernel) => {
      const cell = {
        dimension,
        positions: Float64Array.from(points),
        nodes: Uint32Array.of(0, 1, 2, 3).slice(0, dimension + 1),
      };
      return [...measureCells(kernel, cell)];
    });
  const near = (values) => values.map((value) => expect.closeTo(value, 12));
  expect(await figuresOf(3, 1, 1, 1, 1, -1, -1, -1, -1, 1, -1, 1, -1)).toEqual(near([8 / 3, 1, 1 / 3, 1 / 3]));
  expect(await figuresOf(2, 0, 0, 0, 4, 0, 0, 0, 3, 0)).toEqual(near([6, 2 / 2.5, 0.8, 0]));
});

test("a mesher's faults are found", async () => {
  const model = await assembleMicrostructure([polygon('half', 0, 0, 1, 0, 1, 1, 0, 1)], {
    box: { low: [0, 0], high: [2, 1] },
  });
  const positions = Float64Array.from(
    rows([0, 0, 1, 0, 2, 0, 2, 1, 1, 1, 0, 1, 1, 0, 1, 0.5], 2).flatMap((point) => [...point, 0]),
  );
  const faultOf = (nodes, regions) => {
    const cells = { dimension: 2, positions, nodes: Uint32Array.from(nodes), regions: Int32Array.from(regions) };
    return withKernel((kernel) => findNonconformity(kernel, model, layOut(model), cells));
  };
  expect(await faultOf([0, 1, 4, 0, 4, 5, 1, 2, 3, 1, 3, 4], [1, 1, 0, 0])).toBeUndefined();
  expect(await faultOf([0, 4, 1, 0, 4, 5, 1, 2, 3, 1, 3, 4], [1, 1, 0, 0])).toMatch(/inverted/);
  expect(await faultOf([0, 1, 4, 0, 4, 5, 6, 2, 3, 6, 3, 4], [1, 1, 0, 0])).toMatch(/crack/);
  expect(await faultOf([0, 1, 4, 0, 4, 5, 1, 2, 3, 1, 3, 4], [1, 0, 0, 0])).toMatch(/split|wrong size/);
  expect(await faultOf([0, 1, 7, 0, 7, 4, 0, 4, 5, 1, 2, 7, 2, 3, 7, 3, 4, 7], [1, 1, 1, 0, 0, 0])).toMatch(
    /split boundary at half/,
  );
});

test('trimming bares the stones, splits none, and leaves one piece with a closed mortar surface', async (context) => {
  needProgram(context, 'gmsh');
  const stones = [0, 1, 2, 3].map((at) => ball(`stone${at}`, [2.3 * (at % 2), 2.3 * (at >> 1), 0]));
  const mesh = await meshMicrostructure(await assembleMicrostructure(stones, { margin: 0.4 }), { trimDepth: 0.8 });
  expect(countPieces(mesh)).toBe(1);
  const { regions, mortar, trimmed } = mesh.report;
  expect(trimmed.particles).toEqual([]);
  for (const { measure } of regions.slice(1)) expect(measure).toBeCloseTo(sizeOf(stones[0].boundary), 9);
  for (const { nodes } of mesh.interfaces)
    expect(nodes.length / 3).toSatisfy((faces) => faces > 0 && faces < stones[0].boundary.triangles.length / 3);
  for (const [a, b, c, d] of rows(mesh.regions[0].nodes, 4)) {
    const height = [a, b, c, d].reduce((sum, node) => sum + mesh.positions[3 * node + 2] / 4, 0);
    expect(Math.abs(height)).toBeLessThanOrEqual(0.6);
  }
  const surface = mortarSurface(mesh);
  const { topology, defects, quality } = await inspect(surface);
  expect([topology.boundaryEdges, defects.nonManifoldEdges, defects.misorientedEdges, defects.folds]).toEqual([
    0, 0, 0, 0,
  ]);
  expect(sizeOf(surface)).toBeCloseTo(regions[0].measure, 9);
  expect(mortar.surface.histograms.circumradius).toEqual(quality.histograms.circumradius);
  const shared = mesh.interfaces.reduce((sum, { nodes }) => sum + nodes.length / 3, 0);
  expect(mortar.exposed.faces + shared).toBe(quality.faces);
});

test('a particle that trimming leaves loose is removed and named; too deep a trim is refused', async (context) => {
  needProgram(context, 'gmsh');
  const particles = [disk('middle', [5, 5], 2), disk('outer', [0.8, 0.8], 0.4, 8)];
  const model = await assembleMicrostructure(particles, { box: { low: [0, 0], high: [10, 10] } });
  const mesh = await meshMicrostructure(model, { trimDepth: 2 });
  expect(countPieces(mesh)).toBe(1);
  expect(mesh.report.trimmed.particles).toEqual(['outer']);
  expect(mesh.report.warnings).toEqual([expect.stringMatching(/outer loose/)]);
  await expect(meshMicrostructure(model, { trimDepth: 5 })).rejects.toThrow(/leaves no matrix/);
});

test('tiny grains far from the origin are meshed, and twice alike', async (context) => {
  needProgram(context, 'gmsh');
  const grains = [0, 1].map((at) => ball(`grain${at}`, [3 + 1.9e-6 * at, -2, 1], 1e-6, 1));
  const model = await assembleMicrostructure(grains);
  const mesh = await meshMicrostructure(model);
  expect(mesh.report.particleFraction / mesh.report.inputParticleFraction).toBeCloseTo(1, 4);
  expect(mesh.interfaces.map(({ nodes }) => nodes.length / 3)).toEqual(
    grains.map(({ boundary }) => boundary.triangles.length / 3),
  );
  expect(await meshMicrostructure(model)).toEqual(mesh);
});

test('a coarse particle among fine ones is filled at its own size, without slivers', async (context) => {
  needProgram(context, 'gmsh');
  const model = await assembleMicrostructure([ball('coarse', [0, 0, 0], 2, 1), ball('fine', [3, 0, 0], 0.6)]);
  const { regions, minAngle } = (await meshMicrostructure(model)).report;
  expect(regions[1].elements).toBeLessThan(regions[2].elements);
  expect(minAngle).toBeGreaterThan(5);
});

test('a mesh too large to hold is refused before Gmsh runs', async () => {
  const model = await assembleMicrostructure([disk('fine', [0, 0], 1, 20_000)]);
  await expect(meshMicrostructure(model)).rejects.toMatchObject({ code: 'too-large' });
});
