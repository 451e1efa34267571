// A volume as the runs of equal values in its rows. Their number follows the particles' surfaces, and not the grid.
import type { Coordinates, Samples, Volume } from './geometry.js';
import type { Source } from './source.js';

/** Where the runs of some rows lie. They cover each row, background included. */
export interface RunPlaces {
  /** The index of each row's first run, and then that of the run after the last. */
  firsts: Uint32Array;
  /** The column after each run's last. */
  ends: Uint16Array | Uint32Array;
}

export interface SliceRuns extends RunPlaces {
  values: Samples;
}

/** A volume that was read slice by slice. If there is a threshold, it is already the mask at that threshold. */
export interface RunSource extends Coordinates, Pick<Source, 'repairs'> {
  kind: 'volume';
  volume: Omit<Volume, 'voxels'> & { slices: SliceRuns[] };
  segments?: undefined;
}

/** The end of the run that starts at `at`. This loop sees every voxel, so it has the least that it needs. */
export function endOfRun(values: Samples, at: number, end: number): number {
  const value = values[at++];
  // Not a number differs even from itself.
  if (value !== value) while (at < end && values[at] !== values[at]) at++;
  else while (at < end && values[at] === value) at++;
  return at;
}

/** 1 for each value from `threshold` up, or with `invert` below it. Not a number is neither. */
export function maskAt(values: Samples, threshold: number, invert = false): Uint8Array {
  const mask = new Uint8Array(values.length);
  if (invert) for (let at = 0; at < mask.length; at++) mask[at] = +(values[at] < threshold);
  else for (let at = 0; at < mask.length; at++) mask[at] = +(values[at] >= threshold);
  return mask;
}
