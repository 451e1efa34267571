// How the rows of a table divide into outlines.
import type { Outline } from '../../core/geometry.js';
import { malformed, quote } from '../basics/refusals.js';
import type { TableLayout } from './table-layout.js';

export interface OutlineRow {
  fields: string[];
  /** x, y and perhaps z. */
  point: number[];
  line: number;
  afterBlank: boolean;
}

interface Draft {
  points: number[];
  cuts: number[];
}

const OUTLINE_NAME =
  /^(outline|particle|specimen|contour|polygon|object|shape|grain|stone|cell|roi|label|sample|image|file)?(id|name|no|number|index)?$/;
/** A polygon has at least three points. */
const LEAST_POINTS = 3;
/** A run of points is a loop if its ends are no further apart than this many of its longest steps. */
const LOOP_GAP = 1.5;
const CUT_VALUES = new Map([['', 0], ['0', 0], ['false', 0], ['1', 1], ['true', 1]]); // prettier-ignore

/** A field with one kind of blank, and a whole number without the ".0" that pandas and NumPy add. */
const plain = (field = '') => field.replace(/\s+/g, ' ').replace(/^(\d+)[.,]0+$/, '$1');

/**
 * The columns that tell outlines apart: those that are named so and do not merely number the points, or else any
 * whose value stays the same for three rows or more at a time.
 */
function keyColumns(rows: Iterable<OutlineRow>, { width, names, axes, normals }: TableLayout): number[] {
  const columns = Array.from({ length: width }, (_, column) => ({ column, value: '', run: 0, shortest: Infinity, runs: 0 }))
    .filter(({ column }) => ![...axes, ...normals].includes(column) && names[column] !== 'cut'); // prettier-ignore
  let count = 0;
  for (const { fields } of rows) {
    for (const it of columns) {
      const value = fields[it.column] ?? '';
      if (count === 0 || value !== it.value) {
        if (count > 0) it.shortest = Math.min(it.shortest, it.run);
        [it.value, it.run, it.runs] = [value, 0, it.runs + 1];
      }
      it.run++;
    }
    count++;
  }
  const named = columns.filter(({ column, runs }) => {
    const match = names[column] ? OUTLINE_NAME.exec(names[column]) : null;
    return match !== null && (match[1] !== undefined || runs < count);
  });
  const steady = columns.filter(({ run, shortest, runs }) => runs > 1 && Math.min(run, shortest) >= LEAST_POINTS);
  const varying = named.filter(({ runs }) => runs > 1);
  const chosen = [varying, steady.slice(0, 1), named.slice(0, 1)].find((it) => it.length > 0) ?? [];
  return chosen.map(({ column }) => column);
}

const distance = (points: number[], a: number, b: number) =>
  Math.hypot(points[a] - points[b], points[a + 1] - points[b + 1]);

function isLoop(points: number[]): boolean {
  let longest = 0;
  for (let at = 2; at < points.length; at += 2) longest = Math.max(longest, distance(points, at - 2, at));
  return points.length >= 2 * LEAST_POINTS && distance(points, 0, points.length - 2) <= LOOP_GAP * longest;
}

/** Blank lines divide outlines that each end on their first point, as gnuplot has them. Stray ones mean nothing. */
function divideAtBlanks(whole: Draft, blanks: { row: number; line: number }[]): Map<string, Draft> {
  const starts = [0, ...blanks.map(({ row }) => row)];
  const blocks = starts.map((start, i) => ({
    points: whole.points.slice(2 * start, 2 * (starts[i + 1] ?? Infinity)),
    cuts: whole.cuts.slice(start, starts[i + 1]),
  }));
  if (blocks.length === 1 || !blocks.every(({ points }) => isLoop(points))) return new Map([['', whole]]);
  if (blocks.some(({ points }) => distance(points, 0, points.length - 2) > 0)) {
    throw malformed(
      `The blank line before line ${blanks[0].line} may or may not begin another outline.`,
      'Remove it, or add a column "outline" that names the outline of each row.',
    );
  }
  return new Map(blocks.map((block, i) => [String(i + 1), block]));
}

/** The outlines of a table, in the order of their first rows. `rows` is called twice. Throws `invalid-input`. */
export function groupOutlines(
  rows: () => Iterable<OutlineRow>,
  layout: TableLayout,
): { name: string; outline: Outline }[] {
  const keys = keyColumns(rows(), layout);
  const cutColumn = layout.names.indexOf('cut');
  let drafts = new Map<string, Draft>();
  const blanks: { row: number; line: number }[] = [];
  for (const { fields, point, line, afterBlank } of rows()) {
    const key = keys.map((column) => plain(fields[column])).join('-');
    if (key === '' && drafts.size > (drafts.has('') ? 1 : 0)) {
      throw malformed(`Line ${line} does not name its outline.`, 'Fill in the name on every row.');
    }
    const draft = drafts.get(key) ?? { points: [], cuts: [] };
    drafts.set(key, draft);
    const cut = CUT_VALUES.get(plain(fields[cutColumn]).toLowerCase());
    if (cut === undefined) throw malformed(`On line ${line}, "cut" is ${quote(fields[cutColumn])}, not 0 or 1.`);
    if (afterBlank && draft.cuts.length > 0) blanks.push({ row: draft.cuts.length, line });
    draft.points.push(point[0], point[1]);
    draft.cuts.push(cut);
  }
  if (keys.length === 0) drafts = divideAtBlanks([...drafts.values()][0], blanks);
  const prefix = [...drafts.keys()].every((key) => /^\d+$/.test(key)) ? 'outline-' : '';
  return Array.from(drafts, ([key, { points, cuts }]) => ({
    name: prefix + key,
    outline: { points: Float64Array.from(points), ...(cuts.includes(1) && { cuts: Uint8Array.from(cuts) }) },
  }));
}
