// The one rule for guesses and repairs: whatever drops, fills or reinterprets a large share of the input is a warning,
// and says how to overrule it.
import { RemeshError } from './errors.js';
import type { Repair } from './report.js';
import { option, pass } from './terms.js';

/** Under this, what is changed is within what two scans of one particle differ by. */
export const LARGE_SHARE = 0.01;

/** The usual way to overrule each kind of repair that can be large. */
const overruling = () => ({
  'guessed-spacing': `${pass('spacing')} to give the size yourself.`,
  'joined-images': 'Save each as a file of its own if they are not.',
  'scaled-slices': 'Save all slices with the same number of bits if their values are labels.',
  'slice-numbering': 'Check that the folder holds all slices, and nothing else.',
  'unlisted-labels': 'Export it as a label map to keep them.',
  'unused-calibration': `Give ${option('threshold')} as a stored value.`,
  'missing-points': 'Check the export if they should be there.',
  'first-column': '',
  'matrix-axes': 'If they are values, save the matrix as NPY or TIFF.',
  'narrow-matrix': 'If its rows are points, save only their x, y and z.',
  'empty-rows': 'Delete them if they only set other rows apart.',
  'open-cells': 'Close the walls in a mesh editor, or export them again.',
  'thinned-points': '',
  'outer-faces': 'Export the surfaces themselves to keep those between materials.',
  'scaled-values': 'If they were in metres already, set that Increment to 1 in its main.xml.',
  'unread-parts': 'Save what you want as a file of its own.',
  background: `${pass('background')} to name another.`,
  frame: `${pass('background')} to take the data as it is.`,
  threshold: `${pass('threshold')} with a number to set the level yourself.`,
  'thin-shells': `If resizing with interpolation left them, resize by nearest neighbour, or name true labels with ${option('labels')}.`,
  'touching-grains': `${pass('separate', true)} to part them.`,
  'height-field': `${pass('surface', 'closed')} if they bound a solid.`,
  'colour-heights': 'If they are, save the heights as grey levels.',
  cavities: `${pass('cavities', 'keep')} to mesh them too.`,
  specks: `${pass('bodies', 'all')} to keep them.`,
  fragments: `${pass('bodies', 'all')} to keep them.`,
  'filled-holes': `${pass('holes', 'keep')} to leave them open.`,
  'removed-handles': `${pass('handles', 'keep')} to keep them.`,
  wrapped: 'To keep its own faces, mend its gaps and crossings in a mesh editor.',
  outliers: 'If they belong to the surface, give a mesh or a denser cloud.',
});

export type WeighedKind = keyof ReturnType<typeof overruling>;

/** The report of a repair that concerns `share` of the input, or nothing if its count is 0. */
export function weighed(kind: WeighedKind, count: number, share: number, message: string, given?: string): Repair[] {
  const remedy = share >= LARGE_SHARE && (given ?? overruling()[kind]);
  return count > 0 ? [{ kind, count, message, share, ...(remedy && { remedy }) }] : [];
}

/** The warnings that these repairs call for. */
export const repairWarnings = (repairs: Repair[]): string[] =>
  repairs
    .filter(({ share = 0 }) => share >= LARGE_SHARE)
    .map(({ message, remedy = '' }) => `${message} ${remedy}`.trim());

/** Throws an error again, with the guesses about all of the input that came before it: one may be its cause. */
export const hintingAt =
  (repairs: Repair[]) =>
  (error: unknown): never => {
    const hints = repairWarnings(repairs.filter(({ share }) => share === 1));
    const isOfInput =
      error instanceof RemeshError && /^(unsupported-input|invalid-output|mapping-failed)$/.test(error.code);
    if (!isOfInput || hints.length === 0) throw error;
    throw new RemeshError(error.code, error.reason, [...hints, error.remedy].join(' '), error.file);
  };
