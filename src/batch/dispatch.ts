// Who does what in a batch. The main thread only hands out files and particles, and hears what became of them.
import { cancelled, toRemeshError } from '../core/errors.js';
import type { Control } from '../core/options.js';
import { isPlanar } from '../core/shape.js';
import { postable } from '../pool/postable.js';
import { Crew } from './crew.js';
import type { Assignment } from './desk.js';
import { FileFeed, type Placed } from './file-feed.js';
import { FileTasks } from './file-tasks.js';
import type { WorkerOptions } from './options.js';
import { ownStation, type Station } from './station.js';
import type { Done, Failed, ParticleInput, Skipped, Task, TaskList } from './task.js';
import type { Work } from './work.js';

export type Tasks<Input extends object = ParticleInput> = TaskList<Input> | FileTasks;
/** The same for all, or a function of the particle's name and its index in its file or list. What that throws fails the particle. */
export type WorkFor<Result, Input extends object = ParticleInput> =
  Work<Result, Input> | ((name: string, index: number) => Work<Result, Input>);
export type Outcome<Result> = (Done<Result> | Skipped | Failed) & Placed;

export interface DispatchOptions extends WorkerOptions, Pick<Control, 'signal'> {
  /** Called for a lone particle only. */
  onProgress?: Control['onProgress'];
}

/** An outline takes a few milliseconds, so starting workers would make an image of this many slower. */
const OUTLINES_BEFORE_WORKERS = 300;

class Dispatcher<Result, Input extends object> {
  readonly finished: Outcome<Result>[] = [];
  readonly underWay = new Set<Promise<void>>();
  readonly crew: Crew;
  /** Called when something has ended. */
  wake: () => void = () => undefined;
  private readonly ready: ({ task: Task<object> } & Placed)[] = [];
  private readonly feed: { refill(): void };
  private readonly here = { station: ownStation(), isBusy: false, count: 0 };

  constructor(
    private readonly tasks: Tasks<Input>,
    private readonly workFor: WorkFor<Result, Input>,
    private readonly options: DispatchOptions,
  ) {
    const { ready, finished } = this;
    this.crew = new Crew(options.jobs);
    this.feed =
      tasks instanceof FileTasks
        ? new FileFeed(tasks, this.crew, { ready, finished, track: this.track, work: this.work })
        : this.feedOf(tasks.items[Symbol.iterator]());
  }

  private feedOf(items: Iterator<Task<Input>>) {
    let index = 0;
    const refill = () => {
      for (let next; this.ready.length < this.crew.size && !(next = items.next()).done;)
        this.ready.push({ task: postable(next.value), place: [0, index++] });
    };
    return { refill };
  }

  private readonly track = (work: Promise<void>): void => {
    const tracked = work.finally(() => {
      this.underWay.delete(tracked);
      this.wake();
    });
    this.underWay.add(tracked);
  };

  private readonly work = async (station: Station, assignment: Assignment, { place }: Placed): Promise<void> => {
    const { name, source, title = name } = 'task' in assignment ? assignment.task : assignment.label;
    const { timeLimit, signal, onProgress } = this.options;
    const watch = { name: title, timeLimit, signal, onProgress: this.tasks.expected <= 1 ? onProgress : undefined };
    try {
      const work = typeof this.workFor === 'function' ? this.workFor(name, place[1]) : this.workFor;
      const { cut, result } = await station.ask('work', { assignment, work }, watch);
      this.finished.push({ name, source, place, cut, result: result as Result });
    } catch (thrown) {
      this.finished.push({ name, source, place, error: toRemeshError(thrown, title) });
    }
  };

  private needsNoWorker({ input }: Task<object>): boolean {
    const { jobs, timeLimit } = this.options;
    if (timeLimit !== undefined || this.crew.hasStarted) return false;
    const isQuick = jobs === undefined && this.here.count < OUTLINES_BEFORE_WORKERS && isPlanar(input);
    return this.tasks.expected <= 1 || isQuick;
  }

  private async workHere({ task, place }: (typeof this.ready)[number]): Promise<void> {
    this.here.isBusy = true;
    this.here.count++;
    await this.work(this.here.station, { task }, { place });
    this.here.isBusy = false;
  }

  private async workThere({ task, place }: (typeof this.ready)[number]): Promise<void> {
    const station = this.crew.take();
    this.crew.busy++;
    await this.work(station, { task }, { place });
    this.crew.busy--;
    this.crew.giveBack(station);
  }

  /** Starts whatever can start. */
  advance(): void {
    for (this.feed.refill(); this.ready.length > 0; this.feed.refill()) {
      const isHere = this.needsNoWorker(this.ready[0].task);
      if (isHere ? this.here.isBusy : !this.crew.hasRoom) return;
      const [next] = this.ready.splice(0, 1);
      this.track(isHere ? this.workHere(next) : this.workThere(next));
    }
  }
}

/**
 * Does the work on each task and yields the outcomes as they finish. What the work throws fails that task alone.
 * Tasks are taken only as workers come free. A lone one or a few outlines that the main thread has at hand start none,
 * unless there is a time limit. When the iteration ends, so has all work.
 * @throws RemeshError `aborted`, once the signal is.
 */
export async function* runTasks<Result, Input extends object = ParticleInput>(
  tasks: Tasks<Input>,
  work: WorkFor<Result, Input>,
  options: DispatchOptions,
): AsyncGenerator<Outcome<Result>> {
  const { signal } = options;
  const dispatcher = new Dispatcher(tasks, work, options);
  const { finished, underWay, crew } = dispatcher;
  const wake = () => dispatcher.wake();
  signal?.addEventListener('abort', wake);
  try {
    while (!signal?.aborted) {
      if (finished.length <= crew.size) dispatcher.advance();
      if (finished.length > 0) yield finished.shift() as Outcome<Result>;
      else if (underWay.size > 0) await new Promise<void>((resume) => (dispatcher.wake = resume));
      else return;
    }
    throw cancelled();
  } finally {
    signal?.removeEventListener('abort', wake);
    await crew.close();
    await Promise.all(underWay);
  }
}
