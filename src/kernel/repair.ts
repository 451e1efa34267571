import type { Mesh, MeshInput, Vector3 } from '../core/geometry.js';
import { named } from './geometry.js';
import type { Kernel, Pointer } from './kernel.js';

interface RepairExports {
  findBadCorner(positions: Pointer, triangles: Pointer, largest: number): number;
  weldEqualVertices(positions: Pointer, triangles: Pointer): number;
  hashMesh(positions: Pointer, triangles: Pointer): number;
  markNarrowHandles(positions: Pointer, triangles: Pointer, longestLoop: number, cutsWires: boolean): Pointer;
  tidyMesh(positions: Pointer, triangles: Pointer, isRaw: boolean, counts: Pointer): Pointer;
}

const TIDY_COUNTS = [
  'unusedVertices',
  'weldedVertices',
  'collapsedFaces',
  'duplicateFaces',
  'touchingVertices',
  'nonManifoldEdges',
  'splitVertices',
  'tangledFaces',
  'spikes',
] as const;
const CELL_COUNTS = ['cells', 'pores', 'wallHoles', 'leakyAggregates'] as const;
const COUNTS = [...TIDY_COUNTS, ...CELL_COUNTS];
const PIECE_COLUMNS = 12;

export type TidyCounts = Record<(typeof TIDY_COUNTS)[number], number>;
export type CellCounts = Record<(typeof CELL_COUNTS)[number], number>;

/** A connected, oriented manifold: a range of the faces and the vertices of a tidy mesh. */
export interface Piece {
  firstFace: number;
  faces: number;
  firstVertex: number;
  vertices: number;
  boundaryEdges: number;
  /** How many of its faces were turned over. */
  reversedFaces: number;
  area: number;
  /** Meaningless if it has a boundary. */
  volume: number;
  low: Vector3;
  high: Vector3;
}

export interface TidyMesh {
  mesh: Mesh;
  /** Read on first use, because a soup that is yet to be stitched has a piece for each face. */
  readonly pieces: Piece[];
  boundaryEdges: number;
  reversedFaces: number;
  counts: TidyCounts & CellCounts;
}

/** A mesh that was copied into a kernel to be changed there. It is valid until the caller's scope ends. */
export class MeshDraft {
  private readonly calls: RepairExports;
  private readonly positions: Pointer;
  private readonly triangles: Pointer;

  constructor(
    private readonly kernel: Kernel,
    mesh: MeshInput,
  ) {
    this.calls = kernel.exports<RepairExports>();
    this.positions = kernel.floats(mesh.positions);
    this.triangles = kernel.ints(mesh.triangles);
  }

  /** The first corner whose vertex is missing, not finite or beyond `largest`; else −1, which the rest requires. */
  findBadCorner(largest: number): number {
    return this.calls.findBadCorner(this.positions, this.triangles, largest);
  }

  /** A number that changes with any change of the mesh, short of a chance in 2⁵³. */
  fingerprint(): number {
    return this.calls.hashMesh(this.positions, this.triangles);
  }

  /** The triangles, with one vertex for all corners at one position. */
  weld(): Uint32Array {
    this.calls.weldEqualVertices(this.positions, this.triangles);
    return this.kernel.readIndices(this.triangles);
  }

  /**
   * The mesh as oriented manifold pieces, closed ones facing outward. This uses the draft up. If it `isRaw`, a soup is
   * welded and spikes are pulled back; no other vertex moves.
   */
  tidy(isRaw: boolean): TidyMesh {
    const { kernel } = this;
    const counts = kernel.ints(COUNTS.length);
    const addresses = this.calls.tidyMesh(this.positions, this.triangles, isRaw, counts);
    const [positions, triangles, table] = [...kernel.readInts(addresses)] as Pointer[];
    const rows = kernel.readFloats(table);
    let pieces: Piece[] | undefined;
    return {
      mesh: { positions: kernel.readFloats(positions), triangles: kernel.readIndices(triangles) },
      get pieces() {
        return (pieces ??= readPieces(rows));
      },
      boundaryEdges: sumOfColumn(rows, 2),
      reversedFaces: sumOfColumn(rows, 3),
      counts: named(COUNTS, kernel.readInts(counts)),
    };
  }
}

/** `MeshDraft.tidy` without welding, for a mesh whose corners are known to be valid. */
export function tidyMesh(kernel: Kernel, mesh: Mesh): TidyMesh {
  return kernel.scoped(() => new MeshDraft(kernel, mesh).tidy(false));
}

/** 1 for the faces of some narrow handles of a connected, oriented manifold: see assembly/repair/narrow-handles.ts. */
export function markNarrowHandles(kernel: Kernel, mesh: Mesh, longestLoop: number, cutsWires: boolean): Uint8Array {
  return kernel.scoped(() => {
    const [positions, triangles] = [kernel.floats(mesh.positions), kernel.ints(mesh.triangles)];
    return kernel.readBytes(
      kernel.exports<RepairExports>().markNarrowHandles(positions, triangles, longestLoop, cutsWires),
    );
  });
}

function sumOfColumn(table: Float64Array, column: number): number {
  let sum = 0;
  for (let at = column; at < table.length; at += PIECE_COLUMNS) sum += table[at];
  return sum;
}

function readPieces(table: Float64Array): Piece[] {
  const pieces: Piece[] = [];
  for (let row = 0, firstFace = 0, firstVertex = 0; row < table.length; row += PIECE_COLUMNS) {
    const faces = table[row];
    const vertices = table[row + 1];
    pieces.push({
      firstFace,
      faces,
      firstVertex,
      vertices,
      boundaryEdges: table[row + 2],
      reversedFaces: table[row + 3],
      area: table[row + 4],
      volume: table[row + 5],
      low: [table[row + 6], table[row + 7], table[row + 8]],
      high: [table[row + 9], table[row + 10], table[row + 11]],
    });
    firstFace += faces;
    firstVertex += vertices;
  }
  return pieces;
}
