// Which lines of a table are data, and which of its columns hold what.
import { isUnitVector } from '../meshes/faces.js';
import { malformed, quote, unsupported } from '../basics/refusals.js';
import { parseDecimal } from '../basics/scanner.js';
import { countsRows, judgeColumn } from './id-column.js';
import { COMMENT, fieldsOf, findSeparator, isNumeric, type Line } from './table-rows.js';

export interface TableLayout {
  separator: string;
  /** The number of the first line of data. */
  firstLine: number;
  /** The most fields that a row may have. Without names, it must have exactly so many. */
  width: number;
  /** The header as it stands in the file, and its names in plain form. Both are empty if there is none. */
  header: string;
  names: string[];
  /** The columns of x, y and perhaps z. */
  axes: number[];
  /** The columns of the normal, or none. */
  normals: number[];
}

const NAME_THE_COLUMNS = 'Add a header row that names the columns: x,y,z for a point cloud, outline,x,y for outlines.';
const UNITS_IN_BRACKETS = /\([^()]*\)|\[[^[\]]*\]/g;
const UNIT_SUFFIX = /[ _/]+(in )?([nuµμmck]?m|px|pixels?|voxels?)$/;
/** What R, MATLAB, pandas and spreadsheets call columns that have no names. */
const UNNAMED = /^((v|x|var|col|column|field|unnamed)?\d+)?$/;

const AXIS_NAMES = ['x|easting', 'y|northing', 'z|elevation'].map(
  (names, axis) =>
    new RegExp(`^((pos|position|coord|point|p)?(${names})(pos|position|coord|coordinate)?|points${axis})$`),
);
const NORMAL_NAMES = ['x', 'y', 'z'].map(
  (name, axis) => new RegExp(`^((n|normal)${name}|${name}normal|normals${axis})$`),
);

function namesIn(line: string, separator: string): string[] {
  const bare = line.replace(COMMENT, '').replace(UNITS_IN_BRACKETS, '').toLowerCase();
  // A header in a comment is often spaced, whatever separates the data.
  return fieldsOf(bare, bare.includes(separator) ? separator : ' ').map((name) =>
    name
      .trim()
      .replace(UNIT_SUFFIX, '')
      .replace(/[^\p{L}\p{M}\d]/gu, ''),
  );
}

const columnsNamed = (names: string[], patterns: RegExp[]) =>
  patterns.map((pattern) => names.findIndex((name) => pattern.test(name)));

const namesAxes = (names: string[]) => columnsNamed(names, AXIS_NAMES.slice(0, 2)).every((column) => column >= 0);

const isWhole = (field: string) => /^[+-]?\d+$/.test(field);

export const headsCoordinates = (line: string, separator: string): boolean => namesAxes(namesIn(line, separator));

function commonest(values: number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0][0];
}

function refuseAmbiguous(rows: string[][], separator: string, axes: number[]): void {
  const width = rows[0].length;
  const splitDecimals = (row: string[]) => row.every((field, i) => (i % 2 ? /^\d+$/.test(field) : isWhole(field)));
  if (separator === ',' && width >= 4 && width % 2 === 0 && axes[0] === 0 && rows.every(splitDecimals)) {
    throw malformed(
      `Its rows are ${width} whole numbers, or ${width / 2} numbers with decimal commas.`,
      `Separate the columns by semicolons. Or: ${NAME_THE_COLUMNS}`,
    );
  }
  const labelled = rows.every((row, i) => /^\d+$/.test(row[0]) && (i === 0 || +row[0] >= +rows[i - 1][0]));
  if (width === 3 && axes[0] === 0 && labelled && rows.some((row) => !isWhole(row[1]))) {
    throw malformed('Its first column could be x, or the number of an outline.', NAME_THE_COLUMNS);
  }
}

/** Three columns from `from` on that hold a unit vector. */
function findNormals(rows: number[][], from: number): number[] {
  for (let column = from; column + 3 <= rows[0].length; column++) {
    const seen = rows.map((row) => row.slice(column, column + 3)).filter((vector) => vector.every(Number.isFinite));
    const units = seen.filter(isUnitVector);
    // Colours from 0 to 1 can have unit length too, but never point backwards.
    const signed = units.some((vector) => vector.some((part) => part < 0));
    if (signed && units.length > 0.9 * seen.length) return [column, column + 1, column + 2];
  }
  return [];
}

/** Without names, coordinates come first, after a column of row numbers or of text. A unit vector is the normal. */
function columnsByPosition(fields: string[][], separator: string): Pick<TableLayout, 'axes' | 'normals'> {
  const rows = fields.map((row) => row.map(parseDecimal));
  const width = rows[0].length;
  const isText = width > 2 && !fields.some((row) => isNumeric(row[0]));
  const first = isText || judgeColumn(rows, 0) === 'id' ? 1 : 0;
  const axes = [first, first + 1, first + 2].filter((column) => column < width);
  refuseAmbiguous(fields, separator, axes);
  const normals = findNormals(rows, first + 3);
  const isPrintedWhole = fields.every((row) => isWhole(row[first]));
  if (normals[0] !== first + 3 && isPrintedWhole && judgeColumn(rows, first)) {
    throw malformed(`Its column ${first + 1} could be x, or the number of a point or a body.`, NAME_THE_COLUMNS);
  }
  return { axes, normals };
}

function columnsByName(names: string[]): Pick<TableLayout, 'axes' | 'normals'> {
  if (names.includes('degree') && names.includes('order')) {
    throw unsupported('It is a table of coefficients, which does not name their domain.', 'Give the shape file.');
  }
  const twice = AXIS_NAMES.map((pattern) => names.filter((name) => pattern.test(name))).find((it) => it.length > 1);
  if (twice) throw malformed(`Both ${twice.slice(0, 2).map(quote).join(' and ')} name one axis.`, 'Rename one column.');
  const normals = columnsNamed(names, NORMAL_NAMES);
  return {
    axes: columnsNamed(names, AXIS_NAMES).filter((column) => column >= 0),
    normals: normals.includes(-1) ? [] : normals,
  };
}

/** The layout of a table, from its first lines that are not blank. Throws `invalid-input` where it is ambiguous. */
export function findLayout(lines: Line[]): TableLayout {
  const plain = lines.filter(({ text }) => !COMMENT.test(text));
  const separator = findSeparator(plain.map(({ text }) => text));
  const rows = plain.map(({ text, number }) => ({ fields: fieldsOf(text, separator), number }));
  const numeric = rows.filter(({ fields }) => fields.filter(isNumeric).length >= 2);
  if (numeric.length === 0) {
    throw malformed(
      'The text is no STL, PLY, OBJ or OFF file, and holds no rows of coordinates.',
      'Check that it is the right file, and that the export included the object.',
    );
  }
  const width = commonest(numeric.map(({ fields }) => fields.length));
  const full = numeric.filter(({ fields }) => fields.length === width);
  // pandas names unnamed columns 0, 1, 2.
  const numbered = /^,?0,1,2(,\d)*$|^,0,1$/.test(full[0].fields.join()) && !full[1]?.fields.every(isWhole);
  const data = numbered && full.length > 1 ? full.slice(1) : full;
  const sample = data.map(({ fields }) => fields);

  const above = lines.filter(({ number }) => number < data[Math.min(1, data.length - 1)].number);
  const header = above.findLast(({ text }) => headsCoordinates(text, separator));
  if (header) {
    const given = namesIn(header.text, separator);
    // R leaves its column of row names out of the header.
    const names =
      given.length === width - 1 && countsRows(sample.map((row) => parseDecimal(row[0]))) ? ['', ...given] : given;
    if (!COMMENT.test(header.text) || names.length === width) {
      // A row of units may follow, or the number of points.
      const below = lines.filter(({ text, number }) => number > header.number && !isWhole(text.trim()));
      const first = below.find(({ text }) => fieldsOf(text, separator).some(isNumeric)) ?? data[0];
      const layout = { separator, firstLine: first.number, width: names.length, header: header.text, names };
      return { ...layout, ...columnsByName(names) };
    }
  }

  const title = plain.findLast(({ number }) => number < data[0].number);
  const unknown = title && separator !== ' ' ? namesIn(title.text, separator) : [];
  if (title && unknown.length === width && !unknown.some(isNumeric) && !unknown.every((name) => UNNAMED.test(name))) {
    throw malformed(`The header ${quote(title.text)} names no columns x and y.`, NAME_THE_COLUMNS);
  }
  // Above the full rows, a short row of numbers or a full one with a word in it is damaged data, not a title.
  const damaged = rows.find(({ fields }) =>
    fields.length === width
      ? separator !== ' ' && fields.some(isNumeric) && !numbered
      : fields.length > 1 && fields.every(isNumeric),
  );
  const firstLine = Math.min(data[0].number, damaged?.number ?? Infinity);
  return { separator, firstLine, width, header: '', names: [], ...columnsByPosition(sample, separator) };
}
