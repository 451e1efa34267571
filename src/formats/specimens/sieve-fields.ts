// What the fields of a sieve table say: sizes with their units, amounts, and the names of columns.
import { parseDecimal } from '../basics/scanner.js';

export const MILLIMETRES = { mm: 1, cm: 10, m: 1000, µm: 0.001, in: 25.4 };
export type Unit = keyof typeof MILLIMETRES;

export interface Size {
  value: number;
  unit?: Unit;
}

/** `cumulative` is retained on a sieve and on all coarser ones; `retained` may be that, or each sieve's own. */
export type Meaning = 'passing' | 'cumulative' | 'individual' | 'retained';

const UNIT = 'mm|cm|[uµμ]m|microns?|micromet(?:er|re)s?|millimet(?:er|re)s?|in(?:ch(?:es)?)?\\.?|m';
const WITH_UNIT = new RegExp(`(?<![\\d.,/-])(\\d*[.,]?\\d+) ?(${UNIT}|["″”])(?!\\p{L})`, 'giu');
const INCH_FRACTION = /^(?:(\d+)[ -])?(\d+)\/([1-9]\d*) ?(?:in(?:ch(?:es)?)?\.?|["″”])$/i;
/** "in" alone is also the word in "size in mm", so the last unit of a name counts. */
const UNIT_IN_NAME = new RegExp(`(?<!\\p{L})(${UNIT})(?!\\p{L})`, 'giu');

const SIZE =
  /size|opening|aperture|diam|sieve|screen|mesh|sieb|korn|masche|tami[sz]|abertura|ouverture|setaccio|^d(?!\p{L})/iu;
/** A sieve's number in a standard series, which falls as its opening grows. */
const DESIGNATION = /(?<!\p{L})(no|nr|number|mesh(?! *(size|opening|width))|designation|phi)(?!\p{L})|[#№φ]/iu;
const PASSING = /pass|pasa|finer|undersize|durchgang|tamisat/i;
const RETAINED = /ret(ained|\b|enido|ido)|coarser|oversize|r(ü|ue)ckstand|refus|trattenuto/i;
const CUMULATIVE = /cum|coarser|oversize|total|summe|kumul/i;
const INDIVIDUAL = /indiv|each|partial|einzel/i;
const MASS = /mass|weight|\bwt\b|\b(k?g|grams?)\b/i;
/** The bounds that a specification sets stand beside what was measured. */
const LIMIT = /limit|\bspec|\b(min|max)(imum)?\b|lower|upper/i;

export const isPan = (field: string): boolean =>
  /^(pan|receiver|bottom|base|fines|boden|schale|rest|fond[oi]?|fundo)(?!\p{L})|^<\s*\d/iu.test(field);

/** Of a line that sums the table up. */
export const isFooter = (field: string): boolean =>
  /^(total|sum|gesamt|loss|fineness|f\.?m\b|d\d\d\b|c[uc]\b|[Σ∑])/i.test(field);

function unitNamed(word: string): Unit {
  const name = word.toLowerCase();
  if (/^(mm|milli)/.test(name)) return 'mm';
  if (/^([uµμ]m|micro)/.test(name)) return 'µm';
  return name === 'cm' || name === 'm' ? name : 'in';
}

export function unitOfColumn(name: string): Unit | undefined {
  const word = name.match(UNIT_IN_NAME)?.at(-1);
  return word === undefined ? undefined : unitNamed(word);
}

/** 4.75, "600 µm", "No. 4 (4.75 mm)" or 1 1/2". Of two lengths in one field, the metric one counts. */
export function sizeIn(field: string): Size | undefined {
  const value = parseDecimal(field);
  if (!Number.isNaN(value)) return { value };
  const inches = INCH_FRACTION.exec(field);
  if (inches) return { value: Number(inches[1] ?? 0) + Number(inches[2]) / Number(inches[3]), unit: 'in' };
  const lengths = [...field.matchAll(WITH_UNIT)].map(([, number, unit]) => ({
    value: parseDecimal(number),
    unit: unitNamed(unit),
  }));
  return lengths.find(({ unit }) => unit !== 'in') ?? lengths[0];
}

/** A number, perhaps with a percent sign or in grams; else NaN. */
export const amountIn = (field: string): number => parseDecimal(field.replace(/\s*(%|k?g)$/i, ''));

export const isMass = (name: string): boolean => MASS.test(name) && !/%|percent/i.test(name);

export function meaningOf(name: string): Meaning | undefined {
  if (PASSING.test(name)) return 'passing';
  if (!RETAINED.test(name)) return undefined;
  if (CUMULATIVE.test(name)) return 'cumulative';
  return INDIVIDUAL.test(name) ? 'individual' : 'retained';
}

/** The higher, the more directly a column gives the curve; 0 if it does not. */
export function amountRank(name: string): number {
  const meaning = meaningOf(name);
  if (!meaning) return 0;
  const rank = { passing: 4, cumulative: 3, individual: 2, retained: 2 }[meaning];
  // A mass may be weighed with its sieve.
  return (isMass(name) ? rank / 4 - Number(/sieve|tare/i.test(name)) / 4 : rank) / (LIMIT.test(name) ? 100 : 1);
}

/** The higher, the surer a column holds openings; 0 if it does not, and −1 if it holds the numbers of sieves. */
export function sizeRank(name: string): number {
  if (meaningOf(name) || MASS.test(name)) return 0;
  const unit = unitOfColumn(name);
  if (unit) return unit === 'in' ? 3 : 4;
  if (DESIGNATION.test(name)) return -1;
  return /size|opening|aperture|diam/i.test(name) ? 2 : Number(SIZE.test(name));
}
