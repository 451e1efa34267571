import type { Repair, RunReport } from '../core/report.js';
import { volumeOfPlan, type Plan } from './plan.js';

export interface PackReport extends Pick<RunReport, 'unit' | 'warnings' | 'seconds'> {
  particles: number;
  /** Of the container's volume. */
  fraction: number;
  /** The share of the volume that passes each sieve, from the finest up, and the share asked for if one was. */
  grading: { size: number; reached: number; asked?: number }[];
  /** The sieve size and the volume of each particle. */
  sizes: Float64Array;
  volumes: Float64Array;
  seed: number;
  /** Of the inputs. Each message begins with its particle's name. */
  repairs: Repair[];
}

/** Without a grading, so many sieves are reported from the smallest particle to the largest. */
const OWN_SIEVES = 8;
/** A particle of just a sieve's size passes it, whatever the rounding. */
const ROUNDING = 1 + 1e-9;
/** Two sieve analyses of one sample differ by about this share of the mass. */
const NOTABLE_DEPARTURE = 0.04;

function ownSieves(sizes: Float64Array): { size: number; passing?: number }[] {
  const sorted = sizes.slice().sort();
  const picked = Array.from(
    { length: OWN_SIEVES },
    (_, i) => sorted[Math.round((i * (sorted.length - 1)) / (OWN_SIEVES - 1))],
  );
  return [...new Set(picked)].map((size) => ({ size }));
}

/** The grading that a plan reaches, and what is to be said of it. */
export function gradingOf(plan: Plan): Pick<PackReport, 'grading' | 'sizes' | 'volumes' | 'warnings'> {
  const { forms, particles, curve } = plan;
  const sizes = Float64Array.from(particles, ({ shape, scale }) => scale * forms[shape].sieveSize);
  const whole = volumeOfPlan(plan);
  const grading = (curve?.sieves ?? ownSieves(sizes)).map(({ size, passing }) => ({
    size,
    reached: particles.reduce((sum, { volume }, i) => (sizes[i] <= ROUNDING * size ? sum + volume : sum), 0) / whole,
    ...(passing !== undefined && { asked: passing }),
  }));
  const departure = grading.reduce(
    (most, { reached, asked = reached }) => Math.max(most, Math.abs(reached - asked)),
    0,
  );
  const warnings = [...(curve?.warnings ?? [])];
  if (departure > NOTABLE_DEPARTURE && curve && curve.min < curve.max) {
    const points = Math.round(100 * departure);
    warnings.push(`So few particles miss the grading by up to ${points} percentage points. Use a larger container.`);
  }
  return { grading, sizes, volumes: Float64Array.from(particles, ({ volume }) => volume), warnings };
}
