// The points of a cloud that take part in its reconstruction.
import { RemeshError } from '../../core/errors.js';
import type { PointCloud } from '../../core/geometry.js';
import { weighed } from '../../core/repairs.js';
import type { Repair } from '../../core/report.js';
import type { Job } from '../../kernel/job.js';
import { markOutliers } from '../../kernel/point-sets.js';
import { counted, percent } from '../../mesh/wording.js';
import { noted } from '../log.js';
import type { HeightAxis } from './grid-cloud.js';
import { scatteredIndex } from './sampling.js';

/** Fewer say nothing of a surface: each point is judged by its twelve neighbours. */
export const LEAST_POINTS = 30;
/** Several for each cell of the finest grid. More would add time and no detail. */
const MOST_POINTS = 100_000;
/** Outliers shield each other, so they are peeled off in rounds. */
const MOST_ROUNDS = 6;
/** With more outliers than this, the points are not samples of a surface. */
const MOST_OUTLIERS = 0.3;

/** A normal is 0 where none is known. */
export interface Points {
  positions: Float64Array;
  normals: Float64Array;
}

export const enclosesNothing = (cause: string, remedy: string): RemeshError =>
  new RemeshError('unsupported-input', `The point cloud encloses no solid: ${cause}.`, remedy);

export const tooFewPoints = (count: number): RemeshError =>
  enclosesNothing(
    `it has ${counted(count, 'distinct point')}, and a surface needs ${LEAST_POINTS}`,
    'Export more points, or a mesh with its faces.',
  );

function checkLists({ positions, normals }: PointCloud): void {
  const isFlat = typeof positions?.length === 'number' && (positions.length === 0 || typeof positions[0] === 'number');
  if (!isFlat || positions.length % 3 !== 0 || (normals && normals.length !== positions.length)) {
    throw new RemeshError(
      'invalid-input',
      "The cloud's `positions` and `normals` are not flat lists of as many triples.",
      'Pass [x, y, z, x, …].',
    );
  }
  const bad = Array.prototype.findIndex.call(positions, (value: number) => !Number.isFinite(value));
  if (bad >= 0) throw new RemeshError('invalid-input', `Point ${Math.floor(bad / 3)} is not finite.`, 'Remove it.');
}

export function selectPoints({ positions, normals }: PointCloud, chosen: number[]): Points {
  const points = { positions: new Float64Array(3 * chosen.length), normals: new Float64Array(3 * chosen.length) };
  chosen.forEach((point, place) => {
    for (let axis = 0; axis < 3; axis++) {
      points.positions[3 * place + axis] = positions[3 * point + axis];
      points.normals[3 * place + axis] = normals?.[3 * point + axis] ?? 0;
    }
  });
  return points;
}

/** At most `MOST_POINTS` of `count`: one from each stretch, at a place that follows no pattern of a scanner. */
function thin(count: number): number[] {
  const kept = Math.min(count, MOST_POINTS);
  return Array.from({ length: kept }, (_, stretch) => {
    const [start, end] = [Math.floor((stretch * count) / kept), Math.floor(((stretch + 1) * count) / kept)];
    return start + scatteredIndex(stretch, end - start);
  });
}

function distinct(p: ArrayLike<number>, chosen: number[]): number[] {
  const compare = (a: number, b: number) =>
    p[3 * a] - p[3 * b] || p[3 * a + 1] - p[3 * b + 1] || p[3 * a + 2] - p[3 * b + 2];
  return chosen.toSorted(compare).filter((point, place, all) => place === 0 || compare(all[place - 1], point) !== 0);
}

/**
 * A cloud without repeated points and outliers, thinned if it is very large. On a `grid`, steepness makes no outlier.
 * @throws RemeshError `invalid-input` for a malformed one, `unsupported-input` if too few points are left.
 */
export async function usablePoints(
  cloud: PointCloud,
  job: Job,
  grid?: HeightAxis,
): Promise<Points & { repairs: Repair[] }> {
  checkLists(cloud);
  const total = cloud.positions.length / 3;
  const sample = thin(total);
  let chosen = distinct(cloud.positions, sample);
  const unique = chosen.length;
  if (unique < LEAST_POINTS) throw tooFewPoints(unique);
  for (let round = 0; round < MOST_ROUNDS && chosen.length >= LEAST_POINTS; round++) {
    await job.progress(0);
    const { positions } = selectPoints(cloud, chosen);
    if (grid) for (let at = grid.axis; at < positions.length; at += 3) positions[at] *= grid.flattening;
    const marks = markOutliers(job.kernel, positions);
    if (!marks.includes(1)) break;
    chosen = chosen.filter((_, place) => marks[place] === 0);
  }
  const outliers = unique - chosen.length;
  if (outliers > MOST_OUTLIERS * unique || chosen.length < LEAST_POINTS) {
    const cause = `${percent(outliers / unique)} of its points stray from any surface`;
    throw enclosesNothing(cause, 'Crop it to one particle.');
  }
  const repeated = sample.length - unique;
  const repairs = [
    ...noted(
      'thinned-points',
      total - sample.length,
      `Used an even sample of ${percent(sample.length / total)} of the ${counted(total, 'point')}.`,
    ),
    ...noted('duplicate-points', repeated, `Dropped ${counted(repeated, 'repeated point')}.`),
    ...weighed(
      'outliers',
      outliers,
      outliers / unique,
      `Dropped ${counted(outliers, 'outlier')}, ${percent(outliers / unique)} of the points.`,
    ),
  ];
  return { ...selectPoints(cloud, chosen), repairs };
}
