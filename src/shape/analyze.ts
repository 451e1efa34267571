import { coordinatesOf, isOutline, type Outline, type SurfaceInput } from '../core/geometry.js';
import { checkedParticle, checkValues, FIT_RULES, refuseOptions } from '../core/option-rules.js';
import type { AnalyzeOptions } from '../core/options.js';
import { hintingAt } from '../core/repairs.js';
import type { Shape, SurfaceDomain } from '../core/shape.js';
import type { InputOr, Taken } from '../core/source.js';
import { runJob, type Job } from '../kernel/job.js';
import { crossingShare, isTangled, rebuildSurface } from '../prepare/rebuild.js';
import { prepareSurface, type PreparedSurface, type Scan } from '../prepare/surface.js';
import { type FitTarget, fitSurface, rebuildingIfUnmapped } from './fit.js';

/**
 * A stored shape should serve fine meshes later, and its descriptors need a map that has converged, so that they do
 * not depend on the order of the input's vertices.
 */
const STORED_SHAPE: FitTarget = { faces: 20_480, sweeps: 2, use: 'stored' };

/**
 * Repairs a particle and fits harmonics to it. The input is left as it is.
 * @throws RemeshError
 */
export function analyze(input: InputOr<Outline>, options?: AnalyzeOptions): Promise<Shape<'ellipse'>>;
export function analyze(input: InputOr<SurfaceInput>, options?: AnalyzeOptions): Promise<Shape<SurfaceDomain>>;
export function analyze(input: InputOr<SurfaceInput | Outline>, options?: AnalyzeOptions): Promise<Shape>;
export function analyze(given: InputOr<SurfaceInput | Outline>, options: AnalyzeOptions = {}): Promise<Shape> {
  return runJob(options, async (job) => {
    checkValues(options, FIT_RULES);
    if (options.mapping !== 'cmcf') refuseOptions(options, ['solver'], 'any mapping but cmcf');
    const particle = checkedParticle(given);
    const shape = await fitParticle(job, particle, options).catch(hintingAt(particle.repairs));
    return { ...shape, source: { ...shape.source, ...coordinatesOf(particle) } };
  });
}

async function fitParticle(
  job: Job,
  { input, repairs, open }: Taken<SurfaceInput | Outline>,
  options: AnalyzeOptions,
): Promise<Shape> {
  if (isOutline(input))
    return (await (await import('./outline.js')).analyzeOutline(job, input, options, repairs)).shape;
  return fitPrepared(job, await prepareForSeries(job, { input, repairs, open }, options), options);
}

/** The surface that `analyze` fits. @throws RemeshError as `prepareSurface` does. */
export function prepareForSeries(job: Job, scan: Scan, options: AnalyzeOptions): Promise<PreparedSurface> {
  return job.phase('repair', async () => {
    const surface = await prepareSurface(scan, { ...options, canonical: true }, job);
    // What a surface tucks inside itself would count in its area and its spectrum.
    return isTangled(crossingShare(job.kernel, surface)) ? rebuildSurface(surface, 'fill', job) : surface;
  });
}

export async function fitPrepared(job: Job, prepared: PreparedSurface, options: AnalyzeOptions): Promise<Shape> {
  const fit = await rebuildingIfUnmapped(job, prepared, options, (surface) =>
    fitSurface(job, surface, options, STORED_SHAPE),
  );
  return fit.shape;
}
