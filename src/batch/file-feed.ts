// From files to particles that are ready for a worker. A file's only particle stays with the worker that read it.
import { toRemeshError } from '../core/errors.js';
import type { Crew } from './crew.js';
import type { Assignment, Cut, FileOrder } from './desk.js';
import type { FileTasks, Member } from './file-tasks.js';
import { ReadBudget } from './read-budget.js';
import type { Station } from './station.js';
import type { Failed, Skipped, Task } from './task.js';

export interface Placed {
  /** Which file, and which particle of it. Outcomes sorted by this are in the order of the inputs. */
  place: [file: number, particle: number];
}

/** The dispatcher's side. */
interface Outlet {
  ready: ({ task: Task<object> } & Placed)[];
  finished: { push(outcome: (Skipped | Failed) & Placed): void };
  track(work: Promise<void>): void;
  work(station: Station, assignment: Assignment, placed: Placed): Promise<void>;
}

/** A file whose particles are being handed out. */
interface Holding {
  file: FileOrder;
  number: number;
  station: Station;
  waiting: Member[];
  isCutting?: boolean;
  hasLostWorker?: boolean;
}

/** Keeps the request for a handful of particles small, however many the file has. */
const MOST_ASKED_FOR = 256;

export class FileFeed {
  private readonly orders: FileOrder[];
  private readonly budget = new ReadBudget();
  private readonly holdings = new Set<Holding>();
  private begun = 0;

  constructor(
    private readonly tasks: FileTasks,
    private readonly crew: Crew,
    private readonly outlet: Outlet,
  ) {
    this.orders = tasks.files.map((path) => tasks.orderOf(path));
  }

  /** Asks for more particles if few are ready, and begins further files only when those at hand are used up. */
  refill(): void {
    const { ready, track } = this.outlet;
    for (const holding of this.holdings) {
      if (!holding.isCutting && ready.length < this.crew.size) track(this.handOut(holding));
    }
    while (ready.length === 0 && this.holdings.size === 0 && this.begun < this.orders.length && this.crew.hasRoom) {
      if (!this.budget.admit(this.orders[this.begun])) return;
      track(this.begin(this.begun++));
    }
  }

  private async begin(number: number): Promise<void> {
    const { tasks, crew, outlet } = this;
    const file = this.orders[number];
    const opened = tasks.opened?.path === file.path ? tasks.opened : undefined;
    const station = opened ? crew.adopt(opened.station) : tasks.isReadHere ? tasks.newReader() : crew.take();
    const holding: Holding = { file, number, station, waiting: [] };
    crew.busy++;
    try {
      const listing = opened?.listing ?? (await station.ask('list', file, { name: file.path }));
      this.budget.learn(file, listing);
      const { members, skipped } = tasks.accept(file.path, listing);
      skipped.forEach((one, i) => outlet.finished.push({ ...one, place: [number, listing.names.length + i] }));
      holding.waiting = members;
    } catch (thrown) {
      const failed = tasks.reject(file.path, thrown);
      if (failed) outlet.finished.push({ ...failed, place: [number, 0] });
    }
    if (station.isWorker && holding.waiting.length === 1) outlet.track(this.workInPlace(holding));
    else {
      await this.handOut(holding);
      crew.busy--;
    }
  }

  private async workInPlace({ file, number, station, waiting: [member] }: Holding): Promise<void> {
    this.budget.release(file);
    await this.outlet.work(station, { file, ...member }, { place: [number, member.entry.index] });
    this.crew.busy--;
    this.crew.giveBack(station);
  }

  private async handOut(holding: Holding): Promise<void> {
    const { file, number, station, waiting } = holding;
    const entries = waiting.slice(0, MOST_ASKED_FOR).map(({ entry }) => entry);
    holding.isCutting = true;
    let cuts: Cut[] = [];
    try {
      cuts = await station.ask('cut', { file, entries, last: entries.length === waiting.length }, { name: file.path });
    } catch (thrown) {
      const error = toRemeshError(thrown, file.path);
      // No particle is to blame for the death of a worker that only held their file, so another reads it again.
      if (error.code === 'worker-died' && !holding.hasLostWorker) holding.hasLostWorker = true;
      else {
        for (const { entry, label } of waiting.splice(0))
          this.outlet.finished.push({ name: label.name, source: label.source, error, place: [number, entry.index] });
      }
    }
    for (const [i, { entry, label }] of waiting.splice(0, cuts.length).entries())
      this.outlet.ready.push({ task: { ...cuts[i], ...label }, place: [number, entry.index] });
    holding.isCutting = false;
    if (waiting.length > 0) return void this.holdings.add(holding);
    this.holdings.delete(holding);
    this.budget.release(file);
    this.crew.giveBack(station);
  }
}
