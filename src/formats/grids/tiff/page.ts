import type { Samples } from '../../../core/geometry.js';
import { checkLimit } from '../../basics/limits.js';
import { malformed, truncated, unsupported } from '../../basics/refusals.js';
import { allocateSamples, samplesLike, toSamples, unpackBits } from '../../basics/samples.js';
import { SCALARS, scalarNamed, type ScalarType } from '../../basics/scalars.js';
import { accumulateRows, codecFor, gatherFloats } from './codecs.js';
import type { TiffPage } from './directory.js';

const SAMPLE_FORMATS: Record<number, string | undefined> = { 1: 'uint', 2: 'int', 3: 'float', 4: 'uint' };
const [DIFFERENCES, FLOAT_DIFFERENCES] = [2, 3];

/** What all pages of a stack must share. */
export interface PageFormat {
  width: number;
  height: number;
  channels: number;
  bits: number;
  /** The type that holds a sample. It has more than `bits` bits if samples are packed. */
  type: ScalarType;
  photometric?: number;
}

export function readPageFormat(page: TiffPage): PageFormat {
  const [width, height] = [page.value('width'), page.value('height')];
  const [channels, bits] = [page.value('samplesPerPixel') ?? 1, page.value('bitsPerSample') ?? 1];
  if (!width || !height || !channels || !bits) throw malformed('A page of the TIFF file has no size.');
  const format = SAMPLE_FORMATS[page.value('sampleFormat') ?? 1];
  const held = format === 'uint' ? ([8, 16, 32].find((size) => size >= bits) ?? bits) : bits;
  const type = scalarNamed(`${format}${held}`, {});
  if (!type || bits === 24) {
    throw unsupported(
      `TIFF samples of ${bits} bits (${format ?? 'complex'}) are not read.`,
      'Save it with 8, 16 or 32 bits.',
    );
  }
  return { width, height, channels, bits, type, photometric: page.value('photometric') };
}

/** A strip or a tile: where its bytes are, and where in the page it belongs. */
interface Block {
  start: number;
  end: number;
  left: number;
  top: number;
  plane: number;
}

/** How a page is cut up. Throws `invalid-input` unless every block is there and can hold its pixels. */
export function findBlocks(page: TiffPage, { width, height, channels, bits }: PageFormat, shift = 0) {
  const tiled = page.count('tileOffsets') > 0;
  const columns = (tiled && page.value('tileWidth')) || width;
  const rows = (tiled && page.value('tileHeight')) || Math.min(height, page.value('rowsPerStrip') || height);
  const planes = page.value('planarConfiguration') === 2 ? channels : 1;
  const rowLength = (columns * channels) / planes;
  const rowBytes = Math.ceil((rowLength * bits) / 8);
  const codec = codecFor(page.value('compression') ?? 1, rowLength * bits, page.value('faxOptions'));
  if (tiled) checkLimit('pixels', columns * rows);
  const blocks: Block[] = [];
  for (let plane = 0; plane < planes; plane++) {
    for (let top = 0; top < height; top += rows) {
      for (let left = 0; left < width; left += columns) {
        const offset = page.value(tiled ? 'tileOffsets' : 'stripOffsets', blocks.length);
        if (offset === undefined) throw malformed('A page of the TIFF file lacks some of its strips or tiles.');
        const needed = rowBytes * (tiled ? rows : Math.min(rows, height - top));
        const stated = page.value(tiled ? 'tileByteCounts' : 'stripByteCounts', blocks.length);
        const [start, length] = [offset + shift, codec.growth === 1 ? needed : (stated ?? 0)];
        if (start + length > page.bytes.length || length * codec.growth < needed) {
          throw truncated('some pixels of the TIFF are missing');
        }
        blocks.push({ start, end: start + length, left, top, plane });
      }
    }
  }
  return { blocks, columns, rows, planes, rowLength, rowBytes, codec };
}

type Blocks = ReturnType<typeof findBlocks>;

function reverseBits(byte: number): number {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed = (reversed << 1) | ((byte >> bit) & 1);
  return reversed;
}

/** The first `rows` rows of a block. */
function decodeBlock(page: TiffPage, { bits, type }: PageFormat, cut: Blocks, block: Block, rows: number): Samples {
  const { rowLength, rowBytes } = cut;
  const inFile = page.bytes.subarray(block.start, block.end);
  const stored = page.value('fillOrder') === 2 ? inFile.map(reverseBits) : inFile;
  const bytes = cut.codec.decode(stored, cut.rows * rowBytes).subarray(0, rows * rowBytes);
  if (bytes.length < rows * rowBytes) throw truncated('a strip or tile of the TIFF ends early, or is damaged');
  const [count, channels, predictor] = [rows * rowLength, rowLength / cut.columns, page.value('predictor')];
  if (bits < 8 * SCALARS[type].bytes) {
    const samples = allocateSamples(type, count);
    for (let row = 0; row < rows; row++) {
      unpackBits(bytes.subarray(row * rowBytes), bits, samples.subarray(row * rowLength, (row + 1) * rowLength));
    }
    return samples;
  }
  if (predictor === FLOAT_DIFFERENCES)
    return toSamples(gatherFloats(bytes, rowLength, channels, bits / 8), type, count, true);
  if (predictor !== DIFFERENCES) return toSamples(bytes, type, count, page.little);
  if (bits === 64) throw unsupported('64-bit TIFF samples with a predictor are not read.', 'Save it with 32 bits.');
  // The differences are of the bit patterns, also where those are floats.
  const patterns = toSamples(bytes.slice(), `uint${bits}` as ScalarType, count, page.little);
  accumulateRows(patterns, rowLength, channels);
  return toSamples(new Uint8Array(patterns.buffer), type, count, true);
}

/** Decodes a page into `target`, with its channels interleaved. */
export function decodePage(page: TiffPage, format: PageFormat, cut: Blocks, target: Samples): void {
  const { width, height, channels } = format;
  for (const block of cut.blocks) {
    const rows = Math.min(cut.rows, height - block.top);
    const samples = decodeBlock(page, format, cut, block, rows);
    const length = (Math.min(cut.columns, width - block.left) * channels) / cut.planes;
    for (let row = 0; row < rows; row++) {
      const values = samples.subarray(row * cut.rowLength, row * cut.rowLength + length);
      const at = channels * (block.left + width * (block.top + row)) + block.plane;
      if (cut.planes === 1) target.set(values, at);
      else for (let i = 0; i < length; i++) target[at + channels * i] = values[i];
    }
  }
}

/** The pages in `values` turned as an Orientation tag from 2 to 8 says; from 5 up, width and height trade places. */
export function orient(values: Samples, { width, height, channels }: PageFormat, orientation: number): Samples {
  const turned = samplesLike(values, values.length);
  const [flipsColumns, flipsRows] = [[2, 3, 7, 8].includes(orientation), [3, 4, 6, 7].includes(orientation)];
  for (let start = 0, from = 0; from < values.length; start += width * height) {
    for (let row = 0; row < height; row++) {
      for (let column = 0; column < width; column++) {
        const x = flipsColumns ? width - 1 - column : column;
        const y = flipsRows ? height - 1 - row : row;
        const to = channels * (start + (orientation < 5 ? x + width * y : y + height * x));
        for (let channel = 0; channel < channels; channel++) turned[to + channel] = values[from++];
      }
    }
  }
  return turned;
}
