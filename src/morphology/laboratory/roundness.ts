import type { Mesh } from '../../core/geometry.js';
import type { Kernel } from '../../kernel/kernel.js';
import { cornerRadii } from '../../kernel/laboratory.js';
import { sum } from '../../mesh/polygon.js';
import type { LaboratoryDescriptors } from './types.js';

/**
 * The scale over the inscribed diameter. A sharp right angle then has a roundness of about 0.1, where Krumbein's chart
 * begins.
 */
const SCALE = 0.1;
/** At a coarser scale a body's own thickness would pass for the radius of its corners. */
const MOST_SCALE = 0.25;

interface Body {
  /** About its centre of mass and along its principal axes, so that the result does not depend on its pose. */
  mesh: Mesh;
  isPlanar: boolean;
  /** Of the inscribed ball. */
  diameter: number;
  /** This bounds the work on a slender body, which has no roundness if it is too coarse. */
  leastScale: number;
}

/**
 * Wadell's roundness: the mean radius of the corners over that of the inscribed ball, or 1 if no place is sharper than
 * that ball. The body's unit of length is `unit` of the input's.
 */
export function roundnessOf(
  kernel: Kernel,
  { mesh, isPlanar, diameter, leastScale }: Body,
  unit: number,
): Pick<LaboratoryDescriptors, 'roundness' | 'roundnessScale'> {
  if (leastScale > MOST_SCALE * diameter) return { roundness: null, roundnessScale: null };
  const scale = Math.max(SCALE * diameter, leastScale);
  const radii = cornerRadii(kernel, mesh, { scale, mostRadius: diameter / 2, isPlanar });
  const roundness = radii.length > 0 ? (2 * sum(radii)) / (radii.length * diameter) : 1;
  return { roundness, roundnessScale: unit * scale };
}
