import { splitCsvRow } from '../../src/formats/tables/csv.js';

/** The rows of a CSV text, blank lines left out. A line break within quotes belongs to its field. */
export const parseCsv = (text) => (text.match(/(?:"[^"]*"|[^"\r\n])+/g) ?? []).map((row) => splitCsvRow(row));
