import type { DomainMap } from '../core/domain-mesh.js';
import { RemeshError } from '../core/errors.js';
import type { Mesh } from '../core/geometry.js';
import { refuse } from '../core/option-rules.js';
import { type AnalyzeOptions, DEFAULTS } from '../core/options.js';
import { isOpenDomain, type Shape, type SurfaceDomain } from '../core/shape.js';
import { createSurfaceGrid, fitSeries, measureFit, type Series, truncateSeries } from '../kernel/harmonics.js';
import type { Job } from '../kernel/job.js';
import type { Pointer } from '../kernel/kernel.js';
import { type Normalised, normaliseSurface } from '../kernel/mapping.js';
import { rebuildSurface } from '../prepare/rebuild.js';
import type { PreparedSurface } from '../prepare/surface.js';
import { mapBalanced, type MapEffort } from './balanced-map.js';
import { measureRim } from './rim.js';
import { degreeFor, isFitGood, mostDegreeFor } from './degree.js';

/** What a fit is made for. */
export interface FitTarget extends Pick<MapEffort, 'sweeps'> {
  /** The mesh that the shape should be fine enough for. */
  faces: number;
  use: keyof typeof MAP_SIZES;
  /** The surface, if it has been normalised already. */
  normalised?: Normalised;
}

export interface Fit {
  shape: Shape<SurfaceDomain>;
  /** The whole series' grid, in the caller's scope. */
  grid: Pointer;
  map: DomainMap;
}

/**
 * A map is relaxed on `perFunction` vertices for each function of the series, and at least on `least`. A finer scan is
 * thinned to `perFace` vertices for each output face, but keeps `thinning` times the relaxed ones.
 */
const MAP_SIZES = {
  /** Only to start a finer mesh: the series is not kept. */
  rough: { perFunction: 0.75, least: 2000, perFace: 2.5, thinning: 0 },
  /** For a mesh of that count. A thinner map would leave it further from the input, even after the fit. */
  mesh: { perFunction: 0.75, least: 2000, perFace: 10, thinning: 6 },
  /** For descriptors and meshes of any size. The map is settled. */
  stored: { perFunction: 1.5, least: 2000, perFace: 10, thinning: 6 },
};
/** Fits up to about this degree all cost the same, so one serves both degrees that may be wanted. */
const CHEAP_DEGREE = 56;

function mapEffort({ faces, sweeps, use }: FitTarget, degree: number, open: boolean): MapEffort {
  const { perFunction, least, perFace, thinning } = MAP_SIZES[use];
  const vertices = Math.max(least, Math.round((perFunction * (degree + 1) ** 2) / (open ? 2 : 1)));
  // A rim's length and corners need all its vertices.
  const mostVertices = open ? undefined : Math.max(perFace * faces, thinning * vertices);
  return { vertices, mostVertices, sweeps, settled: use === 'stored' };
}

function chooseDomain(options: AnalyzeOptions, open: boolean): SurfaceDomain {
  const mapping = options.mapping ?? DEFAULTS.mapping;
  if (open && mapping !== 'balanced') {
    refuse(
      `The ${mapping} mapping is for closed surfaces, and this one is open.`,
      'Use the default mapping, balanced.',
    );
  }
  const domain = options.domain ?? (open ? 'zernike' : mapping === 'balanced' ? 'sphere' : 'spheroid');
  if (isOpenDomain(domain) !== open) {
    const [wanted, found] = open ? ['closed', 'open'] : ['open', 'closed'];
    refuse(`The ${domain} domain is for ${wanted} surfaces, and this one is ${found}.`, 'Leave the domain out.');
  }
  return domain;
}

async function mapToDomain(
  job: Job,
  mesh: Mesh,
  options: AnalyzeOptions,
  domain: SurfaceDomain,
  effort: MapEffort,
): Promise<DomainMap> {
  const mapping = options.mapping ?? DEFAULTS.mapping;
  if (mapping !== 'balanced') {
    const { mapAsInPaper } = await import('./paper-mappings.js');
    const map = await mapAsInPaper(job, mesh, mapping, options.solver);
    return domain === 'sphere' ? { ...map, aspect: 1 } : map;
  }
  const map = await mapBalanced(job, mesh, effort);
  if (domain !== 'spheroid' && domain !== 'hemispheroid') return map;
  const { withFittedSpheroid } = await import('./spheroid-fit.js');
  return withFittedSpheroid(job.kernel, map, domain === 'hemispheroid');
}

/**
 * Maps a prepared sphere or disk to its domain and projects it on the domain's basis.
 * @throws RemeshError `invalid-option` for a domain or mapping of the other kind of surface; `mapping-failed`.
 */
export async function fitSurface(
  job: Job,
  prepared: PreparedSurface,
  options: AnalyzeOptions,
  target: FitTarget,
): Promise<Fit> {
  const { kernel } = job;
  const open = prepared.rims > 0;
  const domain = chooseDomain(options, open);
  const firstDegree = options.degree ?? degreeFor(target.faces, open);
  const effort = mapEffort(target, firstDegree, open);

  const { map, frame, diagonal } = await job.phase('mapping', async () => {
    const { mesh, frame, diagonal } = target.normalised ?? normaliseSurface(kernel, prepared.mesh);
    return { map: await mapToDomain(job, mesh, options, domain, effort), frame, diagonal };
  });

  return job.phase('analysis', async () => {
    const higher = options.degree ?? mostDegreeFor(target.faces, open);
    const whole = higher <= CHEAP_DEGREE ? fitSeries(kernel, map, domain, higher) : undefined;
    const fitAt = (degree: number): { series: Series; grid: Pointer; error: number } => {
      const series = whole ? truncateSeries(whole, degree) : fitSeries(kernel, map, domain, degree);
      const grid = createSurfaceGrid(kernel, series);
      return { series, grid, error: measureFit(kernel, grid, map) };
    };
    let fit = fitAt(firstDegree);
    if (higher > firstDegree && !isFitGood(fit.error, target.faces)) {
      await job.progress(0.3);
      fit = fitAt(higher);
    }
    const rim = open ? measureRim(kernel, map, frame) : { corners: [], length: 0 };
    const source = {
      area: frame.scale * frame.scale,
      volume: prepared.volume,
      rimLength: rim.length,
      repairs: prepared.repairs,
    };
    return {
      shape: { ...fit.series, frame, corners: rim.corners, fitError: fit.error / diagonal, source },
      grid: fit.grid,
      map,
    };
  });
}

export const isMappingFailure = (error: unknown): boolean =>
  error instanceof RemeshError && error.code === 'mapping-failed';

/** Does work that needs a fit. A closed surface that defeats the balanced map, as a fin without thickness can, is rebuilt. */
export async function rebuildingIfUnmapped<Result>(
  job: Job,
  prepared: PreparedSurface,
  { mapping = DEFAULTS.mapping }: AnalyzeOptions,
  work: (surface: PreparedSurface) => Promise<Result>,
): Promise<Result> {
  try {
    return await work(prepared);
  } catch (error) {
    if (!isMappingFailure(error) || prepared.rims > 0 || mapping !== 'balanced') throw error;
    return work(await job.phase('repair', () => rebuildSurface(prepared, 'fill', job)));
  }
}
