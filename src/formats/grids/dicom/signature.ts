// How a DICOM file begins (PS3.10, section 7), and the head of one of its elements (PS3.5, section 7).
import { hasSignature, viewOf } from '../../basics/bytes.js';

const PREAMBLE_BYTES = 128;
/** The group of items and delimiters, which never state a value representation. */
const ITEM_GROUP = 0xfffe;
/** Value representations whose length takes four bytes, after two of padding. */
const LONG_VALUES = /^(O[BDFLVW]|S[QV]|U[CNRTV])$/;
/** Without a preamble a file starts with its meta information or with what identifies it, and with short values. */
const FIRST_GROUPS = [0x0002, 0x0008];
const [ELEMENTS_CHECKED, LONGEST_FIRST_VALUE] = [3, 256];

export interface Syntax {
  little: boolean;
  /** Elements state their value representation. */
  explicit: boolean;
}

const lettersAt = (bytes: Uint8Array, at: number) => String.fromCharCode(bytes[at], bytes[at + 1]);

/** The syntax that the element at `at` shows, if its group is a low one. Some files state another, or none. */
export const syntaxAt = (bytes: Uint8Array, at: number): Syntax => ({
  little: bytes[at] >= bytes[at + 1],
  explicit: /^[A-Z]{2}$/.test(lettersAt(bytes, at + 4)),
});

/** The element at `at`, whose value begins at `start`. Nothing if the bytes end before that. */
export function readElementHead(bytes: Uint8Array, at: number, { little, explicit }: Syntax) {
  if (at + 8 > bytes.length) return undefined;
  const view = viewOf(bytes);
  const group = view.getUint16(at, little);
  const tag = group * 0x10000 + view.getUint16(at + 2, little);
  const representation = explicit && group !== ITEM_GROUP ? lettersAt(bytes, at + 4) : '';
  const long = LONG_VALUES.test(representation);
  const start = at + (long ? 12 : 8);
  if (start > bytes.length) return undefined;
  const length = representation && !long ? view.getUint16(start - 2, little) : view.getUint32(start - 4, little);
  return { group, tag, representation, start, length };
}

/** Where the elements of a DICOM file begin; nothing if it is none. */
export function findElements(bytes: Uint8Array): number | undefined {
  if (hasSignature(bytes, 'DICM', PREAMBLE_BYTES)) return PREAMBLE_BYTES + 4;
  const syntax = syntaxAt(bytes, 0);
  for (let [checked, at, previous] = [0, 0, 0]; checked < ELEMENTS_CHECKED; checked++) {
    const head = readElementHead(bytes, at, syntax);
    if (!head || !FIRST_GROUPS.includes(head.group) || head.tag <= previous) return undefined;
    if (head.length > LONGEST_FIRST_VALUE || (checked === 0 && head.length === 0)) return undefined;
    [at, previous] = [head.start + head.length, head.tag];
  }
  return 0;
}
