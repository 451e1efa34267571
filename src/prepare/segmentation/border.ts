// What lies on the border of an image or a volume, or of a box in it.
import type { Vector3 } from '../../core/geometry.js';
import type { Box } from '../../mesh/vectors.js';
import type { Grid } from '../grains/grid.js';
import { forRunsIn, valueAt, type Cells } from '../grains/rows.js';

/** An image has no sides across z. */
export const axesOf = ({ size }: Pick<Grid, 'size'>): number[] => (size[2] === 1 ? [0, 1] : [0, 1, 2]);

export const wholeBox = ({ size }: Pick<Grid, 'size'>): Box => ({ low: [0, 0, 0], high: [...size] });

/** Calls `visit` with the first cell and the end of each row of `box`, for as long as it returns true. */
export function everyRow(size: Vector3, { low, high }: Box, visit: (start: number, end: number) => boolean): boolean {
  for (let k = low[2]; k < high[2]; k++) {
    for (let j = low[1]; j < high[1]; j++) {
      const row = size[0] * (j + size[1] * k);
      if (!visit(row + low[0], row + high[0])) return false;
    }
  }
  return true;
}

/** The outermost layer of `box` on one side: 0 and 1 are the low and the high side along x, 2 and 3 along y. */
export function sideOf({ low, high }: Box, side: number): Box {
  const axis = side >> 1;
  const at = side % 2 ? high[axis] - 1 : low[axis];
  return { low: low.with(axis, at) as Vector3, high: high.with(axis, at + 1) as Vector3 };
}

export const sidesOf = (grid: Pick<Grid, 'size'>): number[] => axesOf(grid).flatMap((axis) => [2 * axis, 2 * axis + 1]);

/** For each value on the border: the share of the border that it holds, and whether it reaches every side. */
export function surveyBorder(grid: Cells): Map<number, { share: number; isOnAllSides: boolean }> {
  const sides = sidesOf(grid);
  const seen = new Map<number, { cells: number; sides: Set<number> }>();
  let total = 0;
  for (const side of sides) {
    forRunsIn(grid, sideOf(wholeBox(grid), side), (start, end, value) => {
      let entry = seen.get(value);
      if (!entry) seen.set(value, (entry = { cells: 0, sides: new Set() }));
      entry.cells += end - start;
      entry.sides.add(side);
      total += end - start;
    });
  }
  return new Map(
    Array.from(seen, ([value, entry]) => [
      value,
      { share: entry.cells / total, isOnAllSides: entry.sides.size === sides.length },
    ]),
  );
}

export function cornerValues(grid: Cells): number[] {
  const [nx, ny, nz] = grid.size;
  return [0, nz - 1].flatMap((k) =>
    [0, ny - 1].flatMap((j) => [0, nx - 1].map((i) => valueAt(grid, i + nx * (j + ny * k)))),
  );
}
