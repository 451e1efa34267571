// The voxels that were never measured.
import type { Grid } from './grid.js';

/** Padding takes at least this share of the grid, and leaves at least this share to the field of view. */
const LEAST_PADDING = 0.01;
const LEAST_VIEW = 0.15;
/** A field of view is convex. A value that has over this share of the voxels inside it is a phase. */
const MOST_INSIDE = 0.01;

/** 1 for each value that is not finite, if there is any. */
export function findNotFinite({ values }: Grid): Uint8Array | undefined {
  if (!(values instanceof Float32Array || values instanceof Float64Array)) return undefined;
  let missing: Uint8Array | undefined;
  for (let at = 0; at < values.length; at++)
    if (!Number.isFinite(values[at])) (missing ??= new Uint8Array(values.length))[at] = 1;
  return missing;
}

/**
 * What may be the padding around a field of view: the runs of a corner's value at the ends of rows. They are marked
 * in a copy of `missing`.
 */
export function findPadding(
  { size, values }: Grid,
  missing?: Uint8Array,
): { value: number; missing: Uint8Array } | undefined {
  const length = size.find((extent) => extent > 1) ?? 1;
  for (const value of new Set([values[0], values[values.length - 1]])) {
    const viewOfRow = (row: number) => {
      let [from, to] = [row, row + length];
      while (from < to && values[from] === value) from++;
      while (from < to && values[to - 1] === value) to--;
      return [from, to];
    };
    let [inView, inside] = [0, 0];
    for (let row = 0; row < values.length; row += length) {
      const [from, to] = viewOfRow(row);
      inView += to - from;
      for (let at = from; at < to; at++) if (values[at] === value) inside++;
    }
    const share = inView / values.length;
    if (share < LEAST_VIEW || share > 1 - LEAST_PADDING || inside > MOST_INSIDE * inView) continue;
    const marks = missing?.slice() ?? new Uint8Array(values.length);
    for (let row = 0; row < values.length; row += length) {
      const [from, to] = viewOfRow(row);
      marks.fill(1, row, from).fill(1, to, row + length);
    }
    return { value, missing: marks };
  }
  return undefined;
}
