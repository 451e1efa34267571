import { mark, release } from '../memory/arena';
import { Floats, Ints } from '../memory/arrays';

/** More than a matrix takes beside its entries and starts. */
const OVERHEAD_BYTES: usize = 256;

/** Compressed sparse rows: row i holds the entries from `starts[i]` up to `starts[i + 1]`. */
@unmanaged
export class SparseMatrix {
  readonly starts: Ints;
  readonly columns: Ints;
  readonly values: Floats;

  /** The entries are left to the caller to fill. */
  constructor(
    readonly rows: i32,
    readonly width: i32,
    entries: i32,
  ) {
    this.starts = Ints.zeros(rows + 1);
    this.columns = Ints.blank(entries);
    this.values = Floats.blank(entries);
  }

  get entries(): i32 {
    return this.starts[this.rows];
  }

  /** Σ value · x[column] over the entries from `first` up to `end`. */
  @inline gather(first: i32, end: i32, x: Floats): f64 {
    const columns = this.columns;
    const values = this.values;
    let total: f64 = 0;
    for (let k = first; k < end; k++) total += values[k] * x[columns[k]];
    return total;
  }

  /** y = A·x */
  multiply(x: Floats, y: Floats): void {
    const starts = this.starts;
    for (let i = 0, rows = this.rows; i < rows; i++) y[i] = this.gather(starts[i], starts[i + 1], x);
  }

  /** y += A·x */
  multiplyAdd(x: Floats, y: Floats): void {
    const starts = this.starts;
    for (let i = 0, rows = this.rows; i < rows; i++) y[i] += this.gather(starts[i], starts[i + 1], x);
  }

  /** The place of an entry, which must exist. */
  @inline find(row: i32, column: i32): i32 {
    let k = this.starts[row];
    while (this.columns[k] != column) k++;
    return k;
  }

  /** Writes the transpose, with rising columns in each row, into `result`, which is new and has room for it. */
  transposeInto(result: SparseMatrix): SparseMatrix {
    const starts = result.starts;
    for (let k = 0, entries = this.entries; k < entries; k++) starts[this.columns[k]] += 1;
    for (let i = 0; i < result.rows; i++) starts[i + 1] += starts[i];
    for (let row = this.rows - 1; row >= 0; row--) {
      for (let k = this.starts[row], end = this.starts[row + 1]; k < end; k++) {
        const place = starts[this.columns[k]] - 1;
        starts[this.columns[k]] = place;
        result.columns[place] = row;
        result.values[place] = this.values[k];
      }
    }
    return result;
  }

  transposed(): SparseMatrix {
    return this.transposeInto(new SparseMatrix(this.width, this.rows, this.entries));
  }

  /** The place of each row's diagonal entry. */
  diagonalPlaces(): Ints {
    const places = Ints.blank(this.rows);
    for (let i = 0; i < this.rows; i++) places[i] = this.find(i, i);
    return places;
  }
}

/** Frees all that was allocated since `scope` but `matrix`, which must be the last of it, and moves that down. */
export function lowered(scope: usize, matrix: SparseMatrix): SparseMatrix {
  const entries = matrix.entries;
  const bytes = <usize>(12 * entries + 4 * matrix.rows) + OVERHEAD_BYTES;
  // The new matrix must end below the old, or its making would overwrite that.
  if (changetype<usize>(matrix) - scope < bytes) return matrix;
  release(scope);
  const moved = new SparseMatrix(matrix.rows, matrix.width, entries);
  moved.starts.copyFrom(matrix.starts, matrix.rows + 1);
  moved.columns.copyFrom(matrix.columns, entries);
  moved.values.copyFrom(matrix.values, entries);
  return moved;
}

function countProductRow(left: SparseMatrix, right: SparseMatrix, row: i32, seenIn: Ints): i32 {
  let count = 0;
  for (let k = left.starts[row], end = left.starts[row + 1]; k < end; k++) {
    const middle = left.columns[k];
    for (let l = right.starts[middle], stop = right.starts[middle + 1]; l < stop; l++) {
      count += <i32>(seenIn[right.columns[l]] != row);
      seenIn[right.columns[l]] = row;
    }
  }
  return count;
}

function fillProductRow(left: SparseMatrix, right: SparseMatrix, row: i32, places: Ints, result: SparseMatrix): void {
  const first = result.starts[row];
  let next = first;
  for (let k = left.starts[row], end = left.starts[row + 1]; k < end; k++) {
    const middle = left.columns[k];
    const factor = left.values[k];
    for (let l = right.starts[middle], stop = right.starts[middle + 1]; l < stop; l++) {
      const column = right.columns[l];
      if (places[column] >= first) {
        result.values[places[column]] += factor * right.values[l];
      } else {
        places[column] = next;
        result.columns[next] = column;
        result.values[next++] = factor * right.values[l];
      }
    }
  }
  result.starts[row + 1] = next;
}

/** left · right, by Gustavson's method. A row's columns are in no order. */
export function product(left: SparseMatrix, right: SparseMatrix): SparseMatrix {
  let scope = mark();
  const seenIn = Ints.filled(right.width, -1);
  let entries = 0;
  for (let row = 0; row < left.rows; row++) entries += countProductRow(left, right, row, seenIn);
  release(scope);

  const result = new SparseMatrix(left.rows, right.width, entries);
  scope = mark();
  const places = Ints.filled(right.width, -1);
  for (let row = 0; row < left.rows; row++) fillProductRow(left, right, row, places, result);
  release(scope);
  return result;
}
