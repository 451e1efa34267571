// The compressions and predictors of TIFF 6.0 (sections 9 to 14) and of Adobe's Technical Note 3.
import type { Samples } from '../../../core/geometry.js';
import { inflateZlib, MOST_INFLATION } from '../../basics/inflate.js';
import { malformed, unsupported } from '../../basics/refusals.js';
import { decodeFax, type FaxScheme } from './fax.js';

export interface Codec {
  /** Gives at most `most` bytes. */
  decode: (bytes: Uint8Array, most: number) => Uint8Array;
  /** No data grows by more than this factor. */
  growth: number;
}

function unpackRuns(bytes: Uint8Array, most: number): Uint8Array {
  const output = new Uint8Array(most);
  let length = 0;
  for (let at = 0; at + 1 < bytes.length && length < most;) {
    const header = bytes[at++];
    if (header > 128) output.fill(bytes[at++], length, (length += 257 - header));
    for (let left = header < 128 ? header + 1 : 0; left > 0 && at < bytes.length; left--)
      output[length++] = bytes[at++];
  }
  return output.subarray(0, length);
}

const [LZW_CLEAR, LZW_END, LZW_FIRST, LZW_CODES] = [256, 257, 258, 4096];
/** Where in the output each code's string starts. It ends with the first byte of the next code's. */
const lzwStarts = new Uint32Array(LZW_CODES + 1);

function decodeLzw(bytes: Uint8Array, most: number): Uint8Array {
  const output = new Uint8Array(most);
  let [length, next, width] = [0, LZW_FIRST, 9];
  for (let position = 0; position + width <= 8 * bytes.length && length < most;) {
    const at = Math.floor(position / 8);
    const window = (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
    const code = (window >> (24 - (position % 8) - width)) & ((1 << width) - 1);
    position += width;
    if (code === LZW_END) break;
    if (code === LZW_CLEAR) {
      [next, width] = [LZW_FIRST, 9];
      continue;
    }
    if (code >= next) throw malformed("The TIFF's LZW data is damaged.");
    if (next <= LZW_CODES) lzwStarts[next++] = length;
    if (code < LZW_CLEAR) output[length++] = code;
    else for (let from = lzwStarts[code], last = lzwStarts[code + 1]; from <= last;) output[length++] = output[from++];
    if (next === 1 << width && width < 12) width++;
  }
  return output.subarray(0, length);
}

const UNCOMPRESSED: Codec = { decode: (bytes, most) => bytes.subarray(0, most), growth: 1 };
const DEFLATE: Codec = { decode: inflateZlib, growth: MOST_INFLATION };
const CODECS: Record<number, Codec | undefined> = {
  1: UNCOMPRESSED,
  5: { decode: decodeLzw, growth: LZW_CODES },
  8: DEFLATE,
  32773: { decode: unpackRuns, growth: 64 },
  32946: DEFLATE,
};
const FAX_SCHEMES: Record<number, FaxScheme | undefined> = { 2: 'huffman', 3: 'group3', 4: 'group4' };
/** The bit of T4Options that allows rows to be coded by the one above. */
const TWO_DIMENSIONAL = 1;
const OTHER_NAMES: Record<number, string | undefined> = {
  6: 'JPEG',
  7: 'JPEG',
  34712: 'JPEG 2000',
  34925: 'LZMA',
  50000: 'Zstandard',
};

/** The codec of a Compression tag, for rows of `rowBits` bits. Throws `unsupported-input` if there is none. */
export function codecFor(compression: number, rowBits: number, faxOptions = 0): Codec {
  const fax = FAX_SCHEMES[compression];
  if (fax) {
    const scheme = fax === 'group3' && faxOptions & TWO_DIMENSIONAL ? 'mixed' : fax;
    // A row takes one bit at the least.
    return { decode: (bytes, most) => decodeFax(bytes, most, rowBits, scheme), growth: 8 * Math.ceil(rowBits / 8) };
  }
  const codec = CODECS[compression];
  if (codec) return codec;
  throw unsupported(
    `The TIFF compression ${OTHER_NAMES[compression] ?? compression} is not read.`,
    'Save it uncompressed or with deflate, LZW or PackBits, or as PNG.',
  );
}

/** Undoes horizontal differencing in place. Sums wrap around in the array's type, as they must. */
export function accumulateRows(samples: Samples, rowLength: number, channels: number): void {
  for (let start = 0; start < samples.length; start += rowLength) {
    for (let i = start + channels; i < start + rowLength; i++) samples[i] += samples[i - channels];
  }
}

/** Undoes the floating-point predictor, which differences each row's bytes after sorting them by significance. */
export function gatherFloats(bytes: Uint8Array, rowLength: number, channels: number, width: number): Uint8Array {
  const planes = bytes.slice();
  accumulateRows(planes, rowLength * width, channels);
  const littleEndian = new Uint8Array(bytes.length);
  for (let start = 0, from = 0; start < bytes.length; start += rowLength * width) {
    for (let byte = width - 1; byte >= 0; byte--) {
      for (let i = 0; i < rowLength; i++) littleEndian[start + width * i + byte] = planes[from++];
    }
  }
  return littleEndian;
}
