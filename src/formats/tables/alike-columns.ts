// A long and narrow table may list points or be a strip of a height map. The columns of a map are all of one kind.
import { weighed } from '../../core/repairs.js';
import type { Source } from '../../core/source.js';
import { isUnitVector } from '../meshes/faces.js';

/** With fewer, x, y, z and a measure are too often alike by chance. */
const LEAST_COLUMNS = 5;
/** On a smooth map, neighbouring columns differ by less than this share of the spread of all values. */
const NEAR = 0.7;
/** On a rough one, their spreads are within this factor, and their means within that spread. */
const ALIKE = 1.5;

function describe(values: number[]): { mean: number; spread: number } {
  const known = values.filter(Number.isFinite);
  const mean = known.reduce((sum, value) => sum + value, 0) / known.length;
  return { mean, spread: Math.sqrt(known.reduce((sum, value) => sum + (value - mean) ** 2, 0) / known.length) };
}

export const holdsNormals = (rows: number[][]): boolean =>
  rows[0].some((_, at) => at > 2 && rows.every((row) => isUnitVector(row.slice(at, at + 3))));

/** Whether each column is like the next, as a point's coordinates and its other values are not. */
export function areColumnsAlike(rows: number[][]): boolean {
  if (rows[0].length < LEAST_COLUMNS || holdsNormals(rows)) return false;
  const whole = describe(rows.flat());
  const columns = rows[0].map((_, at) => describe(rows.map((row) => row[at])));
  return columns.slice(1).every(({ spread }, at) => {
    const step = describe(rows.map((row) => row[at + 1] - row[at]));
    const [least, most] = [spread, columns[at].spread].sort((a, b) => a - b);
    const isNear = Math.hypot(step.mean, step.spread) < NEAR * whole.spread;
    return isNear || (most < ALIKE * least && Math.abs(step.mean) < least);
  });
}

/** An image that might have been a list of points, with the warning that says so. */
export function asStrip(source: Source): Source {
  const message = 'Took the long and narrow table as a matrix of heights, since its columns are alike.';
  return { ...source, repairs: [...weighed('narrow-matrix', 1, 1, message), ...(source.repairs ?? [])] };
}
