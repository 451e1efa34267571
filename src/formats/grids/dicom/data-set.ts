// The elements of a DICOM file, up to its pixels (PS3.5, section 7).
import { viewOf } from '../../basics/bytes.js';
import { malformed, quote, truncated, unsupported } from '../../basics/refusals.js';
import { parseDecimal } from '../../basics/scanner.js';
import { decodeText } from '../../basics/text.js';
import { findElements, readElementHead, syntaxAt, type Syntax } from './signature.js';

/** Of PS3.6, as group and element. */
const TAGS = {
  transferSyntax: 0x0002_0010,
  directoryRecords: 0x0004_1220,
  imageType: 0x0008_0008,
  sliceThickness: 0x0018_0050,
  spacingBetweenSlices: 0x0018_0088,
  imagerPixelSpacing: 0x0018_1164,
  scannedPixelSpacing: 0x0018_2010,
  series: 0x0020_000e,
  instanceNumber: 0x0020_0013,
  position: 0x0020_0032,
  orientation: 0x0020_0037,
  sliceLocation: 0x0020_1041,
  planePosition: 0x0020_9113,
  planeOrientation: 0x0020_9116,
  samplesPerPixel: 0x0028_0002,
  photometric: 0x0028_0004,
  frames: 0x0028_0008,
  rows: 0x0028_0010,
  columns: 0x0028_0011,
  pixelSpacing: 0x0028_0030,
  bitsAllocated: 0x0028_0100,
  bitsStored: 0x0028_0101,
  highBit: 0x0028_0102,
  signed: 0x0028_0103,
  intercept: 0x0028_1052,
  slope: 0x0028_1053,
  modalityTable: 0x0028_3000,
  pixelMeasures: 0x0028_9110,
  valueTransformation: 0x0028_9145,
  frameOffsets: 0x3004_000c,
  doseScaling: 0x3004_000e,
  sharedGroups: 0x5200_9229,
  frameGroups: 0x5200_9230,
  floatPixels: 0x7fe0_0008,
  doublePixels: 0x7fe0_0009,
  pixels: 0x7fe0_0010,
};
export type Tag = keyof typeof TAGS;
const KNOWN_TAGS = new Set(Object.values(TAGS));
const PIXEL_TAGS = [TAGS.floatPixels, TAGS.doublePixels, TAGS.pixels];
const [ITEM, ITEM_END, SEQUENCE_END] = [0xfffe_e000, 0xfffe_e00d, 0xfffe_e0dd];
const UNDEFINED_LENGTH = 0xffff_ffff;
const META_GROUP = 2;
/** Real sequences nest a few deep. */
const DEEPEST_NESTING = 64;
/** Room for a number for each of 65,536 frames. */
const LONGEST_TEXT = 1 << 20;

const BIG_ENDIAN = '1.2.840.10008.1.2.2';
const UNCOMPRESSED = /^(1\.2\.840\.10008\.1\.2(\.[12])?)?$/;
/** By how the transfer syntax goes on after 1.2.840.10008.1.2. */
const COMPRESSIONS: [RegExp, string][] = [
  [/^\.4\.8[01]$/, 'JPEG-LS'],
  [/^\.4\.(9[0-3]|20\d)$/, 'JPEG 2000'],
  [/^\.4\.[5-7]\d$/, 'JPEG'],
  [/^\.5$/, 'RLE'],
  [/^\.1\.99$/, 'deflate'],
];

export const damaged = (detail: string) => malformed(`The DICOM file is damaged: ${detail}.`, 'Export it again.');

function compressed(syntax: string) {
  const name = COMPRESSIONS.find(([ending]) => ending.test(syntax.replace('1.2.840.10008.1.2', '')))?.[1];
  return unsupported(
    `The DICOM file is compressed${name ? ` with ${name}` : ` or encoded as ${quote(syntax)}`}, which is not read.`,
    'Decompress it, such as with "gdcmconv --raw", or export the volume as NRRD or NIfTI.',
  );
}

interface Value {
  bytes: Uint8Array;
  representation: string;
  syntax: Syntax;
}

/** The elements of a file, or of an item of a sequence. Values are read when asked for. */
export class DataSet {
  readonly values = new Map<number, Value>();

  get(tag: Tag): Value | undefined {
    return this.values.get(TAGS[tag]);
  }

  text(tag: Tag): string {
    const bytes = this.get(tag)?.bytes.subarray(0, LONGEST_TEXT);
    return bytes ? decodeText(bytes).replaceAll('\0', '').trim() : '';
  }

  /** Numbers written as text. Nothing if the element is missing or empty; throws `invalid-input` if they are none. */
  numbers(tag: Tag): number[] | undefined {
    const text = this.text(tag);
    if (/^[\\\s]*$/.test(text)) return undefined;
    const numbers = text.split('\\').map((word) => parseDecimal(word.trim()));
    if (!numbers.every(Number.isFinite)) throw damaged(`it has ${quote(text)} where numbers belong`);
    return numbers;
  }

  unsigned(tag: Tag): number | undefined {
    const value = this.get(tag);
    return value && value.bytes.length >= 2 ? viewOf(value.bytes).getUint16(0, value.syntax.little) : undefined;
  }

  items(tag: Tag): DataSet[] {
    const value = this.get(tag);
    return value ? new Parser(value.bytes, 0).readItems(value.syntax, 0, false) : [];
  }
}

class Parser {
  constructor(
    private readonly bytes: Uint8Array,
    public at: number,
  ) {}

  private readHead(syntax: Syntax) {
    const head = readElementHead(this.bytes, this.at, syntax);
    if (!head || (head.length !== UNDEFINED_LENGTH && head.start + head.length > this.bytes.length)) {
      throw truncated('it ends within a DICOM element');
    }
    this.at = head.start;
    return head;
  }

  /** Adds the next element to `set`, and gives its tag. */
  readElement(set: DataSet, outer: Syntax, depth: number): number {
    const { tag, representation, start, length } = this.readHead(outer);
    if (tag === 0) throw damaged('it has zeros where an element belongs');
    // A sequence that a program passed on without knowing it keeps the default syntax.
    const syntax = representation === 'UN' ? { little: true, explicit: false } : outer;
    if (length !== UNDEFINED_LENGTH) this.at += length;
    else if (tag === TAGS.pixels) throw compressed('fragments');
    else this.readItems(syntax, depth + 1, true);
    if (KNOWN_TAGS.has(tag))
      set.values.set(tag, { bytes: this.bytes.subarray(start, this.at), representation, syntax });
    return tag;
  }

  /** The items of a sequence, up to its delimiter, or to the end unless it is `delimited`. */
  readItems(syntax: Syntax, depth: number, delimited: boolean): DataSet[] {
    if (depth > DEEPEST_NESTING) throw damaged('its sequences nest without end');
    const items: DataSet[] = [];
    while (delimited || this.at < this.bytes.length) {
      const { tag, start, length } = this.readHead(syntax);
      if (tag === SEQUENCE_END) break;
      if (tag !== ITEM) throw damaged('a sequence holds something other than items');
      // One that is only being passed over need not be looked into.
      if (delimited && length !== UNDEFINED_LENGTH) this.at += length;
      else {
        const item = new DataSet();
        while (this.at < start + length && this.readElement(item, syntax, depth) !== ITEM_END);
        if (!delimited) items.push(item);
      }
    }
    return items;
  }
}

/** Throws `invalid-input`, or `unsupported-input` for a compressed file. */
export function readDataSet(bytes: Uint8Array): DataSet {
  const file = new DataSet();
  const parser = new Parser(bytes, findElements(bytes) ?? 0);
  const meta = syntaxAt(bytes, parser.at);
  while (bytes[parser.at] === META_GROUP && bytes[parser.at + 1] === 0) parser.readElement(file, meta, 0);
  const stated = file.text('transferSyntax');
  if (!UNCOMPRESSED.test(stated)) throw compressed(stated);
  const syntax = { ...syntaxAt(bytes, parser.at), ...(stated && { little: stated !== BIG_ENDIAN }) };
  while (parser.at < bytes.length && !PIXEL_TAGS.includes(parser.readElement(file, syntax, 0)));
  return file;
}

/** Whether it is a DICOMDIR, the list of the files on a medium. */
export const isDirectory = (file: DataSet): boolean => file.get('directoryRecords') !== undefined;
