import { DEFAULTS, type RemeshOptions } from '../core/options.js';
import { findCreases } from '../kernel/fit.js';
import type { Job } from '../kernel/job.js';
import type { Pointer } from '../kernel/kernel.js';
import { edgeLengthOf } from '../mesh/quality.js';

export const NO_CREASES = new Uint8Array();

/** The creases that a mesh of `faces` should follow on a searchable surface of unit area, as `findCreases` gives them. */
export function creasesOf(
  { kernel }: Job,
  surface: Pointer,
  faces: number,
  { sharp = DEFAULTS.sharp }: RemeshOptions,
): Uint8Array {
  return sharp === 'off'
    ? NO_CREASES
    : findCreases(kernel, surface, edgeLengthOf(1, faces), sharp === 'auto' ? 0 : sharp);
}
