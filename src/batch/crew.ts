import { availableParallelism } from 'node:os';
import { workersThatFit } from '../node/worker-room.js';
import { workerStation, type Station } from './station.js';

/**
 * The workers of one batch. At most `size` are busy. One more may exist while another only holds a large file and hands
 * out its particles, so that no particle's failure or time limit can take the file with it.
 */
export class Crew {
  private readonly all = new Set<Station>();
  private readonly free: Station[] = [];
  readonly size: number;
  busy = 0;

  constructor(wanted = availableParallelism()) {
    this.size = workersThatFit(wanted);
  }

  get hasStarted(): boolean {
    return this.all.size > 0;
  }

  get hasRoom(): boolean {
    return this.busy < this.size && (this.free.length > 0 || this.all.size <= this.size);
  }

  /** Needs room. */
  take(): Station {
    return this.adopt(this.free.pop() ?? workerStation());
  }

  adopt(station: Station): Station {
    if (station.isWorker) this.all.add(station);
    return station;
  }

  giveBack(station: Station): void {
    if (station.isWorker) this.free.push(station);
  }

  async close(): Promise<void> {
    await Promise.all([...this.all].map((station) => station.close()));
  }
}
