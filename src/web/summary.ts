// The names and the tables that go into a download. They are those of the command line.
import { resultFigures } from '../summary/figures.js';
import { Names } from '../summary/names.js';
import { shapeFigures } from '../summary/shape-figures.js';
import type { Row } from '../summary/table.js';
import { pathOf, type Entry } from './entry.js';

/** For each entry a name that no other has. */
export function stemsOf(entries: Entry[]): Map<Entry, string> {
  const uploads = [...new Set(entries.map(({ upload }) => upload))];
  const names = new Names(uploads, ({ folders, name }) => [...folders, name]);
  return new Map(
    uploads.flatMap((upload) => {
      const stems = names.ofParticles(
        upload,
        upload.entries.map(({ name }) => name),
      );
      return upload.entries.map((entry, i) => [entry, stems[i]]);
    }),
  );
}

/** An entry's row in the summary, whatever became of it, but for the name of its file. */
export function summaryRow(entry: Entry, name: string): Row {
  const { upload, status, particle, code, message = 'It was cancelled.' } = entry;
  const named = { name, source: pathOf(upload), file: '' };
  const report = status === 'done' ? entry.result?.report : undefined;
  if (!report) return { ...named, status: status === 'failed' ? status : 'skipped', code, reason: message };
  const repairs = report.repairs.map(({ message }) => message);
  const { warnings } = report;
  return { ...named, status: 'done', cut: particle?.cut, figures: resultFigures(report), repairs, warnings };
}

/** Its row in the table of descriptors. */
export function descriptorRow(entry: Entry, name: string): Row {
  const row = summaryRow(entry, name);
  if (row.status !== 'done' || !entry.result) return row;
  return { ...row, warnings: [], figures: shapeFigures(entry.result.shape, entry.result.descriptors) };
}
