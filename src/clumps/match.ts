// The search for the fewest spheres that reach an intersection over union.
import type { Fit } from './finish.js';
import { MOST_SPHERES } from './options.js';
import { grow, improve, resized } from './overlapping.js';
import { countOf } from './spheres.js';
import type { Target } from './target.js';

/** The search ends when the count is known to this share. */
const COUNT_PRECISION = 0.03;
const MOST_TRIALS = 10;
/** Above the difference between two measurements of a match, so that the report's reaches it too. */
const MARGIN = 3e-4;
/** From `count` spheres on, more are in vain once twice as many gain under `gain` of what is matched or missed. */
const STALL = { count: 16, gain: 0.03 };

/** Takes matches with their counts, and tells whether more spheres have stopped helping, as under a least radius. */
function stallWatch(): (match: number, count: number) => boolean {
  const seen: { match: number; count: number }[] = [];
  return (match, count) => {
    const half = seen.findLast((earlier) => earlier.count >= STALL.count && 2 * earlier.count <= count);
    seen.push({ match, count });
    return half !== undefined && match - half.match < STALL.gain * Math.min(match, 1 - match);
  };
}

/** About the fewest spheres that reach `wanted`, or the best fit that was found if none does. */
export async function fitMatch(target: Target, wanted: number): Promise<Fit> {
  const [goal, hasStalled] = [wanted + MARGIN, stallWatch()];
  const start = await grow(target, MOST_SPHERES, (match, count) => match >= wanted || hasStalled(match, count));
  let fit = await improve(target, start);
  let [best, count, tooFew, enough] = [fit, countOf(start), 0, MOST_SPHERES + 1];
  for (let trial = 0; trial < MOST_TRIALS && fit.spheres.length > 0; trial++) {
    if (fit.match >= goal) enough = countOf(fit.spheres);
    else tooFew = count;
    const least = tooFew + Math.ceil(Math.max(1, COUNT_PRECISION * tooFew));
    if (least >= enough) break;
    // What is missed falls about as one over the root of the count.
    const ratio = (1 - fit.match) / (1 - goal);
    count = Math.min(enough - 1, Math.max(least, Math.round(count * Math.min(2, ratio * ratio))));
    fit = await improve(target, await resized(target, fit.spheres, count));
    if (fit.match >= Math.min(goal, best.match)) best = fit;
    if (best.match < goal && hasStalled(fit.match, count)) break;
  }
  return best;
}
