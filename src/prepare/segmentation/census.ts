import type { Vector3 } from '../../core/geometry.js';
import type { Box } from '../../mesh/vectors.js';
import type { Grid } from '../grains/grid.js';

/** For each of `labels`, its cells in a box whose corners count cells. A cell that the box cuts counts in part. */
export function countLabels({ size, values }: Omit<Grid, 'spacing'>, labels: number[], box: Box): Map<number, number> {
  const counts = new Map(labels.map((label) => [label, 0]));
  const low = box.low.map((level) => Math.max(0, Math.floor(level))) as Vector3;
  const high = box.high.map((level, axis) => Math.min(size[axis], Math.ceil(level))) as Vector3;
  const inBox = (axis: number, from: number, to: number) =>
    Math.min(to, box.high[axis]) - Math.max(from, box.low[axis]);
  for (let k = low[2]; k < high[2]; k++) {
    for (let j = low[1]; j < high[1]; j++) {
      const row = size[0] * (j + size[1] * k);
      const weight = inBox(1, j, j + 1) * inBox(2, k, k + 1);
      for (let start = low[0], end = start; start < high[0]; start = end) {
        const value = values[row + start];
        do end++;
        while (end < high[0] && values[row + end] === value);
        const before = counts.get(value || 0);
        if (before !== undefined) counts.set(value || 0, before + weight * inBox(0, start, end));
      }
    }
  }
  return counts;
}
