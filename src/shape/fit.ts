import type { DomainMap } from '../core/domain-mesh.js';
import { RemeshError } from '../core/errors.js';
import type { Mesh } from '../core/geometry.js';
import { refuse } from '../core/option-rules.js';
import { type AnalyzeOptions, DEFAULTS } from '../core/options.js';
import { isOpenDomain, type Shape, type SurfaceDomain } from '../core/shape.js';
import { createSurfaceGrid, fitSeries, measureFit, type Series, truncateSeries } from '../kernel/harmonics.js';
import type { Job } from '../kernel/job.js';
import type { Pointer } from '../kernel/kernel.js';
import { normaliseSurface } from '../kernel/mapping.js';
import { rebuildSurface } from '../prepare/rebuild.js';
import type { PreparedSurface } from '../prepare/surface.js';
import { mapBalanced, type MapEffort } from './balanced-map.js';
import { measureRim } from './rim.js';
import { degreeFor, isFitGood, mostDegreeFor } from './degree.js';

/** What a fit is made for. */
export interface FitTarget extends Pick<MapEffort, 'sweeps' | 'settled'> {
  /** The mesh that the shape should be fine enough for. */
  faces: number;
  /** The series only starts a finer mesh, and will not be kept. */
  rough?: boolean;
}

export interface Fit {
  shape: Shape<SurfaceDomain>;
  /** The whole series' grid, in the caller's scope. */
  grid: Pointer;
  map: DomainMap;
}

/** The map is relaxed on this many vertices for each function of the series. */
const VERTICES_PER_FUNCTION = { quick: 0.75, settled: 1.5 };
const LEAST_MAP_VERTICES = 2000;
/** A finer scan is thinned to this many vertices for each output face, which is twenty times the output's own. */
const VERTICES_PER_FACE = 10;
const ROUGH_VERTICES_PER_FACE = 2.5;
/** It keeps at least this many times the relaxed vertices. */
const LEAST_THINNING_FACTOR = 6;
/** Which vertices are thinned depends on their order, so a settled map keeps up to this many. */
const SETTLED_VERTICES = 120_000;
/** Fits up to about this degree all cost the same, so one serves both degrees that may be wanted. */
const CHEAP_DEGREE = 56;

function mapEffort({ faces, sweeps, settled, rough }: FitTarget, degree: number, open: boolean): MapEffort {
  const functions = (degree + 1) ** 2 / (open ? 2 : 1);
  const vertices = Math.max(
    LEAST_MAP_VERTICES,
    Math.round(VERTICES_PER_FUNCTION[settled ? 'settled' : 'quick'] * functions),
  );
  // A rim's length and corners need all its vertices.
  const fine = Math.max(VERTICES_PER_FACE * faces, LEAST_THINNING_FACTOR * vertices, settled ? SETTLED_VERTICES : 0);
  const kept = rough ? ROUGH_VERTICES_PER_FACE * faces : fine;
  return { vertices, mostVertices: open ? undefined : kept, sweeps, settled };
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
    const { mesh, frame, diagonal } = normaliseSurface(kernel, prepared.mesh);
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
