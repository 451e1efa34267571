// Units of length, as files spell them.

/** By symbol: the length in picometres, in which all are whole numbers, and the spellings in lower case. */
const UNITS: Record<string, [picometres: number, spellings: RegExp] | undefined> = {
  km: [1e15, /^(km|kilomet(er|re)s?)$/],
  m: [1e12, /^(m|met(er|re)s?)$/],
  dm: [1e11, /^(dm|decimet(er|re)s?)$/],
  cm: [1e10, /^(cm|centimet(er|re)s?)$/],
  mm: [1e9, /^(mm|millimet(er|re)s?)$/],
  // The stray letter is what UTF-8 turns into when a program takes it for Latin-1.
  µm: [1e6, /^(â?[uμ]m?|microns?|micromet(er|re)s?)$/],
  nm: [1e3, /^(nm|nanomet(er|re)s?)$/],
  Å: [100, /^[aå](ngstr(o|ö|oe)ms?)?$/],
  pm: [1, /^(pm|picomet(er|re)s?)$/],
  thou: [2.54e7, /^(thou|mils?)$/],
  in: [2.54e10, /^(in|inch(es)?)$/],
  ft: [3.048e11, /^(ft|foot|feet)$/],
};

/** The symbol of a unit, such as `µm` for "microns", or nothing if it is no unit of length. */
export function unitNamed(spelling = ''): string | undefined {
  // Unicode has two signs each for micro and for the ångström.
  const plain = spelling.trim().normalize('NFKC').toLowerCase();
  return Object.keys(UNITS).find((symbol) => UNITS[symbol]?.[1].test(plain));
}

/** A length in another unit. Both are symbols from `unitNamed`. */
export const convertLength = (length: number, from: string, to: string): number =>
  from === to ? length : (length * (UNITS[from]?.[0] ?? NaN)) / (UNITS[to]?.[0] ?? NaN);

/** "0.08467 mm". */
export const lengthText = (length: number, unit = ''): string => `${Number(length.toPrecision(4))} ${unit}`.trim();
