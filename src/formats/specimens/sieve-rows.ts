// Which lines of a sieve table are its rows, and which two of its columns count.
import { empty, malformed, quote } from '../basics/refusals.js';
import { asText } from '../basics/text.js';
import { COMMENT, fieldsOf, findSeparator, linesOf, type Line } from '../tables/table-rows.js';
import { amountIn, amountRank, isFooter, isPan, sizeIn, sizeRank, type Size } from './sieve-fields.js';

export interface SieveRow {
  line: number;
  /** The pan has none. */
  size?: Size;
  /** NaN where the field is blank. */
  amount: number;
}

export interface SieveRows {
  rows: SieveRow[];
  /** What the header calls the two columns, if there is one. */
  names: { size: string; amount: string };
  hasPercentSigns: boolean;
}

type Row = Line & { fields: string[] };

export const NAME_THE_COLUMNS = 'Add a header row such as "size (mm),percent passing".';
/** Percentages that were rounded one by one add up to 100 within this share. */
export const ROUNDING = 0.02;
/** A table of sieves has some tens of lines, and one from a laser diffractometer some hundreds. */
const MOST_BYTES = 1 << 20;
/** A header may have its units, or the rest of its names, in a line below. */
const MOST_HEADER_LINES = 2;
const UNIT_AFTER_NUMBER = /(?<=\d)\s+(?=(%|mm|cm|[uµμ]m|in|g)(?!\p{L}))/gu;
const BLANK = /^[-–—]*$/;

function rowsOf(bytes: Uint8Array): { rows: Row[]; separator: string } {
  const text = bytes.length <= MOST_BYTES ? asText(bytes) : undefined;
  if (!text) throw malformed('The file is no table of sieves in plain text.', 'Save the table as CSV.');
  const lines = [...linesOf(text)]
    .filter((line) => /[^\s,;|]/.test(line.text))
    .map((line) => ({ ...line, text: line.text.replace(UNIT_AFTER_NUMBER, '') }));
  if (lines.length === 0) throw empty('content');
  const separator = findSeparator(lines.map((line) => line.text.replace(/(?<=\d)(%|mm|cm|[uµμ]m|in|g)/g, '')));
  // "#4" is a sieve, and "% passing" the name of a column.
  const bare = (line: string) => (/^\s*(#\d|%)/.test(line) ? line : line.replace(COMMENT, '').trimStart());
  const rows = lines.map((line) => ({
    ...line,
    fields: fieldsOf(COMMENT.test(line.text) ? bare(line.text) : line.text, separator),
  }));
  return { rows, separator };
}

const isComment = ({ text }: Row) => COMMENT.test(text) && !/^\s*#\d/.test(text);

/** Names between blanks: a bracket, a percent sign or a word that only qualifies joins its neighbour. */
function spacedNames(fields: string[]): string[] {
  const qualifier = /^(%|percent(age)?|cum\.?|cumulative|individual|mass|weight|grain|particle)$/i;
  const names: string[] = [];
  for (const [i, word] of fields.entries()) {
    const goesOn =
      /^[([]/.test(word) ||
      qualifier.test(fields[i - 1] ?? '') ||
      /^(sieve (size|opening|no\.?)|\S+ mm)$/i.test(`${fields[i - 1]} ${word}`);
    names.push(goesOn && i > 0 ? `${names.pop()} ${word}` : word);
  }
  return names;
}

function best(names: string[], rank: (name: string) => number): number {
  const ranks = names.map(rank);
  const most = ranks.reduce((a, b) => Math.max(a, b), 0);
  return most > 0 ? ranks.indexOf(most) : -1;
}

const hasNumber = ({ fields }: Row) => fields.some((field) => sizeIn(field) || !Number.isNaN(amountIn(field)));

/** The first lines that name a column of amounts beside another, and where the rows begin. */
function findHeader(rows: Row[], separator: string): { names: string[]; first: number } | undefined {
  for (let first = 1; first < rows.length; first++) {
    if (!hasNumber(rows[first])) continue;
    let names: string[] = [];
    let found: string[] | undefined;
    for (let at = first - 1; at >= Math.max(0, first - MOST_HEADER_LINES) && !hasNumber(rows[at]); at--) {
      const above = separator === ' ' ? spacedNames(rows[at].fields) : rows[at].fields;
      if (above.length < 2) continue;
      const below = names;
      names = Array.from({ length: Math.max(above.length, below.length) }, (_, i) =>
        `${above[i] ?? ''} ${below[i] ?? ''}`.trim(),
      );
      if (best(names, amountRank) >= 0) found = names;
      if (found && best(found, sizeRank) >= 0) break;
    }
    if (found) return { names: found, first };
  }
  return undefined;
}

function columnsByName(names: string[], rows: Row[]): { size: number; amount: number } {
  const amount = best(names, amountRank);
  const rivals = names.filter((name) => amountRank(name) === amountRank(names[amount]));
  if (rivals.length > 1)
    throw malformed(
      `Both ${quote(rivals[0])} and ${quote(rivals[1])} could be the grading.`,
      'Keep one of the columns.',
    );
  const named = best(names, sizeRank);
  const withUnits = names.findIndex((_, i) => rows.some(({ fields }) => sizeIn(fields[i] ?? '')?.unit));
  const other = names.length === 2 && sizeRank(names[1 - amount]) === 0 ? 1 - amount : -1;
  const size = [named, withUnits, other].find((column) => column >= 0);
  if (size !== undefined) return { size, amount };
  throw malformed(
    'The header names no column of sieve openings.',
    'Add one, such as "size (mm)". The numbers of sieves are not read.',
  );
}

function toSieveRow({ fields, number: line }: Row, columns: { size: number; amount: number }): SieveRow[] {
  const [sizeField = '', amountField = ''] = [fields[columns.size], fields[columns.amount]];
  const label = fields.find((field) => field !== '') ?? '';
  const amount = amountIn(amountField);
  const inPan = isPan(sizeField) || sizeIn(sizeField)?.value === 0 || (BLANK.test(sizeField) && fields.some(isPan));
  const size = inPan ? undefined : sizeIn(sizeField);
  const isSum =
    (fields.some(isFooter) && !(size && amount >= 0)) || (BLANK.test(sizeField) && !inPan && Number.isNaN(amount));
  const isRemark = !inPan && !size && fields.length === 1 && !/^\W*\d/.test(label);
  if (isSum || isRemark) return [];
  if (!inPan && !(size && size.value > 0 && size.value < Infinity))
    throw malformed(
      `Line ${line} has ${quote(sizeField)} for a sieve's opening.`,
      'Give a length, such as 4.75 or 4.75 mm.',
    );
  if (!(amount >= 0 && amount < Infinity) && !BLANK.test(amountField))
    throw malformed(`Line ${line} has ${quote(amountField)} for a share or a mass.`, 'Give one number, of 0 or more.');
  return [{ line, size, amount }];
}

/** A last row without a name may hold the sum of its column. */
function withoutSum(rows: Row[], { size, amount }: { size: number; amount: number }): Row[] {
  const amounts = rows.map(({ fields }) => amountIn(fields[amount] ?? '') || 0);
  const last = amounts.pop() ?? 0;
  const isSum = Math.abs(amounts.reduce((sum, value) => sum + value, 0) - last) <= ROUNDING * last;
  return isSum && rows.at(-1)?.fields[size] === '' && !rows.at(-1)?.fields.some(isPan) ? rows.slice(0, -1) : rows;
}

/** Throws `invalid-input`. */
export function readSieveRows(bytes: Uint8Array): SieveRows {
  const { rows, separator } = rowsOf(bytes);
  const header = findHeader(rows, separator);
  const isPair = ({ fields }: Row) =>
    fields.length > 1 && (sizeIn(fields[0]) || isPan(fields[0])) && !Number.isNaN(amountIn(fields[1]));
  const first = header?.first ?? rows.findIndex((row) => !isComment(row) && isPair(row));
  if (first < 0) throw malformed('The text has no rows of a size and a percentage.', NAME_THE_COLUMNS);
  const data = rows.slice(first).filter((row) => !isComment(row));
  // More fields than names is what decimal commas make of a table that commas separate.
  const wide = data.find(
    ({ fields }) => fields.length > (header?.names.length ?? 2) && hasNumber({ ...data[0], fields: fields.slice(-1) }),
  );
  if (wide) {
    const remedy = header
      ? 'Name every column, and separate them by semicolons if numbers have decimal commas.'
      : NAME_THE_COLUMNS;
    throw malformed(`Line ${wide.number} has ${wide.fields.length} fields, and it is not known what they are.`, remedy);
  }
  const title = header ? header.names : (rows[first - 1]?.fields ?? []);
  const columns = header ? columnsByName(title, data) : { size: 0, amount: 1 };
  if (!header && title.length === 2 && sizeRank(title[1]) > sizeRank(title[0]))
    Object.assign(columns, { size: 1, amount: 0 });
  return {
    rows: withoutSum(data, columns).flatMap((row) => toSieveRow(row, columns)),
    names: { size: title.length > 1 ? (title[columns.size] ?? '') : '', amount: header ? title[columns.amount] : '' },
    hasPercentSigns: data.some(({ fields }) => fields[columns.amount]?.endsWith('%')),
  };
}
