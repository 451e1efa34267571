import type { Mesh } from '../core/geometry.js';
import type { Histogram } from '../core/report.js';
import type { Kernel, Pointer } from './kernel.js';

interface GeometryExports {
  linkSides(triangles: Pointer, vertexCount: number): Pointer;
  countTopology(triangles: Pointer, ring: Pointer, vertexCount: number): Pointer;
  measureDiagonal(positions: Pointer): number;
  orderCanonically(positions: Pointer, triangles: Pointer): void;
  measureSignedVolume(positions: Pointer, triangles: Pointer): number;
  measureBoundaryLength(positions: Pointer, triangles: Pointer, ring: Pointer): number;
  measureFaceShapes(
    positions: Pointer,
    triangles: Pointer,
    areaCounts: Pointer,
    mostArea: number,
    radiusCounts: Pointer,
    mostRadius: number,
  ): Pointer;
  markFaultyFaces(positions: Pointer, triangles: Pointer, ring: Pointer, faults: Pointer): number;
  findCrossingFaces(positions: Pointer, triangles: Pointer, most: number): Pointer;
  listBoundarySides(ring: Pointer): Pointer;
  measureWindingNumbers(positions: Pointer, triangles: Pointer, points: Pointer): Pointer;
  findFacesInBalls(positions: Pointer, triangles: Pointer, balls: Pointer, skips: Pointer, most: number): Pointer;
  projectOntoMesh(positions: Pointer, triangles: Pointer, points: Pointer, faces: Pointer, distances: Pointer): void;
}

const TOPOLOGY_COUNTS = [
  'usedVertices',
  'edges',
  'collapsedFaces',
  'components',
  'boundaryEdges',
  'boundaryLoops',
  'nonManifoldEdges',
  'nonManifoldVertices',
  'misorientedEdges',
  'twistedEdges',
] as const;

const FACE_SHAPES = [
  'areaCv',
  'minAngle',
  'meanMinAngle',
  'maxAngle',
  'meanCircumradius',
  'maxCircumradius',
  'area',
] as const;

/** How `MeshProbe.faultyFaces` marks a face without area. */
export const DEGENERATE = 1;

/** Names the values that a kernel returns as a list. */
export function named<Name extends string>(names: readonly Name[], values: ArrayLike<number>): Record<Name, number> {
  return Object.fromEntries(names.map((name, place) => [name, values[place]])) as Record<Name, number>;
}

/** Of the box round some points. */
export const measureDiagonal = (kernel: Kernel, positions: Float64Array): number =>
  kernel.scoped(() => kernel.exports<GeometryExports>().measureDiagonal(kernel.floats(positions)));

/** The same mesh, numbered by its geometry alone. The numbering decides how holes are capped, and which minimum a map finds. */
export function inCanonicalOrder(kernel: Kernel, mesh: Mesh): Mesh {
  return kernel.scoped(() => {
    const [positions, triangles] = [kernel.floats(mesh.positions), kernel.ints(mesh.triangles)];
    kernel.exports<GeometryExports>().orderCanonically(positions, triangles);
    return { positions: kernel.readFloats(positions), triangles: kernel.readIndices(triangles) };
  });
}

/** A mesh that was copied into a kernel once, to be measured in several ways. */
export class MeshProbe {
  private readonly calls: GeometryExports;
  private readonly positions: Pointer;
  private readonly triangles: Pointer;
  private linked?: Pointer;

  private constructor(
    private readonly kernel: Kernel,
    readonly mesh: Mesh,
  ) {
    this.calls = kernel.exports<GeometryExports>();
    this.positions = kernel.floats(mesh.positions);
    this.triangles = kernel.ints(mesh.triangles);
  }

  /** Lends `work` a probe of `mesh`, whose indices must be in range. */
  static with<Result>(kernel: Kernel, mesh: Mesh, work: (probe: MeshProbe) => Result): Result {
    return kernel.scoped(() => work(new MeshProbe(kernel, mesh)));
  }

  /** `twistedEdges` are those at which no choice of windings agrees: there are some on a one-sided surface. */
  topology(): Record<(typeof TOPOLOGY_COUNTS)[number], number> {
    const { kernel, calls, triangles, mesh } = this;
    const ring = this.ring();
    const counts = kernel.scoped(() =>
      kernel.readInts(calls.countTopology(triangles, ring, mesh.positions.length / 3)),
    );
    return named(TOPOLOGY_COUNTS, counts);
  }

  signedVolume(): number {
    return this.calls.measureSignedVolume(this.positions, this.triangles);
  }

  boundaryLength(): number {
    return this.calls.measureBoundaryLength(this.positions, this.triangles, this.ring());
  }

  /** The histograms run from 0 to `mostArea` mean areas, and from a circumradius of 1 to `mostRadius`. */
  faceShapes(bins: number, mostArea: number, mostRadius: number) {
    const { kernel, calls, positions, triangles } = this;
    return kernel.scoped(() => {
      const [areas, radii] = [kernel.ints(bins), kernel.ints(bins)];
      const figures = calls.measureFaceShapes(positions, triangles, areas, mostArea, radii, mostRadius);
      const area: Histogram = { min: 0, max: mostArea, counts: [...kernel.readInts(areas)] };
      const circumradius: Histogram = { min: 1, max: mostRadius, counts: [...kernel.readInts(radii)] };
      return { ...named(FACE_SHAPES, kernel.readFloats(figures)), histograms: { area, circumradius } };
    });
  }

  /** For each face `DEGENERATE`, 2 if it is folded, or 0; and the number of folded edges. */
  faultyFaces(): { marks: Uint8Array; folds: number } {
    const { kernel, calls, positions, triangles, mesh } = this;
    const ring = this.ring();
    return kernel.scoped(() => {
      const marks = kernel.bytes(mesh.triangles.length / 3);
      const folds = calls.markFaultyFaces(positions, triangles, ring, marks);
      return { marks: kernel.readBytes(marks), folds };
    });
  }

  /** At most `most` pairs. */
  crossingFaces(most: number): Uint32Array {
    const { kernel, calls, positions, triangles, mesh } = this;
    if (mesh.triangles.length === 0) return new Uint32Array();
    return kernel.scoped(() => kernel.readIndices(calls.findCrossingFaces(positions, triangles, most)));
  }

  /** Side 3·face + k runs from the face's k-th corner to the next. */
  boundarySides(): Uint32Array {
    const { kernel, calls } = this;
    const ring = this.ring();
    return kernel.scoped(() => kernel.readIndices(calls.listBoundarySides(ring)));
  }

  /** For each point, 1 inside and 0 outside the mesh, which must be closed, face outward and have a face. */
  windingNumbers(points: ArrayLike<number>): Int32Array {
    const { kernel, calls, positions, triangles } = this;
    return kernel.scoped(() =>
      kernel.readInts(calls.measureWindingNumbers(positions, triangles, kernel.floats(points))),
    );
  }

  /**
   * `most` entries for each ball (x, y, z, radius): faces that reach into it, then −1.
   * Ball i ignores the faces from skips[2i] up to skips[2i + 1]. The mesh must have a face.
   */
  facesInBalls(balls: ArrayLike<number>, skips: ArrayLike<number>, most: number): Int32Array {
    const { kernel, calls, positions, triangles } = this;
    return kernel.scoped(() =>
      kernel.readInts(calls.findFacesInBalls(positions, triangles, kernel.floats(balls), kernel.ints(skips), most)),
    );
  }

  /** For each point the nearest point of the mesh, which must have a face, with its face and its distance. */
  closestPoints(points: ArrayLike<number>) {
    const { kernel, calls, positions, triangles } = this;
    return kernel.scoped(() => {
      const count = points.length / 3;
      const [moved, faces, distances] = [kernel.floats(points), kernel.ints(count), kernel.floats(count)];
      calls.projectOntoMesh(positions, triangles, moved, faces, distances);
      return {
        points: kernel.readFloats(moved),
        faces: kernel.readInts(faces),
        distances: kernel.readFloats(distances),
      };
    });
  }

  private ring(): Pointer {
    return (this.linked ??= this.calls.linkSides(this.triangles, this.mesh.positions.length / 3));
  }
}
