import type { Outline } from '../core/geometry.js';
import { refuseOptions, SURFACE_FIT_OPTIONS } from '../core/option-rules.js';
import { type AnalyzeOptions, DEFAULTS } from '../core/options.js';
import type { Repair } from '../core/report.js';
import type { Corner, Shape } from '../core/shape.js';
import type { Job } from '../kernel/job.js';
import { boundsOf, sideLengths, signedArea, sum } from '../mesh/polygon.js';
import { type CleanOutline, cleanOutline } from '../prepare/outlines/clean.js';
import { POINTS_PER_DEGREE, projectPolygon, sampleSeries, seriesLength, TURN } from './elliptic-series.js';

/** Points whose squared distances differ by less than this share are equally far, as the corners of a square are. */
const EQUALLY_FAR = 1e-9;
/** Keeps the measures of a series of low degree as exact as those of a high one. */
const LEAST_POINTS = 512;

/** The point farthest from the mean of the outline. It turns with the particle, and a tip deserves a vertex. */
function farthestPoint(points: Float64Array): number {
  const lengths = sideLengths(points);
  const [x, y] = [0, 1].map((axis) => {
    const moment = (length: number, side: number) =>
      (length * (points[2 * side + axis] + points[(2 * side + 2 + axis) % points.length])) / 2;
    return sum(lengths.map(moment)) / sum(lengths);
  });
  const squares = lengths.map((_, index) => (points[2 * index] - x) ** 2 + (points[2 * index + 1] - y) ** 2);
  const most = squares.reduce((a, b) => Math.max(a, b));
  return squares.findIndex((square) => square >= (1 - EQUALLY_FAR) * most);
}

function rotated<Values extends Float64Array | Uint8Array>(values: Values, start: number): Values {
  const result = values.slice() as Values;
  result.set(values.subarray(start));
  result.set(values.subarray(0, start), values.length - start);
  return result;
}

/** The RMS distance from the polygon to the curve, which is sampled evenly in η. */
function distanceToCurve(points: Float64Array, angles: Float64Array, curve: Float64Array): number {
  const count = curve.length / 2;
  const squareToSide = (x: number, y: number, side: number) => {
    const at = 2 * ((side + count) % count);
    const next = (at + 2) % curve.length;
    const dx = curve[next] - curve[at];
    const dy = curve[next + 1] - curve[at + 1];
    const along = Math.max(
      0,
      Math.min(1, ((x - curve[at]) * dx + (y - curve[at + 1]) * dy) / (dx * dx + dy * dy) || 0),
    );
    return (curve[at] + along * dx - x) ** 2 + (curve[at + 1] + along * dy - y) ** 2;
  };
  let squares = 0;
  for (let sample = 0, side = 0; sample < count; sample++) {
    const angle = (TURN * sample) / count;
    while (angles[side + 1] <= angle) side++;
    const along = (angle - angles[side]) / ((angles[side + 1] ?? TURN) - angles[side]);
    const next = (2 * side + 2) % points.length;
    const x = points[2 * side] + along * (points[next] - points[2 * side]);
    const y = points[2 * side + 1] + along * (points[next + 1] - points[2 * side + 1]);
    let least = squareToSide(x, y, sample);
    for (let way = -1; way <= 1; way += 2) {
      for (let shift = way, square; (square = squareToSide(x, y, sample + shift)) < least; shift += way) least = square;
    }
    squares += least;
  }
  return Math.sqrt(squares / count);
}

/** The elliptic harmonics of an outline. η grows with the length along it, from the point farthest from its middle. */
export function fitOutline(outline: CleanOutline, degree: number): Shape<'ellipse'> {
  const start = farthestPoint(outline.points);
  const [points, cuts] = [rotated(outline.points, 2 * start), rotated(outline.cuts, start)];
  const lengths = sideLengths(points);
  const length = sum(lengths);
  const angles = new Float64Array(lengths.length);
  for (let index = 1; index < angles.length; index++)
    angles[index] = angles[index - 1] + (TURN * lengths[index - 1]) / length;

  const local = points.map((value, at) => value - points[at % 2]);
  const series = projectPolygon(local, angles, degree);
  const count = Math.max(LEAST_POINTS, POINTS_PER_DEGREE * degree);
  const scale = seriesLength(series, count);
  const corners: Corner[] = [];
  cuts.forEach((cut, index) => {
    if (!cut && !cuts.at(index - 1)) return;
    corners.push({ angle: angles[index], position: [points[2 * index], points[2 * index + 1], 0], cut: cut !== 0 });
  });
  const [left, bottom, right, top] = boundsOf([points]);
  return {
    domain: 'ellipse',
    degree,
    aspect: 1,
    frame: { origin: [points[0] + series[0], points[1] + series[1], 0], scale },
    coefficients: series.map((value, at) => (at < 2 ? 0 : value / scale)),
    corners,
    fitError: distanceToCurve(local, angles, sampleSeries(series, count)) / Math.hypot(right - left, top - bottom),
    source: { area: signedArea(points), volume: 0, rimLength: length, repairs: outline.repairs },
  };
}

/**
 * Cleans an outline and fits it. `earlier` are the repairs that it has had.
 * @throws RemeshError `invalid-option` for an option of surfaces; see also `cleanOutline`.
 */
export async function analyzeOutline(
  job: Job,
  input: Outline,
  options: AnalyzeOptions,
  earlier: Repair[],
): Promise<{ outline: CleanOutline; shape: Shape<'ellipse'> }> {
  refuseOptions(options, SURFACE_FIT_OPTIONS, 'an outline');
  const clean = await job.phase('repair', () => cleanOutline(input));
  const outline = { ...clean, repairs: [...earlier, ...clean.repairs] };
  const shape = await job.phase('analysis', () => fitOutline(outline, options.degree ?? DEFAULTS.outlineDegree));
  return { outline, shape };
}
