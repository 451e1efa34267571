// The voids inside a particle's voxels, as particles of their own.
import { minus, plus } from '../../mesh/vectors.js';
import { keptCavities, poreName } from '../body.js';
import { forRunsIn } from '../grains/rows.js';
import { everyRow } from '../segmentation/border.js';
import type { Segmentation } from '../segmentation/segment.js';
import { cropPiece } from './crop-piece.js';
import type { Cropping } from './cropping.js';
import { LEAST_VOXELS } from './volume-rules.js';
import { VoxelPieces } from './voxel-pieces.js';

/** A particle with its voids filled, and each of them after it. A void that another particle fills is no pore. */
export function withPores(host: Cropping, { grid, background }: Segmentation): Cropping[] {
  const size = minus(host.piece.high, host.piece.low);
  const mask = { size, values: host.crop(), spacing: grid.spacing };
  const voids = new VoxelPieces(mask, 1)
    .merge(false)
    .filter(({ count, low, high }) => count >= LEAST_VOXELS && size.every((n, axis) => low[axis] > 0 && high[axis] < n))
    .map((piece) => {
      const placed = { ...piece, low: plus(piece.low, host.piece.low), high: plus(piece.high, host.piece.low) };
      const cells = cropPiece(mask, piece, false).values as Uint8Array;
      let isPore = false;
      forRunsIn(grid, placed, (start, end, value) => {
        isPore ||= value === (background || 0) && cells.subarray(start, end).includes(1);
      });
      return { piece, placed, cells, isPore };
    });
  if (voids.length === 0) return [host];

  const crop = () => {
    const filled = host.crop();
    for (const { piece, cells } of voids) {
      let from = 0;
      everyRow(size, piece, (start, end) => {
        for (let at = start; at < end; at++) filled[at] |= cells[from++];
        return true;
      });
    }
    return filled;
  };
  const pores = voids.filter(({ isPore }) => isPore);
  return [
    { ...host, crop, repairs: [...host.repairs, ...keptCavities(voids.length)] },
    ...pores.map(({ placed, cells }, index) => ({
      name: poreName(host.name, index),
      repairs: [],
      within: host.name,
      pore: true,
      piece: placed,
      crop: () => cells.slice(),
    })),
  ];
}
