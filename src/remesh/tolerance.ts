// Finds about the fewest faces that keep a mesh within a distance of the input.
import { RemeshError } from '../core/errors.js';
import { LEAST_FACES, MOST_FACES } from '../core/options.js';
import type { Job } from '../kernel/job.js';
import { counted } from '../mesh/wording.js';
import { type Checked, hasLostPart } from './attempt.js';
import type { Measured } from './baseline.js';

const FIRST_FACES = 1280;
const MOST_TRIES = 16;
/** The search ends when a count that will do is at most this many times one that will not. The distance is too noisy for less. */
const CLOSE_ENOUGH = { small: 1.1, large: 1.3 };
/** From this many faces on, each try takes seconds. */
const LARGE = 30_000;
/** Bounds on the factor from one count to the next, until the answer is bracketed. */
const STEP = { least: 1.25, most: 8 };
/** Repairs that take up more of the tolerance than this leave the mesh no room. */
const MOST_FLOOR = 0.9;
/** If this many times the faces have not gained a tenth, more will not do it. */
const FUTILE_GROWTH = 30;

const even = (faces: number): number => 2 * Math.round(Math.min(MOST_FACES, Math.max(LEAST_FACES, faces)) / 2);
const closeEnough = (faces: number): number => CLOSE_ENOUGH[faces < LARGE ? 'small' : 'large'];
const brief = (length: number): number => Number(length.toPrecision(3));

/** The distance goes as the count to the power −1 on a smooth surface and −½ on a rough one. This takes −0.8. */
const factorFor = (ratio: number): number => ratio * Math.sqrt(Math.sqrt(ratio));

/**
 * The mesh with the fewest faces, of those tried, whose largest distance is under `tolerance`. If repairs alone have
 * moved the surface by `floor` and so leave no room, the tolerance holds from the repaired surface, with a warning.
 * @throws RemeshError `invalid-output` if no count will do.
 */
export async function meshWithin<One extends Checked & Measured>(
  job: Job,
  tolerance: number,
  floor: number,
  make: (faces: number) => Promise<One>,
): Promise<One> {
  const fromRepaired = floor > MOST_FLOOR * tolerance;
  if (fromRepaired) {
    job.warnings.push(
      `The repaired surface is itself up to ${brief(floor)} from the input, so the tolerance of ${tolerance} is kept from that surface.`,
    );
  }
  const failures: { faces: number; reached: number }[] = [];
  let best: One | undefined;
  let faces = FIRST_FACES;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const made = await make(faces);
    const reached = fromRepaired ? made.gap.max * made.frame.scale : made.distance.max * made.distance.diagonal;
    if (reached < tolerance && made.problems.length === 0 && !hasLostPart(made)) best = made;
    else failures.push({ faces, reached });
    const [low, high] = [failures.at(-1)?.faces, best?.quality.faces];
    const factor = factorFor(Math.max(reached / tolerance, tolerance / reached));
    const step = Math.min(STEP.most, Math.max(STEP.least, factor));
    const hasStalled = failures.some((other) => FUTILE_GROWTH * other.faces <= faces && reached > 0.9 * other.reached);
    const isOutOfReach = tries > 0 && faces * (reached / tolerance) > MOST_FACES;
    if (high === undefined ? hasStalled || isOutOfReach : high <= closeEnough(high) * (low ?? 0)) break;
    const next = even(high === undefined ? faces * step : low === undefined ? faces / step : Math.sqrt(low * high));
    if (next === low || next === high) break;
    faces = next;
  }
  if (best) return best;
  const last = failures[failures.length - 1];
  throw new RemeshError(
    'invalid-output',
    `No valid mesh was found within ${tolerance} of the input: with ${counted(last.faces, 'face')} the distance was ${brief(last.reached)}.`,
    'Give a larger tolerance, or a face count.',
  );
}
