// The ways to a mesh of one surface with a given face count, in the order in which they are tried.
import { DEFAULTS, type RemeshOptions } from '../core/options.js';
import { isOpenDomain, type Shape, type SurfaceDomain } from '../core/shape.js';
import { makeSearchable } from '../kernel/fit.js';
import type { Job } from '../kernel/job.js';
import type { Pointer } from '../kernel/kernel.js';
import { type Normalised, normaliseSurface } from '../kernel/mapping.js';
import { measureShapes } from '../mesh/quality.js';
import { degrees } from '../mesh/wording.js';
import type { PreparedSurface } from '../prepare/surface.js';
import { mostDegreeFor } from '../shape/degree.js';
import { type Fit, type FitTarget, fitSurface, isMappingFailure } from '../shape/fit.js';
import { type Attempt, better, hasFairAngles, hasLostPart, isNear, isPoor, type Target } from './attempt.js';
import { optionForSeries } from './check-options.js';
import { creasesOf, NO_CREASES } from './creases.js';
import type { DirectStart } from './polished/on-input.js';
import type { Start } from './polished/on-series.js';
import {
  askedDegree,
  FIRST_START,
  isFixed,
  type SeriesSurface,
  thinnedStart,
  truncateShape,
  trySeries,
} from './series-route.js';

/** An attempt, with the shape that was fitted on the way to it, if any. A rough one is too coarse for its mesh. */
export type Rung = Attempt & { shape?: Shape<SurfaceDomain>; isRough?: boolean };

type ScanTarget = Target & { surface: Pointer; normalised: Normalised };

/** Further starts on a series. */
const STARTS: Start[] = [1, 2, 3, 4, 5].map((turns) => ({ level: turns % 2 === 0 ? 'coarse' : 'fine', turns }));
/** Starts on the input: see `DirectStart`. A fine one suits thin limbs, and the last gives up the creases. */
const DIRECT_STARTS = [
  { subdivideFrom: 40_000, shortest: 0.6, creased: true },
  { subdivideFrom: 400_000, shortest: 0.5, creased: true },
  { subdivideFrom: 40_000, shortest: 0.7, creased: false },
];
/** Large meshes get fewer starts, so that all together have about this many faces, but never under two. */
const MOST_TRIED_FACES = 65_000;

/** Each retry that lowers a stored shape's degree keeps this share of it, which rounds off what crossed or folded. */
const DEGREE_STEP = 0.65;
const LEAST_RETRY_DEGREE = 4;
/** For the sake of angles alone, the degree falls no further once it is under this share. */
const DETAIL_FOR_ANGLES = 0.5;

/** A mesh does not need the converged map that descriptors do. */
const MAP_SWEEPS = 1;
/** But the map of a slender body is slow to even out, and its series folds if it has not. */
const SLENDER_MAP_SWEEPS = 32;
/** Area³ over volume², in units of a ball's. Stones have under 4, and a rod 17 times as long as it is thick has 8. */
const SLENDER = 8;
/** Over the diagonal, times the root of the face count. Stones have a third of this, and a body with legs twice as much. */
const MOST_FIT_ERROR = 0.06;
/** From this many faces on, the last level's new vertices go straight to the input, and the series need not resolve them. */
const ROUGH_FROM = 12_000;
/** An input within this factor of the face count, and this even, is all but ready. */
const READY = { ratio: 1.25, areaCv: 0.4, meanMinAngle: 45 };
/** The small faces of a graded mesh resolve as much as a uniform mesh of this many times its count. */
const GRADED_FINENESS = 2.5;

const finestFaces = (faces: number, { sizing = DEFAULTS.sizing }: RemeshOptions): number =>
  sizing === 'uniform' ? faces : Math.round(GRADED_FINENESS * faces);

const startsFor = (faces: number): number => Math.max(2, Math.floor(MOST_TRIED_FACES / faces));

const areaOf = ({ frame: { scale } }: Target): number => scale * scale;

const isSlender = ({ rims, volume }: PreparedSurface, area: number): boolean =>
  rims === 0 && (36 * Math.PI * (volume / area) * (volume / area)) / area < 1 / SLENDER;

/** The series of a sphere or disk, fine enough for a mesh of `faces`. */
export function fitForMesh(
  job: Job,
  prepared: PreparedSurface,
  area: number,
  faces: number,
  options: RemeshOptions,
  known: Pick<FitTarget, 'use' | 'normalised'> = { use: 'mesh' },
): Promise<Fit> {
  const sweeps = isSlender(prepared, area) ? SLENDER_MAP_SWEEPS : MAP_SWEEPS;
  return fitSurface(
    job,
    prepared,
    { ...options, degree: askedDegree(options) },
    { faces: finestFaces(faces, options), sweeps, ...known },
  );
}

/** Yields the best mesh so far, for as long as another start on the series may better it. */
async function* onSeries(job: Job, surface: SeriesSurface, target: Target, faces: number, options: RemeshOptions) {
  const from = async (start: Start) => ({
    ...(await trySeries(job, surface, start, target, faces, options)),
    shape: surface.shape,
  });
  let best = await from(FIRST_START);
  yield best;
  for (let retry = 0; retry < Math.min(startsFor(faces), STARTS.length + 1); retry++) {
    if (isFixed(options) || hasFairAngles(best)) return;
    const start = retry === 0 ? await thinnedStart(job, surface, faces, options) : STARTS[retry - 1];
    if (start) yield (best = better(best, await from(start)));
  }
}

/** Whether a fit to the input can be left to even out a mesh, as it cannot where sizes are graded or held tightly. */
const isPlain = ({ sizing = DEFAULTS.sizing, balance = DEFAULTS.balance, volumeCorrection }: RemeshOptions): boolean =>
  sizing === 'uniform' && balance >= DEFAULTS.balance && volumeCorrection !== false;

/** Whether the input's own vertices are the best start, as they are on an even mesh of about the size that is wanted. */
function isReady({ kernel }: Job, { mesh }: PreparedSurface, faces: number, options: RemeshOptions): boolean {
  const ratio = mesh.triangles.length / 3 / faces;
  if (!isPlain(options) || Math.max(ratio, 1 / ratio) > READY.ratio) return false;
  const { areaCv, meanMinAngle } = measureShapes(kernel, mesh);
  return areaCv < READY.areaCv && meanMinAngle > READY.meanMinAngle;
}

/** A mesh that starts on the series, unless that fails to hold the body. */
function fromSeries(job: Job, prepared: PreparedSurface, target: ScanTarget, faces: number, options: RemeshOptions) {
  return job.kernel.scopedAsync(async (): Promise<Rung | undefined> => {
    const isRough = faces >= ROUGH_FROM && isPlain(options);
    const resolved = isRough ? Math.round(faces / 4) : faces;
    const known = { use: isRough ? 'rough' : 'mesh', normalised: target.normalised } as const;
    const fit = await fitForMesh(job, prepared, areaOf(target), resolved, options, known).catch((error: unknown) => {
      if (isMappingFailure(error)) return undefined;
      throw error;
    });
    if (!fit || fit.shape.fitError * Math.sqrt(resolved) > MOST_FIT_ERROR) return undefined;
    return {
      ...(await trySeries(job, fit, { ...FIRST_START, rough: isRough }, target, faces, options)),
      shape: fit.shape,
      isRough,
    };
  });
}

/** The series, if no cheap sign is against it, and then the input itself. */
async function* onInput(
  job: Job,
  prepared: PreparedSurface,
  target: ScanTarget,
  faces: number,
  options: RemeshOptions,
) {
  const [input, open] = [target.surface, target.rims > 0];
  const creases = await job.phase('repair', () => creasesOf(job, input, faces, options));
  const isCompact = !open && target.genus === 0 && creases.length === 0 && !isSlender(prepared, areaOf(target));
  const direct = async (start: Omit<DirectStart, 'input' | 'open'>) =>
    (await import('./direct-route.js')).tryDirect(job, { ...start, input, open }, target, faces, options);
  let best: Rung | undefined;
  if (isCompact) {
    best = isReady(job, prepared, faces, options)
      ? await direct({ ...DIRECT_STARTS[0], subdivideFrom: Infinity, creases, isReady: true })
      : await fromSeries(job, prepared, target, faces, options);
    if (best) yield best;
    if (best && hasFairAngles(best) && isNear(best)) return;
  }
  const { shape, isRough } = best ?? {};
  for (const { creased, ...start } of DIRECT_STARTS.slice(0, startsFor(faces))) {
    const attempt = await direct({ ...start, creases: creased ? creases : NO_CREASES });
    yield (best = better<Rung>(best, { ...attempt, shape, isRough }));
    if (hasFairAngles(best) && !hasLostPart(best)) return;
  }
}

/** The target for a prepared surface, in the caller's scope. */
function targetOf(job: Job, { mesh: placed, rims, genus, volume }: PreparedSurface): Promise<ScanTarget> {
  return job.phase('repair', () => {
    const normalised = normaliseSurface(job.kernel, placed);
    const surface = (normalised.mesh.searchable = makeSearchable(job.kernel, normalised.mesh));
    return { frame: normalised.frame, rims, genus, volume, surface, normalised };
  });
}

/**
 * Yields the best mesh of a prepared surface so far, at least once.
 * @throws RemeshError as `fitSurface` does, if the options need a series.
 */
export async function* meshesOfSurface(
  job: Job,
  prepared: PreparedSurface,
  faces: number,
  options: RemeshOptions,
): AsyncGenerator<Rung> {
  const target = await targetOf(job, prepared);
  if (!optionForSeries(options)) yield* onInput(job, prepared, target, faces, options);
  else yield* onSeries(job, await fitForMesh(job, prepared, areaOf(target), faces, options), target, faces, options);
}

/** The best mesh of a stored shape. Having no input to turn to, it rounds off a shape that gives a poor one. */
export async function meshOfShape(
  job: Job,
  whole: Shape<SurfaceDomain>,
  target: Target,
  faces: number,
  options: RemeshOptions,
): Promise<Rung> {
  const asked = askedDegree(options);
  const shape = truncateShape(whole, asked ?? mostDegreeFor(finestFaces(faces, options), isOpenDomain(whole.domain)));
  let first!: Rung;
  for await (first of onSeries(job, { shape }, target, faces, options));
  const faults = first.problems.join(' and ') || `an angle of ${degrees(first.quality.minAngle)}`;
  let [best, degree] = [first, first.degree];
  const mayLower = () =>
    best.problems.length > 0
      ? degree > LEAST_RETRY_DEGREE
      : isPoor(best, isFixed(options)) && degree > DETAIL_FOR_ANGLES * first.degree;
  while (asked === undefined && mayLower()) {
    degree = Math.floor(DEGREE_STEP * degree);
    const smoother = await trySeries(job, { shape: truncateShape(shape, degree) }, FIRST_START, target, faces, options);
    smoother.warnings.push(`Lowered the degree to ${degree}: at ${first.degree} the mesh had ${faults}.`);
    if (best.problems.length > 0 || (hasFairAngles(smoother) && !hasLostPart(smoother))) best = smoother;
  }
  return best.problems.length > 0 ? first : best;
}
