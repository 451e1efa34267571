import type { RemeshOptions } from '../core/options.js';
import { LARGE_SHARE, repairWarnings } from '../core/repairs.js';
import type { Quality, Repair, Report } from '../core/report.js';
import { passing } from '../core/terms.js';
import type { Job } from '../kernel/job.js';
import { degrees, percent, placeText } from '../mesh/wording.js';
import { THIN_ANGLE } from './attempt.js';
import type { Baseline, Measured } from './baseline.js';
import type { Rung } from './ladder.js';
import { isFixed } from './series-route.js';

/** A step on the way caused a distance if it accounts for this share of it. */
const CAUSE_SHARE = 0.5;

/** Every route lists every phase. */
const NO_SECONDS = { total: 0, repair: 0, mapping: 0, analysis: 0, diffusion: 0, polish: 0, volume: 0, check: 0 };

const change = (output: number, input: number): number => (input === 0 ? 0 : (output - input) / input);

/** What a result is compared with. A stored shape has no `baseline`. */
export interface Origin {
  source: Pick<Quality, 'area' | 'volume' | 'rimLength'>;
  baseline?: Baseline;
  repairs: Repair[];
}

/** Warns of each large repair, and of what all of them add up to. */
export function warnOfRepairs(
  job: Job,
  { before, hasArea }: Baseline,
  repaired: Pick<Quality, 'area' | 'volume'> & { repairs: Repair[] },
): void {
  job.warnings.unshift(...repairWarnings(repaired.repairs));
  const changes = (hasArea ? (['volume', 'area'] as const) : (['volume'] as const)).flatMap((measure) => {
    const share = change(repaired[measure], before[measure]);
    return Math.abs(share) > LARGE_SHARE ? `the ${measure} by ${share > 0 ? '+' : '-'}${percent(Math.abs(share))}` : [];
  });
  if (changes.length > 0) job.warnings.push(`Repairs changed ${changes.join(' and ')}.`);
}

function causeOfDistance(made: Rung & Measured, { baseline, repairs }: Origin): string {
  const { distance, gap, frame, route, degree, shape } = made;
  if (gap.max * frame.scale < CAUSE_SHARE * distance.max * distance.diagonal) {
    const hasCaps = baseline?.hasArea && repairs.some(({ kind }) => kind === 'filled-holes');
    return `A repair caused it.${hasCaps ? ` To leave holes open, ${passing('holes', 'keep')}.` : ''}`;
  }
  const seriesErrs = shape && (baseline ? shape.fitError > CAUSE_SHARE * distance.rms : degree < shape.degree);
  if (route === 'series' && seriesErrs) return `The degree caused it: ${degree} is too low for the detail there.`;
  return 'The face count caused it: more faces would follow the input more closely.';
}

function warnOfMesh(job: Job, made: Rung & Measured, origin: Origin, options: RemeshOptions): void {
  const { quality, distance, edgeLength, frame } = made;
  job.warnings.push(...made.warnings);
  if (quality.minAngle < THIN_ANGLE) {
    const remedy = isFixed(options)
      ? 'The polished scheme with free connectivity avoids thin triangles.'
      : 'More faces or a higher balance may help.';
    job.warnings.push(`The smallest angle is ${degrees(quality.minAngle)}. ${remedy}`);
  }
  const [furthest, edge] = [distance.max * distance.diagonal, edgeLength * frame.scale];
  if (furthest > Math.max(edge, origin.baseline?.resolution ?? 0, options.tolerance ?? 0)) {
    const how = `${(furthest / edge).toFixed(1)} mean edges (${percent(distance.max)} of the diagonal)`;
    job.warnings.push(
      `The mesh is up to ${how} from the input, at ${placeText(distance.at, distance.diagonal)}. ${causeOfDistance(made, origin)}`,
    );
  }
}

/** The shape's error where it is the mesh's, and else what was measured. */
function fitErrorOf({ route, degree, shape, distance }: Rung & Measured, { baseline }: Origin): number {
  if (route !== 'series' || !shape) return distance.rms;
  if (degree === shape.degree) return shape.fitError;
  if (baseline) return distance.rms;
  return Math.sqrt(shape.fitError * shape.fitError + distance.rms * distance.rms);
}

export function buildReport(job: Job, made: Rung & Measured, origin: Origin, options: RemeshOptions): Report {
  warnOfMesh(job, made, origin, options);
  const { quality: after, route, shape, distance } = made;
  const { source, baseline, repairs } = origin;
  const { scale } = made.frame;
  const fitDegree = shape?.degree ?? 0;
  return {
    route,
    domain: shape?.domain ?? (after.rimLength > 0 ? 'zernike' : 'sphere'),
    degree: route === 'direct' ? fitDegree : made.degree,
    fitDegree,
    fitError: fitErrorOf(made, origin),
    repairs,
    warnings: job.warnings,
    ...(baseline && { before: baseline.before }),
    after,
    distance,
    areaChange: change(after.area, source.area),
    volumeChange: change(after.volume, source.volume),
    rimLengthChange: change(after.rimLength, source.rimLength),
    history: made.history.map((step) => ({
      ...step,
      rimLength: step.rimLength * scale,
      area: step.area * scale * scale,
    })),
    seconds: { ...NO_SECONDS, ...job.seconds() },
  };
}
