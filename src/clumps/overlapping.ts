// Overlapping spheres: they are added a few at a time where most is missed, and all move after each addition.
import type { Descent } from '../kernel/clumps.js';
import { finish, type Fit } from './finish.js';
import { MOST_SPHERES } from './options.js';
import { countOf, keepSpheres } from './spheres.js';
import { matchOf, type Target } from './target.js';

const T = (name: string, value: number) => Number(process.env[name] ?? value);

/** Each round adds this share of the spheres that there are. */
const GROWTH = T('GROWTH', 0.3);
const SETTLE: Descent = { steps: T('SETTLE', 25), from: 1, to: T('STO', 0.5) };
const POLISH: Descent = { steps: T('POLISH', 160), from: 1, to: 0 };
/** So many times, this share of the spheres, the least useful, is moved to where most is missed. */
const SWAPS = { rounds: T('SWAPS', 8), share: T('SHARE', 0.1) };
/** A closer match is beyond the grid of depths, and more spheres would only chase its errors. */
const BEST_MATCH = 0.997;
/** The kernel hands back after this many steps times spheres, so that a long fit can be stopped. */
const WORK_PER_CALL = 40_000;

const roughMatch = ({ fitter, rough }: Target, spheres: Float64Array) => matchOf(fitter.survey(rough, spheres));

async function descend(target: Target, given: Float64Array, { steps, from, to }: Descent, fraction: number) {
  const parts = Math.ceil((steps * countOf(given)) / WORK_PER_CALL);
  const paceAt = (part: number) => from + ((to - from) * part) / parts;
  let spheres = given;
  for (let part = 0; part < parts; part++) {
    const descent = { steps: Math.ceil(steps / parts), from: paceAt(part), to: paceAt(part + 1) };
    spheres = target.fitter.descend(spheres, target.limits, descent);
    await target.job.progress(fraction);
  }
  return spheres;
}

/** With up to `count` spheres, settled. */
function grownTo(target: Target, spheres: Float64Array, count: number, fraction: number): Promise<Float64Array> {
  const { fitter, rough, fine, limits } = target;
  const added = fitter.seed(count > 300 ? fine : rough, spheres, limits, count - countOf(spheres));
  return descend(target, Float64Array.from([...spheres, ...added]), SETTLE, fraction);
}

function withoutLeastUseful({ fitter, rough, fine }: Target, spheres: Float64Array, count: number): Float64Array {
  const { own } = fitter.survey(countOf(spheres) > 300 ? fine : rough, spheres);
  const gone = new Set([...own.keys()].sort((a, b) => own[a] - own[b]).slice(0, count));
  return keepSpheres(spheres, (index) => !gone.has(index));
}

/** Adds spheres until there are `most`, they reach `match`, or no more find a place. */
async function grow(target: Target, most: number, match: number): Promise<Float64Array> {
  let spheres: Float64Array = new Float64Array();
  while (countOf(spheres) < most) {
    const count = countOf(spheres);
    const next = Math.min(most, count + Math.max(1, Math.round(GROWTH * count)));
    spheres = await grownTo(target, spheres, next, count / most / 3);
    if (countOf(spheres) === count || roughMatch(target, spheres) >= match) break;
  }
  return spheres;
}

async function improve(target: Target, start: Float64Array): Promise<Fit> {
  const count = countOf(start);
  let best = { spheres: start, match: roughMatch(target, start) };
  let spheres = start;
  for (let round = 0; round < SWAPS.rounds && count > 1; round++) {
    const fewer = withoutLeastUseful(target, spheres, Math.ceil(SWAPS.share * count));
    spheres = await grownTo(target, fewer, count, (1 + round / SWAPS.rounds) / 3);
    const match = roughMatch(target, spheres);
    if (match > best.match) best = { spheres, match };
  }
  return finish(target, await descend(target, best.spheres, POLISH, 2 / 3));
}

/** At most `count` spheres. */
export async function fitCount(target: Target, count: number): Promise<Fit> {
  return improve(target, await grow(target, count, BEST_MATCH));
}

/** The search for a count ends when it is known to this share. */
const COUNT_PRECISION = 0.03;
const MOST_TRIALS = 10;
/** About the difference between two measurements of a match, so that the report's reaches it too. */
const MATCH_MARGIN = 2e-4;

/** About the fewest spheres that reach `wanted`, or the best fit that was found if none does. */
export async function fitMatch(target: Target, wanted: number): Promise<Fit> {
  const goal = wanted + MATCH_MARGIN;
  let fit = await improve(target, await grow(target, MOST_SPHERES, wanted));
  let [best, tooFew] = [fit, 0];
  for (let trial = 0, count = countOf(fit.spheres); trial < MOST_TRIALS && count > 0; trial++) {
    if (fit.match < goal) tooFew = count;
    if (fit.match >= Math.min(goal, best.match)) best = fit;
    const enough = best.match >= goal ? countOf(best.spheres) : MOST_SPHERES + 1;
    if (enough - tooFew <= Math.max(1, COUNT_PRECISION * tooFew)) break;
    // What is missed falls about as one over the root of the count.
    const ratio = (1 - fit.match) / (1 - goal);
    const least = tooFew + Math.ceil(Math.max(1, COUNT_PRECISION * tooFew));
    count = Math.min(enough - 1, Math.max(least, Math.round(count * Math.min(2, ratio * ratio))));
    const surplus = countOf(fit.spheres) - count;
    const start = surplus > 0 ? withoutLeastUseful(target, fit.spheres, surplus) : fit.spheres;
    fit = await improve(target, await grownTo(target, start, count, 0));
  }
  return best;
}
