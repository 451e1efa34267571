// Slices that are stored in different ways, as optimisers leave them, brought to one way and joined.
import type { Samples } from '../../core/geometry.js';
import { weighed } from '../../core/repairs.js';
import { counted } from '../../mesh/wording.js';
import { checkLimit } from '../basics/limits.js';
import { samplesLike } from '../basics/samples.js';
import { countOf } from './grids.js';
import { colourChannels, opacityOf, usedEntries, type Picture } from './pixels.js';
import { joinSamples, rescale } from './values.js';

const whiteOf = (bits: number) => 2 ** bits - 1;

/** The one palette of all slices, if each index that they use has the same colour throughout. */
function sharedPalette(slices: Picture[]): Uint32Array | undefined {
  const colours = new Map<number, number>();
  let longest: Uint32Array = new Uint32Array(0);
  for (const { samples, palette } of slices) {
    if (!palette) return undefined;
    if (palette.length > longest.length) longest = palette;
    for (const [index, used] of usedEntries(samples, palette).entries()) {
      if (!used) continue;
      if ((colours.get(index) ?? palette[index]) !== palette[index]) return undefined;
      colours.set(index, palette[index]);
    }
  }
  return longest.map((colour, index) => colours.get(index) ?? colour);
}

function withoutPalette({ palette, ...slice }: Picture): Picture {
  if (!palette) return slice;
  const levels = new Uint8Array(3 * slice.samples.length).map(
    (_, at) => palette[slice.samples[Math.floor(at / 3)]] >> (16 - 8 * (at % 3)),
  );
  return { ...slice, ...colourChannels(levels, 3), bits: 8 };
}

function withBlackAsZero({ whiteIsZero, ...slice }: Picture): Picture {
  const { samples, bits } = slice;
  return whiteIsZero && bits ? { ...slice, samples: samples.map((level) => whiteOf(bits) - level) } : slice;
}

/**
 * White is 1 in a slice of one bit and 255 in one of eight. If the deepest slices hold white, the others are
 * brought to their scale. If not, the values are labels, which mean the same at any depth.
 */
function atOneDepth(slices: Picture[]) {
  const bits = slices.reduce((most, slice) => Math.max(most, slice.bits ?? 0), 0);
  const scaleOf = (slice: Picture) => whiteOf(bits) / whiteOf(slice.bits ?? bits);
  const shallow = slices.filter((slice) => scaleOf(slice) > 1 && slice.samples.some((level) => level !== 0));
  const holdsWhite = (slice: Picture) => slice.bits === bits && slice.samples.includes(whiteOf(bits));
  const scaled = new Set(shallow.length > 0 && slices.some(holdsWhite) ? shallow : []);
  const message = `Scaled the levels of ${counted(scaled.size, 'slice')} with fewer bits, so that white is ${whiteOf(bits)} in all.`;
  return {
    bits,
    levels: slices.map((slice) => (scaled.has(slice) ? rescale(slice.samples, scaleOf(slice), 0) : slice.samples)),
    repairs: weighed('scaled-slices', scaled.size, scaled.size / slices.length, message),
  };
}

const asColours = (grey: Samples) => samplesLike(grey, 3 * grey.length).map((_, at) => grey[Math.floor(at / 3)]);

/** Slices of one width and height as one picture, without their calibration. Throws `too-large`. */
export function joinPictures(stored: Picture[]): Picture {
  const [width, height] = stored[0].size;
  const size: Picture['size'] = [width, height, stored.reduce((depth, slice) => depth + slice.size[2], 0)];
  const opaque = stored.some((slice) => slice.opaque)
    ? (joinSamples(stored.map((slice) => slice.opaque ?? opacityOf(countOf(slice.size), () => true))) as Uint8Array)
    : undefined;
  const palette = sharedPalette(stored);
  if (palette)
    return { size, samples: joinSamples(stored.map(({ samples }) => samples)), channels: 1, palette, opaque };

  const whiteIsZero = stored.every((slice) => slice.whiteIsZero && slice.bits === stored[0].bits);
  const slices = whiteIsZero ? stored : stored.map(withoutPalette).map(withBlackAsZero);
  const channels = slices.some((slice) => slice.channels === 3) ? 3 : 1;
  checkLimit('bytes', channels * countOf(size));
  const { bits, levels, repairs } = atOneDepth(slices);
  const samples = joinSamples(levels.map((part, z) => (slices[z].channels < channels ? asColours(part) : part)));
  return { size, samples, channels, bits, whiteIsZero, opaque, repairs };
}
