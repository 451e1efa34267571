import type { DomainMesh, SeriesMesh } from '../core/domain-mesh.js';
import { DEFAULTS, type RemeshOptions } from '../core/options.js';
import { isOpenDomain, type Shape, type SurfaceDomain } from '../core/shape.js';
import { centreFacesOnSeries } from '../kernel/fit.js';
import { createSurfaceGrid, truncateSeries } from '../kernel/harmonics.js';
import type { Job } from '../kernel/job.js';
import type { Pointer } from '../kernel/kernel.js';
import { Polish } from '../kernel/polish.js';
import { type Attempt, finish, type Target } from './attempt.js';
import { optionForSeries } from './check-options.js';
import { fitAndFinish } from './fitted.js';
import { History } from './polished/levels.js';
import { runPolishedScheme, type Start } from './polished/on-series.js';
import { spareFor } from './polished/polisher.js';

/** A shape cut to the degree at which it is sampled, and its grid and map if they are at hand. */
export interface SeriesSurface {
  shape: Shape<SurfaceDomain>;
  grid?: Pointer;
  map?: DomainMesh;
}

export const FIRST_START: Start = { level: 'coarse', turns: 0 };

/** The degree that the caller set, directly or through stages. */
export const askedDegree = ({ degree, stages }: RemeshOptions): number | undefined => degree ?? stages?.at(-1)?.degree;

const isPolished = ({ scheme = DEFAULTS.scheme }: RemeshOptions): boolean => scheme === 'polished';

/** Whether the mesh keeps its seed's triangles. */
export const isFixed = (options: RemeshOptions): boolean => !isPolished(options) || options.connectivity === 'fixed';

export function truncateShape(shape: Shape<SurfaceDomain>, degree: number): Shape<SurfaceDomain> {
  return { ...shape, ...truncateSeries(shape, degree) };
}

/** Runs the chosen scheme, in the series' coordinates. `grid` is the shape's own. */
export async function runScheme(
  job: Job,
  shape: Shape<SurfaceDomain>,
  grid: Pointer,
  faces: number,
  options: RemeshOptions,
  start = FIRST_START,
): Promise<SeriesMesh> {
  if (isPolished(options)) return runPolishedScheme(job, shape, grid, faces, options, start);
  const { runPaperScheme } = await import('./paper/scheme.js');
  return runPaperScheme(job, shape, grid, faces, options);
}

/** One mesh that starts on a series, whose frame is the target's. It ends on the input, if that is at hand and allowed. */
export function trySeries(
  job: Job,
  { shape, grid: given }: SeriesSurface,
  start: Start,
  target: Target,
  faces: number,
  options: RemeshOptions,
): Promise<Attempt> {
  const { kernel } = job;
  const corrected = isPolished(options) && (options.volumeCorrection ?? DEFAULTS.volumeCorrection);
  const input = corrected && askedDegree(options) === undefined && typeof target.surface === 'number' && target.surface;
  return kernel.scopedAsync(async () => {
    const grid = given ?? (await job.phase('analysis', () => createSurfaceGrid(kernel, shape)));
    const mesh = await runScheme(job, shape, grid, faces, options, { ...start, fitted: input !== false });
    const { degree } = shape;
    if (input !== false) {
      const history = new History(mesh.history);
      const first = history.steps[0].faces === faces;
      const balance = options.balance ?? DEFAULTS.balance;
      const level = {
        faces,
        balance,
        free: !isFixed(options),
        first,
        last: true,
        fitted: true,
        guarded: optionForSeries(options) !== undefined,
      };
      const polish = await job.phase('polish', () =>
        Polish.nearInput(kernel, input, mesh, spareFor(level, mesh.triangles.length / 3)),
      );
      return {
        ...(await fitAndFinish(job, polish, level, target, history)),
        route: 'fitted',
        degree,
        history: history.steps,
      };
    }
    if (corrected) {
      mesh.positions = await job.phase('volume', () =>
        centreFacesOnSeries(kernel, mesh, grid, isOpenDomain(shape.domain)),
      );
    }
    const checked = await finish(job, mesh, target, { faces, keepsVolume: corrected });
    return { ...checked, route: 'series', degree, history: mesh.history };
  });
}

/** A start that is thinned from a finer mesh, unless the options ask for a diffusion, which that start skips. */
export async function thinnedStart(
  job: Job,
  { shape, grid, map }: SeriesSurface,
  faces: number,
  options: RemeshOptions,
): Promise<Start | undefined> {
  const diffuses = options.stages !== undefined || options.iterations !== undefined;
  if (diffuses || isOpenDomain(shape.domain)) return undefined;
  const { fineSeed, thinMap } = await import('./polished/thinned-map.js');
  const { kernel } = job;
  const mesh = await job.phase('polish', () =>
    kernel.scopedAsync(() =>
      thinMap(job, map ?? fineSeed(kernel, shape.degree), grid ?? createSurfaceGrid(kernel, shape), faces),
    ),
  );
  return mesh.triangles.length <= 3 * faces ? { ...FIRST_START, mesh } : undefined;
}
