// From a particle as it was given to its measures and, with the same repairs, to its series.
import { RemeshError } from '../../core/errors.js';
import { coordinatesOf, isOutline, type Coordinates, type Outline, type SurfaceInput } from '../../core/geometry.js';
import {
  checkedParticle,
  checkValues,
  FIT_RULES,
  refuseOptions,
  SURFACE_FIT_OPTIONS,
} from '../../core/option-rules.js';
import type { AnalyzeOptions } from '../../core/options.js';
import { hintingAt } from '../../core/repairs.js';
import type { Repair } from '../../core/report.js';
import { isShape, type Shape } from '../../core/shape.js';
import type { InputOr, Taken } from '../../core/source.js';
import { toShape } from '../../formats/shapes/shape-file.js';
import { runJob, type Job } from '../../kernel/job.js';
import { crossingShare, isTangled, rebuildSurface } from '../../prepare/rebuild.js';
import { prepareSurface, type PreparedSurface, type Scan } from '../../prepare/surface.js';
import { fitPrepared, prepareForSeries } from '../../shape/analyze.js';
import { measureSolid } from './solid.js';
import type { Measures } from './types.js';

type Input = SurfaceInput | Outline | Shape;

export type MeasureOptions = Omit<AnalyzeOptions, 'mapping' | 'domain' | 'degree'>;

interface Findings extends Coordinates {
  /** How many handles the measured surface has. */
  genus: number;
  repairs: Repair[];
}

export interface Measurement extends Measures, Findings {}

/** An open patch has no measures, and a body with handles no shape. */
export type Examination = Findings &
  ({ shape: Shape; measures?: Measures } | { shape?: undefined; measures: Measures });

export interface ExamineOptions extends AnalyzeOptions {
  /** Whether a body with handles is refused, since it has no series. */
  needsShape?: boolean;
}

type Fitting = 'needed' | 'wanted' | 'none';

const openPatch = () =>
  new RemeshError(
    'unsupported-input',
    'The surface is an open patch, which has no laboratory descriptors.',
    "If it is a scan of a solid, measure that with surface: 'closed'.",
  );

const isUnsupported = (error: unknown) => error instanceof RemeshError && error.code === 'unsupported-input';

/** The surface with its handles, if those are what a series was refused for. @throws `refusal` if not. */
async function withHandles(job: Job, scan: Scan, options: AnalyzeOptions, refusal: unknown): Promise<PreparedSurface> {
  if (!isUnsupported(refusal) || options.fillHandles) throw refusal;
  const surface = await job.phase('repair', async () => {
    const kept = await prepareSurface(scan, { surface: options.surface, handles: 'auto' }, job);
    return isTangled(crossingShare(job.kernel, kept)) ? rebuildSurface(kept, 'auto', job) : kept;
  });
  if (surface.rims > 0 || surface.genus === 0) throw refusal;
  return surface;
}

async function examineScan(job: Job, scan: Scan, options: AnalyzeOptions, fitting: Fitting): Promise<Examination> {
  const surface = await prepareForSeries(job, scan, options).catch((refusal: unknown) => {
    if (fitting === 'needed') throw refusal;
    return withHandles(job, scan, options, refusal);
  });
  const { genus, rims, mesh } = surface;
  const measured = () => job.phase('analysis', () => measureSolid(job.kernel, mesh));
  if (fitting === 'none' && rims > 0) throw openPatch();
  if (fitting === 'none' || genus > 0) return { measures: await measured(), genus, repairs: surface.repairs };
  const shape = await fitPrepared(job, surface, options);
  return { shape, measures: rims > 0 ? undefined : await measured(), genus, repairs: shape.source.repairs };
}

async function examineInput(
  job: Job,
  particle: Taken<Input>,
  options: AnalyzeOptions,
  fitting: Fitting,
): Promise<Examination> {
  const { input, repairs, open } = particle;
  if (isShape(input)) {
    refuseOptions(options, [...SURFACE_FIT_OPTIONS, 'degree'], 'a stored shape');
    const [shape, { measureStored }] = [toShape(input), await import('./stored.js')];
    const measures = await job.phase('analysis', () => measureStored(job.kernel, shape));
    return { shape, measures, genus: 0, repairs: shape.source.repairs, ...coordinatesOf(shape.source) };
  }
  const coordinates = coordinatesOf(particle);
  const found = isOutline(input)
    ? await examineOutline(job, input, options, repairs)
    : await examineScan(job, { input, repairs, open }, options, fitting);
  if (found.shape) found.shape.source = { ...found.shape.source, ...coordinates };
  return { ...found, ...coordinates };
}

async function examineOutline(
  job: Job,
  input: Outline,
  options: AnalyzeOptions,
  earlier: Repair[],
): Promise<Examination> {
  const [{ analyzeOutline }, { measureOutline }] = await Promise.all([
    import('../../shape/outline.js'),
    import('./outline.js'),
  ]);
  const { outline, shape } = await analyzeOutline(job, input, options, earlier);
  return { shape, measures: measureOutline(job.kernel, outline.points), genus: 0, repairs: outline.repairs };
}

function examineGiven(
  job: Job,
  given: InputOr<Input>,
  options: AnalyzeOptions,
  fitting: Fitting,
): Promise<Examination> {
  const particle = checkedParticle(given);
  return examineInput(job, particle, options, fitting).catch(hintingAt(particle.repairs));
}

/** The shape that `analyze` gives and the measures that `measure` does, for one repair. @throws RemeshError */
export function examine(given: InputOr<Input>, { needsShape, ...options }: ExamineOptions): Promise<Examination> {
  return runJob(options, (job) => {
    checkValues(options, FIT_RULES);
    return examineGiven(job, given, options, needsShape ? 'needed' : 'wanted');
  });
}

/**
 * A particle's laboratory descriptors and mass properties, measured on its repaired surface or outline, or on a fine
 * mesh of a stored shape. It may have handles. docs/shapes.md defines each.
 * @throws RemeshError as `analyze` does, and `unsupported-input` for an open patch.
 */
export function measure(given: InputOr<Input>, options: MeasureOptions = {}): Promise<Measurement> {
  return runJob(options, async (job) => {
    const { onProgress, signal, name, surface, fillHandles } = FIT_RULES;
    checkValues(options, { onProgress, signal, name, surface, fillHandles });
    const found = await examineGiven(job, given, options, 'none');
    if (!found.measures) throw openPatch();
    return { ...found.measures, genus: found.genus, repairs: found.repairs, ...coordinatesOf(found) };
  });
}
