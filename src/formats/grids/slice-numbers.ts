import { weighed } from '../../core/repairs.js';
import type { Repair } from '../../core/report.js';
import { counted } from '../../mesh/wording.js';
import { quote } from '../basics/refusals.js';
import { compareNames } from '../file-names.js';
import { findCounter, gapsIn } from '../name-numbers.js';

const baseName = (name: string) => name.replace(/^.*[/\\]/s, '');

/** A slice in a message: without its folder, which would crowd out the number. */
export const quoteSlice = (name: string): string => quote(baseName(name));

/** Slices in the order of the number that counts them, or without one in the natural order of their names. */
export function inSliceOrder<Slice extends { name: string }>(slices: Slice[]): Slice[] {
  const named = slices.toSorted((a, b) => compareNames(a.name, b.name));
  const numbers = findCounter(named.map(({ name }) => name))?.numbers;
  return numbers ? [...named.keys()].sort((a, b) => numbers[a] - numbers[b]).map((at) => named[at]) : named;
}

/** Of each name, the number in which the first two differ; NaN if it differs from the first in anything else. */
function firstToDiffer(names: string[]): number[] {
  const parts = names.map((name) => name.replace(/(\.[a-z][a-z\d]*)?(\.gz)?$/i, '').split(/(\d+)/));
  const [first, second = first] = parts;
  const counter = first.findLastIndex((part, at) => at % 2 === 1 && second[at] !== part);
  const fits = (own: string[]) =>
    own.length === first.length && own.every((part, at) => at === counter || part === first[at]);
  return parts.map((own) => (fits(own) ? Number(own[counter]) : NaN));
}

/** The warning for slices, in their order, whose numbers do not rise in equal steps. By default the names have them. */
export function numberingRepairs(
  names: string[],
  numbers = findCounter(names)?.numbers ?? firstToDiffer(names),
): Repair[] {
  const steps = numbers.slice(1).map((number, at) => number - numbers[at]);
  const between = (at: number) => `${quoteSlice(names[at])} and ${quoteSlice(names[at + 1])}`;
  const odd = steps.findIndex((step) => !(step > 0));
  if (odd >= 0) {
    const message = `The slices are not numbered as one series, as ${between(odd)} show. They are joined in the order of their names.`;
    return weighed('slice-numbering', 1, 1, message);
  }
  const places = gapsIn(numbers);
  const gaps = places.length;
  if (gaps === 0) return [];
  const first = between(places[0]);
  const message = `The numbering of the slices has ${counted(gaps, 'gap')}, ${gaps > 1 ? 'the first ' : ''}between ${first}. They are joined as if none were missing.`;
  return weighed('slice-numbering', gaps, 1, message);
}
