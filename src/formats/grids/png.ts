import type { Samples } from '../../core/geometry.js';
import { concatenate, viewOf } from '../basics/bytes.js';
import { crc32 } from '../basics/checksums.js';
import { toGridSize } from './grids.js';
import { inflateZlib } from '../basics/inflate.js';
import { checkLimit } from '../basics/limits.js';
import { alphaOf, colourChannels, opacityOf, type Picture } from './pixels.js';
import { fromResolution, type Calibration } from './resolution.js';
import { malformed, truncated } from '../basics/refusals.js';
import { unpackBits } from '../basics/samples.js';

const SIGNATURE_BYTES = 8;
const PALETTE = 3;
const PER_METRE = 1;
/** By colour type: the samples of a pixel, and the bit depths allowed. */
const COLOUR_TYPES: Record<number, { channels: number; depths: number[] } | undefined> = {
  0: { channels: 1, depths: [1, 2, 4, 8, 16] },
  2: { channels: 3, depths: [8, 16] },
  [PALETTE]: { channels: 1, depths: [1, 2, 4, 8] },
  4: { channels: 2, depths: [8, 16] },
  6: { channels: 4, depths: [8, 16] },
};
/** The first column and row of each pass of an interlaced image, and its steps along both. */
const ADAM7 = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]]; // prettier-ignore

/** The content of the chunks that matter here, by type. */
function readChunks(bytes: Uint8Array): Record<'IHDR' | 'PLTE' | 'tRNS' | 'pHYs' | 'IDAT', Uint8Array> {
  const view = viewOf(bytes);
  const parts: Record<string, Uint8Array[] | undefined> = { IHDR: [], PLTE: [], tRNS: [], pHYs: [], IDAT: [] };
  for (let at = SIGNATURE_BYTES, type = ''; type !== 'IEND';) {
    const end = at + 12 <= bytes.length ? at + 8 + view.getUint32(at) : Infinity;
    if (end + 4 > bytes.length) throw truncated('it ends before the last chunk of the PNG');
    type = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    if (parts[type] && crc32(bytes.subarray(at + 4, end)) !== view.getUint32(end)) {
      throw malformed(`The PNG's ${type} chunk is damaged: its checksum is wrong.`);
    }
    parts[type]?.push(bytes.subarray(at + 8, end));
    at = end + 4;
  }
  const [IHDR, PLTE, tRNS, pHYs, IDAT] = Object.values(parts).map((part) => concatenate(part ?? []));
  return { IHDR, PLTE, tRNS, pHYs, IDAT };
}

function paeth(left: number, above: number, corner: number): number {
  const [toLeft, toAbove] = [Math.abs(above - corner), Math.abs(left - corner)];
  const toCorner = Math.abs(left + above - 2 * corner);
  if (toLeft <= toAbove && toLeft <= toCorner) return left;
  return toAbove <= toCorner ? above : corner;
}

/** Undoes a row's filter in place; `step` is the distance in bytes to the pixel on the left. */
function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  if (filter > 4) throw malformed(`A row of the PNG has the unknown filter ${filter}.`);
  for (let i = 0; filter > 0 && i < row.length; i++) {
    const left = i < step ? 0 : row[i - step];
    if (filter === 1) row[i] += left;
    else if (filter === 2) row[i] += above[i];
    else if (filter === 3) row[i] += (left + above[i]) >> 1;
    else row[i] += paeth(left, above[i], i < step ? 0 : above[i - step]);
  }
}

interface Layout {
  size: [number, number];
  channels: number;
  depth: number;
  interlaced: boolean;
}

function readSamples(compressed: Uint8Array, { size: [width, height], channels, depth, interlaced }: Layout): Samples {
  const passes = (interlaced ? ADAM7 : [[0, 0, 1, 1]]).map(([left, top, across, down]) => {
    const columns = Math.ceil((width - left) / across);
    const rows = columns > 0 ? Math.ceil((height - top) / down) : 0;
    return { left, top, across, down, columns, rows, rowBytes: Math.ceil((columns * channels * depth) / 8) };
  });
  const length = passes.reduce((sum, { rows, rowBytes }) => sum + rows * (1 + rowBytes), 0);
  checkLimit('bytes', length);
  const data = inflateZlib(compressed, length);
  if (data.length < length) throw truncated(`it has ${data.length} of ${length} bytes of pixels`);

  const Type = depth === 16 ? Uint16Array : Uint8Array;
  const samples = new Type(width * height * channels);
  let at = 0;
  for (const { left, top, across, down, columns, rows, rowBytes } of passes) {
    const values = new Type(columns * channels);
    let above: Uint8Array = new Uint8Array(rowBytes);
    for (let y = 0; y < rows; y++, at += 1 + rowBytes) {
      const row = data.subarray(at + 1, at + 1 + rowBytes);
      unfilter(data[at], row, above, Math.ceil((channels * depth) / 8));
      above = row;
      if (depth === 8) values.set(row);
      else unpackBits(row, depth, values);
      let target = channels * (left + width * (top + down * y));
      for (let i = 0; i < values.length; target += channels * (across - 1)) {
        for (let channel = 0; channel < channels; channel++) samples[target++] = values[i++];
      }
    }
  }
  return samples;
}

/** From the alpha channel, or from the one colour that is named as transparent. */
function readOpacity(samples: Samples, { channels, depth }: Layout, transparent: Uint8Array): Uint8Array | undefined {
  if (channels % 2 === 0) return alphaOf(samples, channels, depth);
  if (transparent.length !== 2 * channels) return undefined;
  const key = Array.from({ length: channels }, (_, channel) => viewOf(transparent).getUint16(2 * channel));
  return opacityOf(samples.length / channels, (i) =>
    key.some((value, channel) => samples[channels * i + channel] !== value),
  );
}

/** Without a unit, the chunk gives only the pixels' proportions. */
function readResolution(pHYs: Uint8Array): Calibration {
  if (pHYs.length !== 9) return {};
  const [across, down] = [viewOf(pHYs).getUint32(0), viewOf(pHYs).getUint32(4)];
  return pHYs[8] === PER_METRE ? fromResolution([across, down], 'm') : fromResolution([1, down / across]);
}

/** Reads a PNG of any colour type and depth, interlaced or not. Throws `invalid-input` or `too-large`. */
export function readPng(bytes: Uint8Array): Picture {
  const { IHDR, PLTE, tRNS, pHYs, IDAT } = readChunks(bytes);
  const [depth, colourType, , , interlace] = IHDR.subarray(8);
  const kind = COLOUR_TYPES[colourType];
  if (IHDR.length !== 13 || !kind?.depths.includes(depth)) throw malformed("The PNG's header is not valid.");
  const [width, height] = toGridSize([viewOf(IHDR).getUint32(0), viewOf(IHDR).getUint32(4)]);
  const layout: Layout = { size: [width, height], channels: kind.channels, depth, interlaced: interlace === 1 };
  const samples = readSamples(IDAT, layout);
  const picture: Picture = {
    size: [width, height, 1],
    ...colourChannels(samples, kind.channels),
    bits: depth,
    ...readResolution(pHYs),
  };
  if (colourType !== PALETTE) return { ...picture, opaque: readOpacity(samples, layout, tRNS) };

  if (samples.some((index) => 3 * index + 2 >= PLTE.length)) throw malformed("A pixel lies outside the PNG's palette.");
  const isOpaque = (index: number) => !(tRNS[index] < 128);
  const palette = new Uint32Array(Math.floor(PLTE.length / 3)).map((_, i) =>
    isOpaque(i) ? (PLTE[3 * i] << 16) | (PLTE[3 * i + 1] << 8) | PLTE[3 * i + 2] : 0,
  );
  return {
    ...picture,
    palette,
    opaque: tRNS.length > 0 ? opacityOf(samples.length, (i) => isOpaque(samples[i])) : undefined,
  };
}
