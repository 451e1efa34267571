// What a command that works on many particles provides: a list of tasks, and what it makes of one.
import type { RemeshError } from '../core/errors.js';
import type { RemeshOptions } from '../core/options.js';
import type { Repair } from '../core/report.js';
import type { Shape } from '../core/shape.js';
import type { Particle } from '../core/source.js';
import type { InputFiles } from '../node/files.js';
import type { Figures } from '../summary/figures.js';

export interface Named {
  /** Unique in the list, and fit to be a file's name. */
  name: string;
  /** The file that it comes from; empty if none. */
  source: string;
}

export interface Label extends Named {
  /** What errors call it. Default: its name. */
  title?: string;
}

export type ParticleInput = Particle['input'];

/** A particle to work on. */
export interface Task<Input extends object = ParticleInput> extends Label, Omit<Particle, 'name' | 'input'> {
  /** Plain data. */
  input: Input;
  /** Those that differ from particle to particle. */
  options?: RemeshOptions;
}

/** A body that is left out on purpose, and why. */
export type Skipped = Named & { skipped: string };
export type Failed = Named & { error: RemeshError };
export type Done<Result> = Named & { cut: boolean; result: Result };

export interface TaskSet {
  /** Tasks and failures in all. It grows as files turn out to hold several particles. */
  readonly expected: number;
  readonly inputs: InputFiles;
  /** Plain data that decides which particles there are, and is the same in all shards of one batch. */
  readonly selection?: unknown;
  /** The options that decide what the particles are. */
  readonly choices?: object;
}

/** Tasks that come from no file. */
export interface TaskList<Input extends object = ParticleInput> extends TaskSet {
  readonly items: Iterable<Task<Input>>;
}

/** What is known of a particle that is done. */
export interface Findings {
  shape?: Shape;
  figures: Figures;
  repairs: Repair[];
  warnings: string[];
}

/** A particle's file. */
export interface Product extends Findings {
  content: Uint8Array;
  /** Files that go beside it, by the ending that takes the place of its extension. */
  companions?: Record<string, Uint8Array>;
  /** The defaults that depend on the particle. To give one of them changes nothing. */
  defaults?: object;
}

/** The results that go into one file. */
export interface Collection<Result> {
  /** In the order of the inputs, and never empty. */
  done: Done<Result>[];
  failed: Failed[];
  skipped: Skipped[];
}
