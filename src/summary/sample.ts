// What a laboratory reports of a sample of solids, from their rows in a summary.
import type { Vector3 } from '../core/geometry.js';
import type { Matrix3 } from '../kernel/descriptors.js';
import { principalAxes } from '../morphology/algebra.js';
import type { Figures } from './figures.js';

/** Zingg parts his classes at this ratio, of width to length and of thickness to width. */
export const ZINGG_LIMIT = 2 / 3;

export interface Solid {
  sieveSize: number;
  volume: number;
  /** Width over length, and thickness over width. */
  ratios: [number, number];
  longAxis: Vector3;
  unit?: string;
}

export interface SampleFigures {
  /** How many particles count: outlines and open patches do not. */
  solids: number;
  /** The sieves that 10, 50 and 60% of the volume passes, and D60 / D10. Null if the particles' units differ. */
  grading: { d10: number; d50: number; d60: number; cu: number } | null;
  /** The number of particles in each class. */
  zingg: Record<'spheres' | 'discs' | 'rods' | 'blades', number>;
  /** The mean of n nᵀ over the long axes n, its eigenvalues in falling order, and their directions. */
  fabric: { tensor: Matrix3; values: Vector3; axes: Matrix3 };
}

/** In rising order of sieve size. */
export function solidsOf(figures: Figures[]): Solid[] {
  const solids = figures
    .filter((row) => typeof row.sieve_size === 'number')
    .map((row): Solid => ({
      sieveSize: Number(row.sieve_size),
      volume: Number(row.volume),
      ratios: [Number(row.width) / Number(row.length), Number(row.thickness) / Number(row.width)],
      longAxis: [Number(row.long_axis_x), Number(row.long_axis_y), Number(row.long_axis_z)],
      unit: row.unit ? String(row.unit) : undefined,
    }));
  return solids.sort((a, b) => a.sieveSize - b.sieveSize);
}

/** For each of `solidsOf`, its sieve and the share of the volume that passes it. */
export function gradingCurve(solids: Solid[]): [sieve: number, passing: number][] {
  const total = solids.reduce((sum, { volume }) => sum + volume, 0);
  let passed = 0;
  return solids.map(({ sieveSize, volume }) => [sieveSize, (passed += volume) / total]);
}

function gradingOf(solids: Solid[]): SampleFigures['grading'] {
  if (new Set(solids.flatMap(({ unit }) => unit ?? [])).size > 1) return null;
  const curve = gradingCurve(solids);
  const [d10, d50, d60] = [0.1, 0.5, 0.6].map((share) => curve[curve.findIndex(([, passing]) => passing >= share)][0]);
  return { d10, d50, d60, cu: d60 / d10 };
}

/** Nothing for fewer than two solids. */
export function sampleOf(figures: Figures[]): SampleFigures | undefined {
  const solids = solidsOf(figures);
  if (solids.length < 2) return undefined;
  const zingg = { spheres: 0, discs: 0, rods: 0, blades: 0 };
  for (const { ratios } of solids) {
    const [isLong, isFlat] = ratios.map((ratio) => ratio < ZINGG_LIMIT);
    zingg[isLong ? (isFlat ? 'blades' : 'rods') : isFlat ? 'discs' : 'spheres']++;
  }
  const mean = (i: number, j: number) => solids.reduce((sum, { longAxis: n }) => sum + n[i] * n[j], 0) / solids.length;
  const tensor = [0, 1, 2].map((i) => [0, 1, 2].map((j) => mean(i, j))) as Matrix3;
  return { solids: solids.length, grading: gradingOf(solids), zingg, fabric: { tensor, ...principalAxes(tensor) } };
}
