// All particles begin small and grow together, as fast as their overlaps can be pushed apart. Nothing pulls one way,
// so no size sinks and no direction is preferred.
import type { Job } from '../kernel/job.js';
import type { Packer } from '../kernel/packing.js';

/** Loose balls part in fewer, unless the walls press them together. */
const BALL_SWEEPS = 30;
/** Bodies grow while the mean overlap, over their size, is under this. */
const STRAIN = 0.03;
/** The growth in one sweep, over the strain that is to spare. */
const GAIN = 0.2;
/** The pack is jammed when this many sweeps gain less than this share of the size. */
const STALL = { sweeps: 100, growth: 0.002 };
/** Overlaps that last this many sweeps at one size will not go. */
const SETTLING_SWEEPS = 1500;
/** A few rounds are the rule. Coarse grids in a dense pack take some tens. */
const MOST_MENDINGS = 100;
/** Contacts are measured for this many bodies between looks at the signal. */
const BODIES_AT_ONCE = 100;
/**
 * In looking for what a jammed pack does reach, each try gets these sweeps. It is smaller than the last by `step`, or
 * by the excess strain that was left, up to `mostStep`. Below `leastGrowth` under 1% of the volume would remain.
 */
const RETREAT = { sweeps: 100, step: 0.005, mostStep: 0.25, leastGrowth: 0.2, tries: 60 };
/** Of the progress, what the growth counts for. */
const GROWING_SHARE = 0.7;

/** Returns the share of their size that the bodies reach, overlapping a little. Stalling bounds the sweeps. */
async function grow(job: Job, packer: Packer, first: number): Promise<number> {
  for (let sweep = 0; sweep < BALL_SWEEPS && packer.sweep(first, true) > 0; sweep++) await job.progress(0);
  let [growth, before] = [first, first];
  for (let sweep = 1; growth < 1; sweep++) {
    growth = Math.min(1, growth * (1 + GAIN * Math.max(0, STRAIN - packer.sweep(growth))));
    await job.progress((GROWING_SHARE * (growth - first)) / (1 - first));
    if (sweep % STALL.sweeps > 0) continue;
    if (growth < before * (1 + STALL.growth)) break;
    before = growth;
  }
  return growth;
}

/** Returns 0 if the bodies come to keep the gap at this size, by the exact measure of their meshes; else a strain. */
async function settle(job: Job, packer: Packer, growth: number, patience: number): Promise<number> {
  const { bodies } = packer.counts;
  for (let round = 0, since = -1; round < MOST_MENDINGS; round++) {
    const done = GROWING_SHARE + ((1 - GROWING_SHARE) * round) / (round + 2);
    for (let sweep = 0, strain; (strain = packer.sweep(growth)) > 0; sweep++) {
      if (sweep === patience) return strain;
      await job.progress(done);
    }
    let faults = 0;
    for (let from = 0; from < bodies; from += BODIES_AT_ONCE) {
      faults += packer.mend(from, Math.min(from + BODIES_AT_ONCE, bodies), since);
      await job.progress(done);
    }
    if (faults === 0) return 0;
    since = packer.sweeps;
  }
  return STRAIN;
}

/**
 * Grows the bodies from `first` times their size. Returns 1 if they keep the gap at their full size; else the share of
 * it at which they were seen to, or 0.
 */
export async function arrange(job: Job, packer: Packer, first: number): Promise<number> {
  let growth = await grow(job, packer, first);
  for (let tries = 0; tries < RETREAT.tries; tries++) {
    const strain = await settle(job, packer, growth, growth === 1 ? SETTLING_SWEEPS : RETREAT.sweeps);
    if (strain === 0) return growth;
    if (growth < RETREAT.leastGrowth) break;
    growth *= 1 - Math.min(RETREAT.mostStep, Math.max(RETREAT.step, strain - STRAIN));
  }
  return 0;
}
