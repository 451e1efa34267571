// Labels are read as the runs of their rows, so it is all one whether the grid holds each cell or only those runs.
import type { Samples, Vector3 } from '../../core/geometry.js';
import { endOfRun, type SliceRuns } from '../../core/runs.js';
import { minus, type Box } from '../../mesh/vectors.js';
import { voxelsIn, type Grid } from './grid.js';

/** A value that is not a number arrives as 0: float masks mark what is missing so. */
export type RunVisitor = (start: number, end: number, value: number) => void;

/** A grid whose cells are not held. */
interface RunGrid extends Omit<Grid, 'values'> {
  /** An array of a type that can hold its values. */
  like: Samples;
  forRuns(j: number, k: number, from: number, to: number, visit: RunVisitor): void;
}

export type LabelGrid = Grid | RunGrid;
/** For work that measures no length. */
export type Cells = Omit<Grid, 'spacing'> | Omit<RunGrid, 'spacing'>;

export const isHeld = (grid: LabelGrid): grid is Grid => 'values' in grid;

/** Visits the runs of row `j` of slice `k` in order, cut to the columns from `from` and before `to`. */
export function forRuns(grid: Cells, j: number, k: number, from: number, to: number, visit: RunVisitor): void {
  if (!('values' in grid)) return grid.forRuns(j, k, from, to, visit);
  const { size, values } = grid;
  const first = size[0] * (j + size[1] * k);
  for (let start = first + from, end = start; start < first + to; start = end) {
    const value = values[start] || 0;
    do end = endOfRun(values, end, first + to);
    while (end < first + to && (values[end] || 0) === value);
    visit(start - first, end - first, value);
  }
}

/** Visits the runs of `box` row by row, with their places in the box as if that were a grid of its own. */
export function forRunsIn(grid: Cells, { low, high }: Box, visit: RunVisitor): void {
  let shift = -low[0];
  const shifted: RunVisitor = (start, end, value) => visit(start + shift, end + shift, value);
  for (let k = low[2]; k < high[2]; k++) {
    for (let j = low[1]; j < high[1]; j++, shift += high[0] - low[0]) forRuns(grid, j, k, low[0], high[0], shifted);
  }
}

/** The value of the cell with this index, or NaN if there is none. */
export function valueAt(grid: Cells, index: number): number {
  if (index < 0 || index >= voxelsIn(grid.size)) return NaN;
  if ('values' in grid) return grid.values[index] || 0;
  const [nx, ny] = grid.size;
  const [i, row] = [index % nx, Math.floor(index / nx)];
  let found = NaN;
  grid.forRuns(row % ny, Math.floor(row / ny), i, i + 1, (_start, _end, value) => (found = value));
  return found;
}

export function gridOfRuns(size: Vector3, spacing: Vector3, slices: SliceRuns[]): LabelGrid {
  return {
    size,
    spacing,
    like: new Float64Array(0),
    forRuns(j, k, from, to, visit) {
      const { firsts, ends, values } = slices[k];
      let run = firsts[j];
      for (let last = firsts[j + 1] - 1; from > 0 && run < last;) {
        const middle = (run + last) >>> 1;
        if (ends[middle] <= from) run = middle + 1;
        else last = middle;
      }
      for (let start = from; start < to; start = ends[run++]) {
        const value = values[run] || 0;
        while (ends[run] < to && (values[run + 1] || 0) === value) run++;
        visit(start, Math.min(to, ends[run]), value);
      }
    },
  };
}

const viewOf = (grid: LabelGrid, size: Vector3, read: RunGrid['forRuns']): LabelGrid => ({
  size,
  spacing: grid.spacing,
  like: isHeld(grid) ? grid.values : grid.like,
  forRuns: read,
});

/** The cells of `box`, as a grid of their own. */
export const cropGrid = (grid: LabelGrid, { low, high }: Box): LabelGrid =>
  viewOf(grid, minus(high, low), (j, k, from, to, visit) =>
    forRuns(grid, low[1] + j, low[2] + k, low[0] + from, low[0] + to, (start, end, value) =>
      visit(start - low[0], end - low[0], value),
    ),
  );

/** The grid with `value` in every cell outside `box`. */
export const fillAround = (grid: LabelGrid, { low, high }: Box, value: number): LabelGrid =>
  viewOf(grid, grid.size, (j, k, from, to, visit) => {
    const [start, end] = [Math.max(from, low[0]), Math.min(to, high[0])];
    if (j < low[1] || j >= high[1] || k < low[2] || k >= high[2] || start >= end) return visit(from, to, value);
    if (from < start) visit(from, start, value);
    forRuns(grid, j, k, start, end, visit);
    if (end < to) visit(end, to, value);
  });

/** For work that needs every cell at once. */
export function heldWhole(grid: LabelGrid): Grid {
  if (isHeld(grid)) return grid;
  const { size, spacing, like } = grid;
  const values = new (like.constructor as new (length: number) => Samples)(voxelsIn(size));
  forRunsIn(grid, { low: [0, 0, 0], high: size }, (start, end, value) => values.fill(value, start, end));
  return { size, spacing, values };
}
