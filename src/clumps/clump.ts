import type { Clump } from '../core/clump.js';
import { RemeshError } from '../core/errors.js';
import type { Coordinates, Outline, SurfaceInput } from '../core/geometry.js';
import type { Shape } from '../core/shape.js';
import type { InputOr } from '../core/source.js';
import { option } from '../core/terms.js';
import { runJob, type Job } from '../kernel/job.js';
import { cubeRoot } from '../mesh/cube-root.js';
import { fitBonded } from './bonded.js';
import { fitMatch } from './match.js';
import { checkClumpOptions, DEFAULT_SPHERES, type ClumpOptions } from './options.js';
import { fitCount } from './overlapping.js';
import { measureClump, type ClumpReport } from './report.js';
import { solidFrom, toInput, type Solid } from './solid.js';
import { largestFirst, volumeOfSphere } from './spheres.js';
import { targetOf, type Target } from './target.js';
import { warningsOf } from './warnings.js';

export interface ClumpResult extends Clump, Pick<Coordinates, 'space'> {
  report: ClumpReport;
}

type Spheres = Pick<Clump, 'spheres' | 'bonds'>;

/** The least radius is raised by this factor in the body's frame, so that rounding cannot bring a sphere under it. */
const ROUNDING = 1 + 1e-14;

const tooThin = (reason: string, remedy: string) => new RemeshError('unsupported-input', reason, remedy);

function leastRadiusIn({ scale }: Solid, { minRadius = 0 }: ClumpOptions): number {
  const most = scale / cubeRoot(volumeOfSphere(1));
  if (minRadius <= most) return (ROUNDING * minRadius) / scale;
  throw tooThin(
    `One sphere of radius ${minRadius} has more volume than the particle, which equals one of ${Number(most.toPrecision(4))}.`,
    `Give a lower ${option('minRadius')}, in the input's units.`,
  );
}

async function fit(target: Target, { bonded, match = 0 }: ClumpOptions, count?: number): Promise<Spheres> {
  if (bonded && count) return fitBonded(target, count);
  const { spheres } = await (count ? fitCount(target, count) : fitMatch(target, match));
  return { spheres: largestFirst(spheres) };
}

function inInput(solid: Solid, spheres: Float64Array): Float64Array {
  const placed = new Float64Array(spheres.length);
  for (let at = 0; at < spheres.length; at += 4) {
    const [x, y, z, radius] = spheres.subarray(at, at + 4);
    placed.set([...toInput(solid, [x, y, z]), solid.scale * radius], at);
  }
  return placed;
}

async function clumpSolid(job: Job, solid: Solid, options: ClumpOptions) {
  const { inside = false, bonded = false, match, minRadius } = options;
  const count = match ? undefined : (options.spheres ?? DEFAULT_SPHERES[bonded ? 'bonded' : 'overlapping']);
  const limits = { leastRadius: leastRadiusIn(solid, options), isInside: inside || bonded };
  const { target, spheres, bonds } = await job.phase('spheres', async () => {
    const made = targetOf(job, solid, limits);
    return { target: made, ...(await fit(made, options, count)) };
  });
  if (spheres.length === 0) {
    throw minRadius === undefined
      ? tooThin('The particle is too thin to hold any sphere.', 'Give a thicker one, or let spheres cross its surface.')
      : tooThin(
          `The particle is too thin: no room was found in it for a sphere of radius ${minRadius}.`,
          `Give a lower ${option('minRadius')}.`,
        );
  }
  const figures = await job.phase('check', () => measureClump(target, solid, spheres));
  job.warnings.push(...warningsOf(figures, options, count));
  return {
    spheres: inInput(solid, spheres),
    ...(bonds && { bonds }),
    figures: { ...figures, ...(bonds && { bonds: bonds.length / 2 }) },
  };
}

/**
 * Fits spheres to a closed particle, or to a `Shape` of one. They form one body, largest first, which has the particle's
 * volume unless it is to stay `inside` or is `bonded`. docs/clumps.md describes the fit and its report.
 * @throws RemeshError as `remesh` does for its input, and `unsupported-input` for one that is open or too thin.
 */
export function clump(
  given: InputOr<SurfaceInput | Outline | Shape>,
  options: ClumpOptions = {},
): Promise<ClumpResult> {
  return runJob(options, async (job) => {
    checkClumpOptions(options);
    const { solid, coordinates } = await solidFrom(job, given, options);
    const { figures, ...spheres } = await job.kernel.scopedAsync(() => clumpSolid(job, solid, options));
    const { unit } = coordinates;
    const notes = { ...(unit && { unit }), repairs: solid.repairs, warnings: job.warnings, seconds: job.seconds() };
    return { ...spheres, body: solid.body, ...coordinates, report: { ...figures, ...notes } };
  });
}
