// A solid as the kernels hold it, and how finely it is sampled for each purpose.
import type { Vector3 } from '../core/geometry.js';
import { SphereFitter, type SphereLimits, type Survey } from '../kernel/clumps.js';
import type { Job } from '../kernel/job.js';
import type { Pointer } from '../kernel/kernel.js';
import type { Solid } from './solid.js';

/** The surface is as large as this many squares of the grid of depths. */
const FIELD_SQUARES = 8000;
/** Yet a cell is at most this share of volume over area, which leaves a thin body two or three cells across. */
const THIN_CELL = 0.7;

/**
 * The surface is as large as `squares` squares between lines, of which about a quarter meet it. The directions are
 * askew to the axes, along which a body often has flat sides, and to each other, so that no two sets share a line.
 */
const LINES = {
  /** To choose which spheres come and go. */
  rough: { direction: [0.31, 0.47, 0.83], squares: 10_000 },
  /** To set the volume, and to judge a match. */
  fine: { direction: [0.43, -0.67, 0.61], squares: 70_000 },
  /** For the report alone. */
  report: { direction: [-0.37, 0.73, 0.57], squares: 110_000 },
} satisfies Record<string, { direction: Vector3; squares: number }>;

export interface Target extends Record<keyof typeof LINES, Pointer> {
  job: Job;
  fitter: SphereFitter;
  limits: SphereLimits;
}

/** It lasts as long as the caller's scope. */
export function targetOf(job: Job, { mesh, area }: Solid, limits: SphereLimits): Target {
  const fitter = new SphereFitter(job.kernel, mesh, Math.min(Math.sqrt(area / FIELD_SQUARES), THIN_CELL / area));
  const [rough, fine, report] = Object.values(LINES).map(({ direction, squares }) =>
    fitter.lines(direction as Vector3, Math.sqrt(area / squares)),
  );
  return { job, fitter, limits, rough, fine, report };
}

/** Intersection over union. */
export const matchOf = ({ solid, union, shared }: Survey): number => shared / (solid + union - shared);
