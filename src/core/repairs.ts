// The one rule for guesses and repairs: whatever drops, fills or reinterprets a large share of the input is a warning,
// and says how to overrule it.
import type { Repair } from './report.js';

/** Under this, what is lost is within what two scans of one particle differ by. */
const LARGE_SHARE = 0.02;

/** The way to overrule each kind of repair that can be large. */
const OVERRULING = {
  'guessed-spacing': 'Pass --spacing to give the size yourself.',
  'joined-images': 'Save each as a file of its own if they are not.',
  'scaled-slices': 'Save all slices with the same number of bits if their values are labels.',
  'slice-numbering': 'Check that the folder holds all slices, and nothing else.',
  'unlisted-labels': 'Export it as a label map to keep them.',
  'unused-calibration': 'Give --threshold as a stored value.',
  'missing-points': 'Check the export if they should be there.',
  'open-cells': 'Close the walls in a mesh editor, or export them again.',
  'thinned-points': '',
  'outer-faces': 'Export the surfaces themselves to keep those between materials.',
  'scaled-values': 'If they were in metres already, set that Increment to 1 in its main.xml.',
  'unread-parts': 'Save what you want as a file of its own.',
};

export type WeighedKind = keyof typeof OVERRULING;

/** The report of a repair that concerns `share` of the input, or nothing if its count is 0. */
export const weighed = (kind: WeighedKind, count: number, share: number, message: string): Repair[] =>
  count > 0 ? [{ kind, count, message, share }] : [];

/** The warnings that these repairs call for. */
export const repairWarnings = (repairs: Repair[]): string[] =>
  repairs
    .filter(({ share = 0 }) => share >= LARGE_SHARE)
    .map(({ kind, message }) => `${message} ${OVERRULING[kind as WeighedKind] ?? ''}`.trim());
