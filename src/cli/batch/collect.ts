// Many particles, one output file: the results are held until all are there.
import { explain } from '../../core/errors.js';
import { checkOutputs } from '../../node/files.js';
import { digest } from '../collection.js';
import type { Collection, TaskList } from '../../batch/task.js';
import { EXIT, usageError } from '../exit.js';
import { note, progressLine, type ReportFlags } from '../terminal.js';
import { runTasks, type Outcome, type Work } from '../../batch/engine.js';
import type { BatchOptions } from '../../batch/options.js';
import type { ProgressBar } from './progress-bar.js';

/**
 * Does all tasks. If some fail, it says so and sets the exit status.
 * @param outputs The files that will be written.
 * @throws RemeshError of the first task if none succeeds, or `invalid-option` for a flag that needs a folder.
 */
export async function collect<Result, Input extends object>(
  tasks: TaskList<Input>,
  work: Work<Result, Input>,
  flags: BatchOptions & ReportFlags,
  outputs: (string | undefined)[],
): Promise<Collection<Result>> {
  const misplaced = (['resume', 'shard'] as const).find((name) => flags[name] !== undefined);
  if (misplaced) throw usageError(`--${misplaced} needs a folder for the results.`, 'Give one, such as -o results/.');
  checkOutputs([...outputs, flags.report], tasks.inputs);

  const outcomes: Outcome<Result>[] = [];
  let bar: ProgressBar | undefined;
  try {
    for await (const outcome of runTasks(tasks, work, { ...flags, onProgress: progressLine(flags) })) {
      outcomes[outcome.index] = outcome;
      if (flags.quiet || tasks.expected === 1 || 'skipped' in outcome) continue;
      bar ??= new (await import('./progress-bar.js')).ProgressBar(() => tasks.expected);
      bar.advance('error' in outcome ? 'failed' : 'done');
    }
  } finally {
    bar?.stop();
  }
  // By now the data files that headers point to are known too.
  checkOutputs([...outputs, flags.report], tasks.inputs);

  const done = outcomes.filter((outcome) => 'result' in outcome);
  const failed = outcomes.filter((outcome) => 'error' in outcome);
  const fatal = done.length === 0 ? failed[0].error : undefined;
  const others = failed.filter(({ error }) => error.reason !== fatal?.reason);
  const errors = others.map(({ name, error }): [string, string] => [error.file ?? name, explain(error)]);
  for (const line of digest(errors, fatal ? 'not shown' : 'listed by --json')) note(`error: ${line}`);
  if (fatal) throw fatal;
  if (failed.length > 0) process.exitCode = EXIT.someFailed;
  return { done, failed, skipped: outcomes.filter((outcome) => 'skipped' in outcome) };
}
