// What a command that works on many particles provides: a list of tasks, and a way to do one.
import type { RemeshError } from '../core/errors.js';
import type { RemeshOptions } from '../core/options.js';
import type { Particle } from '../core/source.js';
import type { InputFiles } from '../node/files.js';

export interface Named {
  /** Unique in the list, and fit to be a file's name. */
  name: string;
  /** The file that it comes from; empty if none. */
  source: string;
}

export type ParticleInput = Particle['input'];

/** A particle to work on. */
export interface Task<Input extends object = ParticleInput> extends Named, Omit<Particle, 'name' | 'input'> {
  /** Plain data. */
  input: Input;
  /** What errors call it. Default: its name. */
  title?: string;
  /** Those that differ from particle to particle. */
  options?: RemeshOptions;
}

/** A body that is left out on purpose, and why. */
export type Skipped = Named & { skipped: string };
export type Failed = Named & { error: RemeshError };
export type Done<Result> = Named & { cut: boolean; result: Result };

export interface TaskList<Input extends object = ParticleInput> extends AsyncIterable<Task<Input> | Skipped | Failed> {
  /** Tasks and failures in all. It grows as files turn out to hold several particles. */
  readonly expected: number;
  readonly inputs: InputFiles;
  /** Plain data that decides which particles there are, and is the same in all shards of one batch. */
  readonly selection: unknown;
}

/** The results that go into one file. */
export interface Collection<Result> {
  /** In the order of the inputs, and never empty. */
  done: Done<Result>[];
  failed: Failed[];
  skipped: Skipped[];
}
