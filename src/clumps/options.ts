import {
  checkValues,
  FIT_RULES,
  must,
  numberRule,
  ofType,
  oneOf,
  refuse,
  refuseOptions,
  wholeRule,
} from '../core/option-rules.js';
import { CHOICES, type Control, type RemeshOptions } from '../core/options.js';
import { isLength } from '../core/specimen.js';
import { option } from '../core/terms.js';

/** The time of a fit grows with the square of the count. */
export const MOST_SPHERES = 2000;
/** Nearer to 1, the measurement could not tell whether it was reached. */
export const MATCHES = [0.1, 0.995] as const;
/** 30 spheres match a stone to about 0.94. A bonded body needs more, to have somewhere to break. */
export const DEFAULT_SPHERES = { overlapping: 30, bonded: 100 };
export const CLUMP_SURFACES = ['auto', 'closed'] as const;

export interface ClumpOptions extends Control, Pick<RemeshOptions, 'handles'> {
  /** At most this many: one that would add nothing is left out. Default: 30, or 100 if `bonded`. */
  spheres?: number;
  /** In place of `spheres`: about the fewest that reach this intersection over union. */
  match?: number;
  /** No sphere is smaller, in the input's units. */
  minRadius?: number;
  /** Keep the spheres within the surface. They then have less than the particle's volume. */
  inside?: boolean;
  /** Fill the particle with spheres that touch but do not overlap, and list their bonds. */
  bonded?: boolean;
  /** `closed` fills every hole, however large. */
  surface?: (typeof CLUMP_SURFACES)[number];
}

/** @throws RemeshError `invalid-option` */
export function checkClumpOptions(options: ClumpOptions): void {
  const { onProgress, signal, name } = FIT_RULES;
  checkValues(options, {
    spheres: wholeRule(1, MOST_SPHERES),
    match: numberRule(...MATCHES),
    minRadius: must('a length above 0', isLength),
    inside: ofType('boolean'),
    bonded: ofType('boolean'),
    surface: oneOf(CLUMP_SURFACES),
    handles: oneOf(CHOICES.handles),
    onProgress,
    signal,
    name,
  });
  if (options.spheres !== undefined && options.match !== undefined) {
    refuse('The options spheres and match exclude each other.', 'Give one of them.');
  }
  if (!options.bonded) return;
  refuseOptions(options, ['match'], 'bonded spheres, which leave pores however many they are');
  if (options.inside === false) refuse('Bonded spheres always stay inside.', `Leave out ${option('inside')}.`);
}
