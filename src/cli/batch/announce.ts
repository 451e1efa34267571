import { join } from 'node:path';
import { SUMMARY_NAME } from '../../formats/file-names.js';
import { stemOf } from '../../node/find-inputs.js';
import { sampleOf } from '../../summary/sample.js';
import type { Row } from '../../summary/table.js';
import { digest } from '../collection.js';
import { note, printResult, type ReportFlags } from '../terminal.js';
import { counted, duration, whole } from '../../summary/text.js';
import type { BatchOptions } from '../../batch/options.js';
import type { BatchResult } from '../../batch/run.js';
import { sampleText } from '../../batch/report/spread.js';

function titleOf({ name, source }: Row): string {
  if (source === '') return name;
  return stemOf(source) === name ? source : `${source} (${name})`;
}

/** Prints a batch's report, its failures and a count of what else deserves a look. */
export function announce(
  { folder, rows, kept, finishedShards, interrupted }: BatchResult,
  flags: BatchOptions & ReportFlags,
): void {
  const summary = join(folder, SUMMARY_NAME);
  const [done, failed, skipped] = ['done', 'failed', 'skipped'].map((kind) =>
    rows.filter((row) => row.status === kind),
  );
  const counts = { written: done.length - kept, kept, failed: failed.length, skipped: skipped.length };
  const repaired = done.filter(({ repairs = [] }) => repairs.length > 0).length;
  const figures = done.map((row) => row.figures ?? {});
  const { shard, report } = flags;

  const text = () => {
    const parts = Object.entries(counts).filter(([name, count]) => count > 0 || name === 'written');
    const lines = [
      `${folder}: ${parts.map(([name, count]) => `${whole(count)} ${name}`).join(', ')} in ${duration(process.uptime())}`,
      done.length > 0 && `\n${sampleText(figures)}\n`,
      repaired > 0 && `Repairs: to ${counted(repaired, 'particle')}, listed in the summary`,
      `Summary: ${summary}${shard ? `, with ${finishedShards} of ${shard.count} shards finished` : ''}`,
      report && `Report: ${report}`,
    ];
    return lines.filter(Boolean).join('\n');
  };
  const data = {
    folder,
    summary,
    ...counts,
    interrupted,
    shard: shard && { ...shard, finished: finishedShards },
    sample: sampleOf(figures),
    particles: rows.map((row) => ({
      ...row,
      key: undefined,
      checksum: undefined,
      companions: undefined,
      spectrum: undefined,
    })),
  };
  const about = (some: Row[], messages: (row: Row) => string[], who = ({ name }: Row) => name) =>
    digest(
      some.flatMap((row) => messages(row).map((message): [string, string] => [who(row), message])),
      `in ${summary}`,
    );
  printResult(flags, data, text, [
    ...about(done, ({ warnings = [] }) => warnings),
    ...about(done, ({ cut }) => (cut ? ['Cut by the border, and closed there.'] : [])),
    ...about(skipped, ({ reason }) => [`Skipped. ${reason}`]),
  ]);

  for (const line of about(failed, ({ reason = '' }) => [reason], titleOf)) note(`error: ${line}`);
  if (interrupted) note('Stopped. Run the same command with --resume to do the rest.');
}
