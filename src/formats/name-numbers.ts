// The numbers in the names of slices, and which of them counts the slices.

/** With the hyphens before it, which may be a minus, and its points, which may be decimal. */
const NUMBER = /([-+]*\d+(?:\.\d+)*)/;
/** Fractions are rounded in names, so their steps may differ by this factor. */
const ROUNDED_STEP = 1.25;

/** A name without its extension: the text that it shares with its family, and the numbers within that. */
export function partsOf(name: string): { family: string; fields: string[] } {
  const parts = name
    .toLowerCase()
    .replace(/(\.[a-z][a-z\d]*)?(\.gz)?$/, '')
    .split(NUMBER);
  return { family: parts.filter((_, at) => at % 2 === 0).join('#'), fields: parts.filter((_, at) => at % 2 === 1) };
}

/** The places after which rising numbers step further than elsewhere. */
export function gapsIn(numbers: number[]): number[] {
  const steps = numbers.slice(1).map((number, at) => number - numbers[at]);
  const least = steps.reduce((a, b) => Math.min(a, b), Infinity);
  const most = numbers.every(Number.isInteger) ? least : ROUNDED_STEP * least;
  return [...steps.keys()].filter((at) => steps[at] > most);
}

/** What one field of several names may mean: each whole number between its points, or a decimal. */
function readingsOf(column: string[]): number[][] {
  const hyphens = column.map((field) => field.split('-').length - 1);
  // A hyphen that all names have parts the number from the word.
  const shared = hyphens.reduce((a, b) => Math.min(a, b));
  const digits = column.map((field) => field.replace(/^[-+]+/, ''));
  const decimals = digits.map((number, at) => (hyphens[at] > shared ? -1 : 1) * Number(number));
  const parts = digits.map((number) => number.split('.').map(Number));
  const isDotted = parts[0].length > 1 && parts.every(({ length }) => length === parts[0].length);
  const wholes = isDotted ? parts[0].map((_, at) => parts.map((own) => own[at])) : [];
  return decimals.some(Number.isNaN) ? wholes : [...wholes, decimals];
}

/** For the names of one family, the number that tells them all apart. One that steps evenly is preferred. */
export function findCounter(names: string[]): { numbers: number[]; isEven: boolean } | undefined {
  const parts = names.map(partsOf);
  if (parts.length === 0 || parts.some(({ family }) => family !== parts[0].family)) return undefined;
  const counters = parts[0].fields
    .flatMap((_, at) => readingsOf(parts.map(({ fields }) => fields[at] ?? '')))
    .filter((numbers) => new Set(numbers).size === names.length)
    .map((numbers) => ({ numbers, isEven: gapsIn(numbers.toSorted((a, b) => a - b)).length === 0 }));
  return counters.find(({ isEven }) => isEven) ?? counters[0];
}
