// The order of the list: stone-2 before stone-10.
import { compareNames } from '../formats/file-names.js';
import { pathOf, type Entry, type Upload } from './entry.js';

const sorted = new WeakMap<Entry[], Entry[]>();

export const byPath = (a: Upload, b: Upload): number => compareNames(pathOf(a), pathOf(b));

/** A file keeps its own order for its downloads, and is sorted once, as the list is made anew after every job. */
export function inNaturalOrder(entries: Entry[]): Entry[] {
  const ordered = sorted.get(entries) ?? entries.toSorted((a, b) => compareNames(a.name, b.name));
  sorted.set(entries, ordered);
  return ordered;
}
