// Whether the first column of a table without names numbers its rows.

/** Fewer rows than this can count upwards by chance, and fewer than the second can all differ by chance. */
const LEAST_ROWS = { counted: 3, distinct: 8 };

/** Whether `values` count from 0 or 1. */
export const countsRows = (values: number[]): boolean =>
  values.length >= LEAST_ROWS.counted &&
  values[0] >= 0 &&
  values[0] <= 1 &&
  values.every((value, i) => value === Math.floor(values[0]) + i);

/**
 * `id` if the column at `first` numbers the rows, with or without gaps and in any order. `doubtful` if it may be that,
 * the number of a body, or x.
 */
export function judgeColumn(rows: number[][], first: number): 'id' | 'doubtful' | undefined {
  const values = rows.map((row) => row[first]);
  const after = rows[0].length - first - 1;
  if (after < 2 || !values.every(Number.isInteger)) return undefined;
  if (countsRows(values)) return 'id';
  if (rows.length < LEAST_ROWS.distinct) return undefined;
  const hasFractions = (column: number) =>
    rows.some((row) => Number.isFinite(row[column]) && !Number.isInteger(row[column]));
  const standsOut = [1, 2, 3].slice(0, after).every((step) => hasFractions(first + step));
  const rises = values.every((value, i) => i === 0 || value > values[i - 1]);
  if (rises || (standsOut && new Set(values).size === values.length)) return after > 2 ? 'id' : 'doubtful';
  return standsOut && after > 2 && values.every((value) => value >= 0) ? 'doubtful' : undefined;
}

/** Whether the first of three columns may number outlines: it is whole and never falls, and the next has fractions. */
export const mayNumberOutlines = (rows: number[][]): boolean =>
  rows[0].length === 3 &&
  rows.every(([first], i) => Number.isInteger(first) && first >= (rows[i - 1]?.[0] ?? 0)) &&
  rows.some((row) => !Number.isInteger(row[1]));
