import type { FileBytes } from '../core/geometry.js';
import { writeCsv } from '../formats/tables/csv.js';
import { compareNames } from '../formats/file-names.js';
import type { Figures } from './figures.js';

/** What is kept of a particle once its result is written. It holds no time, so that runs can be compared. */
export interface Row {
  name: string;
  source: string;
  status: 'done' | 'failed' | 'skipped';
  /** The result's name within the folder; empty unless done. */
  file: string;
  cut?: boolean;
  figures?: Figures;
  repairs?: string[];
  warnings?: string[];
  /** The scale-free power of degrees 1, 2 and so on. */
  spectrum?: number[];
  /** Of the error. */
  code?: string;
  /** Why it failed or was skipped. */
  reason?: string;
}

export function sortRows(rows: Row[]): Row[] {
  return rows.toSorted((a, b) => compareNames(a.name, b.name));
}

/** A CSV file with a column for each figure that any row has. */
export function summaryCsv(rows: Row[]): FileBytes {
  const names = new Set<string>();
  for (const { figures = {} } of rows) for (const name of Object.keys(figures)) names.add(name);
  const columns = [...names];
  function* lines() {
    yield ['name', 'source', 'status', 'file', ...columns, 'cut', 'repairs', 'warnings', 'error_code', 'error'];
    for (const { name, source, status, file, figures, cut, repairs, warnings, code, reason } of rows) {
      const values = columns.map((column) => figures?.[column]);
      yield [name, source, status, file, ...values, cut, repairs?.join(' '), warnings?.join(' '), code, reason];
    }
  }
  return writeCsv(lines());
}
