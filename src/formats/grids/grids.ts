import type { Samples, Vector3 } from '../../core/geometry.js';
import type { Repair } from '../../core/report.js';
import type { Source } from '../../core/source.js';
import { checkLimit } from '../basics/limits.js';
import { empty, malformed, unsupported } from '../basics/refusals.js';
import { placePixels, placeVoxels, type Placement } from './placement.js';
import { roundLabels } from './values.js';

export { alongAxes, type Placement } from './placement.js';

export const countOf = (size: number[]): number => size.reduce((count, length) => count * length, 1);

/**
 * Declared lengths as the size of a volume; that of an image ends in 1. Throws if they are none, or past a limit: with
 * `inSlices`, those for a volume that is never held whole.
 */
export function toGridSize(lengths: number[], inSlices = false): Vector3 {
  const listed = lengths.slice(0, 8).join(' × ');
  if (!lengths.every((length) => Number.isInteger(length) && length >= 0)) {
    throw malformed(`The header gives the size ${listed}, which is not made of whole numbers.`);
  }
  if (lengths.length < 2 || lengths.slice(3).some((length) => length > 1)) {
    throw unsupported(
      `The data has the size ${listed || 1}, which is neither an image nor a volume.`,
      'Save one channel, layer or time step, with one value for each voxel.',
    );
  }
  if (lengths.includes(0)) throw empty('voxels');
  const size: Vector3 = [lengths[0], lengths[1], lengths[2] ?? 1];
  if (inSlices || size[2] === 1) checkLimit('pixels', size[0] * size[1]);
  if (inSlices) checkLimit('slices', size[2]);
  else checkLimit('voxels', countOf(size));
  return size;
}

function factsOf(earlier: Repair[], { unit, repairs: guesses = [] }: { unit?: string; repairs?: Repair[] } = {}) {
  const repairs = [...earlier, ...guesses];
  return { ...(unit && { unit }), ...(repairs.length > 0 && { repairs }) };
}

/** All of a volume but its voxels, and all of its source but the volume. Throws as `toGridSource` does. */
export function placeVolume(size: Vector3, placement: Placement | undefined, earlier: Repair[]) {
  const placed = placement && placeVoxels(placement);
  return {
    placed: { size, ...(placed && { transform: placed.transform }) },
    facts: { ...(placement?.space && { space: placement.space }), ...factsOf(earlier, placed) },
  };
}

/**
 * A volume, or an image if it has one slice, in the unit of x and with its labels whole. `earlier` are the reader's own
 * repairs. Throws `invalid-input` if `placement` gives the voxels no extent.
 */
export function toGridSource(size: Vector3, stored: Samples, placement?: Placement, earlier: Repair[] = []): Source {
  const { samples, repairs: rounded } = roundLabels(stored);
  const repairs = [...earlier, ...rounded];
  if (size[2] === 1) {
    // An image keeps its own frame, so the file's space says nothing about it.
    const placed = placement && placePixels(placement);
    const spacing = placed?.spacing;
    return {
      kind: 'image',
      image: { size: [size[0], size[1]], pixels: samples, ...(spacing && { spacing }) },
      ...factsOf(repairs, placed),
    };
  }
  const { placed, facts } = placeVolume(size, placement, repairs);
  return { kind: 'volume', volume: { ...placed, voxels: samples }, ...facts };
}
