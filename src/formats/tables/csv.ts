import type { FileBytes } from '../../core/geometry.js';
import { formatNumber, TextWriter } from '../basics/text.js';

export type CsvValue = string | number | boolean | null | undefined;

/** Text that a spreadsheet would run as a formula. Apostrophes before it count, so that the guard can be undone. */
const FORMULA = /^'*[=+\-@\t\r]/;

function formatField(value: CsvValue): string {
  if (typeof value === 'number') return Number.isNaN(value) ? '' : formatNumber(value);
  const text = String(value ?? '');
  const inert = FORMULA.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^[\s#]|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** One line of RFC 4180, without its end. Text that looks like a formula gets an apostrophe before it. */
const formatCsvRow = (row: readonly CsvValue[]): string => row.map(formatField).join(',');

/** Rows, the header among them, as a UTF-8 file. */
export function writeCsv(rows: Iterable<readonly CsvValue[]>): FileBytes {
  const text = new TextWriter();
  for (const row of rows) text.line(formatCsvRow(row));
  return text.finish();
}

/** The fields of a row, each without its quotes, the blanks around it and the apostrophe of `formatCsvRow`. */
export function splitCsvRow(row: string, separator = ','): string[] {
  const fields: string[] = [];
  let open: string | undefined;
  for (const piece of row.split(separator)) {
    const field = open === undefined ? piece : open + separator + piece;
    const trimmed = field.trim();
    const quoted = trimmed.startsWith('"');
    // An odd number of quotes opens a field, or closes the one that is open.
    if (quoted && hasOpenQuote(piece) === (open === undefined)) {
      open = field;
      continue;
    }
    open = undefined;
    const text = quoted && trimmed.endsWith('"') ? trimmed.slice(1, -1).replaceAll('""', '"') : trimmed;
    fields.push(text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text);
  }
  return open === undefined ? fields : [...fields, open];
}

export const hasOpenQuote = (text: string): boolean => text.includes('"') && text.split('"').length % 2 === 0;
