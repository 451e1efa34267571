import type { DomainMap, DomainMesh } from '../core/domain-mesh.js';
import type { Mesh, Vector3 } from '../core/geometry.js';
import { CHOICES } from '../core/options.js';
import type { SolverName } from './diffusion.js';
import type { Kernel, Pointer } from './kernel.js';

interface FlowExports {
  startCurvatureFlow(positions: Pointer, triangles: Pointer, method: number): Pointer;
  stepCurvatureFlow(flow: Pointer, timeStep: number): number;
  lumpAreas(positions: Pointer, triangles: Pointer, areas: Pointer): void;
  sumOuterProducts(areas: Pointer, p: Pointer, q: Pointer): Pointer;
  sumAxialMoments(areas: Pointer, positions: Pointer): Pointer;
  sumAreaVectors(positions: Pointer, triangles: Pointer): Pointer;
  transformPoints(rows: Pointer, points: Pointer): void;
  hemispheroidAspect(areaOverBase: number): number;
  projectOnSpheroid(points: Pointer, equatorial: number, polar: number, hyperbolic: boolean): void;
  countInvertedFaces(directions: Pointer, triangles: Pointer): number;
  countSphereCovers(directions: Pointer, triangles: Pointer): number;
  relaxInvertedFaces(directions: Pointer, triangles: Pointer, loose: Pointer): number;
  measureShrunkenArea(positions: Pointer, directions: Pointer, triangles: Pointer, factor: number): number;
}

type Rows = [Vector3, Vector3, Vector3];

/** Runs `work` in a scope of its own. */
const call = <Result>(kernel: Kernel, work: (wasm: FlowExports) => Result): Result =>
  kernel.scoped(() => work(kernel.exports<FlowExports>()));

/** Runs a kernel that changes `points` in place, on a copy. */
function changed(
  kernel: Kernel,
  points: Float64Array,
  work: (wasm: FlowExports, points: Pointer) => void,
): Float64Array {
  return call(kernel, (wasm) => {
    const copy = kernel.floats(points);
    work(wasm, copy);
    return kernel.readFloats(copy);
  });
}

function integrate(
  kernel: Kernel,
  mesh: Mesh,
  sum: (wasm: FlowExports, areas: Pointer, positions: Pointer) => Pointer,
): number[] {
  return call(kernel, (wasm) => {
    const positions = kernel.floats(mesh.positions);
    const areas = kernel.floats(mesh.positions.length / 3);
    wasm.lumpAreas(positions, kernel.ints(mesh.triangles), areas);
    return [...kernel.readFloats(sum(wasm, areas, positions))];
  });
}

/** The integral over the mesh of vector · positionᵀ, given a vector for each vertex. */
export function productMoments(kernel: Kernel, mesh: Mesh, vectors: Float64Array): Rows {
  const sums = integrate(kernel, mesh, (wasm, areas, positions) =>
    wasm.sumOuterProducts(areas, kernel.floats(vectors), positions),
  );
  return [0, 3, 6].map((first) => sums.slice(first, first + 3)) as Rows;
}

/** The integrals of ρ², z², ρ⁴, ρ²z² and z⁴, where ρ is the distance from the z axis. */
export const axialMoments = (kernel: Kernel, mesh: Mesh): number[] =>
  integrate(kernel, mesh, (wasm, areas, positions) => wasm.sumAxialMoments(areas, positions));

/** The integral of the normal. */
export const totalAreaVector = (kernel: Kernel, { positions, triangles }: Mesh): Vector3 =>
  call(
    kernel,
    (wasm) => [...kernel.readFloats(wasm.sumAreaVectors(kernel.floats(positions), kernel.ints(triangles)))] as Vector3,
  );

export const hemispheroidAspect = (kernel: Kernel, areaOverBase: number): number =>
  kernel.exports<FlowExports>().hemispheroidAspect(areaOverBase);

export const transformPoints = (kernel: Kernel, rows: Rows, points: Float64Array): Float64Array =>
  changed(kernel, points, (wasm, copy) => wasm.transformPoints(kernel.floats(rows.flat()), copy));

/** The unit vector of each point's image on a spheroid about the z axis. */
export const projectOnSpheroid = (
  kernel: Kernel,
  points: Float64Array,
  { equatorial, polar }: { equatorial: number; polar: number },
  along: 'radial' | 'hyperbolic',
): Float64Array =>
  changed(kernel, points, (wasm, copy) => wasm.projectOnSpheroid(copy, equatorial, polar, along === 'hyperbolic'));

/** How many faces are inverted, and how often the faces cover the sphere. A bijection has 0 and 1. */
export function findFolds(kernel: Kernel, mesh: DomainMesh): { inverted: number; covers: number } {
  return call(kernel, (wasm) => {
    const arrays = [kernel.floats(mesh.directions), kernel.ints(mesh.triangles)] as const;
    return { inverted: wasm.countInvertedFaces(...arrays), covers: wasm.countSphereCovers(...arrays) };
  });
}

/** The directions after smoothing around inverted faces, until none is left or for `mostRounds`. */
export function relaxInvertedFaces(kernel: Kernel, mesh: DomainMesh, mostRounds: number): Float64Array {
  return changed(kernel, mesh.directions, (wasm, directions) => {
    const triangles = kernel.ints(mesh.triangles);
    const loose = kernel.bytes(mesh.directions.length / 3);
    for (let round = 0; round < mostRounds && wasm.relaxInvertedFaces(directions, triangles, loose) > 0; round++);
  });
}

/** The share of the surface that the map shrinks by over `factor` in area. */
export const shrunkenShare = (kernel: Kernel, map: DomainMap, factor: number): number =>
  call(kernel, (wasm) =>
    wasm.measureShrunkenArea(
      kernel.floats(map.positions),
      kernel.floats(map.directions),
      kernel.ints(map.triangles),
      factor,
    ),
  );

/**
 * Starts the conformalised mean curvature flow of a closed mesh that is centred and of unit area, in the caller's
 * scope. The function returned takes a step and gives the new positions, or nothing if the flow broke down.
 * Nothing else may be allocated and kept between its calls.
 */
export function startCurvatureFlow(
  kernel: Kernel,
  mesh: Mesh,
  solver: SolverName,
): (timeStep: number) => Float64Array | undefined {
  const wasm = kernel.exports<FlowExports>();
  const positions = kernel.floats(mesh.positions);
  const flow = wasm.startCurvatureFlow(positions, kernel.ints(mesh.triangles), CHOICES.solver.indexOf(solver));
  return (timeStep) => (wasm.stepCurvatureFlow(flow, timeStep) ? kernel.readFloats(positions) : undefined);
}
