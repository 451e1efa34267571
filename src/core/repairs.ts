// The one rule for guesses and repairs: whatever drops, fills or reinterprets a large share of the input is a warning,
// and says how to overrule it.
import type { Repair } from './report.js';

/** Under this, what is lost is within what two scans of one particle differ by. */
const LARGE_SHARE = 0.02;

/** The way to overrule each kind of repair that can be large. */
const OVERRULING = {
  'guessed-spacing': 'Pass --spacing to give the size yourself.',
  'missing-points': 'Check the export if they should be there.',
  'thinned-points': '',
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
