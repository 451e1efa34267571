import { RemeshError } from '../../core/errors.js';
import type { Outline } from '../../core/geometry.js';
import { checkShapeReaches, refuse, refuseOptions, SURFACE_FIT_OPTIONS } from '../../core/option-rules.js';
import { DEFAULTS, MOST_DEGREE, MOST_SEGMENTS, type RemeshOptions } from '../../core/options.js';
import { repairWarnings } from '../../core/repairs.js';
import type { OutlineReport } from '../../core/report.js';
import { isShape, type Shape } from '../../core/shape.js';
import type { Taken } from '../../core/source.js';
import type { Job } from '../../kernel/job.js';
import { measurePolygon, perimeter } from '../../mesh/polygon.js';
import { counted, percent } from '../../mesh/wording.js';
import type { CleanOutline } from '../../prepare/outlines/clean.js';
import { analyzeOutline, fitOutline } from '../../shape/outline.js';
import type { Goal } from './diffusion.js';
import { type Sampled, sampleSimple } from './simple.js';
import { leastSegmentsFor } from './track.js';
import { LEAST_SEGMENTS, roundSegments } from '../segment-counts.js';

export interface OutlineResult {
  /** Anticlockwise, and without a closing point. */
  outline: Outline;
  /** Pass it to `remesh` for another resolution without a new fit. */
  shape: Shape<'ellipse'>;
  report: OutlineReport;
}

/** A length CV over this is worth a warning. */
const UNEVEN = 0.02;
/** An outline that lost more than this share of its length has lost more than roughness. */
const NOTABLE_LOSS = 0.2;
/** By this factor the degree falls, where nothing else gives a simple outline. */
const SMOOTHING = 0.7;
/** Enough to follow a bay between two cuts. */
const SEGMENTS_PER_CORNER = 8;

const SURFACE_OPTIONS: (keyof RemeshOptions)[] = [
  ...SURFACE_FIT_OPTIONS,
  'faces',
  'tolerance',
  'handles',
  'holes',
  'sharp',
  'refinements',
  'connectivity',
  'scheme',
  'stages',
  'balance',
  'gamma',
  'sizing',
  'solver',
];

function segmentCount({ source, corners }: Shape, options: RemeshOptions, warnings: string[]): number {
  const { edgeLength, segments = DEFAULTS.segments } = options;
  const wanted = edgeLength === undefined ? segments : roundSegments(source.rimLength / edgeLength, source);
  if (wanted > MOST_SEGMENTS) {
    refuse(
      `Edges of ${edgeLength} would take ${wanted} segments, over the limit of ${MOST_SEGMENTS}.`,
      'Give a longer edge.',
    );
  }
  const forCuts = leastSegmentsFor(corners);
  if (forCuts > Math.max(wanted, edgeLength === undefined ? 0 : LEAST_SEGMENTS)) {
    warnings.push(`The outline has ${forCuts} segments, not ${wanted}, so that the ends of its cuts are kept.`);
    return forCuts;
  }
  if (edgeLength === undefined || wanted >= LEAST_SEGMENTS) return wanted;
  warnings.push(
    `The particle is too small for edges of ${edgeLength}: it has the least count, ${LEAST_SEGMENTS} segments.`,
  );
  return LEAST_SEGMENTS;
}

interface Attempt {
  shape: Shape<'ellipse'>;
  degree: number;
  segments: number;
  mayBridge: boolean;
}

/** What is tried until an outline does not cross itself, the most faithful first. A degree that was asked for stays. */
function* attempts(first: Attempt, outline: CleanOutline | undefined, mayChangeDegree: boolean): Generator<Attempt> {
  yield first;
  for (let degree = 2 * first.degree; outline && mayChangeDegree && degree <= MOST_DEGREE; degree *= 2) {
    yield { ...first, shape: fitOutline(outline, degree), degree };
  }
  yield { ...first, mayBridge: true };
  // The ends of cuts cannot give way, so the stretches between them may need more vertices than their length earns.
  const enough = SEGMENTS_PER_CORNER * first.shape.corners.length;
  for (let segments = 2 * first.segments; segments <= enough; segments *= 2) yield { ...first, segments };
  for (let degree = first.degree; mayChangeDegree && (degree = Math.floor(SMOOTHING * degree)) > 0;) {
    yield { ...first, degree, mayBridge: true };
  }
}

async function search(job: Job, tries: Iterable<Attempt>, goal: Goal): Promise<Attempt & Sampled> {
  for (const attempt of tries) {
    const { shape, degree, segments, mayBridge } = attempt;
    const sampled = await sampleSimple(job, shape, degree, { ...goal, segments }, mayBridge);
    if (sampled) return { ...attempt, ...sampled };
  }
  throw new RemeshError(
    'invalid-output',
    `No outline of ${goal.segments} segments was found that keeps the area and does not cross itself.`,
    'Ask for more segments, or for another degree.',
  );
}

function warningsAbout(found: Attempt & Sampled, firstDegree: number, goal: Goal): string[] {
  const { degree, bridges, unevenness } = found;
  const warnings = [];
  if (degree !== firstDegree) {
    const outcome =
      degree > firstDegree ? `raised to ${degree}` : `smoothed to degree ${degree}; more segments may avoid that`;
    warnings.push(`At degree ${firstDegree} the outline crossed itself, so it was ${outcome}.`);
  }
  if (found.segments !== goal.segments) {
    warnings.push(
      `With ${goal.segments} segments the outline crossed itself between its cuts, so it has ${found.segments}.`,
    );
  }
  if (bridges > 0) {
    warnings.push(`A slit or spike too narrow to follow was cut short in ${counted(bridges, 'place')}.`);
  }
  const loss = 1 - perimeter(found.points) / found.shape.source.rimLength;
  if (loss > NOTABLE_LOSS) {
    warnings.push(
      `The outline is ${percent(loss)} shorter than the input. More segments or a higher degree keep more detail.`,
    );
  }
  if (unevenness > UNEVEN && goal.iterations === undefined) {
    warnings.push(`The segment-length CV is ${unevenness.toFixed(3)}. More segments may help.`);
  }
  return warnings;
}

function outlineOf({ points, track, places }: Sampled): Outline {
  if (!track.stretches.some(({ cut }) => cut)) return { points };
  const cuts = track.stretches.flatMap(({ cut }, index) => Array<number>(places[index].length - 1).fill(Number(cut)));
  return { points, cuts: new Uint8Array(cuts) };
}

/**
 * Turns an outline, or its shape, into a simple polygon of equal segments with the same area. The values of `options`
 * must have been checked.
 * @throws RemeshError `invalid-option` for an option of surfaces; `invalid-output`; see also `cleanOutline`.
 */
export async function remeshOutline(
  job: Job,
  { input, repairs }: Taken<Outline | Shape<'ellipse'>>,
  options: RemeshOptions,
): Promise<OutlineResult> {
  refuseOptions(options, SURFACE_OPTIONS, 'an outline');
  const fit = isShape(input)
    ? { shape: input, outline: undefined }
    : await analyzeOutline(job, input, options, repairs);
  const { source, degree: fitted } = fit.shape;
  const { degree = fitted, iterations, volumeCorrection: keepArea = DEFAULTS.volumeCorrection } = options;
  checkShapeReaches(fit.shape, degree);
  const goal = { segments: segmentCount(fit.shape, options, job.warnings), area: source.area, keepArea, iterations };
  const first = { shape: fit.shape, degree, segments: goal.segments, mayBridge: false };
  const tries = attempts(first, fit.outline, options.degree === undefined);
  const found = await job.phase('diffusion', () => search(job, tries, goal));
  job.warnings.unshift(...repairWarnings(fit.outline ? source.repairs : repairs));
  job.warnings.push(...warningsAbout(found, degree, goal));
  const after = measurePolygon(found.points);
  const report: OutlineReport = {
    domain: 'ellipse',
    degree: found.degree,
    fitDegree: found.shape.degree,
    fitError: found.shape.fitError,
    repairs: fit.outline ? source.repairs : [...repairs, ...source.repairs],
    warnings: job.warnings,
    ...(fit.outline && { before: measurePolygon(fit.outline.points) }),
    after,
    areaChange: after.area / source.area - 1,
    lengthChange: after.length / source.rimLength - 1,
    history: found.history,
    seconds: job.seconds(),
  };
  return { outline: outlineOf(found), shape: found.shape, report };
}
