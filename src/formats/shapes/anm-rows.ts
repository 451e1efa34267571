// The rows `n m Re Im` of NIST's particles, by which alone such a file is told from a table of points.
import { parseDecimal } from '../basics/scanner.js';

/** A title, a count and the names of the columns, with room to spare. */
const MOST_HEADER_LINES = 20;
/** The terms of degrees 0 to 2. No list of points begins with these nine by chance. */
const TELLING_ROWS = 9;

/** The lines that hold anything but a comment, each with its number and its fields. */
export function linesOf(text: string, most?: number): { line: number; fields: string[] }[] {
  return text
    .split(/\r\n?|\n/, most)
    .map((row, index) => ({ line: index + 1, row: row.replace(/#.*/, '').replaceAll('"', '').trim() }))
    .map(({ line, row }) => {
      // Where anything else parts the fields, a comma within one is a decimal comma.
      const fields = row.split(/[\s;]/.test(row) ? /[\s;]+|,(?=\s)/ : ',').filter(Boolean);
      return { line, fields };
    })
    .filter(({ fields }) => fields.length > 0);
}

export const isTermRow = ({ fields }: { fields: string[] }): boolean =>
  fields.length === 4 && fields.slice(0, 2).every((field) => Number.isInteger(parseDecimal(field)));

/** n and m of the row with this index, where m runs from n down (`direction` 1) or from −n up (−1). */
export function termAt(index: number, direction: number): [n: number, m: number] {
  const n = Math.floor(Math.sqrt(index));
  return [n, direction * (n * (n + 1) - index)];
}

/** Whether the first rows of four numbers in `head` are the first terms of a series, in either order. */
export function startsLikeAnm(head: string): boolean {
  const lines = linesOf(head, 2 * (MOST_HEADER_LINES + TELLING_ROWS));
  const rows = lines.filter(isTermRow).slice(0, TELLING_ROWS);
  const runs = (direction: number) =>
    rows.every(({ fields }, index) => termAt(index, direction).every((value, i) => value === parseDecimal(fields[i])));
  return rows.length === TELLING_ROWS && (runs(1) || runs(-1));
}
