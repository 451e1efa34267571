// From what PNG and TIFF store to one value for each pixel.
import type { Samples, Vector3 } from '../../core/geometry.js';
import type { Source } from '../../core/source.js';
import { samplesLike } from '../basics/samples.js';
import { toGridSource } from './grids.js';
import type { Calibration } from './resolution.js';

const WHITE = 255;

/** Pixels as stored. What they stand for is decided from all of them at once, so slices are joined in this form. */
export interface Picture extends Calibration {
  size: Vector3;
  /** Grey levels or palette indices, or red, green and blue in turn. */
  samples: Samples;
  channels: 1 | 3;
  /** Of a sample, if these run from black to white. */
  bits?: number;
  palette?: Uint32Array;
  whiteIsZero?: boolean;
  /** 0 for each transparent pixel. */
  opaque?: Uint8Array;
}

const isGrey = (colour: number) => colour === 0x010101 * (colour & 255);

/** Colours that are all grey as their levels, so that a grey picture saved as RGB keeps its labels. */
const greyIfPossible = (colours: Uint32Array): Samples => (colours.every(isGrey) ? new Uint8Array(colours) : colours);

/** The first `kept` of every `stored` samples. */
function takeChannels(samples: Samples, stored: number, kept: number): Samples {
  if (stored === kept) return samples;
  const taken = samplesLike(samples, (samples.length / stored) * kept);
  for (let from = 0, to = 0; to < taken.length; from += stored) {
    for (let channel = 0; channel < kept; channel++) taken[to++] = samples[from + channel];
  }
  return taken;
}

/** Pixels of `stored` samples without their alpha, and with one channel if they are all grey. */
export function colourChannels(samples: Samples, stored: number): Pick<Picture, 'samples' | 'channels'> {
  let channels: 1 | 3 = 1;
  for (let at = 0; stored >= 3 && channels === 1 && at < samples.length; at += stored) {
    if (samples[at] !== samples[at + 1] || samples[at] !== samples[at + 2]) channels = 3;
  }
  return { samples: takeChannels(samples, stored, channels), channels };
}

export const opacityOf = (pixels: number, isOpaque: (pixel: number) => boolean): Uint8Array =>
  new Uint8Array(pixels).map((_, i) => (isOpaque(i) ? WHITE : 0));

/** From the last of `stored` samples of `bits` bits. */
export const alphaOf = (samples: Samples, stored: number, bits: number): Uint8Array =>
  opacityOf(samples.length / stored, (i) => samples[stored * (i + 1) - 1] >= 2 ** (Math.min(bits, 32) - 1));

/** Red, green and blue of `bits` bits as 0xRRGGBB. */
function fromColours(samples: Samples, bits: number): Samples {
  const shift = bits > 8 && samples.some((value) => value > WHITE) ? bits - 8 : 0;
  const level = (at: number) => samples[at] >>> shift;
  return new Uint32Array(samples.length / 3).map(
    (_, i) => (level(3 * i) << 16) | (level(3 * i + 1) << 8) | level(3 * i + 2),
  );
}

/** 1 for each entry of a palette that some pixel has. */
export function usedEntries(indices: Samples, palette: Uint32Array): Uint8Array {
  const present = new Uint8Array(palette.length);
  for (let i = 0; i < indices.length; i++) present[indices[i]] = 1;
  return present;
}

/**
 * Palette indices as pixel values. Segmentation tools store labels as indices, with 0 black for the background, and
 * those are kept. Picture editors and optimisers order a palette at will, and then only the colours mean anything.
 */
function fromPalette(indices: Samples, palette: Uint32Array): Samples {
  const present = usedEntries(indices, palette);
  const used = palette.filter((_, index) => present[index]);
  const distinct = new Set(used).size === used.length;
  if (!distinct || (palette[0] === 0 && !used.every(isGrey))) return indices;
  return greyIfPossible(new Uint32Array(indices.length).map((_, i) => palette[indices[i]]));
}

/** A picture of one bit, or an image of two levels, as it is shown. Labels stay, since 0 is their background. */
function asDisplayed({ samples, bits, size }: Picture): Samples {
  if (bits !== 1 && size[2] > 1) return samples;
  const high = bits === 1 ? 1 : (samples.find((value) => value !== 0) ?? 0);
  return samples.every((value) => value === 0 || value === high) ? samples.map((value) => high - value) : samples;
}

/** `pixels` with the transparent ones as background. If all others are black, the shape is in the alpha alone. */
function withTransparency(pixels: Samples, opaque: Uint8Array): Samples {
  if (!opaque.includes(0) || !opaque.includes(WHITE)) return pixels;
  const shown = pixels.map((value, i) => (opaque[i] ? value : 0));
  return shown.some((value) => value !== 0) ? shown : opaque;
}

/** One value for each pixel. Of the picture's size, only whether it has several slices counts. */
export function valuesShown(picture: Picture): Samples {
  const { samples, channels, bits = 8, palette, whiteIsZero, opaque } = picture;
  let values = samples;
  if (channels === 3) values = fromColours(samples, bits);
  else if (palette) values = fromPalette(samples, palette);
  else if (whiteIsZero) values = asDisplayed(picture);
  return opaque ? withTransparency(values, opaque) : values;
}

/** The image or volume that a picture shows. */
export const fromPicture = (picture: Picture): Source =>
  toGridSource(picture.size, valuesShown(picture), picture.placement, picture.repairs);
