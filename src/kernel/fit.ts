import type { DomainMesh } from '../core/domain-mesh.js';
import type { Mesh, Vector3 } from '../core/geometry.js';
import type { Kernel, Pointer } from './kernel.js';

interface Exports {
  createSearchableMesh(positions: Pointer, triangles: Pointer): Pointer;
  findCreases(input: Pointer, edgeLength: number, angle: number): Pointer;
  startPairing(polish: Pointer, points: number): Pointer;
  pairWithInput(
    pairing: Pointer,
    stiffness: number,
    edge: number,
    far: number,
    near: number,
    overshoot: number,
    locally: boolean,
  ): number;
  stiffenAnchors(polish: Pointer, factor: number): void;
  centreFacesOnSeries(positions: Pointer, directions: Pointer, triangles: Pointer, grid: Pointer, open: boolean): void;
  smoothAround(positions: Pointer, triangles: Pointer, faces: Pointer, rings: number): void;
  offsetToVolume(positions: Pointer, triangles: Pointer, volume: number, still: Pointer): number;
  measureSurfaceDistance(
    mesh: Pointer,
    input: Pointer,
    points: number,
    edgeLength: number,
    reach: number,
    atVertices: Pointer,
  ): Pointer;
  measurePointDistance(mesh: Pointer, points: Pointer, weights: Pointer, reach: number, atVertices: Pointer): Pointer;
}

/** A mesh with at least one face, made ready for searches of its nearest point. It lives in the caller's scope. */
export function makeSearchable(kernel: Kernel, { positions, triangles }: Mesh): Pointer {
  return kernel.exports<Exports>().createSearchableMesh(kernel.floats(positions), kernel.ints(triangles));
}

/** 1 for each side of the searchable input that is a crease; empty if none is. An `angle` of 0 judges by `edgeLength`. */
export function findCreases(kernel: Kernel, input: Pointer, edgeLength: number, angle: number): Uint8Array {
  return kernel.scoped(() => kernel.readBytes(kernel.exports<Exports>().findCreases(input, edgeLength, angle)));
}

/** How pairs become anchors: see assembly/fit/pairing.ts. */
export interface PairingRules {
  stiffness: number;
  edgeLength: number;
  far: number;
  near: number;
  overshoot: number;
}

/** Lets a polish on the input float, and ties it to the input. It lives in the caller's scope. */
export class Pairing {
  private readonly wasm: Exports;
  private readonly handle: Pointer;

  /** The input is paired at this many `points`. */
  constructor(
    kernel: Kernel,
    private readonly polish: Pointer,
    points: number,
  ) {
    this.wasm = kernel.exports<Exports>();
    this.handle = this.wasm.startPairing(polish, points);
  }

  /** Returns the mean and the greatest length of the pairs. `locally` renews only the anchors that had far pairs. */
  pair({ stiffness, edgeLength, far, near, overshoot }: PairingRules, locally = false): number {
    return this.wasm.pairWithInput(this.handle, stiffness, edgeLength, far, near, overshoot, locally);
  }

  stiffen(factor: number): void {
    this.wasm.stiffenAnchors(this.polish, factor);
  }
}

/** Positions moved along their normals so that the faces straddle the series. */
export function centreFacesOnSeries(
  kernel: Kernel,
  mesh: DomainMesh & Mesh,
  grid: Pointer,
  open: boolean,
): Float64Array {
  return kernel.scoped(() => {
    const positions = kernel.floats(mesh.positions);
    const [directions, triangles] = [kernel.floats(mesh.directions), kernel.ints(mesh.triangles)];
    kernel.exports<Exports>().centreFacesOnSeries(positions, directions, triangles, grid, open);
    return kernel.readFloats(positions);
  });
}

/** Positions, but for the `still` ones, moved one distance along their normals so that they enclose `volume`; undefined if no distance does. */
export function offsetToVolume(
  kernel: Kernel,
  mesh: Mesh,
  volume: number,
  still: Uint8Array,
): Float64Array | undefined {
  return kernel.scoped(() => {
    const positions = kernel.floats(mesh.positions);
    const reached = kernel
      .exports<Exports>()
      .offsetToVolume(positions, kernel.ints(mesh.triangles), volume, kernel.bytes(still));
    return reached ? kernel.readFloats(positions) : undefined;
  });
}

/** Positions smoothed once within `rings` edges of `faces`. */
export function smoothAround(kernel: Kernel, mesh: Mesh, faces: Uint32Array, rings: number): Float64Array {
  return kernel.scoped(() => {
    const positions = kernel.floats(mesh.positions);
    kernel.exports<Exports>().smoothAround(positions, kernel.ints(mesh.triangles), kernel.ints(faces), rings);
    return kernel.readFloats(positions);
  });
}

/** Points of a surface, with their shares of its area unless those are equal. */
export interface WeightedPoints {
  points: Float64Array;
  weights?: Float64Array;
}

/** How far a mesh is from a surface, in the units of both. */
export interface Gap {
  rms: number;
  max: number;
  at: Vector3;
  /** The share of the surface's area that lies outside the mesh, and further from it than was asked about. */
  lostShare: number;
  atVertices: Float64Array;
}

/** Between a mesh and a searchable one, both ways; or from points to the mesh. See assembly/fit/distance.ts. */
export function measureGap(
  kernel: Kernel,
  mesh: Mesh,
  target: Pointer | WeightedPoints,
  { points, edgeLength, reach }: { points: number; edgeLength: number; reach: number },
): Gap {
  const wasm = kernel.exports<Exports>();
  return kernel.scoped(() => {
    const [searchable, atVertices] = [makeSearchable(kernel, mesh), kernel.floats(mesh.positions.length / 3)];
    const figures =
      typeof target === 'number'
        ? wasm.measureSurfaceDistance(searchable, target, points, edgeLength, reach, atVertices)
        : wasm.measurePointDistance(
            searchable,
            kernel.floats(target.points),
            kernel.floats(target.weights ?? 0),
            reach,
            atVertices,
          );
    const [rms, max, x, y, z, lostShare] = kernel.readFloats(figures);
    return { rms, max, at: [x, y, z], lostShare, atVertices: kernel.readFloats(atVertices) };
  });
}
