import type { Control } from '../core/options.js';
import type { Row } from '../summary/table.js';
import type { Shard } from './shard.js';

export interface WorkerOptions {
  /** Particles to work on at once. Default: one for each processor. */
  jobs?: number;
  /** Seconds after which a particle fails. */
  timeLimit?: number;
}

export interface BatchOptions extends WorkerOptions {
  /** Keep the results in the folder whose input and options are unchanged. */
  resume?: boolean;
  /** Do only this share of the particles. All shards may write to one folder at once. */
  shard?: Shard;
  /** The path of an HTML page on the sample. */
  report?: string;
}

export interface RunOptions extends BatchOptions, Pick<Control, 'signal'> {
  /** Called as each particle ends. `expected` grows as files turn out to hold several. */
  onParticle?: (particle: { name: string; status: Row['status'] | 'kept'; expected: number }) => void;
}
