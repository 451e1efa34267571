// Finds two phases as peaks of the histogram. Voxels at edges are left out of it: they would fill its valleys.
import { type GreySample, MEDIAN_DEVIATION, quantile, rankOf } from './grey-sample.js';

/** The two phases on either side of the level. */
export interface Phases {
  dark: number;
  bright: number;
  /** The number of peaks. Where it is 1, the other phase is a tail of the histogram, or half of the one. */
  peaks: number;
  /** Where there are more than two, the value of each in rising order. */
  all?: number[];
  /** Whether one of them is under a hundredth of the voxels, or no peak. */
  isRare: boolean;
  /** From 0 to 1: the depth of the valley between them. */
  contrast: number;
  /** The standard deviation of the noise. */
  noise: number;
}

/** The share left out at either end, in turn: a few extreme voxels count only if there is no other second phase. */
const TRIMS = [1e-2, 1e-3, 1e-4, 0];
const BINS = 128;
/** A small image gets fewer, down to this many, so that their counts stand out from chance. */
const LEAST_BINS = 16;
/** With no more values than this, each is a phase. */
const FEW_VALUES = 4;
/** A voxel is off the edges if its neighbours are within this share of the range, or as near as is usual. */
const FLAT_SHARE = 0.1;
/** A peak stands over its valley by this many standard deviations of the counts, and by this share of its height. */
const LEAST_SIGNIFICANCE = 3;
const LEAST_PROMINENCE = 0.25;
/** Beside peaks that stand out by this share, lesser ones are the shading of a phase. */
const CLEAR_PROMINENCE = 0.6;
/** A peak's top is over this share of its height, and so over its valleys. */
const TOP_SHARE = 1 - LEAST_PROMINENCE;
/** A tail is a phase if it reaches this many times as far from the median as the other. */
const LEAST_SKEW = 2;
/** Its value is taken to lie this many times as far out. */
const TAIL_REACH = 1.25;

interface Histogram {
  counts: Float64Array;
  valueAt(bin: number): number;
}

/** The values, if there are few, or else the usual step between them: the unit of whole numbers, however scaled. */
function stepsOf(sorted: Float64Array): { few?: number[]; unit: number } {
  const room = new Float64Array(sorted.length);
  let count = 0;
  for (let at = 0; at < sorted.length; at++) if (at === 0 || sorted[at] > sorted[at - 1]) room[count++] = sorted[at];
  const distinct = room.subarray(0, count);
  if (distinct.length <= FEW_VALUES) return { few: [...distinct], unit: 0 };
  const middle = distinct.subarray(Math.max(0, (distinct.length >> 1) - BINS), (distinct.length >> 1) + BINS);
  const steps = middle.subarray(1).map((value, at) => value - middle[at]);
  return { unit: quantile(steps.sort(), 0.25) };
}

/** Each bin is a whole number of units wide, or the counts would form a comb. */
function histogramOf(
  { values, roughness, usualRoughness }: GreySample,
  low: number,
  high: number,
  unit: number,
): Histogram {
  const least = (high - low) / Math.min(BINS, Math.max(LEAST_BINS, Math.sqrt(values.length) / 2));
  const width = unit > Number.EPSILON * least ? unit * Math.ceil(least / unit) : least;
  const inner = Math.ceil((high - low) / width);
  const margin = 3 + (inner >> 2);
  const start = low - unit / 2 - margin * width;
  const flat = Math.max(usualRoughness, FLAT_SHARE * (high - low));
  let counts = new Float64Array(inner + 2 * margin);
  for (let at = 0; at < values.length; at++) {
    const bin = Math.floor((values[at] - start) / width);
    if (roughness[at] <= flat && bin >= 0 && bin < counts.length) counts[bin]++;
  }
  for (let pass = 0; pass < inner >> 5; pass++)
    counts = counts.map((count, bin, old) => (2 * count + (old[bin - 1] ?? 0) + (old[bin + 1] ?? 0)) / 4);
  return { counts, valueAt: (bin) => start + (bin + 0.5) * width };
}

/** The bins that stand out from the highest pass to a higher bin. `alike` neighbouring voxels count as one. */
function peaksOf(counts: Float64Array, alike: number, prominence: number): number[] {
  return [...counts.keys()].filter((bin) => {
    const height = counts[bin];
    const lowestOnWay = (step: number) => {
      let lowest = height;
      for (let at = bin + step; at >= 0 && at < counts.length; at += step) {
        if (counts[at] > height || (counts[at] === height && step < 0)) return lowest;
        lowest = Math.min(lowest, counts[at]);
      }
      return 0;
    };
    const pass = Math.max(lowestOnWay(-1), lowestOnWay(1));
    return height - pass > Math.max(prominence * height, LEAST_SIGNIFICANCE * Math.sqrt(alike * (height + pass)));
  });
}

/** Of the gaps between rising values, the one whose middle gives the greatest variance between classes (Otsu 1979). */
function bestGap(sorted: Float64Array, values: number[]): number {
  const [low, high] = [values[0], values[values.length - 1]];
  const clamped = (value: number) => Math.min(Math.max(value, low), high) - low;
  const total = sorted.reduce((sum, value) => sum + clamped(value), 0);
  let [best, most, count, sum] = [0, 0, 0, 0];
  for (let gap = 0; gap + 1 < values.length; gap++) {
    for (const end = rankOf(sorted, (values[gap] + values[gap + 1]) / 2); count < end; count++)
      sum += clamped(sorted[count]);
    const rest = sorted.length - count;
    const apart = (total - sum) / rest - sum / count;
    if (count * rest * apart * apart > most) [best, most] = [gap, count * rest * apart * apart];
  }
  return best;
}

/** The median of the values under a peak's top, which is finer than a bin and steadier than the highest. */
function middleOf(sorted: Float64Array, { counts, valueAt }: Histogram, peak: number): number {
  let [first, last] = [peak, peak];
  while (counts[first - 1] > TOP_SHARE * counts[peak]) first--;
  while (counts[last + 1] > TOP_SHARE * counts[peak]) last++;
  return sorted[(rankOf(sorted, valueAt(first - 1.5)) + rankOf(sorted, valueAt(last + 1.5)) - 1) >> 1];
}

/** The spread of the values beyond the outermost peaks, where no edge adds to it. Shading does. */
function outerSpread(sorted: Float64Array, low: number, high: number, unit: number): number {
  const under = sorted[rankOf(sorted, low + unit / 2) >> 1];
  const over = sorted[(rankOf(sorted, high - unit / 2) + sorted.length - 1) >> 1];
  return Math.max(low - under, over - high) / MEDIAN_DEVIATION;
}

/** Where the histogram has one peak: small blurred grains make a tail, and otherwise the values are only halved. */
function withoutValley({ sorted, noise }: GreySample): Phases {
  const middle = quantile(sorted, 0.5);
  const trim = TRIMS.slice(1).find((share) => quantile(sorted, share) < quantile(sorted, 1 - share)) ?? 0;
  const [low, high] = [quantile(sorted, trim), quantile(sorted, 1 - trim)];
  const [under, over] = [middle - low, high - middle];
  const [near, far] = [Math.min(under, over), Math.max(under, over)];
  if (far > LEAST_SKEW * near) {
    // Even the cores of such grains fall short of their phase.
    const [dark, bright] = over > under ? [middle, middle + TAIL_REACH * far] : [middle - TAIL_REACH * far, middle];
    return { dark, bright, peaks: 1, isRare: true, contrast: 0.5 * (1 - (LEAST_SKEW * near) / far), noise };
  }
  const steps = Array.from({ length: BINS + 1 }, (_, step) => low + ((high - low) * step) / BINS);
  const gap = bestGap(sorted, steps);
  return { dark: steps[gap], bright: steps[gap + 1], peaks: 1, isRare: true, contrast: 0, noise };
}

/** `alike` is the number of voxels that a filter has mixed. Nothing for a constant sample. */
export function findPhases(sample: GreySample, alike: number): Phases | undefined {
  const { sorted } = sample;
  const { few, unit } = stepsOf(sorted);
  if (few) {
    if (few.length < 2) return undefined;
    const [low, high] = [quantile(sorted, TRIMS[0]), quantile(sorted, 1 - TRIMS[0])];
    const common = low < high ? few.filter((value) => value >= low && value <= high) : few;
    const gap = bestGap(sorted, common);
    return {
      dark: common[gap],
      bright: common[gap + 1],
      peaks: common.length,
      ...(common.length > 2 && { all: common }),
      isRare: low === high,
      contrast: 1,
      noise: 0,
    };
  }
  for (const trim of TRIMS) {
    const [low, high] = [quantile(sorted, trim), quantile(sorted, 1 - trim)];
    if (low === high) continue;
    const histogram = histogramOf(sample, low, high, unit);
    const { counts } = histogram;
    const clear = peaksOf(counts, alike, CLEAR_PROMINENCE);
    const bins = clear.length > 1 ? clear : peaksOf(counts, alike, LEAST_PROMINENCE);
    if (bins.length < 2) continue;
    const peaks = bins.map((bin) => middleOf(sorted, histogram, bin));
    const gap = bestGap(sorted, peaks);
    const between = counts.subarray(bins[gap], bins[gap + 1] + 1);
    return {
      dark: peaks[gap],
      bright: peaks[gap + 1],
      peaks: peaks.length,
      ...(peaks.length > 2 && { all: peaks }),
      isRare: trim < TRIMS[0],
      contrast: 1 - Math.min(...between) / Math.min(between[0], between[between.length - 1]),
      noise: Math.min(sample.noise, outerSpread(sorted, peaks[0], peaks[peaks.length - 1], unit)),
    };
  }
  return withoutValley(sample);
}
