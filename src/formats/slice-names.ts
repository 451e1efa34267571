// Which files of a folder are the slices of one volume, as far as their names tell.
import { FORMATS } from './catalogue.js';
import { compareNames, extensionOf } from './file-names.js';
import { findCounter, partsOf } from './name-numbers.js';

/** Fewer numbered images than this are no sign of a stack. */
export const LEAST_SLICES = 3;

const IMAGE_FORMATS = FORMATS.filter(({ holds }) => holds.includes('images'));

const formatOf = (name: string) => IMAGE_FORMATS.find(({ extensions }) => extensions.includes(extensionOf(name)));

/** The first of the largest sets of names that have one key. */
function largestSet(names: string[], keyOf: (name: string) => string): string[] {
  const sets = new Map<string, string[]>();
  for (const name of names) if (!sets.get(keyOf(name))?.push(name)) sets.set(keyOf(name), [name]);
  return [...sets.values()].reduce((most, set) => (set.length > most.length ? set : most), []);
}

/** A family is one series, unless another of its numbers tells channels, times or scans apart. */
function longestSeries(family: string[]): string[] {
  if (family.length === 0 || findCounter(family)?.isEven) return family;
  const series = partsOf(family[0])
    .fields.map((_, at) => largestSet(family, (name) => partsOf(name).fields.toSpliced(at, 1).join()))
    .reduceRight((most, set) => (set.length > most.length ? set : most));
  return series.length > 1 ? series : family;
}

/** The longest series of numbered images, in the order of their names. Scanners leave previews and logs beside it. */
export function numberedImages(names: string[]): string[] {
  const numbered = names.filter((name) => formatOf(name) && partsOf(name).fields.length > 0).sort(compareNames);
  return longestSeries(largestSet(numbered, (name) => `${partsOf(name).family}/${formatOf(name)?.name}`));
}

/** The slices among files that are said to hold a stack: the numbered images, or failing those all images. */
export function slicesAmong(names: string[]): string[] {
  const numbered = numberedImages(names);
  return numbered.length > 1 ? numbered : names.filter(formatOf).sort(compareNames);
}
