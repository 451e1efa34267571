// From a slab's pixels to its runs.
import type { Samples } from '../../core/geometry.js';
import { endOfRun, maskAt, type RunPlaces } from '../../core/runs.js';
import { GrowingList } from '../basics/bytes.js';
import { samplesLike } from '../basics/samples.js';
import type { Picture } from '../grids/pixels.js';
import { isFloat, rangeOf, surveyRounding, type Rounding } from '../grids/values.js';
import type { Slab } from './types.js';

export interface Level {
  threshold: number;
  invert?: boolean;
}

/**
 * A slab with one pixel for each of its runs. What stored pixels stand for depends on which of them occur, but not on
 * where or how often, so that can be decided from these alone.
 */
export interface PackedSlab extends Slab {
  runs: RunPlaces;
  /** Absent if its values are plainly no labels. */
  rounding?: Rounding;
  /** Its samples are 1 where it is solid, plus 2 where it would be if its values were rounded. */
  isMask: boolean;
}

/** Whether its samples are its values, whatever other slices of its kind hold. */
export const isPlain = ({ channels, palette, whiteIsZero, opaque }: Picture): boolean =>
  channels === 1 && !palette && !whiteIsZero && !opaque;

/** The first pixel of each run. */
function findRuns({ size: [width, height, depth], samples, channels, opaque }: Picture) {
  const isLikeFirst = (first: number, at: number) => {
    for (let channel = 0; channel < channels; channel++) {
      if (samples[channels * first + channel] !== samples[channels * at + channel]) return false;
    }
    return opaque?.[first] === opaque?.[at];
  };
  const endOfPixels = (first: number, end: number) => {
    let at = first + 1;
    while (at < end && isLikeFirst(first, at)) at++;
    return at;
  };
  const isSingle = channels === 1 && !opaque;
  const firsts = new Uint32Array(height * depth + 1);
  const starts = new GrowingList(Uint32Array, 2 * firsts.length);
  for (let row = 0, at = 0; row < height * depth; firsts[++row] = starts.length) {
    for (const end = at + width; at < end; at = isSingle ? endOfRun(samples, at, end) : endOfPixels(at, end)) {
      starts.push(at);
    }
  }
  return { firsts, starts: starts.values.subarray(0, starts.length) };
}

function picked(samples: Samples, channels: number, pixels: Uint32Array): Samples {
  const result = samplesLike(samples, channels * pixels.length);
  for (let at = 0, to = 0; at < pixels.length; at++) {
    for (let channel = 0; channel < channels; channel++) result[to++] = samples[channels * pixels[at] + channel];
  }
  return result;
}

function packPixels(slab: Slab): Slab & { runs: RunPlaces } {
  const { size, samples, channels, opaque } = slab;
  const { firsts, starts } = findRuns(slab);
  const ends = new (size[0] < 2 ** 16 ? Uint16Array : Uint32Array)(starts.length);
  for (let row = 0; row + 1 < firsts.length; row++) {
    const last = firsts[row + 1] - 1;
    for (let run = firsts[row]; run < last; run++) ends[run] = starts[run + 1] - row * size[0];
    ends[last] = size[0];
  }
  return {
    ...slab,
    samples: picked(samples, channels, starts),
    opaque: opaque && (picked(opaque, 1, starts) as Uint8Array),
    runs: { firsts, ends },
  };
}

/** Grey levels have no runs to speak of, so a `level` is applied at once wherever that is sure to be right. */
export function packSlab(slab: Slab, slack = 0, level?: Level): PackedSlab {
  const { samples } = slab;
  const errors = isFloat(samples) ? surveyRounding(samples, slack) : { count: 0, largestError: 0, labelIsOff: false };
  if (!level || !isPlain(slab)) {
    const packed = packPixels(slab);
    return { ...packed, rounding: errors && { ...errors, range: rangeOf(packed.samples) }, isMask: false };
  }
  const mask = maskAt(samples, level.threshold, level.invert);
  const rounded = errors?.count ? maskAt(samples.map(Math.round), level.threshold, level.invert) : mask;
  for (let at = 0; at < mask.length; at++) mask[at] += 2 * rounded[at];
  const rounding = errors && { ...errors, range: rangeOf(samples) };
  return { ...packPixels({ ...slab, samples: mask }), rounding, isMask: true };
}
