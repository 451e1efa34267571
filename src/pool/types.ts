import type { ClumpResult } from '../clumps/clump.js';
import type { ClumpOptions } from '../clumps/options.js';
import type { RemeshError } from '../core/errors.js';
import type { Outline, SurfaceInput } from '../core/geometry.js';
import type { AnalyzeOptions, Progress, RemeshOptions } from '../core/options.js';
import type { Shape, SurfaceDomain } from '../core/shape.js';
import type { InputOr } from '../core/source.js';
import type { OutlineResult, RemeshResult } from '../remesh/remesh.js';

/** Beyond any machine's cores: a larger size is a slip. */
export const MOST_WORKERS = 1024;

export interface PoolOptions {
  /** The most workers at once. Default: one for each core. */
  size?: number;
}

export interface TimeLimit {
  /** Seconds that one particle may take, from the moment a worker begins it. */
  timeLimit?: number;
}

/** One particle of a batch. It comes back in its outcome, with any other fields that it has. */
export interface BatchItem<Input = SurfaceInput | Outline | Shape, Options = RemeshOptions> {
  /** The particle, or a function that loads it. What that throws fails this particle alone. */
  input: Input | (() => Input | Promise<Input>);
  /** What errors call it. */
  name?: string;
  /** These take precedence over the batch's. */
  options?: Options & TimeLimit;
}

/** Options for every particle of a batch. `signal` ends the whole batch. */
export type BatchOptions<Options = RemeshOptions> = Omit<Options, 'onProgress' | 'name'> &
  TimeLimit & { onProgress?: (progress: Progress & { index: number }) => void };

/** What became of the item at `index` of a batch. */
export type Outcome<Item, Result> = { index: number; item: Item } & (
  { result: Result; error?: undefined } | { result?: undefined; error: RemeshError }
);

type Loaded<Input> = Input extends () => infer Value ? Awaited<Value> : Input;
type Analyzed<Input> = Input extends Outline ? Shape<'ellipse'> : Shape<SurfaceDomain>;
type Remeshed<Input> = Input extends Outline | Shape<'ellipse'>
  ? OutlineResult
  : Input extends SurfaceInput | Shape<SurfaceDomain>
    ? RemeshResult
    : RemeshResult | OutlineResult;
type Items<Item> = Iterable<Item> | AsyncIterable<Item>;

/** The library on workers. Inputs are copied, and results are those of the plain functions, byte for byte. */
export interface Pool {
  readonly size: number;
  /** @throws RemeshError as `remesh` does, and `timed-out` or `worker-died`. */
  remesh<Input extends SurfaceInput | Outline | Shape>(
    input: InputOr<Input>,
    options?: RemeshOptions & TimeLimit,
  ): Promise<Remeshed<Input>>;
  /** @throws RemeshError as `analyze` does, and `timed-out` or `worker-died`. */
  analyze<Input extends SurfaceInput | Outline>(
    input: InputOr<Input>,
    options?: AnalyzeOptions & TimeLimit,
  ): Promise<Analyzed<Input>>;
  /** @throws RemeshError as `clump` does, and `timed-out` or `worker-died`. */
  clump(input: InputOr<SurfaceInput | Shape>, options?: ClumpOptions & TimeLimit): Promise<ClumpResult>;
  /**
   * Yields one outcome for each item, as they finish. It holds at most two items for each worker, and leaving the loop
   * cancels them.
   * @throws RemeshError `aborted`, or what the iteration of `items` threw. A particle's failure is in its outcome.
   */
  remeshAll<Item extends BatchItem>(
    items: Items<Item>,
    options?: BatchOptions,
  ): AsyncGenerator<Outcome<Item, Remeshed<Loaded<Item['input']>>>, void>;
  /** Like `remeshAll`. */
  analyzeAll<Item extends BatchItem<SurfaceInput | Outline, AnalyzeOptions>>(
    items: Items<Item>,
    options?: BatchOptions<AnalyzeOptions>,
  ): AsyncGenerator<Outcome<Item, Analyzed<Loaded<Item['input']>>>, void>;
  /** Like `remeshAll`. */
  clumpAll<Item extends BatchItem<InputOr<SurfaceInput | Shape>, ClumpOptions>>(
    items: Items<Item>,
    options?: BatchOptions<ClumpOptions>,
  ): AsyncGenerator<Outcome<Item, ClumpResult>, void>;
  /** Cancels all work, and resolves when the workers have ended. */
  close(): Promise<void>;
}
