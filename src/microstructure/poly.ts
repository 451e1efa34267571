// The input of TetGen and of Triangle. Markers and region numbers are those of the physical groups in an MSH file.
import type { Mesh, Vector3 } from '../core/geometry.js';
import { TextWriter } from '../formats/basics/text.js';
import { joinMeshes } from '../formats/meshes/write.js';
import { meanOf, norm, pointAt } from '../mesh/vectors.js';
import { extentsOf } from './box.js';
import { physicalNames, SIDES } from './names.js';
import { endsOf, layOut } from './plane-layout.js';
import { facetCount, facetVector, facetVertices, meanEdgeOf, skinOf } from './skin.js';
import type { Microstructure } from './types.js';

/** A region's seed lies this many gaps or edges behind a facet: too near for any other boundary to come between. */
const SEED_DEPTH = 1e-3;

/** A point just inside the first facet. */
function seedBehind(skin: Mesh, gap: number): Vector3 {
  const centre = meanOf(Array.from(facetVertices(skin, 0), (vertex) => pointAt(skin.positions, vertex)));
  const outward = facetVector(skin, 0);
  const scale = (SEED_DEPTH * Math.min(gap, meanEdgeOf(skin))) / norm(outward);
  return centre.map((value, axis) => value - scale * outward[axis]) as Vector3;
}

/** The box as a grid of triangles, so that a mesher which splits no boundary still gets small ones. */
function gridOfBox({ box, elementSize }: Microstructure): { mesh: Mesh; sides: number[] } {
  const extents = extentsOf(box, 3);
  const cells = extents.map((extent) => Math.max(1, Math.round(extent / elementSize)));
  const [positions, triangles, sides]: number[][] = [[], [], []];
  const known = new Map<string, number>();
  const level = (step: number, axis: number) =>
    step === cells[axis] ? box.high[axis] : box.low[axis] + (extents[axis] * step) / cells[axis];
  for (let side = 0; side < SIDES.length; side++) {
    const [axis, high] = [side >> 1, side % 2];
    const [u, v] = [(axis + 2 - high) % 3, (axis + 1 + high) % 3];
    const vertex = (i: number, j: number) => {
      const steps = [0, 0, 0];
      [steps[axis], steps[u], steps[v]] = [high * cells[axis], i, j];
      const index = known.get(steps.join()) ?? positions.push(...steps.map(level)) / 3 - 1;
      known.set(steps.join(), index);
      return index;
    };
    for (let i = 0; i < cells[u]; i++) {
      for (let j = 0; j < cells[v]; j++) {
        const [a, b, c, d] = [vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1)];
        triangles.push(a, b, c, a, c, d);
        sides.push(side, side);
      }
    }
  }
  return { mesh: { positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) }, sides };
}

/** Points; facets, each with its place among the interfaces and then the sides; and a seed for each patch. */
interface Complex {
  positions: ArrayLike<number>;
  facets: { vertices: Iterable<number>; group: number }[];
  seeds: { region: number; point: Vector3 }[];
}

function spaceComplex(microstructure: Microstructure): Complex {
  const { particles, gap } = microstructure;
  const meshes = particles.map(({ boundary }) => boundary as Mesh);
  const grid = gridOfBox(microstructure);
  const all = joinMeshes([...meshes, grid.mesh]);
  const groups = [
    ...meshes.flatMap((mesh, index) => new Array<number>(facetCount(mesh)).fill(index)),
    ...grid.sides.map((side) => particles.length + side),
  ];
  return {
    positions: all.positions,
    facets: groups.map((group, facet) => ({ vertices: facetVertices(all, facet), group })),
    seeds: [grid.mesh, ...meshes].map((mesh, region) => ({ region, point: seedBehind(mesh, gap) })),
  };
}

function planeComplex(microstructure: Microstructure): Complex {
  const layout = layOut(microstructure);
  const { positions, segments, patches } = layout;
  return {
    positions,
    facets: segments.map(({ from, to, side, particle }) => ({
      vertices: [from, to],
      group: side < 0 ? particle : microstructure.particles.length + side,
    })),
    seeds: patches.map(({ region, loops }) => {
      const points = loops[0].flatMap((step) => pointAt(positions, endsOf(layout, step)[0]).slice(0, 2));
      return { region, point: seedBehind(skinOf({ points: Float64Array.from(points) }), microstructure.gap) };
    }),
  };
}

export function writePoly(microstructure: Microstructure): Uint8Array {
  const { dimension, particles } = microstructure;
  const { positions, facets, seeds } = (dimension === 2 ? planeComplex : spaceComplex)(microstructure);
  const groups = particles.map(({ group }) => group);
  const coordinates = (point: Vector3) => point.slice(0, dimension).join(' ');
  const text = new TextWriter();
  text.line(
    `# Particles in a matrix, from harmonic-remesh. Mesh it with: ${dimension === 2 ? 'triangle' : 'tetgen'} -pqAY`,
  );
  text.line('# Region numbers and boundary markers:');
  physicalNames(groups, dimension).forEach((name, at) => text.line(`# ${at + 1} ${name}`));

  text.line(`${positions.length / 3} ${dimension} 0 0`);
  for (let at = 0; 3 * at < positions.length; at++) text.line(`${at + 1} ${coordinates(pointAt(positions, at))}`);
  text.line(`${facets.length} 1`);
  facets.forEach(({ vertices, group }, at) => {
    const [numbers, marker] = [Array.from(vertices, (vertex) => vertex + 1).join(' '), groups.length + 2 + group];
    text.line(dimension === 2 ? `${at + 1} ${numbers} ${marker}` : `1 0 ${marker}\n3 ${numbers}`);
  });
  text.line(`0\n${seeds.length}`);
  seeds.forEach(({ region, point }, at) => text.line(`${at + 1} ${coordinates(point)} ${region + 1} -1`));
  return text.finish();
}
