// From what PNG and TIFF store to one value for each pixel.
import type { Samples } from '../../core/geometry.js';

const WHITE = 255;

const isGrey = (colour: number) => colour === 0x010101 * (colour & 255);

/** Colours that are all grey as their levels, so that a grey picture saved as RGB keeps its labels. */
const greyIfPossible = (colours: Uint32Array): Samples => (colours.every(isGrey) ? new Uint8Array(colours) : colours);

/** One channel of interleaved samples. */
export const takeChannel = (samples: Samples, channels: number, channel: number): Samples =>
  channels === 1 ? samples : samples.slice(0, samples.length / channels).map((_, i) => samples[channels * i + channel]);

/** The first three of `channels` interleaved samples of `bits` bits, as 0xRRGGBB or as grey levels. */
export function fromColours(samples: Samples, channels: number, bits: number): Samples {
  const red = takeChannel(samples, channels, 0);
  if (red.every((value, i) => value === samples[channels * i + 1] && value === samples[channels * i + 2])) return red;
  const shift = bits > 8 && samples.some((value, i) => value > WHITE && i % channels < 3) ? bits - 8 : 0;
  return new Uint32Array(red.length).map((_, i) => {
    const at = channels * i;
    return ((samples[at] >>> shift) << 16) | ((samples[at + 1] >>> shift) << 8) | (samples[at + 2] >>> shift);
  });
}

/**
 * Palette indices as pixel values. Segmentation tools store labels as indices, with 0 black for the background, and
 * those are kept. Picture editors and optimisers order a palette at will, and then only the colours mean anything.
 */
export function fromPalette(indices: Samples, palette: Uint32Array): Samples {
  const present = new Uint8Array(palette.length);
  for (let i = 0; i < indices.length; i++) present[indices[i]] = 1;
  const used = palette.filter((_, index) => present[index]);
  const distinct = new Set(used).size === used.length;
  if (!distinct || (palette[0] === 0 && !used.every(isGrey))) return indices;
  return greyIfPossible(new Uint32Array(indices.length).map((_, i) => palette[indices[i]]));
}

/** `pixels` with the transparent ones as background. If all others are black, the shape is in the alpha alone. */
export function withTransparency(pixels: Samples, isOpaque: (pixel: number) => boolean): Samples {
  const opaque = new Uint8Array(pixels.length).map((_, i) => (isOpaque(i) ? WHITE : 0));
  if (!opaque.includes(0) || !opaque.includes(WHITE)) return pixels;
  const shown = pixels.map((value, i) => (opaque[i] ? value : 0));
  return shown.some((value) => value !== 0) ? shown : opaque;
}
