// The names and the tables that go into a download. They are those of the command line.
import { clumpFigures } from '../summary/clump-figures.js';
import { resultFigures } from '../summary/figures.js';
import { Names } from '../summary/names.js';
import { shapeFigures } from '../summary/shape-figures.js';
import type { Row } from '../summary/table.js';
import { isClump, pathOf, type Entry } from './entry.js';

/** The `suffix` keeps a result apart from its scan, in a folder that holds both. */
export const MADE_NAMES = {
  mesh: { command: 'remesh', suffix: 'remeshed', folder: 'meshes' },
  clump: { command: 'clump', suffix: 'clump', folder: 'clumps' },
};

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
  const result = status === 'done' ? entry.result : undefined;
  if (!result) return { ...named, status: status === 'failed' ? status : 'skipped', code, reason: message };
  const figures = isClump(result) ? clumpFigures(result) : resultFigures(result.report);
  const repairs = result.report.repairs.map(({ message }) => message);
  const { warnings } = result.report;
  return { ...named, status: 'done', cut: particle?.cut, figures, repairs, warnings };
}

/** Its row in the table of descriptors. */
export function descriptorRow(entry: Entry, name: string): Row {
  const row = summaryRow(entry, name);
  if (row.status !== 'done' || !entry.result || isClump(entry.result)) return row;
  return { ...row, warnings: [], figures: shapeFigures(entry.result.shape, entry.result.descriptors) };
}
