// From the pieces that were chosen to particles, or to a grid of their numbers.
import type { Volume } from '../../core/geometry.js';
import type { Particle, Source } from '../../core/source.js';
import { checkLimit } from '../../formats/basics/limits.js';
import { minus } from '../../mesh/vectors.js';
import { voxelsIn } from '../grains/grid.js';
import { everyRow } from '../segmentation/border.js';
import { blankLabels, numbersOf } from '../segmentation/label-map.js';
import { rescaled } from './affine.js';
import type { VoxelPiece } from './voxel-pieces.js';

/** A particle before it is cropped from its volume. */
export interface Cropping extends Omit<Particle, 'input' | 'cut'> {
  piece: VoxelPiece;
  crop(): Uint8Array;
}

/** A volume's size and geometry. */
export type Placed = Required<Omit<Volume, 'voxels'>>;

/** @throws RemeshError `too-large` if the grid cannot be held. */
export function labelMapOf({ size, transform }: Placed, found: Cropping[]): Source {
  checkLimit('voxels', voxelsIn(size), 'Its labels can be saved only as a whole grid; it can be meshed without that.');
  const numbers = numbersOf(found.map(({ name }) => name));
  const voxels = blankLabels(voxelsIn(size), numbers);
  found.forEach(({ piece, crop }, index) => {
    const mask = crop();
    let from = 0;
    everyRow(size, piece, (start, end) => {
      for (let at = start; at < end; at++) if (mask[from++]) voxels[at] = numbers[index];
      return true;
    });
  });
  const segments = found.map(({ name }, index) => ({ name: name || 'body', label: numbers[index], voxels }));
  return { kind: 'volume', volume: { size, voxels, transform }, segments };
}

export function cutOut({ size, transform }: Placed, { piece, crop, ...particle }: Cropping): Particle {
  const { low, high } = piece;
  return {
    ...particle,
    input: { size: minus(high, low), voxels: crop(), transform: rescaled(transform, [1, 1, 1], low) },
    cut: low.includes(0) || high.some((end, axis) => end === size[axis]),
  };
}
