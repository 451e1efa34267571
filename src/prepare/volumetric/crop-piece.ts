import { minus } from '../../mesh/vectors.js';
import type { Grid } from '../grains/grid.js';
import { forRunsIn, type LabelGrid } from '../grains/rows.js';
import type { VoxelPiece } from './voxel-pieces.js';

/** Marks a voxel of the label that is not yet known to be of the piece. */
const OF_LABEL = 2;

/** The piece's box, with 1 for each of its voxels. Other pieces of its label may reach into the box. */
export function cropPiece(grid: LabelGrid, piece: Omit<VoxelPiece, 'count' | 'border'>, isByCorners: boolean): Grid {
  const { size, spacing } = grid;
  const { low, high, label, seed } = piece;
  const [nx, ny, nz] = minus(high, low);
  const mask = new Uint8Array(nx * ny * nz);
  forRunsIn(grid, piece, (start, end, value) => value === label && mask.fill(OF_LABEL, start, end));

  const slack = isByCorners ? 1 : 0;
  /** The runs whose neighbours are still to be searched: start, end, j and k of each. */
  const pending: number[] = [];
  const takeRuns = (from: number, to: number, j: number, k: number) => {
    const row = nx * (j + ny * k);
    for (let i = Math.max(from, 0); i < Math.min(to, nx); i++) {
      if (mask[row + i] !== OF_LABEL) continue;
      let start = i;
      while (start > 0 && mask[row + start - 1] === OF_LABEL) start--;
      while (i < nx && mask[row + i] === OF_LABEL) i++;
      mask.fill(1, row + start, row + i);
      pending.push(start, i, j, k);
    }
  };
  const first = (seed % size[0]) - low[0];
  takeRuns(first, first + 1, (Math.floor(seed / size[0]) % size[1]) - low[1], 0);
  while (pending.length > 0) {
    const [start, end, j, k] = pending.splice(-4);
    for (let z = Math.max(k - 1, 0); z <= Math.min(k + 1, nz - 1); z++) {
      for (let y = Math.max(j - 1, 0); y <= Math.min(j + 1, ny - 1); y++) {
        if (isByCorners || (y === j) !== (z === k)) takeRuns(start - slack, end + slack, y, z);
      }
    }
  }
  for (let at = mask.indexOf(OF_LABEL); at >= 0; at = mask.indexOf(OF_LABEL, at)) {
    while (mask[at] === OF_LABEL) mask[at++] = 0;
  }
  return { size: [nx, ny, nz], values: mask, spacing };
}
