// A batch at a terminal: its progress bar, Ctrl-C, its report and the exit status.
import type { Row } from '../../summary/table.js';
import { EXIT } from '../exit.js';
import type { ReportFlags } from '../terminal.js';
import { announce } from './announce.js';
import { interruptibly } from './interruption.js';
import type { BatchOptions } from '../../batch/options.js';
import { ProgressBar } from './progress-bar.js';
import { type Batch, runBatch } from '../../batch/run.js';

function exitStatus(rows: Row[], sharded: boolean): number {
  const failed = rows.filter(({ status }) => status === 'failed');
  if (failed.length === 0) return EXIT.done;
  if (sharded || rows.some(({ status }) => status === 'done')) return EXIT.someFailed;
  return failed.every(({ code }) => code === 'invalid-option') ? EXIT.usage : EXIT.refused;
}

/** @throws RemeshError if the folder cannot be written. */
export async function runToFolder<Input extends object>(
  batch: Batch<Input>,
  flags: BatchOptions & ReportFlags,
): Promise<void> {
  const bar = flags.quiet ? undefined : new ProgressBar(() => batch.tasks.expected);
  const result = await interruptibly((signal) =>
    runBatch(batch, { ...flags, signal, onParticle: ({ status }) => status === 'skipped' || bar?.advance(status) }),
  ).finally(() => bar?.stop());
  announce(result, flags);
  process.exitCode = result.interrupted ? EXIT.interrupted : exitStatus(result.rows, flags.shard !== undefined);
}
