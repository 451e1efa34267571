import type { Grading } from '../core/grading.js';
import {
  checkValues,
  FIT_RULES,
  must,
  numberRule,
  ofType,
  refuse,
  refuseOptions,
  wholeRule,
  type Rule,
} from '../core/option-rules.js';
import { LEAST_FACES, type Control } from '../core/options.js';
import { isContainer, isLength, type Container } from '../core/specimen.js';
import { option } from '../core/terms.js';

/** Give `grading` and `fraction`, or `keepSize`. */
export interface PackOptions extends Control {
  container: Container;
  /** Of the container's volume that the particles fill. With `keepSize` and without this, each is packed once. */
  fraction?: number;
  /** Its sizes are sieve sizes, in the container's units. */
  grading?: Grading;
  /** Leave out what is finer than this sieve, as a part of the matrix. */
  minSize?: number;
  /** Do not scale the particles. */
  keepSize?: boolean;
  /** Make each particle a new one like those given. */
  generate?: boolean;
  /** Kept between particles, and to the walls. */
  gap?: number;
  /** Of each particle. It is these meshes that keep the gap. */
  faces?: number;
  /** A whole number under 2³². */
  seed?: number;
}

/** These faces are enough to remesh a stone from, and thousands of stones still fit in one file. */
export const PACK_DEFAULTS = { gap: 0, faces: 1280, seed: 1 } as const;
export const MOST_PACKED_FACES = 81_920;

function isGrading(value: unknown): boolean {
  const grading = value as Grading | null;
  if (grading?.kind === 'fuller') return isLength(grading.min) && isLength(grading.max) && grading.min <= grading.max;
  return (
    grading?.kind === 'sieves' &&
    Array.isArray(grading.sieves) &&
    grading.sieves.every((sieve) => isLength(sieve?.size) && !numberRule(0, 1)(sieve.passing)) &&
    (grading.unit === undefined || typeof grading.unit === 'string')
  );
}

const RULES: Record<keyof PackOptions, Rule> = {
  onProgress: FIT_RULES.onProgress,
  signal: FIT_RULES.signal,
  name: FIT_RULES.name,
  container: must(
    "{ kind: 'box', size, periodic } or { kind: 'cylinder', diameter, height }, with lengths above 0",
    isContainer,
  ),
  fraction: must('a number between 0 and 1', (value) => typeof value === 'number' && value > 0 && value < 1),
  grading: must(
    "{ kind: 'fuller', min, max } with 0 < min ≤ max, or { kind: 'sieves', sieves } with a size and a passing from 0 to 1 for each",
    isGrading,
  ),
  minSize: must('a number above 0', isLength),
  keepSize: ofType('boolean'),
  generate: ofType('boolean'),
  gap: must('0 or a number above it', (value) => value === 0 || isLength(value)),
  faces: must(
    `an even number from ${LEAST_FACES} to ${MOST_PACKED_FACES}`,
    (value) => !wholeRule(LEAST_FACES, MOST_PACKED_FACES)(value) && Number(value) % 2 === 0,
  ),
  seed: wholeRule(0, 0xffff_ffff),
};

/** @throws RemeshError `invalid-option` */
export function checkPackOptions(options: PackOptions): void {
  checkValues(options, RULES);
  if (!options.container) refuse(`The option ${option('container')} is missing.`, 'Give a box or a cylinder.');
  if (options.keepSize) return refuseOptions(options, ['grading', 'minSize'], 'particles that keep their size');
  if (!options.grading)
    refuse(`The option ${option('grading')} is missing.`, 'Give one, or let the particles keep their size.');
  if (!options.fraction)
    refuse(`The option ${option('fraction')} is missing.`, 'Give the share of the volume to fill, such as 0.4.');
}
