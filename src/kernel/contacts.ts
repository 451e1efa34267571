import type { Mesh } from '../core/geometry.js';
import type { Kernel, Pointer } from './kernel.js';

interface ContactExports {
  findNearFacets(positions: Pointer, triangles: Pointer, owners: Pointer, reaches: Pointer): Pointer;
  pushFacetsApart(...args: [...arrays: Pointer[], overshoot: number, sweeps: number]): void;
}

/** How freely each vertex moves, and the range of each of its coordinates. */
export interface Freedom {
  mobility: Float64Array;
  lows: Float64Array;
  highs: Float64Array;
}

/**
 * Facet, higher facet and distance for each pair that is nearer than the longer of its owners' `reaches`. Facets of one
 * owner count only if their normals are opposed and they share no vertex. The facets are all triangles or all segments
 * (a, b, b). The distance of a crossing pair is 0, up to rounding.
 */
export function findNearFacets(kernel: Kernel, mesh: Mesh, owners: Int32Array, reaches: number[]): Float64Array {
  const calls = kernel.exports<ContactExports>();
  return kernel.scoped(() => {
    const [positions, triangles] = [kernel.floats(mesh.positions), kernel.ints(mesh.triangles)];
    return kernel.readFloats(calls.findNearFacets(positions, triangles, kernel.ints(owners), kernel.floats(reaches)));
  });
}

/** Moves vertices of `mesh` to open `pairs`: two facets and their least distance, which they get `overshoot` times. */
export function pushFacetsApart(
  kernel: Kernel,
  mesh: Mesh,
  pairs: number[],
  { mobility, lows, highs }: Freedom,
  { overshoot, sweeps }: { overshoot: number; sweeps: number },
): void {
  const calls = kernel.exports<ContactExports>();
  kernel.scoped(() => {
    const positions = kernel.floats(mesh.positions);
    const others = [pairs, mobility, lows, highs].map((values) => kernel.floats(values));
    calls.pushFacetsApart(positions, kernel.ints(mesh.triangles), ...others, overshoot, sweeps);
    mesh.positions.set(kernel.readFloats(positions));
  });
}
