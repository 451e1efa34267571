// The list of a zip archive's members (PKWARE's APPNOTE, section 4.3). It needs no inflater, so recognition can use it.
import { hasSignature, viewOf } from './bytes.js';
import { malformed, truncated } from './refusals.js';
import { SCALARS } from './scalars.js';
import { decodeText, SNIFFED_BYTES } from './text.js';

export const LOCAL_HEADER = { signature: 'PK\x03\x04', bytes: 30 };
const ENTRY = { signature: 'PK\x01\x02', bytes: 46 };
const END = { signature: 'PK\x05\x06', bytes: 22 };
const END_64 = { signature: 'PK\x06\x06', bytes: 56 };
const LOCATOR_64 = { signature: 'PK\x06\x07', bytes: 20 };
const LONGEST_COMMENT = 0xffff;
/** Stands for a number that is in the zip64 field. */
const ELSEWHERE = 0xffffffff;
const ZIP64_FIELD = 1;

export interface ZipEntry {
  name: string;
  encrypted: boolean;
  method: number;
  crc: number;
  /** Once inflated. */
  size: number;
  storedSize: number;
  headerAt: number;
}

export const hasRecord = (bytes: Uint8Array, record: typeof END, at: number): boolean =>
  at >= 0 && at + record.bytes <= bytes.length && hasSignature(bytes, record.signature, at);

const nameAt = (bytes: Uint8Array, at: number, length: number) =>
  decodeText(bytes.subarray(at, at + length)).replaceAll('\\', '/');

function findEnd(bytes: Uint8Array): number | undefined {
  const last = bytes.length - END.bytes;
  for (let at = last; at >= Math.max(0, last - LONGEST_COMMENT); at--) if (hasRecord(bytes, END, at)) return at;
  return undefined;
}

/** The numbers of the zip64 field among an entry's `extra` fields. */
function wideNumbers(extra: Uint8Array): number[] {
  const view = viewOf(extra);
  for (let at = 0; at + 4 <= extra.length; at += 4 + view.getUint16(at + 2, true)) {
    if (view.getUint16(at, true) !== ZIP64_FIELD) continue;
    const length = Math.min(view.getUint16(at + 2, true), extra.length - at - 4) >> 3;
    return Array.from({ length }, (_, i) => SCALARS.uint64.read(view, at + 4 + 8 * i, true));
  }
  return [];
}

/** The members of an archive, without its folders. Throws `invalid-input`. */
export function zipEntries(bytes: Uint8Array): ZipEntry[] {
  const end = findEnd(bytes);
  if (end === undefined) throw truncated('the directory at the end of its zip archive is missing');
  const view = viewOf(bytes);
  const [short, long, wide] = [SCALARS.uint16, SCALARS.uint32, SCALARS.uint64].map(
    (scalar) => (at: number) => scalar.read(view, at, true),
  );
  const locator = end - LOCATOR_64.bytes;
  const end64 = hasRecord(bytes, LOCATOR_64, locator) ? wide(locator + 8) : -1;
  const [count, first] = hasRecord(bytes, END_64, end64)
    ? [wide(end64 + 32), wide(end64 + 48)]
    : [short(end + 10), long(end + 16)];

  const entries: ZipEntry[] = [];
  for (let at = first; entries.length < count;) {
    if (!hasRecord(bytes, ENTRY, at)) throw malformed('The directory of its zip archive is damaged.');
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((field) => short(at + field));
    const extraAt = at + ENTRY.bytes + nameLength;
    const wider = wideNumbers(bytes.subarray(extraAt, extraAt + extraLength));
    const [size, storedSize, headerAt] = [24, 20, 42]
      .map((field) => long(at + field))
      .map((value) => (value === ELSEWHERE ? (wider.shift() ?? value) : value));
    const [name, encrypted] = [nameAt(bytes, at + ENTRY.bytes, nameLength), (short(at + 8) & 1) === 1];
    entries.push({ name, encrypted, method: short(at + 10), crc: long(at + 16), size, storedSize, headerAt });
    at = extraAt + extraLength + commentLength;
  }
  return entries.filter(({ name }) => !name.endsWith('/'));
}

/** The names in an archive, or the first ones if it is cut short. A file that is no archive has none. */
export function zipNames(bytes: Uint8Array): string[] {
  if (!hasRecord(bytes, LOCAL_HEADER, 0)) return [];
  if (findEnd(bytes) !== undefined) return zipEntries(bytes).map(({ name }) => name);
  const names = [];
  for (let at = 0; at < Math.min(bytes.length, SNIFFED_BYTES); at++) {
    if (!hasRecord(bytes, LOCAL_HEADER, at)) continue;
    const [start, length] = [at + LOCAL_HEADER.bytes, viewOf(bytes).getUint16(at + 26, true)];
    if (start + length <= bytes.length) names.push(nameAt(bytes, start, length));
    at += length;
  }
  return names;
}
