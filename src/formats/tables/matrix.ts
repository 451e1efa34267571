// A matrix of numbers as text, as Gwyddion, ImageJ, MATLAB and spreadsheets save an image or a height map.
import { weighed } from '../../core/repairs.js';
import type { Source } from '../../core/source.js';
import { counted } from '../../mesh/wording.js';
import { GrowingList } from '../basics/bytes.js';
import { checkLimit } from '../basics/limits.js';
import { malformed, quote } from '../basics/refusals.js';
import { isMissing, parseDecimal } from '../basics/scanner.js';
import { convertLength, unitNamed } from '../grids/units.js';
import { areColumnsAlike, asStrip, holdsNormals } from './alike-columns.js';
import { splitCsvRow } from './csv.js';
import { findAxes } from './matrix-axes.js';
import { headsCoordinates } from './table-layout.js';
import { COMMENT, fieldsOf, findSeparator, isNumeric, linesOf, type Line } from './table-rows.js';

/** A list of points has no more columns than the first. From the second on, it is one only if it is long. */
const COLUMNS = { ofPoints: 32, doubtful: 8, least: 4 };
const LEAST_POINTS_PER_COLUMN = 8;
/** Neighbouring columns of a map correlate by more than this. A point's x, y, z and next value do not. */
const LEAST_CORRELATION = 0.8;
const SAMPLED_LINES = 300;
/** Enough of a line to tell its separator. */
const SAMPLED_LENGTH = 400;
const CONTENT = /[^\s,;|]/;
/** What a spreadsheet leaves where it could not compute a number. */
const ERROR_CELL = /^#(DIV\/0!|[A-Z]{3,6}[!?])$/;

const cellsOf = (line: string, separator: string): string[] =>
  separator === ' ' ? fieldsOf(line, separator) : splitCsvRow(line, separator);

const isCell = (cell: string): boolean => cell === '' || isNumeric(cell) || ERROR_CELL.test(cell);

const noNumber = (line: number, cell: string) =>
  malformed(`On line ${line}, ${quote(cell)} is no number.`, 'Write NaN where a value is missing.');

function correlation(rows: number[][], column: number): number {
  const pairs = rows.map((row) => row.slice(column, column + 2)).filter((pair) => pair.every(Number.isFinite));
  const means = [0, 1].map((k) => pairs.reduce((sum, pair) => sum + pair[k], 0) / pairs.length);
  const moment = (a: number, b: number) =>
    pairs.reduce((sum, pair) => sum + (pair[a] - means[a]) * (pair[b] - means[b]), 0);
  return moment(0, 1) / Math.sqrt(moment(0, 0) * moment(1, 1));
}

function isMatrix(rows: number[][]): boolean {
  const width = rows[0].length;
  if (width > COLUMNS.ofPoints) return true;
  if (width < COLUMNS.least || rows.length < COLUMNS.least) return false;
  if (width >= COLUMNS.doubtful && rows.length < LEAST_POINTS_PER_COLUMN * width) return !holdsNormals(rows);
  return width > COLUMNS.least && rows[0].slice(1).every((_, column) => correlation(rows, column) > LEAST_CORRELATION);
}

/** Runs of blanks would swallow the empty cells between tabs. */
function separatorOf(lines: string[]): string {
  const found = findSeparator(lines.map((line) => line.slice(0, SAMPLED_LENGTH)));
  if (found !== ' ') return found;
  const rows = lines.map((line) => cellsOf(line, '\t'));
  const isTabbed =
    rows.every((cells) => cells.length === rows[0].length && cells.every(isCell)) &&
    rows.some((cells) => cells.some((cell, at) => cell && cells[at + 1]));
  return isTabbed ? '\t' : found;
}

/** Where the matrix begins and what separates its cells, if the text is one. */
function findMatrix(
  text: Uint8Array,
  heights: boolean,
): { first: Line; separator: string; preamble: string[]; isStrip: boolean } | undefined {
  const lines: Line[] = [];
  for (const line of linesOf(text)) if (CONTENT.test(line.text) && lines.push(line) === SAMPLED_LINES) break;
  const plain = lines.filter((line) => !COMMENT.test(line.text));
  const separator = separatorOf(plain.slice(-20).map((line) => line.text));
  const width = cellsOf(plain.at(-1)?.text ?? '', separator).length;
  const isRow = (cells: string[]) => cells.length >= Math.min(width, COLUMNS.doubtful) && cells.every(isCell);
  // A full row with a word among its numbers is damaged data, not a title.
  const isDamaged = (cells: string[]) => cells.length === width && cells.filter(isNumeric).length > width / 2;
  const cells = plain.map((line) => cellsOf(line.text, separator));
  let start = cells.findIndex(isRow);
  while (start > 0 && isDamaged(cells[start - 1])) start--;
  if (start < 0 || width < COLUMNS.least) return undefined;
  const first = plain[start];
  const preamble = lines.filter(({ number }) => number < first.number).map((line) => line.text);
  if (preamble.some((line) => headsCoordinates(line, separator))) return undefined;
  const fields = plain.slice(start).map((line) => fieldsOf(line.text, separator).slice(0, COLUMNS.ofPoints + 1));
  const length = Math.min(width, Math.max(...fields.map((row) => row.length)));
  const rows = fields.map((row) => Array.from({ length }, (_, at) => parseDecimal(row[at] ?? '')));
  const isStrip = !isMatrix(rows);
  return !isStrip || (heights && areColumnsAlike(rows)) ? { first, separator, preamble, isStrip } : undefined;
}

/** Gwyddion's header: the extent of the map, and the unit of its values. */
function readHeader(
  preamble: string[],
  [columns, rows]: number[],
): { spacing?: [number, number]; unit?: string; factor: number } {
  const field = (pattern: RegExp) => preamble.map((line) => pattern.exec(line)).find(Boolean) ?? [];
  const [width, height] = ['width', 'height'].map((name) => {
    const [, number = '', unit = ''] = field(new RegExp(`^\\W*${name}:\\s*([\\d.,e+-]+)\\s*(\\S+)`, 'i'));
    return { length: parseDecimal(number), unit: unitNamed(unit) };
  });
  const { unit } = width;
  if (!unit || !height.unit || !(width.length > 0 && height.length > 0)) return { factor: 1 };
  const ofValues = unitNamed(field(/^\W*value units:\s*(\S+)/i)[1] ?? '');
  return {
    spacing: [width.length / columns, convertLength(height.length, height.unit, unit) / rows],
    unit,
    factor: ofValues ? convertLength(1, ofValues, unit) : 1,
  };
}

/**
 * The image that a text holds, if it is a matrix of numbers and no list of points. An empty cell is not a number.
 * With `heights`, a long and narrow one is a matrix too if its columns are alike. Throws `invalid-input` or `too-large`.
 */
export function readMatrix(text: Uint8Array, heights = false): Source | undefined {
  const found = findMatrix(text, heights);
  if (!found) return undefined;
  const { first, separator, preamble } = found;
  const values = new GrowingList(Float64Array);
  const head = cellsOf(first.text, separator);
  let emptyRows = 0;
  for (const { text: line, number } of linesOf(text)) {
    if (number < first.number || COMMENT.test(line)) continue;
    const cells = cellsOf(line, separator);
    if (cells.length !== head.length && !CONTENT.test(line)) continue;
    if (cells.length !== head.length) {
      throw malformed(`The matrix has ${head.length} columns, but line ${number} has ${cells.length}.`);
    }
    if (!CONTENT.test(line)) emptyRows++;
    for (const cell of cells) {
      const value = parseDecimal(cell);
      // The corner may name the axes.
      const mayBeWord = values.length === 0 && !isNumeric(cell);
      if (Number.isNaN(value) && cell !== '' && !isMissing(cell) && !ERROR_CELL.test(cell) && !mayBeWord)
        throw noNumber(number, cell);
      values.push(value);
    }
    checkLimit('pixels', values.length);
  }

  const all = values.finish();
  const [width, height] = [head.length, all.length / head.length];
  const { skipped, repairs, ...axes } = findAxes(all, width, !isNumeric(head[0]));
  const kept = `Took ${counted(emptyRows, 'row')} of empty cells as missing values.`;
  repairs.push(...weighed('empty-rows', emptyRows, emptyRows / height, kept));
  const [left, top] = skipped;
  const endsInSeparator = head.at(-1) === '' && all.every((value, at) => (at + 1) % width > 0 || Number.isNaN(value));
  const size: [number, number] = [width - left - Number(endsInSeparator), height - top];
  if (size.includes(0)) throw malformed('The matrix holds no numbers.');
  if (!isCell(head[0]) && left + top === 0) throw noNumber(first.number, head[0]);
  const { spacing = axes.spacing, unit, factor } = readHeader(preamble, size);
  const pixels = new Float64Array(size[0] * size[1]).map(
    (_, at) => factor * all[(Math.floor(at / size[0]) + top) * width + (at % size[0]) + left],
  );
  const image = { size, pixels, ...(spacing && { spacing }) };
  const source: Source = { kind: 'image', image, ...(unit && { unit }), ...(repairs.length > 0 && { repairs }) };
  return found.isStrip ? asStrip(source) : source;
}
