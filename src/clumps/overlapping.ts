// Overlapping spheres: they are added a few at a time where most is missed, and all move after each addition.
import type { Descent } from '../kernel/clumps.js';
import { finish, type Fit } from './finish.js';
import { countOf, HELD, keepSpheres } from './spheres.js';
import { matchOf, type Target } from './target.js';

/** Each round adds this share of the spheres that there are. */
const GROWTH = 0.3;
/** After an addition the spheres only find their places. At the end they come to rest. */
const SETTLE: Descent = { steps: 15, from: 1, to: 0.5 };
const POLISH: Descent = { steps: 120, from: 1, to: 0 };
/** So many times, this share of the spheres, the least useful, is moved to where most is missed. */
const SWAPS = { rounds: 8, share: 0.1 };
/** More spheres than this cover too little each for the rough lines to tell them apart. */
const MOST_FOR_ROUGH = 300;
/** A closer match is beyond the grid of depths, and more spheres would only chase its errors. */
const BEST_MATCH = 0.997;
/** The kernel hands back after this many steps times spheres, so that a long fit can be stopped. */
const WORK_PER_CALL = 40_000;

const linesFor = ({ rough, fine }: Target, count: number) => (count > MOST_FOR_ROUGH ? fine : rough);

const quickMatch = (target: Target, spheres: Float64Array) =>
  matchOf(target.fitter.survey(linesFor(target, countOf(spheres)), spheres));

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

function withoutLeastUseful(target: Target, spheres: Float64Array, count: number): Float64Array {
  const { own } = target.fitter.survey(linesFor(target, countOf(spheres)), spheres);
  const gone = new Set([...own.keys()].sort((a, b) => own[a] - own[b]).slice(0, count));
  return keepSpheres(spheres, (index) => !gone.has(index));
}

/** With spheres added or taken away until there are `count`, as far as they find a place, and settled. */
export function resized(target: Target, given: Float64Array, count: number, fraction = 0): Promise<Float64Array> {
  const wanted = count - countOf(given);
  const spheres =
    wanted < 0
      ? withoutLeastUseful(target, given, -wanted)
      : Float64Array.from([...given, ...target.fitter.seed(linesFor(target, count), given, target.limits, wanted)]);
  return descend(target, spheres, SETTLE, fraction);
}

/** Adds spheres until there are `most`, no more find a place, or their match `isEnough`. */
export async function grow(
  target: Target,
  most: number,
  isEnough: (match: number, count: number) => boolean,
): Promise<Float64Array> {
  let spheres: Float64Array = new Float64Array();
  let best: Fit = { spheres, match: 0 };
  while (countOf(spheres) < most) {
    const count = countOf(spheres);
    const next = Math.min(most, count + Math.max(1, Math.round(GROWTH * count)));
    spheres = await resized(target, spheres, next, count / most / 3);
    // Spheres that cannot shrink must crowd together to keep the volume, so that more of them may match less.
    const isHeld = spheres.every((value, at) => at % 4 < 3 || value <= HELD * target.limits.leastRadius);
    const match = isHeld && spheres.length > 0 ? finish(target, spheres).match : quickMatch(target, spheres);
    if (!isHeld || count === 0 || match > best.match) best = { spheres, match };
    if (countOf(spheres) === count || isEnough(match, countOf(spheres))) break;
  }
  return best.spheres;
}

/** The best clump that is found with as many spheres. */
export async function improve(target: Target, start: Float64Array): Promise<Fit> {
  const count = countOf(start);
  let best = { spheres: start, match: quickMatch(target, start) };
  let spheres = start;
  for (let round = 0; round < SWAPS.rounds && count > 1; round++) {
    const fewer = withoutLeastUseful(target, spheres, Math.ceil(SWAPS.share * count));
    spheres = await resized(target, fewer, count, (1 + round / SWAPS.rounds) / 3);
    const match = quickMatch(target, spheres);
    if (match > best.match) best = { spheres, match };
  }
  return finish(target, await descend(target, best.spheres, POLISH, 2 / 3));
}

/** At most `count` spheres. */
export async function fitCount(target: Target, count: number): Promise<Fit> {
  return improve(target, await grow(target, count, (match) => match >= BEST_MATCH));
}
