// What makes a fit a clump: one body, the particle's volume or its surface as a bound, and no sphere that is wasted.
import type { Survey } from '../kernel/clumps.js';
import { cubeRoot } from '../mesh/cube-root.js';
import { countOf, gapOf, keepSpheres, largestPiece, withRadii } from './spheres.js';
import { matchOf, type Target } from './target.js';

/** About the error of the volume on the fine lines. */
const VOLUME_TOLERANCE = 1e-4;
/** One round does it, unless spheres are held at the least radius. */
const MOST_SCALINGS = 30;
/** A sphere that alone covers less of the particle is not worth its cost in a simulation. */
const LEAST_OWN_VOLUME = 1e-6;
/** Spheres count as joined if they overlap by this share of their radii, which survives rounding. */
const JOINED = -1e-4;
/** Of the radius: an inscribed sphere stays inside when its numbers are rounded. */
const INSCRIBED = 1 - 1e-9;
/** Spheres with a gap under this nearly coincide, and each may be all that makes the other useless. */
const TWINS = -0.9;
const MOST_PRUNINGS = 8;

export interface Fit {
  spheres: Float64Array;
  match: number;
}

function scaledToVolume({ fitter, fine, limits }: Target, given: Float64Array): [Float64Array, Survey] {
  let spheres = fitter.join(given);
  let [factor, before] = [1, 0];
  for (let round = 0; ; round++) {
    const survey = fitter.survey(fine, spheres);
    if (Math.abs(survey.union - 1) < VOLUME_TOLERANCE || round === MOST_SCALINGS) return [spheres, survey];
    // Held radii make the volume answer less than as a cube, so later rounds go by the secant.
    const slope = round > 0 ? (survey.union - before) / (factor - 1) : 0;
    factor = slope > 0 ? Math.min(2, Math.max(0.5, 1 + (1 - survey.union) / slope)) : 1 / cubeRoot(survey.union);
    before = survey.union;
    spheres = spheres.map((value, at) => Math.max(factor * value, at % 4 === 3 ? limits.leastRadius : -Infinity));
  }
}

function inscribed({ fitter, fine, limits }: Target, given: Float64Array): [Float64Array, Survey] {
  const radii = fitter.depths(given).map((depth) => INSCRIBED * depth);
  const fits = (index: number) => radii[index] > 0 && radii[index] >= limits.leastRadius;
  const spheres = largestPiece(
    keepSpheres(
      withRadii(given, (index) => radii[index]),
      fits,
    ),
    JOINED,
  );
  return [spheres, fitter.survey(fine, spheres)];
}

/** Less the spheres that cover nothing alone and hold nothing together. Of twins, one stays for now. */
function pruned(given: Float64Array, { own }: Survey): Float64Array {
  const gone = new Set<number>();
  const left = () => keepSpheres(given, (index) => !gone.has(index));
  own.forEach((volume, index) => {
    if (volume >= LEAST_OWN_VOLUME || [...gone].some((other) => gapOf(given, index, other) < TWINS)) return;
    gone.add(index);
    const rest = left();
    if (rest.length === 0 || largestPiece(rest, JOINED).length < rest.length) gone.delete(index);
  });
  return left();
}

/** It has no spheres if none that is large enough fits inside. */
export function finish(target: Target, given: Float64Array): Fit {
  let rest = given;
  for (let round = 0; ; round++) {
    const [spheres, survey] = (target.limits.isInside ? inscribed : scaledToVolume)(target, rest);
    rest = pruned(spheres, survey);
    if (countOf(rest) === countOf(spheres) || round === MOST_PRUNINGS) return { spheres, match: matchOf(survey) };
  }
}
