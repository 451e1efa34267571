// A desk as the main thread sees it: its own, or that of a worker.
import type { Control } from '../core/options.js';
import type { LoadedParticles } from '../node/load.js';
import type { Scheduler } from '../pool/scheduler.js';
import { Desk, deskTasks } from './desk.js';

type Tasks = ReturnType<typeof deskTasks>;

/** `name` is what errors call the request. */
export type Watch = Control & { timeLimit?: number };

export interface Station {
  readonly isWorker: boolean;
  /** @throws RemeshError in a worker, also `timed-out`, `worker-died` or `aborted`; in this thread, anything. */
  ask<Name extends keyof Tasks>(
    task: Name,
    request: Parameters<Tasks[Name]>[0],
    watch?: Watch,
  ): ReturnType<Tasks[Name]>;
  /** Ends a worker, whatever it is doing. */
  close(): Promise<void>;
}

/** It cannot keep a time limit. */
export function ownStation(loaded?: LoadedParticles): Station {
  const tasks = deskTasks(new Desk(loaded));
  const ask = (task: keyof Tasks, request: never, watch?: Watch) => tasks[task](request, watch);
  return { isWorker: false, ask: ask as Station['ask'], close: async () => undefined };
}

/** One worker, which starts when it is first asked, and is replaced if it dies. */
export function workerStation(): Station {
  const scheduler: Promise<Scheduler<Tasks>> = import('../node/pool.js').then((pool) => pool.oneWorker());
  const ask = async (task: keyof Tasks, request: never, { name, timeLimit }: Watch = {}) =>
    (await scheduler).run(task, request, { name }, { timeLimit });
  return { isWorker: true, ask: ask as Station['ask'], close: async () => (await scheduler).close() };
}
