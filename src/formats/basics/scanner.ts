import type { RemeshError } from '../../core/errors.js';
import { malformed, quote, truncated } from './refusals.js';
import { decodeText } from './text.js';

const [LINE_FEED, RETURN, SPACE, HASH, PLUS, MINUS, POINT, ZERO, BACKSLASH, LOWER_E] = [...'\n\r #+-.0\\e'].map(
  (character) => character.charCodeAt(0),
);
const LOWER_CASE_BIT = 32;
/** The powers of ten that a double holds exactly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** No number or keyword is longer. */
const LONGEST_WORD = 400;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Reads a decimal, also with a decimal comma, Fortran's exponent letter or a typographic minus; else NaN. */
export function parseDecimal(word: string): number {
  if (DECIMAL.test(word)) return Number(word);
  const plain = word.replace(',', '.').replace(/d/i, 'e').replaceAll('\u2212', '-');
  return DECIMAL.test(plain) ? Number(plain) : NaN;
}

/** Whether a word stands for a number that was not measured or could not be computed, in any program's spelling. */
export const isMissing = (word: string): boolean =>
  /^([+-]?(nan(\(\w*\))?|inf(inity)?|1\.#(qnan|ind|inf)0*)|n\/?a|#n\/a)$/i.test(word);

/**
 * Reads words and numbers from the lines of a text, straight from its bytes: a large ASCII STL is longer than any
 * string. Lines end in LF, CRLF or CR; `#` starts a comment; a backslash continues a line.
 */
export class Scanner {
  constructor(
    readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  /** Moves to the next word of this line, and tells whether there is one. */
  hasWord(): boolean {
    const { bytes } = this;
    for (; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      if (byte === LINE_FEED || byte === RETURN || byte === HASH) return false;
      if (byte === BACKSLASH && (bytes[this.at + 1] === LINE_FEED || bytes[this.at + 1] === RETURN)) {
        this.at += bytes[this.at + 1] === RETURN && bytes[this.at + 2] === LINE_FEED ? 2 : 1;
      } else if (byte > SPACE) return true;
    }
    return false;
  }

  /** Moves to the next word on this line or a later one, and tells whether there is one. */
  seekWord(): boolean {
    while (!this.hasWord()) {
      if (this.at >= this.bytes.length) return false;
      this.skipLine();
    }
    return true;
  }

  /** Moves to the start of the next line. */
  skipLine(): void {
    const { bytes } = this;
    let { at } = this;
    while (at < bytes.length && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
    this.at = Math.min(bytes.length, at + (bytes[at] === RETURN && bytes[at + 1] === LINE_FEED ? 2 : 1));
  }

  /** The rest of this line, comments included. Moves to the next. */
  restOfLine(): string {
    const start = this.at;
    this.skipLine();
    return decodeText(this.bytes.subarray(start, this.at)).trim();
  }

  skipWord(): void {
    const { bytes } = this;
    while (bytes[this.at] > SPACE && bytes[this.at] !== HASH) this.at++;
  }

  /** The next word of this line, or '' at its end. */
  word(): string {
    if (!this.hasWord()) return '';
    const start = this.at;
    this.skipWord();
    const word = this.bytes.subarray(start, Math.min(this.at, start + LONGEST_WORD));
    const latin: string = String.fromCharCode.apply(null, word as unknown as number[]);
    return /[\x80-\xff]/.test(latin) ? decodeText(word) : latin;
  }

  /** Passes the word at the cursor if it is `keyword`, which is given in lower case and matched in any. */
  accept(keyword: string): boolean {
    const { bytes, at } = this;
    for (let i = 0; i < keyword.length; i++) {
      if ((bytes[at + i] | LOWER_CASE_BIT) !== keyword.charCodeAt(i)) return false;
    }
    if (bytes[at + keyword.length] > SPACE) return false;
    this.at += keyword.length;
    return true;
  }

  /** The next word of this line as a number, or NaN if it is none. */
  numberOrNaN(): number {
    if (!this.hasWord()) return NaN;
    const start = this.at;
    const value = this.shortDecimal();
    if (!Number.isNaN(value) && !(this.bytes[this.at] > SPACE)) return value;
    this.at = start;
    return parseDecimal(this.word());
  }

  /** The next word of this line as a finite number. Throws `invalid-input` if it is anything else. */
  number(what = 'a coordinate'): number {
    if (!this.hasWord()) throw this.missing(what);
    const start = this.at;
    const value = this.numberOrNaN();
    if (Number.isFinite(value)) return value;
    this.at = start;
    throw this.fault(`${what} is ${quote(this.word())}, which is not a finite number`);
  }

  /** Likewise, but NaN for a word that says that the number is missing. */
  numberOrMissing(what = 'a coordinate'): number {
    if (!this.hasWord()) throw this.missing(what);
    const start = this.at;
    const value = this.numberOrNaN();
    if (Number.isFinite(value)) return value;
    this.at = start;
    if (isMissing(this.word())) return NaN;
    this.at = start;
    return this.number(what);
  }

  /** Likewise a whole number from 0 up. */
  count(what: string): number {
    const value = this.number(what);
    if (!Number.isInteger(value) || value < 0) throw this.fault(`${what} is ${value}, not a whole number from 0 up`);
    return value;
  }

  /** The number of the current line, from 1. Counted on demand, since only messages need it. */
  line(): number {
    const { bytes } = this;
    let line = 1;
    for (let i = 0; i < this.at; i++) {
      if (bytes[i] === LINE_FEED || (bytes[i] === RETURN && bytes[i + 1] !== LINE_FEED)) line++;
    }
    return line;
  }

  /** Whether at least `count` more lines follow the cursor. Much faster than reading them. */
  hasLines(count: number): boolean {
    const { bytes } = this;
    const ending = bytes.includes(LINE_FEED, this.at) ? LINE_FEED : RETURN;
    let found = 1;
    for (let at = this.at; found < count && (at = bytes.indexOf(ending, at) + 1) > 0;) found++;
    return found >= count;
  }

  /** The error for something wrong on this line; `clause` says what. */
  fault(clause: string, remedy?: string): RemeshError {
    return malformed(`On line ${this.line()}, ${clause}.`, remedy);
  }

  /** The error for a line that ends before `what`. */
  missing(what: string): RemeshError {
    if (new Scanner(this.bytes, this.at).seekWord()) return this.fault(`${what} is missing`);
    return truncated(`it ends on line ${this.line()}, where ${what} should follow`);
  }

  /** Clinger's fast path: digits under 2^53 times an exact power of ten round correctly. NaN for anything else. */
  private shortDecimal(): number {
    const { bytes } = this;
    let { at } = this;
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[at] === PLUS) at++;
    const first = at;
    let [digits, point, power] = [0, -1, 0];
    for (; at < bytes.length; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
      else if (bytes[at] === POINT && point < 0) point = at;
      else break;
    }
    if (at - first === (point < 0 ? 0 : 1) || digits > Number.MAX_SAFE_INTEGER) return NaN;
    if (point >= 0) power = point + 1 - at;
    if ((bytes[at] | LOWER_CASE_BIT) === LOWER_E) {
      const direction = bytes[++at] === MINUS ? -1 : 1;
      if (direction < 0 || bytes[at] === PLUS) at++;
      const start = at;
      let exponent = 0;
      for (; bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) exponent = 10 * exponent + bytes[at] - ZERO;
      if (at === start) return NaN;
      power += direction * exponent;
    }
    if (Math.abs(power) >= POWERS_OF_TEN.length) return NaN;
    this.at = at;
    return sign * (power < 0 ? digits / POWERS_OF_TEN[-power] : digits * POWERS_OF_TEN[power]);
  }
}
