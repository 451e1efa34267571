import { longAxes } from './grid.js';
import type { Tile } from './tiles.js';

/** What is known of the grey values under one filter. */
export interface GreySample {
  values: Float64Array;
  /** Each value's greatest difference from a neighbour: it is large at edges and at spikes. */
  roughness: Float64Array;
  sorted: Float64Array;
  usualRoughness: number;
  /** The standard deviation of the noise, from voxels a little apart. Edges add to it where they are dense. */
  noise: number;
}

/** The median of |x| for a standard normal x. */
export const MEDIAN_DEVIATION = 0.6745;
/** Reconstruction and filtering make the noise of nearer voxels alike. */
const LEAST_LAG = 3;
/** Medians are taken of every so many values. */
const THINNING = 7;

export const quantile = (sorted: Float64Array, share: number): number =>
  sorted[Math.round(share * (sorted.length - 1))];

const median = (numbers: number[]): number => quantile(Float64Array.from(numbers).sort(), 0.5) ?? 0;

/** Visits the pairs of voxels that are `lag` apart along an axis. Either may be missing. */
export function forPairs({ size, values }: Tile, lag: number, visit: (first: number, second: number) => void): void {
  for (const axis of longAxes(size)) {
    const stride = [1, size[0], size[0] * size[1]][axis];
    const period = stride * size[axis];
    for (let start = 0; start < values.length; start += period)
      for (let at = start; at < start + period - lag * stride; at++) visit(at, at + lag * stride);
  }
}

/** `width` is that of the filter that the tiles have been through. */
export function describeTiles(tiles: Tile[], width: number): GreySample {
  const room = tiles.reduce((sum, tile) => sum + tile.values.length, 0);
  const [values, roughness] = [new Float64Array(room), new Float64Array(room)];
  const [someSteps, someRoughness]: number[][] = [[], []];
  let [count, pairs] = [0, 0];
  for (const tile of tiles) {
    const own = tile.values;
    const steepest = new Float64Array(own.length);
    forPairs(tile, 1, (a, b) => {
      const step = Math.abs(own[a] - own[b]);
      if (step > steepest[a]) steepest[a] = step;
      if (step > steepest[b]) steepest[b] = step;
    });
    forPairs(tile, LEAST_LAG + Math.round(2 * width), (a, b) => {
      if (pairs++ % THINNING === 0 && !Number.isNaN(own[a] - own[b])) someSteps.push(Math.abs(own[a] - own[b]));
    });
    for (let at = 0; at < own.length; at++) {
      if (Number.isNaN(own[at])) continue;
      if (count % THINNING === 0) someRoughness.push(steepest[at]);
      values[count] = own[at];
      roughness[count++] = steepest[at];
    }
  }
  return {
    values: values.subarray(0, count),
    roughness,
    sorted: values.slice(0, count).sort(),
    usualRoughness: median(someRoughness),
    noise: median(someSteps) / (MEDIAN_DEVIATION * Math.SQRT2),
  };
}

/** The number of sorted values under `level`. */
export function rankOf(sorted: Float64Array, level: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < level) low = middle + 1;
    else high = middle;
  }
  return low;
}
