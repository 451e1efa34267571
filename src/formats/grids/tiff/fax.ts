// The fax codes of ITU-T T.4 and T.6, which TIFF 6.0 takes up in sections 10 and 11.

/** The codes of the runs 0 to 63, then of the multiples of 64. */
const WHITE_CODES = `
  00110101 000111 0111 1000 1011 1100 1110 1111 10011 10100 00111 01000 001000 000011 110100 110101 101010 101011
  0100111 0001100 0001000 0010111 0000011 0000100 0101000 0101011 0010011 0100100 0011000 00000010 00000011 00011010
  00011011 00010010 00010011 00010100 00010101 00010110 00010111 00101000 00101001 00101010 00101011 00101100 00101101
  00000100 00000101 00001010 00001011 01010010 01010011 01010100 01010101 00100100 00100101 01011000 01011001 01011010
  01011011 01001010 01001011 00110010 00110011 00110100 11011 10010 010111 0110111 00110110 00110111 01100100 01100101
  01101000 01100111 011001100 011001101 011010010 011010011 011010100 011010101 011010110 011010111 011011000
  011011001 011011010 011011011 010011000 010011001 010011010 011000 010011011`;
const BLACK_CODES = `
  0000110111 010 11 10 011 0011 0010 00011 000101 000100 0000100 0000101 0000111 00000100 00000111 000011000
  0000010111 0000011000 0000001000 00001100111 00001101000 00001101100 00000110111 00000101000 00000010111 00000011000
  000011001010 000011001011 000011001100 000011001101 000001101000 000001101001 000001101010 000001101011 000011010010
  000011010011 000011010100 000011010101 000011010110 000011010111 000001101100 000001101101 000011011010 000011011011
  000001010100 000001010101 000001010110 000001010111 000001100100 000001100101 000001010010 000001010011 000000100100
  000000110111 000000111000 000000100111 000000101000 000001011000 000001011001 000000101011 000000101100 000001011010
  000001100110 000001100111 0000001111 000011001000 000011001001 000001011011 000000110011 000000110100 000000110101
  0000001101100 0000001101101 0000001001010 0000001001011 0000001001100 0000001001101 0000001110010 0000001110011
  0000001110100 0000001110101 0000001110110 0000001110111 0000001010010 0000001010011 0000001010100 0000001010101
  0000001011010 0000001011011 0000001100100 0000001100101`;
/** From 1,792 to 2,560, the same for both colours. */
const LONG_CODES = `
  00000001000 00000001100 00000001101 000000010010 000000010011 000000010100 000000010101 000000010110 000000010111
  000000011100 000000011101 000000011110 000000011111`;
/** Of the two-dimensional modes: the vertical ones from 3 to the left to 3 to the right, then pass and horizontal. */
const MODE_CODES = '0000010 000010 010 1 011 000011 0000011 0001 001';
const [STRAIGHT_DOWN, PASS, HORIZONTAL] = [3, 7, 8];
const LONGEST_CODE = 13;
/** A run's code is followed by another if it stands for this much or more. */
const MAKE_UP = 64;
/** The code that ends a row starts with at least so many zeros, and no other does. */
const END_ZEROS = 11;

/** Each code's place in its list, by the code behind a leading 1; −1 for any other number. */
function tableOf(codes: string): Int8Array {
  const table = new Int8Array(2 << LONGEST_CODE).fill(-1);
  codes.match(/[01]+/g)?.forEach((code, index) => (table[parseInt(`1${code}`, 2)] = index));
  return table;
}

const RUNS = [WHITE_CODES, BLACK_CODES].map((codes) => tableOf(codes + LONG_CODES));
const MODES = tableOf(MODE_CODES);

class Bits {
  at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  /** NaN past the end, which is then part of no code. */
  next(): number {
    const byte = Math.floor(this.at / 8);
    return byte < this.bytes.length ? (this.bytes[byte] >> (7 - (this.at++ % 8))) & 1 : NaN;
  }

  /** The place of the next code in its list, or NaN if there is none. */
  code(table: Int8Array): number {
    for (let code = 2 + this.next(); code < table.length; code = 2 * code + this.next()) {
      if (table[code] >= 0) return table[code];
    }
    return NaN;
  }

  /** The length of the next run, of white (0) or black (1). */
  run(colour: number): number {
    for (let length = 0; ;) {
      const index = this.code(RUNS[colour]);
      if (!(index >= MAKE_UP)) return length + index;
      length += MAKE_UP * (index - MAKE_UP + 1);
    }
  }

  skipEndOfRow(): void {
    const start = this.at;
    while (this.next() === 0);
    if (this.at - start <= END_ZEROS) this.at = start;
  }
}

/** A row is the list of the columns at which its colour changes, from white at first. */
function addChange(changes: number[], column: number): void {
  if (changes.at(-1) === column) changes.pop();
  else changes.push(column);
}

function readRuns(bits: Bits, width: number): number[] | undefined {
  const changes: number[] = [];
  let column = 0;
  while (column < width) addChange(changes, (column += bits.run(changes.length % 2)));
  return column === width ? changes : undefined;
}

/** A row that is coded by how it differs from the one above. */
function readDifferences(bits: Bits, width: number, above: number[]): number[] | undefined {
  const changes: number[] = [];
  let column = -1;
  for (let passed = 0; column < width;) {
    while (above[passed] <= column) passed++;
    const colour = changes.length % 2;
    // The next change above that leaves the present colour.
    const next = passed + ((passed + colour) % 2);
    const mode = bits.code(MODES);
    if (mode === PASS) column = above[next + 1] ?? width;
    else if (mode === HORIZONTAL) {
      addChange(changes, (column = Math.max(0, column) + bits.run(colour)));
      addChange(changes, (column += bits.run(1 - colour)));
    } else {
      const change = (above[next] ?? width) + mode - STRAIGHT_DOWN;
      if (change < Math.max(0, column)) return undefined;
      addChange(changes, (column = change));
    }
  }
  return column === width ? changes : undefined;
}

/** `mixed` is Group 3 in which a bit before each row says how it is coded. */
export type FaxScheme = 'huffman' | 'group3' | 'mixed' | 'group4';

/** Rows of `width` bits, 1 for black, up to `most` bytes or to the first row that is not whole and valid. */
export function decodeFax(bytes: Uint8Array, most: number, width: number, scheme: FaxScheme): Uint8Array {
  const output = new Uint8Array(most);
  const bits = new Bits(bytes);
  let [length, above] = [0, [] as number[]];
  for (; length < most; length += Math.ceil(width / 8)) {
    if (scheme === 'huffman') bits.at = 8 * Math.ceil(bits.at / 8);
    else if (scheme !== 'group4') bits.skipEndOfRow();
    const differs = scheme === 'group4' || (scheme === 'mixed' && bits.next() === 0);
    const changes = differs ? readDifferences(bits, width, above) : readRuns(bits, width);
    if (!changes) break;
    for (let at = 0; at < changes.length; at += 2) {
      for (let x = changes[at], end = changes[at + 1] ?? width; x < end; x++)
        output[length + (x >> 3)] |= 128 >> (x & 7);
    }
    above = changes;
  }
  return output.subarray(0, length);
}
