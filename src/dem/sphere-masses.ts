// LAMMPS applies gravity to each sphere, and without a template it sums a body's inertia over them too. The spheres
// overlap, so their own volumes are no guide. Instead the particle's mass is dealt out among them so that they have its
// centre and, where they can, its inertia. The shares are tilted from the volumes as in a fit of greatest entropy.
import { eigenpairs } from '../mesh/eigenpairs.js';
import { percent } from '../mesh/wording.js';
import { dot, scaled } from '../morphology/algebra.js';
import type { Template } from './template.js';

/** Newton's method takes under ten where there is a solution. */
const MOST_STEPS = 60;
/** Of the means, in units of the clump's reach. */
const TOLERANCE = 1e-10;
/** A direction in which the spheres vary less than this, as across a row of them, cannot be corrected. */
const LEAST_VARIANCE = 1e-12;
/** A lighter sphere has all but vanished, which shows that there is no solution. */
const LEAST_SHARE = 1e-12;

/** A larger error of a moment that is summed over the spheres gets a warning. */
const MOST_MOMENT_ERROR = 0.005;

const toShares = (weights: number[]): number[] => scaled(weights, 1 / weights.reduce((sum, weight) => sum + weight));

/** Like the exponential near 0 and as positive, in exact operations. */
const growth = (rate: number): number => (rate >= 0 ? 1 + rate : 1 / (1 - rate));

/** Shares under which each of `features`, a value for each sphere, has a mean of 0 as far as they can change it. */
function tilted(start: number[], features: number[][]): { shares: number[]; met: boolean } | undefined {
  let shares = start;
  for (let step = 0; step < MOST_STEPS && shares.every((share) => share > LEAST_SHARE); step++) {
    const means = features.map((feature) => dot(feature, shares));
    const offsets = features.map((feature, k) => feature.map((value) => value - means[k]));
    const weighted = offsets.map((offset) => offset.map((value, i) => value * shares[i]));
    const modes = eigenpairs(weighted.map((row) => offsets.map((column) => dot(row, column)))).filter(
      ({ value, vector }) => value > LEAST_VARIANCE && Math.abs(dot(vector, means)) > TOLERANCE,
    );
    if (modes.length === 0) return { shares, met: dot(means, means) < features.length * TOLERANCE * TOLERANCE };
    const slopes = means.map((_, k) =>
      modes.reduce((sum, { value, vector }) => sum - (vector[k] * dot(vector, means)) / value, 0),
    );
    shares = toShares(
      shares.map(
        (share, i) =>
          share *
          growth(
            dot(
              slopes,
              offsets.map((offset) => offset[i]),
            ),
          ),
      ),
    );
  }
  return undefined;
}

/** Each sphere's mass. They add up to the particle's. Bonded spheres move on their own, and have one density. */
export function sphereMasses({ spheres, bonds, mass, moments, reach }: Template): number[] {
  const radii = spheres.map(({ radius }) => radius / reach);
  const byVolume = toShares(radii.map((radius) => radius * radius * radius));
  if (bonds) return scaled(byVolume, mass);
  const places = [0, 1, 2].map((axis) => spheres.map(({ centre }) => centre[axis] / reach));
  const inertia = moments.flatMap((moment, axis) => {
    const [u, v] = [places[(axis + 1) % 3], places[(axis + 2) % 3]];
    const wanted = moment / (mass * reach * reach);
    return [radii.map((r, i) => u[i] * u[i] + v[i] * v[i] + 0.4 * r * r - wanted), u.map((value, i) => value * v[i])];
  });
  const whole = tilted(byVolume, [...places, ...inertia]);
  return scaled(whole?.met ? whole.shares : (tilted(byVolume, places)?.shares ?? byVolume), mass);
}

/** Says if the spheres, with those masses, lack the particle's inertia. */
export function summedInertiaWarnings(template: Template): string[] {
  if (template.bonds) return [];
  const masses = sphereMasses(template);
  const errors = template.moments.map((moment, axis) => {
    const each = template.spheres.map(
      ({ centre, radius }) => dot(centre, centre) - centre[axis] * centre[axis] + 0.4 * radius * radius,
    );
    return Math.abs(dot(masses, each) / moment - 1);
  });
  if (Math.max(...errors) <= MOST_MOMENT_ERROR) return [];
  return [
    `The inertia of these spheres is ${percent(Math.max(...errors))} off the particle's, which create_atoms would take. ` +
      'Insert the clump with fix deposit or fix pour, and fix rigid/small … reinit no, or use more spheres.',
  ];
}
