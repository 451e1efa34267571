// Finds the connected pieces of a volume in one pass over its runs of equal voxels. Only two slices of runs are kept,
// so memory follows the number of pieces and not the volume's size.
import { RemeshError } from '../../core/errors.js';
import type { Vector3 } from '../../core/geometry.js';
import type { Box } from '../../mesh/vectors.js';
import { forRuns, type Cells } from '../grains/rows.js';

/** Beyond this the volume is noise, and the pieces' records would take gigabytes. */
const MOST_FRAGMENTS = 4_000_000;
const NONE = -1;

/** Connected voxels of one label. `high` is one past the last of them. */
export interface VoxelPiece extends Box {
  label: number;
  count: number;
  /** The index of its first voxel. */
  seed: number;
  /** The share of the grid's border that it holds. */
  border: number;
}

/** The runs of a row that are not background. */
class Row {
  length = 0;
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly labels: number[] = [];
  readonly fragments: number[] = [];

  read(grid: Cells, j: number, k: number, background: number): void {
    let runs = 0;
    forRuns(grid, j, k, 0, grid.size[0], (start, end, label) => {
      if (runs > 0 && this.labels[runs - 1] === label && this.ends[runs - 1] === start) this.ends[runs - 1] = end;
      else if (label !== background) {
        this.starts[runs] = start;
        this.ends[runs] = end;
        this.labels[runs] = label;
        this.fragments[runs++] = NONE;
      }
    });
    this.length = runs;
  }
}

/** Union–find that grows. A set is named by its lowest member. */
class Joins {
  readonly parents: number[] = [];

  find(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) {
      parents[member] = parents[parents[member]];
      member = parents[member];
    }
    return member;
  }

  join(a: number, b: number): void {
    if (a === b) return;
    const first = this.find(a);
    const second = this.find(b);
    this.parents[Math.max(first, second)] = Math.min(first, second);
  }
}

/** The fragments of a volume, which later rows join into pieces: by faces, and by edges and corners too. */
export class VoxelPieces {
  private readonly fragments: VoxelPiece[] = [];
  private readonly byFaces = new Joins();
  private readonly byCorners = new Joins();
  private readonly size: Vector3;
  /** In sides of voxels. An image has none across z. */
  private readonly borderArea: number;

  /** @throws RemeshError `too-large` for millions of pieces. */
  constructor(grid: Cells, background: number) {
    const [nx, ny, nz] = (this.size = grid.size);
    this.borderArea = 2 * (nx * nz + ny * nz + (nz > 1 ? nx * ny : 0));
    let [slice, below] = [0, 1].map(() => Array.from({ length: ny }, () => new Row()));
    for (let k = 0; k < nz; k++, [slice, below] = [below, slice]) {
      for (let j = 0; j < ny; j++) {
        const row = slice[j];
        row.read(grid, j, k, background);
        if (row.length === 0) continue;
        const before = j > 0 ? slice[j - 1] : undefined;
        this.link(row, below[j], true);
        this.link(row, before, true);
        this.record(row, j, k, nx * (j + ny * k));
        this.link(row, below[j], false);
        this.link(row, before, false);
        if (j > 0) this.link(row, below[j - 1], false);
        if (j + 1 < ny) this.link(row, below[j + 1], false);
      }
    }
  }

  labels(): number[] {
    return [...new Set(this.fragments.map(({ label }) => label))].sort((a, b) => a - b);
  }

  /** The pieces in the order of their first voxels. This uses the fragments up. */
  merge(isByCorners: boolean): VoxelPiece[] {
    const joins = isByCorners ? this.byCorners : this.byFaces;
    return this.fragments.filter((fragment, index) => {
      const piece = this.fragments[joins.find(index)];
      if (piece === fragment) return true;
      piece.count += fragment.count;
      piece.border += fragment.border;
      for (let axis = 0; axis < 3; axis++) {
        piece.low[axis] = Math.min(piece.low[axis], fragment.low[axis]);
        piece.high[axis] = Math.max(piece.high[axis], fragment.high[axis]);
      }
      return false;
    });
  }

  /** Joins the runs of `row` to those of an earlier row that they overlap or, unless `isByFaces`, nearly overlap. */
  private link(row: Row, earlier: Row | undefined, isByFaces: boolean): void {
    if (!earlier) return;
    const slack = isByFaces ? 0 : 1;
    for (let run = 0, first = 0; run < row.length; run++) {
      while (first < earlier.length && earlier.ends[first] + slack <= row.starts[run]) first++;
      for (let other = first; other < earlier.length && earlier.starts[other] < row.ends[run] + slack; other++) {
        if (earlier.labels[other] !== row.labels[run]) continue;
        if (row.fragments[run] === NONE) row.fragments[run] = earlier.fragments[other];
        (isByFaces ? this.byFaces : this.byCorners).join(row.fragments[run], earlier.fragments[other]);
      }
    }
  }

  private record(row: Row, j: number, k: number, first: number): void {
    const [nx, ny, nz] = this.size;
    const sides = +(j === 0) + +(j === ny - 1) + (nz > 1 ? +(k === 0) + +(k === nz - 1) : 0);
    for (let run = 0; run < row.length; run++) {
      const start = row.starts[run];
      if (row.fragments[run] === NONE) row.fragments[run] = this.add(row.labels[run], [start, j, k], first + start);
      const fragment = this.fragments[row.fragments[run]];
      const { low, high } = fragment;
      fragment.count += row.ends[run] - start;
      fragment.border += (sides * (row.ends[run] - start) + +(start === 0) + +(row.ends[run] === nx)) / this.borderArea;
      low[0] = Math.min(low[0], start);
      low[1] = Math.min(low[1], j);
      high[0] = Math.max(high[0], row.ends[run]);
      high[1] = Math.max(high[1], j + 1);
      high[2] = k + 1;
    }
  }

  private add(label: number, low: Vector3, seed: number): number {
    const index = this.fragments.push({ label, count: 0, border: 0, seed, low, high: [0, 0, 0] }) - 1;
    if (index >= MOST_FRAGMENTS) {
      const remedy = 'Filter out its noise, choose another threshold, or crop it.';
      throw new RemeshError('too-large', 'The data falls into millions of fragments, past the limit.', remedy);
    }
    this.byFaces.parents.push(index);
    this.byCorners.parents.push(index);
    return index;
  }
}

/** The pieces that are joined by the faces of their voxels. With a `background` of NaN, every value has some. */
export const findPieces = (grid: Cells, background: number): VoxelPiece[] =>
  new VoxelPieces(grid, background).merge(false);
