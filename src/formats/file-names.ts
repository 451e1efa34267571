// What a file's name says, for those who go through folders. The readers go by content.
import { FORMATS } from './catalogue.js';

/** What a batch leaves beside its results, which may well be the next command's input. */
export const SUMMARY_NAME = 'summary.csv';
/** Digits to which numbers in names are padded, so that they sort by value. */
const SORTED_DIGITS = 20;

/** "nii" for "ct.NII.gz". */
export const extensionOf = (name: string) => /\.([^.]+?)(\.gz)?$/i.exec(name)?.[1].toLowerCase() ?? '';

/** Whether a file is taken from a folder. One that is named on its own is taken whatever it is called. */
export function hasInputExtension(name: string): boolean {
  return FORMATS.some(({ extensions }) => extensions.includes(extensionOf(name)));
}

/** Whether a file is named like voxels without a header. */
export const hasRawExtension = (name: string): boolean => /^(img|z?raw|vol|bin)$/.test(extensionOf(name));

/** Scanners give DICOM files any name, often a number or one without an extension. */
export const mayBeDicom = (name: string): boolean => /^(dcm|dicom|ima|\d*)$/.test(extensionOf(name));

/** Whether a file is a header, whose data may be another file. */
export function isVolumeHeader(name: string): boolean {
  return FORMATS.some(({ headers }) => headers?.includes(extensionOf(name)));
}

/** The test for a file that has the name of a header among `names`, as its data does by custom. */
export function volumeDataAmong(names: string[]): (name: string) => boolean {
  const volumes = new Set(names.filter(isVolumeHeader).map(withoutExtension));
  return (name) => volumes.has(withoutExtension(name));
}

/** Whether a folder's member is left out without a word. */
export function isHousekeeping(name: string): boolean {
  return name.startsWith('.') || name === SUMMARY_NAME;
}

/** Orders names with stone_2 before stone_10, the same in every locale. */
export function compareNames(a: string, b: string): number {
  const padded = (name: string) => `${name.replace(/\d+/g, (digits) => digits.padStart(SORTED_DIGITS, '0'))}\0${name}`;
  return a === b ? 0 : padded(a) < padded(b) ? -1 : 1;
}

/** "ct" for "ct.nii.gz" and "ct.seg.nrrd". */
export function withoutExtension(name: string): string {
  return name
    .replace(/(.)\.gz$/i, '$1')
    .replace(/(.)\.seg(\.nrrd)$/i, '$1$2')
    .replace(/(.)\.[^.]*$/, '$1');
}
