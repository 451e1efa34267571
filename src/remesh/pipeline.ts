// From a scan or a stored shape to its mesh and report: the order of repairs and retries, and what counts as a success.
import { RemeshError } from '../core/errors.js';
import type { Coordinates, Mesh, SurfaceInput } from '../core/geometry.js';
import { checkShapeReaches, refuseOptions, SURFACE_FIT_OPTIONS } from '../core/option-rules.js';
import { DEFAULTS, type RemeshOptions } from '../core/options.js';
import { repairWarnings } from '../core/repairs.js';
import type { Report } from '../core/report.js';
import { isOpenDomain, type Shape, type SurfaceDomain } from '../core/shape.js';
import type { Taken } from '../core/source.js';
import { option } from '../core/terms.js';
import { measureDiagonal } from '../kernel/geometry.js';
import type { Job } from '../kernel/job.js';
import { measureShapes } from '../mesh/quality.js';
import type { Topology } from '../mesh/validity.js';
import { percent } from '../mesh/wording.js';
import type { HandleChoice } from '../prepare/prepared.js';
import { handleChoiceOf, type Mending, prepareSurface } from '../prepare/surface.js';
import { hasLostPart, isPoor } from './attempt.js';
import { Baseline, type Measured, pointsOfShape, toMeasured } from './baseline.js';
import { optionForSeries } from './check-options.js';
import { faceCount } from './face-count.js';
import { meshOfShape, type Rung } from './ladder.js';
import { buildReport, warnOfRepairs } from './report.js';
import { ScanMesher } from './scan-mesher.js';
import { askedDegree, isFixed } from './series-route.js';

export interface RemeshResult extends Mesh, Pick<Coordinates, 'space'> {
  /** Pass it to `remesh` for another resolution without a new fit. A body's handles and holes are closed in it. */
  shape: Shape<SurfaceDomain>;
  /** Of each vertex from the input, in its units. `writeMesh` puts them in a VTU file. */
  distances: Float64Array;
  report: Report;
}

/** A result that has a shape only if its route needed one. */
export type Meshed = Omit<RemeshResult, 'shape'> & Partial<Pick<RemeshResult, 'shape'>>;

/** @throws RemeshError `invalid-output` for a mesh that is invalid, or that lost a part of the body unasked. */
function checkSuccess(rung: Rung, options: RemeshOptions, { rims, genus }: Topology): void {
  const forced = optionForSeries(options);
  const remedy = [
    isFixed(options) ? 'Try the polished scheme with free connectivity' : 'Try more faces',
    forced ? `, or leave out the option ${option(forced)}` : '',
    options.handles === 'keep' && genus > 0 ? `, or let narrow handles go with ${option('handles', 'auto')}` : '',
    options.holes === 'keep' && rims > 0 ? `, or have small holes filled with ${option('holes', 'auto')}` : '',
  ].join('');
  if (rung.problems.length > 0) {
    throw new RemeshError(
      'invalid-output',
      `No valid mesh was found: it had ${rung.problems.join(' and ')}.`,
      `${remedy}.`,
    );
  }
  if (hasLostPart(rung) && askedDegree(options) === undefined) {
    const reason = `No mesh was found that keeps the whole body: ${percent(rung.gap.lostShare)} of its area was lost.`;
    throw new RemeshError('invalid-output', reason, `${remedy}.`);
  }
}

/** The mesh at the size that the options ask for. `floor` gives the largest distance that repairs alone have caused. */
async function meshAtSize<One extends Rung>(
  job: Job,
  options: RemeshOptions,
  { area, open, floor }: { area: number; open: boolean; floor?: () => number },
  make: (faces: number) => Promise<One & Measured>,
): Promise<One & Measured> {
  const { tolerance } = options;
  if (tolerance === undefined) return make(faceCount(options, area, open, job.warnings));
  const { meshWithin } = await import('./tolerance.js');
  return meshWithin(job, tolerance, floor?.() ?? 0, make);
}

/** A scan's repaired surface, and what its results are compared with. */
async function prepareScan(job: Job, scan: Taken<SurfaceInput>, mending: Mending) {
  const { given, ...prepared } = await job.phase('repair', () => prepareSurface(scan, mending, job));
  return { prepared, baseline: await job.phase('check', () => new Baseline(job.kernel, given, prepared)) };
}

/** A refusal of handles or rims also names the option that asked for a series. */
function blamingOption(error: unknown, name?: string): unknown {
  if (!name || !(error instanceof RemeshError) || !/\bseries\b/.test(error.message)) return error;
  return new RemeshError(
    error.code,
    error.reason,
    `${error.remedy} Or leave out the option ${option(name)}, which needs the series.`,
  );
}

/** A mesh of a shape, whose degree may be cut but not raised. */
export async function remeshShape(
  job: Job,
  { input: shape, repairs, fittedTo }: Taken<Shape<SurfaceDomain>>,
  options: RemeshOptions,
): Promise<RemeshResult> {
  refuseOptions(options, [...SURFACE_FIT_OPTIONS, 'handles', 'holes', 'sharp'], 'a shape, which is already fitted');
  checkShapeReaches(shape, askedDegree(options));
  const { frame, source } = shape;
  const open = isOpenDomain(shape.domain);
  const topology = { rims: Number(open), genus: 0 };
  const baseline = fittedTo && (await prepareScan(job, fittedTo.scan, fittedTo.options)).baseline;
  const made = await meshAtSize(job, options, { area: source.area, open }, async (faces) => {
    const surface = await job.phase('check', () => pointsOfShape(job.kernel, shape, faces));
    const target = { frame, ...topology, volume: source.volume, surface };
    const rung = await meshOfShape(job, shape, target, faces, options);
    if (baseline) return { ...rung, ...baseline.measureMoved(rung, fittedTo.back) };
    return { ...rung, ...toMeasured(rung.gap, frame, frame.scale * measureDiagonal(job.kernel, surface.points)) };
  });
  checkSuccess(made, options, topology);
  if (baseline) warnOfRepairs(job, baseline, source);
  else job.warnings.unshift(...repairWarnings(repairs));
  const origin = { source: baseline?.before ?? source, baseline, repairs: [...repairs, ...source.repairs] };
  return {
    ...made.mesh,
    shape,
    distances: made.distances,
    report: buildReport(job, { ...made, shape }, origin, options),
  };
}

/** Repairs and meshes a particle. With `needsShape`, one is fitted even if the mesh had no need of it. */
export async function remeshScan(
  job: Job,
  scan: Taken<SurfaceInput>,
  options: RemeshOptions,
  needsShape: boolean,
): Promise<Meshed> {
  const { handles = DEFAULTS.handles, holes = DEFAULTS.holes } = options;
  const orRefuse = (choice: HandleChoice): HandleChoice =>
    choice === 'auto' && optionForSeries(options) ? 'refuse' : choice;
  const mending = { ...options, handles: orRefuse(handles), holes: orRefuse(holes) };
  const { prepared, baseline } = await prepareScan(job, scan, mending).catch((error: unknown) => {
    throw blamingOption(error, optionForSeries(options));
  });
  const area = baseline.isOf(prepared.mesh) ? baseline.before.area : measureShapes(job.kernel, prepared.mesh).area;

  const [mesher, keeper] = [handleChoiceOf(mending), 'keep' as const].map(
    (choice) => new ScanMesher(job, prepared, area, choice, options),
  );
  const measured = async (by: ScanMesher, faces: number) => {
    const one = await by.mesh(faces);
    return { ...one, ...(await job.phase('check', () => baseline.measure(one, one.surface.mesh))) };
  };
  const floor = () => baseline.repairGap(prepared.mesh);
  const made = await meshAtSize(job, options, { area, open: prepared.rims > 0, floor }, async (faces) => {
    const one = await measured(mesher, faces);
    const isWithin = one.distance.max * one.distance.diagonal < (options.tolerance ?? Infinity);
    if (isWithin || one.surface.genus >= prepared.genus) return one;
    // A handle that must stay for the tolerance's sake may do with a few small faces.
    const kept = await measured(keeper, faces);
    return isPoor(kept, false) ? one : kept;
  });
  const { surface, mesh, distances } = made;
  checkSuccess(made, options, surface);
  warnOfRepairs(job, baseline, { area: made.frame.scale ** 2, volume: surface.volume, repairs: surface.repairs });

  const isFitDue = needsShape && (!made.shape || made.isRough);
  const shape = isFitDue ? await (await import('./closed-shape.js')).shapeOfClosed(job, made, options) : made.shape;
  const report = buildReport(
    job,
    { ...made, shape },
    { source: baseline.before, baseline, repairs: surface.repairs },
    options,
  );
  return { ...mesh, ...(shape && { shape }), distances, report };
}
