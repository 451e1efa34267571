import { checkLimit } from '../basics/limits.js';
import { malformed, quote, truncated } from '../basics/refusals.js';
import { C_TYPES, SCALARS, scalarNamed, type Scalar } from '../basics/scalars.js';
import { Scanner } from '../basics/scanner.js';

export interface PlyProperty {
  name: string;
  type: Scalar;
  /** For a list: the type of its length. */
  lengthType?: Scalar;
}

export interface PlyElement {
  name: string;
  count: number;
  properties: PlyProperty[];
}

export interface PlyHeader {
  encoding: (typeof ENCODINGS)[number];
  elements: PlyElement[];
  /** Where the data starts. */
  length: number;
}

const ENCODINGS = ['ascii', 'binary_little_endian', 'binary_big_endian'] as const;
/** Far more than any header needs; it keeps a file without "end_header" from being read to its end. */
const LONGEST_HEADER = 1 << 20;

function readProperty(scanner: Scanner): PlyProperty {
  const readType = () => {
    const name = scanner.word();
    const type = scalarNamed(name.toLowerCase(), C_TYPES);
    if (!type) throw name ? scanner.fault(`${quote(name)} is no PLY number type`) : scanner.missing('a type');
    return SCALARS[type];
  };
  const lengthType = scanner.hasWord() && scanner.accept('list') ? readType() : undefined;
  return { lengthType, type: readType(), name: scanner.word().toLowerCase() };
}

/** Refuses counts that are past a limit or that the rest of the file cannot hold. */
function checkCounts({ encoding, elements, length }: PlyHeader, fileLength: number): void {
  // The last number of a text needs no separator after it.
  let room = fileLength - length + (encoding === 'ascii' ? 1 : 0);
  for (const { name, count, properties } of elements) {
    if (name === 'vertex') checkLimit('vertices', count);
    if (name === 'face') checkLimit('faces', count);
    for (const { type, lengthType } of properties)
      room -= count * (encoding === 'ascii' ? 2 : (lengthType ?? type).bytes);
    if (room < 0) throw truncated(`it ends before the ${count} ${quote(name)} entries that its header declares`);
  }
}

/** Reads the header of a PLY file and checks its counts. Throws `invalid-input` or `too-large`. */
export function readPlyHeader(bytes: Uint8Array): PlyHeader {
  const scanner = new Scanner(bytes.subarray(0, LONGEST_HEADER));
  const elements: PlyElement[] = [];
  let encoding: PlyHeader['encoding'] | undefined;
  for (; scanner.seekWord(); scanner.skipLine()) {
    const keyword = scanner.word().toLowerCase();
    if (keyword === 'format') {
      const name = scanner.word().toLowerCase();
      encoding = ENCODINGS.find((known) => known === name);
      if (!encoding) throw scanner.fault(`${quote(name)} is no PLY encoding`);
    } else if (keyword === 'element') {
      elements.push({ name: scanner.word().toLowerCase(), count: scanner.count('the count'), properties: [] });
    } else if (keyword === 'property') {
      if (elements.length === 0) throw scanner.fault('a property comes before any element');
      elements[elements.length - 1].properties.push(readProperty(scanner));
    } else if (keyword === 'end_header') {
      if (!encoding) throw malformed('The PLY header has no "format" line.');
      // After a header whose lines end in CR alone, a line feed is the first byte of the data.
      const returnsOnly = !bytes.subarray(0, scanner.at).includes(10) && bytes[scanner.at] === 13;
      if (returnsOnly) scanner.at++;
      else scanner.skipLine();
      const header = { encoding, elements: elements.filter((it) => it.properties.length > 0), length: scanner.at };
      checkCounts(header, bytes.length);
      return header;
    }
  }
  throw truncated('it ends before "end_header"');
}
