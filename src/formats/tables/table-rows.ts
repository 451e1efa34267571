// The lines and fields of a table as people and spreadsheets save it.
import { hasOpenQuote, splitCsvRow } from './csv.js';
import { malformed } from '../basics/refusals.js';
import { isMissing, parseDecimal } from '../basics/scanner.js';
import { decodeText } from '../basics/text.js';

export interface Line {
  text: string;
  /** Counted from 1. */
  number: number;
}

/** `' '` stands for any run of blanks. Of two that explain a table equally well, the earlier is taken. */
const SEPARATORS = ['\t', ';', ',', '|', ' '];
/** Text is decoded in pieces of whole lines, so this is also the longest line. */
const PIECE_BYTES = 1 << 20;
/** A quoted field that runs over more lines than this was never closed. */
const MOST_QUOTED_LINES = 20;
const [LINE_FEED, RETURN] = [10, 13];

/** What a spreadsheet leaves in place of a number also begins with #, and must not pass for a comment. */
export const COMMENT = /^\s*(?!#(DIV\/0|N\/A|[A-Z]{3,6}[!?]))(#|%|\/\/)+/;
/** Such as 1,234.5 or 1 234,5. These are refused, but show where the numbers are. */
const GROUPED_NUMBER = /^[+-]?\d{1,3}([.,'\s]\d{3})+[.,]\d+$/;

function* piecesOf(text: Uint8Array): Generator<string[]> {
  for (let start = 0; start < text.length;) {
    let piece = text.subarray(start, start + PIECE_BYTES);
    if (start + piece.length < text.length) {
      const end = Math.max(piece.lastIndexOf(LINE_FEED), piece.lastIndexOf(RETURN, -2)) + 1;
      if (end === 0) throw malformed('The text has a line of over a million characters.', 'Give one point a line.');
      piece = piece.subarray(0, end);
    }
    start += piece.length;
    const lines = decodeText(piece).split(/\r*\n|\r/);
    yield lines.at(-1) === '' ? lines.slice(0, -1) : lines;
  }
}

/** The lines of a text. Those within a quoted field are joined by blanks. */
export function* linesOf(text: Uint8Array): Generator<Line> {
  let first = 1;
  for (const lines of piecesOf(text)) {
    for (let i = 0; i < lines.length; i++) {
      const line = { text: lines[i], number: first + i };
      if (hasOpenQuote(line.text) && /(^|[,;\t])"/.test(line.text) && !COMMENT.test(line.text)) {
        const more = lines.slice(i + 1, i + MOST_QUOTED_LINES).findIndex(hasOpenQuote) + 1;
        line.text = lines.slice(i, i + more + 1).join(' ');
        i += more;
      }
      yield line;
    }
    first += lines.length;
  }
}

/** The fields of a line, without a comment after its last number or the empty fields at its end. */
export function fieldsOf(line: string, separator: string): string[] {
  if (line.includes('#') && !line.includes('"')) line = line.replace(/(?<=\d)\s+#\s.*/, '');
  let fields: string[];
  if (separator === ' ') {
    fields = (line.match(/"[^"]*"|\S+/g) ?? []).map((word) => (word[0] === '"' ? word.slice(1, -1) : word));
  } else fields = splitCsvRow(line, separator);
  while (fields.at(-1) === '') fields.pop();
  return fields;
}

/** Whether a field is a number, or stands where one could not be computed. */
export const isNumeric = (field: string): boolean =>
  !Number.isNaN(parseDecimal(field)) || GROUPED_NUMBER.test(field) || isMissing(field);

/** The separator that finds the most numbers in `lines`, and of those the one that leaves the least else. */
export function findSeparator(lines: string[]): string {
  const scores = SEPARATORS.map((separator) => {
    const fields = lines.flatMap((line) => fieldsOf(line, separator));
    const numbers = fields.filter(isNumeric).length;
    return { separator, numbers, others: fields.length - numbers };
  });
  return scores.sort((a, b) => b.numbers - a.numbers || a.others - b.others)[0].separator;
}
