import type { WorkerOptions } from '../../batch/options.js';
import { workersThatFit } from '../../node/worker-room.js';
import { note } from '../terminal.js';

/** A command may run several batches, one after another. */
let hasWarned = false;

/** Warns once if a limit on address space has no room for the jobs that were asked for. */
export function noteFewerJobs({ jobs }: WorkerOptions): void {
  const fitting = workersThatFit(jobs ?? 1);
  if (jobs === undefined || fitting === jobs || hasWarned) return;
  hasWarned = true;
  note(
    `warning: The limit on address space (ulimit -v) has room for ${fitting} of the ${jobs} jobs. Raise it to run all.`,
  );
}
