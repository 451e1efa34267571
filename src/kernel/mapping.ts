import type { DomainMap } from '../core/domain-mesh.js';
import type { Mesh } from '../core/geometry.js';
import type { Shape } from '../core/shape.js';
import { takeExportedMesh } from './exported-mesh.js';
import type { Kernel, Pointer } from './kernel.js';

interface Exports {
  normaliseSurface(positions: Pointer, triangles: Pointer): Pointer;
  rimAzimuths(directions: Pointer): Pointer;
  startBalancedMap(positions: Pointer, triangles: Pointer, longestEdge: number, mostSplits: number): Pointer;
  startBalancedMapOn(surface: Pointer, longestEdge: number, mostSplits: number): Pointer;
  mapVertexCount(map: Pointer): number;
  coarsenMap(map: Pointer): void;
  placeMapBase(map: Pointer): void;
  refineMap(map: Pointer, vertexCount: number): void;
  relaxMap(map: Pointer, all: boolean, tolerance: number): number;
  startSettling(map: Pointer): Pointer;
  stepSettling(settling: Pointer): number;
  isMapUpright(map: Pointer): number;
  exportMap(map: Pointer): Pointer;
}

/** A mesh that is centred and has unit area, and its copy in the kernel if it has one. */
export type UnitMesh = Mesh & { searchable?: Pointer };

/** Such a mesh, the frame that takes it back, and its bounding box's diagonal. */
export interface Normalised {
  mesh: UnitMesh;
  frame: Shape['frame'];
  diagonal: number;
}

export function normaliseSurface(kernel: Kernel, mesh: Mesh): Normalised {
  return kernel.scoped(() => {
    const positions = kernel.floats(mesh.positions);
    const measures = kernel.exports<Exports>().normaliseSurface(positions, kernel.ints(mesh.triangles));
    const [x, y, z, scale, diagonal] = kernel.readFloats(measures);
    return {
      mesh: { positions: kernel.readFloats(positions), triangles: mesh.triangles },
      frame: { origin: [x, y, z], scale },
      diagonal,
    };
  });
}

/** For each direction on the equator its azimuth, from 0 to 2π; for the others −1. */
export function rimAzimuths(kernel: Kernel, directions: Float64Array): Float64Array {
  return kernel.scoped(() => kernel.readFloats(kernel.exports<Exports>().rimAzimuths(kernel.floats(directions))));
}

/** A balanced map under construction (assembly/mapping/balanced-map.ts). It lives in the caller's scope. */
export class MapBuilder {
  private readonly wasm: Exports;
  private readonly map: Pointer;

  constructor(
    private readonly kernel: Kernel,
    mesh: UnitMesh,
    longestEdge: number,
    mostSplits: number,
  ) {
    this.wasm = kernel.exports<Exports>();
    this.map = mesh.searchable
      ? this.wasm.startBalancedMapOn(mesh.searchable, longestEdge, mostSplits)
      : this.wasm.startBalancedMap(kernel.floats(mesh.positions), kernel.ints(mesh.triangles), longestEdge, mostSplits);
  }

  get vertexCount(): number {
    return this.wasm.mapVertexCount(this.map);
  }

  coarsen(): void {
    this.wasm.coarsenMap(this.map);
  }

  placeBase(): void {
    this.wasm.placeMapBase(this.map);
  }

  refine(vertexCount: number): void {
    this.wasm.refineMap(this.map, vertexCount);
  }

  relax(all: boolean, tolerance: number): number {
    return this.wasm.relaxMap(this.map, all, tolerance);
  }

  /** A function that takes one step of assembly/mapping/settling.ts. It lives in the caller's scope. */
  settler(): () => number {
    const settling = this.wasm.startSettling(this.map);
    return () => this.wasm.stepSettling(settling);
  }

  isUpright(): boolean {
    return this.wasm.isMapUpright(this.map) !== 0;
  }

  result(): DomainMap {
    return { ...takeExportedMesh(this.kernel, () => this.wasm.exportMap(this.map)), aspect: 1 };
  }
}
