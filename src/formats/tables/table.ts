import type { Source } from '../../core/source.js';
import { GrowingList } from '../basics/bytes.js';
import { toCloudSource } from '../meshes/faces.js';
import { checkLimit } from '../basics/limits.js';
import { malformed, quote } from '../basics/refusals.js';
import { isMissing, parseDecimal } from '../basics/scanner.js';
import { readMatrix } from './matrix.js';
import { findLayout, type TableLayout } from './table-layout.js';
import { groupOutlines, type OutlineRow } from './table-outlines.js';
import { COMMENT, fieldsOf, isNumeric, linesOf, type Line } from './table-rows.js';

/** The layout is told from so many lines, which leaves room for a long preamble. */
const SAMPLED_LINES = 500;
/** Longer lines are no rows of a point, and would only slow the search for the layout. */
const LONGEST_SAMPLED_LINE = 2000;

function sampleLines(text: Uint8Array): Line[] {
  const lines: Line[] = [];
  for (const line of linesOf(text)) {
    if (line.text.length > LONGEST_SAMPLED_LINE || !/[^\s,;|]/.test(line.text)) continue;
    if (lines.push(line) === SAMPLED_LINES) break;
  }
  return lines;
}

/** A row whose name begins with #, such as "#12", is data. */
function isComment(line: string, { separator, axes, width }: TableLayout): boolean {
  if (!COMMENT.test(line)) return false;
  const fields = fieldsOf(line, separator);
  const named = !axes.includes(0) && /^#\w/.test(line) && fields.length === width;
  return !(named && axes.every((column) => isNumeric(fields[column])));
}

/** The rows of data, each with its coordinates checked. Those of a cloud may be missing. */
function* rowsOf(text: Uint8Array, layout: TableLayout, isCloud = false): Generator<OutlineRow> {
  const { separator, firstLine, width, header, axes } = layout;
  const marks = { '.': 0, ',': 0 };
  let [afterBlank, count] = [false, 0];
  for (const { text: line, number } of linesOf(text)) {
    if (number < firstLine || (header !== '' && line === header) || isComment(line, layout)) continue;
    const fields = fieldsOf(line, separator);
    if (fields.length === 0) {
      afterBlank = true;
      continue;
    }
    if (fields.length > width || (header === '' && fields.length < width)) {
      throw malformed(
        `${header ? 'The header has' : 'Most rows have'} ${width} fields, but line ${number} has ${fields.length}.`,
        'Correct it. With decimal commas, separate the columns by semicolons.',
      );
    }
    const point = axes.map((column) => {
      const field = fields[column] ?? '';
      const value = parseDecimal(field);
      if (isCloud && isMissing(field)) return NaN;
      if (!Number.isFinite(value)) {
        const fault = field === '' ? 'is missing' : `is ${quote(field)}, which is not a finite number`;
        throw malformed(`On line ${number}, a coordinate ${fault}.`, 'Give plain numbers, without units or grouping.');
      }
      if (field.includes('.')) marks['.'] ||= number;
      else if (field.includes(',')) marks[','] ||= number;
      return value;
    });
    if (marks['.'] && marks[',']) {
      throw malformed(
        `Line ${marks['.']} has a point in a number and line ${marks[',']} a comma, so one of them may group thousands.`,
        'Use one decimal mark, and no grouping.',
      );
    }
    checkLimit('vertices', ++count);
    yield { fields, point, line: number, afterBlank };
    afterBlank = false;
  }
}

/**
 * Reads a CSV or XYZ table: a point cloud if it has three coordinates, outlines if it has two or z is constant, and an
 * image if it is a matrix.
 * Throws `invalid-input`, also where the table is ambiguous, or `too-large`.
 */
export function readTable(text: Uint8Array, heights = false): Source {
  const matrix = readMatrix(text, heights);
  if (matrix) return matrix;
  const layout = findLayout(sampleLines(text));
  if (layout.axes.length === 3) {
    const [positions, normals] = [new GrowingList(Float64Array), new GrowingList(Float64Array)];
    let flat = true;
    for (const { fields, point } of rowsOf(text, layout, true)) {
      for (const value of point) positions.push(value);
      for (const column of layout.normals) normals.push(parseDecimal(fields[column] ?? ''));
      flat &&= point[2] === positions.values[2];
    }
    if (!flat) return toCloudSource(positions.finish(), normals.finish());
  }
  return { kind: 'outlines', outlines: groupOutlines(() => rowsOf(text, layout), layout) };
}
