// Which files of a folder are the slices of one volume, as far as their names tell.
import { FORMATS } from './catalogue.js';
import { compareNames, extensionOf } from './file-names.js';

/** Fewer numbered images than this are no sign of a stack. */
export const LEAST_SLICES = 3;

const IMAGE_EXTENSIONS = FORMATS.filter(({ holds }) => holds.includes('images')).flatMap(
  ({ extensions }) => extensions,
);

/** The largest set of images whose names differ only in a number, in order. Scanners leave previews and logs beside it. */
export function numberedImages(names: string[]): string[] {
  const families = new Map<string, string[]>();
  for (const name of names.filter((one) => IMAGE_EXTENSIONS.includes(extensionOf(one)) && /\d/.test(one))) {
    const family = name.replace(/\d+(?=\D*$)/, '#');
    if (!families.get(family)?.push(name)) families.set(family, [name]);
  }
  return [...families.values()]
    .reduce((most, family) => (family.length > most.length ? family : most), [])
    .sort(compareNames);
}

/** The slices among files that are said to hold a stack: the numbered images, or failing those all images. */
export function slicesAmong(names: string[]): string[] {
  const numbered = numberedImages(names);
  return numbered.length > 1
    ? numbered
    : names.filter((name) => IMAGE_EXTENSIONS.includes(extensionOf(name))).sort(compareNames);
}
