import type { Vector3 } from '../../core/geometry.js';
import type { Box } from '../../mesh/vectors.js';
import { forRuns, type Cells } from '../grains/rows.js';

/** For each of `labels`, its cells in a box whose corners count cells. A cell that the box cuts counts in part. */
export function countLabels(grid: Cells, labels: number[], box: Box): Map<number, number> {
  const counts = new Map(labels.map((label) => [label, 0]));
  const low = box.low.map((level) => Math.max(0, Math.floor(level))) as Vector3;
  const high = box.high.map((level, axis) => Math.min(grid.size[axis], Math.ceil(level))) as Vector3;
  const inBox = (axis: number, from: number, to: number) =>
    Math.min(to, box.high[axis]) - Math.max(from, box.low[axis]);
  for (let k = low[2]; k < high[2]; k++) {
    for (let j = low[1]; j < high[1]; j++) {
      const weight = inBox(1, j, j + 1) * inBox(2, k, k + 1);
      forRuns(grid, j, k, low[0], high[0], (start, end, value) => {
        const before = counts.get(value);
        if (before !== undefined) counts.set(value, before + weight * inBox(0, start, end));
      });
    }
  }
  return counts;
}
