import { viewOf, type ByteRange } from '../../basics/bytes.js';
import { malformed, truncated } from '../../basics/refusals.js';
import { SCALARS, type ScalarType } from '../../basics/scalars.js';
import { decodeText } from '../../basics/text.js';

export const TAGS = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  description: 270,
  stripOffsets: 273,
  orientation: 274,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  xResolution: 282,
  yResolution: 283,
  planarConfiguration: 284,
  faxOptions: 292,
  resolutionUnit: 296,
  software: 305,
  predictor: 317,
  colourMap: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  extraSamples: 338,
  sampleFormat: 339,
  imageDepth: 32997,
  gdalNoData: 42113,
};
const KNOWN_TAGS = new Set(Object.values(TAGS));
type Tag = keyof typeof TAGS;

export const FIELD_CODES = { ASCII: 2, SHORT: 3, LONG: 4, RATIONAL: 5 };
const { RATIONAL } = FIELD_CODES;
/** The field types that those tags take. A rational is two of its type. */
const FIELD_TYPES: Record<number, ScalarType | undefined> = {
  1: 'uint8',
  2: 'uint8',
  3: 'uint16',
  4: 'uint32',
  [RATIONAL]: 'uint32',
  7: 'uint8',
  8: 'uint16',
  9: 'uint32',
  16: 'uint64',
};
const BIG_TIFF = 43;
/** An OME description lists every slice, and may hold a microscope's whole settings. */
const LONGEST_TEXT = 1 << 27;

/** The tags of one page. Values are read when asked for, so that no count in the file causes an allocation. */
export class TiffPage {
  readonly fields = new Map<number, { type: ScalarType; count: number; at: number }>();

  constructor(
    readonly bytes: ByteRange,
    readonly little: boolean,
  ) {}

  count(tag: Tag): number {
    return this.fields.get(TAGS[tag])?.count ?? 0;
  }

  /** Where in the file the tag's values lie. */
  place(tag: Tag): number | undefined {
    return this.fields.get(TAGS[tag])?.at;
  }

  value(tag: Tag, index = 0): number | undefined {
    const field = this.fields.get(TAGS[tag]);
    if (!field || index >= field.count) return undefined;
    return this.read(field.type, field.at + index * SCALARS[field.type].bytes);
  }

  text(tag: Tag): string {
    const { at = 0, count = 0 } = this.fields.get(TAGS[tag]) ?? {};
    return decodeText(this.bytes.subarray(at, at + Math.min(count, LONGEST_TEXT))).replaceAll('\0', '');
  }

  read(type: ScalarType, at: number): number {
    const end = at + SCALARS[type].bytes;
    if (end > this.bytes.length) throw truncated('a TIFF directory lies past its end');
    return SCALARS[type].read(viewOf(this.bytes.subarray(at, end)), 0, this.little);
  }
}

/** The pages of a TIFF or BigTIFF file, in order. Throws `invalid-input`. */
export function* readTiffPages(bytes: ByteRange): Generator<TiffPage> {
  const little = bytes.subarray(0, 1)[0] === 'I'.charCodeAt(0);
  const file = new TiffPage(bytes, little);
  const big = file.read('uint16', 2) === BIG_TIFF;
  const [word, countType] = big ? (['uint64', 'uint64'] as const) : (['uint32', 'uint16'] as const);
  const wordBytes = SCALARS[word].bytes;
  // Directories that do not overlap cannot add up to more than the file.
  let room = bytes.length;
  const visited = new Set<number>();
  for (let start = file.read(word, wordBytes); start !== 0;) {
    if (visited.has(start) || room < 0) throw malformed('The pages of the TIFF file form a loop.');
    visited.add(start);
    const page = new TiffPage(bytes, little);
    let at = start + SCALARS[countType].bytes;
    for (let left = file.read(countType, start); left > 0; left--, at += 4 + 2 * wordBytes) {
      const [tag, code] = [file.read('uint16', at), file.read('uint16', at + 2)];
      const type = FIELD_TYPES[code];
      if (!type || !KNOWN_TAGS.has(tag)) continue;
      const count = file.read(word, at + 4) * (code === RATIONAL ? 2 : 1);
      const slot = at + 4 + wordBytes;
      page.fields.set(tag, {
        type,
        count,
        at: count * SCALARS[type].bytes <= wordBytes ? slot : file.read(word, slot),
      });
    }
    room -= at - start;
    yield page;
    start = file.read(word, at);
  }
}
