// The arrays of VTK's XML files: text, base64 or raw bytes, within their element or appended, whole or in zlib blocks.
import type { Samples } from '../../core/geometry.js';
import { decodeBase64 } from '../basics/base64.js';
import { inflateZlib, MOST_INFLATION } from '../basics/inflate.js';
import { checkLimit } from '../basics/limits.js';
import { malformed, quote, truncated, unsupported } from '../basics/refusals.js';
import { toSamples, unpackBits } from '../basics/samples.js';
import { SCALARS, scalarNamed, type ScalarType } from '../basics/scalars.js';
import type { XmlElement } from '../basics/xml.js';
import { parseValues } from './arrays.js';

export const APPENDED = 'AppendedData';
const APPENDED_MARK = '_'.charCodeAt(0);
const ZLIB = 'vtkZLibDataCompressor';
/** The number of blocks, the size of each, and that of the last if it is smaller. Their stored sizes follow. */
const BLOCK_FIELDS = 3;

/** How much more than is asked for a block may hold: the usual size of a whole one. */
const SURPLUS = 1 << 15;

/** Gives so many bytes from the start of an array's stored data. */
type Stored = (length: number) => Uint8Array;

/** Reads the arrays of the file with this `root`. All of them together keep to the limit. */
export class ArrayReader {
  private readonly little: boolean;
  private readonly headerType: ScalarType;
  private inflated = 0;

  constructor(private readonly root: XmlElement) {
    this.little = root.attributes.get('byte_order') !== 'BigEndian';
    this.headerType = root.attributes.get('header_type') === 'UInt64' ? 'uint64' : 'uint32';
  }

  /** The first `count` numbers of an array. Throws `invalid-input`, `unsupported-input` or `too-large`. */
  read(array: XmlElement, count: number): Samples {
    const [name, typeName] = ['Name', 'type'].map((key) => array.attributes.get(key) ?? '');
    if (count === 0) return new Uint8Array();
    if ((array.attributes.get('format') ?? 'ascii') === 'ascii') return parseValues(array.content, 0, count, name);
    if (typeName === 'Bit') {
      const packed = this.bytesOf(array, name, Math.ceil(count / 8));
      const bits = new Uint8Array(count);
      unpackBits(packed, 1, bits);
      return bits;
    }
    const type = scalarNamed(typeName.toLowerCase(), { string: 'uint8' });
    if (!type) throw malformed(`Its array ${quote(name)} has the type ${quote(typeName)}, which VTK does not have.`);
    return toSamples(this.bytesOf(array, name, count * SCALARS[type].bytes), type, count, this.little);
  }

  private storedOf(array: XmlElement, cutShort: () => Error): Stored {
    let [data, isRaw] = [array.content, false];
    if (array.attributes.get('format') === 'appended') {
      const { content, attributes } = this.root.required(APPENDED);
      data = content.subarray(content.indexOf(APPENDED_MARK) + 1 + array.count('offset'));
      isRaw = attributes.get('encoding') === 'raw';
    }
    return (length) => {
      const bytes = isRaw ? data.subarray(0, length) : decodeBase64(data, length);
      if (bytes.length < length) throw cutShort();
      return bytes;
    };
  }

  private bytesOf(array: XmlElement, name: string, length: number): Uint8Array {
    checkLimit('bytes', (this.inflated += length));
    const cutShort = () => truncated(`its array ${quote(name)} ends before its ${length} bytes do`);
    const stored = this.storedOf(array, cutShort);
    const width = SCALARS[this.headerType].bytes;
    const header = (fields: number) => toSamples(stored(width * fields), this.headerType, fields, this.little);
    const compressor = this.root.attributes.get('compressor');
    if (!compressor) {
      if (header(1)[0] < length) throw cutShort();
      return stored(width + length).subarray(width);
    }
    if (compressor !== ZLIB) {
      const reason = `It is compressed with ${quote(compressor.replace(/^vtk|DataCompressor$/g, ''))}, which is not read.`;
      throw unsupported(reason, 'Save it with the compressor ZLib, or with none.');
    }

    const [blocks, blockSize] = header(BLOCK_FIELDS);
    const sizes = header(BLOCK_FIELDS + blocks).subarray(BLOCK_FIELDS);
    let [at, filled] = [width * (BLOCK_FIELDS + blocks), 0];
    let end = at;
    for (const size of sizes) end += size;
    const data = stored(end);
    if (length > Math.min(blocks * blockSize, MOST_INFLATION * data.length)) throw cutShort();
    const bytes = new Uint8Array(length);
    for (let block = 0; block < blocks && filled < length; block++) {
      const content = inflateZlib(data.subarray(at, (at += sizes[block])), Math.min(blockSize, length + SURPLUS));
      bytes.set(content.subarray(0, length - filled), filled);
      filled += content.length;
    }
    if (filled < length) throw cutShort();
    return bytes;
  }
}
