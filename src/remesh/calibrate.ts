import { RemeshError } from '../core/errors.js';
import type { SurfaceInput } from '../core/geometry.js';
import { checkedParticle, refuse, refuseOptions } from '../core/option-rules.js';
import type { RemeshOptions, Stage } from '../core/options.js';
import type { Report } from '../core/report.js';
import { isPlanar, type Shape, type SurfaceDomain } from '../core/shape.js';
import { createSurfaceGrid } from '../kernel/harmonics.js';
import type { InputOr } from '../core/source.js';
import { type Job, runJob } from '../kernel/job.js';
import { checkOptions } from './check-options.js';
import { remesh } from './remesh.js';
import { runScheme, truncateShape } from './series-route.js';

const UNUSED = [
  'iterations',
  'stages',
  'balance',
  'volumeCorrection',
  'connectivity',
  'sizing',
  'segments',
  'tolerance',
  'sharp',
] as const;

export interface CalibrateOptions extends Omit<RemeshOptions, (typeof UNUSED)[number] | 'scheme'> {
  /** Default: `isotropic`. */
  scheme?: 'isotropic' | 'anisotropic';
}

export interface Calibration {
  scheme: 'isotropic' | 'anisotropic';
  /** Pass them to `remesh` with the same options, but for `degree`. */
  stages: Stage[];
  /** Of this particle, remeshed in these stages. */
  report: Report;
  /** What one stage at the full degree reaches when it runs until converged. */
  singleStage: Stage & { areaCv: number };
}

/** Of the full degree. The paper's three stages have 15, 35 and 50. */
const DEGREE_SHARES = [0.3, 0.7, 1];
/** A lower stage ends when this share of what it can gain is left: the next one's detail undoes finer work. */
const GAIN_LEFT = 0.05;
/** The schedule may end this much above the single stage's area CV. */
const CV_MARGIN = 1.02;

/** Adds each stage after watching the area CV of a trial run that gives it steps to spare. */
async function findStages(
  job: Job,
  shape: Shape<SurfaceDomain>,
  faces: number,
  options: RemeshOptions,
  single: Calibration['singleStage'],
): Promise<Stage[]> {
  const grid = createSurfaceGrid(job.kernel, shape);
  const stages: Stage[] = [];
  for (const degree of new Set(DEGREE_SHARES.map((share) => Math.ceil(share * shape.degree)))) {
    const trial = [...stages, { degree, iterations: 2 * single.iterations }];
    const { history } = await runScheme(job, shape, grid, faces, { ...options, stages: trial });
    const cvs = history.filter(({ stage }) => stage === stages.length).map(({ areaCv }) => areaCv);
    const [best, last] = [Math.min(...cvs), degree === shape.degree];
    const enough = last ? CV_MARGIN * best : best + GAIN_LEFT * (cvs[0] - best);
    const iterations = cvs.findIndex((cv) => cv <= Math.max(enough, CV_MARGIN * single.areaCv));
    if (iterations > 0 || last) stages.push({ degree, iterations });
  }
  return stages;
}

/**
 * Finds a schedule of up to three stages that makes a particle's mesh about as even as a converged run does, with few
 * steps at the full degree. It serves similar particles at the same face count (Shaqfa 2025, section 3.1).
 * @throws RemeshError as `remesh` does, and `unsupported-input` for an outline.
 */
export function calibrate(
  input: InputOr<SurfaceInput | Shape<SurfaceDomain>>,
  options: CalibrateOptions = {},
): Promise<Calibration> {
  return runJob(options, async (job) => {
    const scheme = options?.scheme ?? 'isotropic';
    checkOptions(options && { ...options, scheme });
    refuseOptions(options as RemeshOptions, [...UNUSED], 'calibration');
    if ((scheme as RemeshOptions['scheme']) === 'polished')
      refuse('The polished scheme finds its own levels.', 'Calibrate the isotropic or the anisotropic scheme.');
    if (isPlanar(checkedParticle(input).input))
      throw new RemeshError('unsupported-input', 'An outline is not remeshed in stages.', 'Calibrate on a surface.');

    const { shape, report } = await remesh(input, { ...options, scheme });
    const { degree, history, after } = report;
    const singleStage = { degree, iterations: history.length - 1, areaCv: after.areaCv };
    const staged = { ...options, scheme, degree: undefined };
    const stages = await findStages(job, truncateShape(shape, degree), after.faces, staged, singleStage);
    return { scheme, stages, report: (await remesh(input, { ...staged, stages })).report, singleStage };
  });
}
