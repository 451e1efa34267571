// The end of a remesh run whose results go into one file.
import { writeWhole } from '../node/files.js';
import { resultFigures } from '../summary/figures.js';
import type { Remeshed } from '../batch/engine.js';
import { collectionJson, repairsText, warningsOf } from './collection.js';
import type { Collection } from '../batch/task.js';
import { encode, type RemeshFormat } from '../batch/remeshing.js';
import { outlineText, surfaceText } from './report-text.js';
import { printResult, type ReportFlags } from './terminal.js';
import { counted, duration } from '../summary/text.js';

export interface FileFlags extends ReportFlags {
  output: string;
  ascii?: boolean;
  history?: string;
}

function resultText(result: Remeshed): string {
  return 'outline' in result ? outlineText(result.report) : surfaceText(result.report);
}

async function sampleText(collection: Collection<Remeshed>): Promise<string> {
  const { spreadTable } = await import('../batch/report/spread.js');
  const figures = collection.done.map(({ result }) => resultFigures(result.report));
  return `${repairsText(collection, ({ report }) => report.repairs)}\n\n${spreadTable(figures)}`;
}

/** Writes the results and their history, and prints the report. */
export async function writeRemeshed(
  collection: Collection<Remeshed>,
  format: RemeshFormat,
  flags: FileFlags,
): Promise<void> {
  const { output, ascii, history } = flags;
  const { done } = collection;
  const { bytes, warnings } = await encode(done, { format, ascii });
  writeWhole(output, bytes);
  if (history !== undefined) {
    const { historyCsv } = await import('./history.js');
    writeWhole(history, historyCsv(done.map(({ name, result }) => ({ name, history: result.report.history }))));
  }

  const [{ result: first }] = done;
  first.report.warnings.push(...warnings);
  const lone = done.length === 1;
  const body = lone ? resultText(first) : await sampleText(collection);
  const what = lone ? output : `${counted(done.length, 'particle')} to ${output}`;
  printResult(
    flags,
    { output, ...collectionJson(collection, ({ report }) => report) },
    () => `${body}\n\nWrote ${what} in ${duration(process.uptime())}.`,
    warningsOf(collection, ({ report }) => report.warnings),
  );
}
