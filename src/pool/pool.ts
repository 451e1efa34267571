import { toRemeshError } from '../core/errors.js';
import { checkValues, FIT_RULES, must, refuse, wholeRule } from '../core/option-rules.js';
import type { RemeshOptions } from '../core/options.js';
import { Scheduler } from './scheduler.js';
import { PARTICLES_PER_WORKER, streamOutcomes } from './stream.js';
import type { LIBRARY_TASKS } from './tasks.js';
import type { StartWorker } from './thread.js';
import {
  MOST_WORKERS,
  type BatchItem,
  type BatchOptions,
  type Outcome,
  type Pool,
  type PoolOptions,
  type TimeLimit,
} from './types.js';

type Library = typeof LIBRARY_TASKS;
type Options = RemeshOptions & TimeLimit;
type Items = Iterable<BatchItem> | AsyncIterable<BatchItem>;

/** A pool, and beside it the way to the tasks that only the command line gives it, which is not public. */
export interface WholePool {
  pool: Pool;
  run<Name extends keyof Library>(
    task: Name,
    input: Parameters<Library[Name]>[0],
    options: Parameters<Library[Name]>[1] & TimeLimit,
  ): ReturnType<Library[Name]>;
}

const NO_SIZE = {
  faces: undefined,
  refinements: undefined,
  edgeLength: undefined,
  tolerance: undefined,
  segments: undefined,
  spheres: undefined,
  match: undefined,
};

const SUPERVISION_RULES = {
  onProgress: FIT_RULES.onProgress,
  signal: FIT_RULES.signal,
  timeLimit: must('a positive number of seconds', (value) => typeof value === 'number' && value > 0),
};

/** Checks the options that a worker never sees. It checks the rest. */
function checkLocalOptions(options: Options | BatchOptions): void {
  if (typeof options !== 'object' || options === null) checkValues(options, {});
  const { onProgress, signal, timeLimit, sizing } = options as Options;
  checkValues({ onProgress, signal, timeLimit }, SUPERVISION_RULES);
  if (typeof sizing === 'function') {
    refuse('A density function cannot be sent to a worker.', "Use sizing 'curvature', or remesh without the pool.");
  }
}

/** Cloning a view would copy all of its buffer, and a function cannot be cloned at all. */
function postable(input: unknown): unknown {
  if (typeof input !== 'object' || input === null || Array.isArray(input) || ArrayBuffer.isView(input)) return input;
  if ('input' in input) return { ...input, input: postable(input.input) };
  const isPartial = (value: unknown): value is Uint8Array =>
    ArrayBuffer.isView(value) && 'slice' in value && value.byteLength < value.buffer.byteLength;
  const fields = Object.entries(input).filter(([, value]) => typeof value !== 'function');
  return Object.fromEntries(fields.map(([name, value]) => [name, isPartial(value) ? value.slice() : value]));
}

/** An item's options over its batch's. The sizes exclude each other, so one of them replaces any other. */
function optionsOf(item: BatchItem, index: number, { onProgress, ...shared }: BatchOptions): Options {
  const own: Options = item.options ?? {};
  checkLocalOptions(own);
  const setsSize = Object.keys(NO_SIZE).some((name) => own[name as keyof Options] !== undefined);
  const options: Options = { ...shared, ...(setsSize && NO_SIZE), name: item.name || undefined, ...own };
  if (!onProgress) return options;
  options.onProgress = (progress) => {
    own.onProgress?.(progress);
    onProgress({ index, ...progress });
  };
  return options;
}

/**
 * The pool of either platform.
 * @throws RemeshError `invalid-option`
 */
export function buildPool(startWorker: StartWorker, cores: number, poolOptions: PoolOptions): WholePool {
  checkValues(poolOptions, { size: wholeRule(1, MOST_WORKERS) });
  const scheduler = new Scheduler<Library>(startWorker, poolOptions.size ?? cores);

  function checkOpen(): void {
    if (scheduler.closed.aborted) refuse('The pool is closed.', 'Create another.');
  }

  async function runOne(task: keyof Library, input: unknown, options: Options = {}, ended?: AbortSignal) {
    if (!ended) checkOpen();
    checkLocalOptions(options);
    const { onProgress, signal, timeLimit, ...posted } = options;
    return scheduler.run(task, postable(input) as never, posted, { onProgress, timeLimit, signals: [signal, ended] });
  }

  async function* runAll(task: keyof Library, items: Items, options: BatchOptions = {}) {
    checkOpen();
    checkLocalOptions(options);
    if (!(Symbol.iterator in Object(items) || Symbol.asyncIterator in Object(items))) {
      refuse('The particles are not iterable.', 'Pass an array or a generator of { input }.');
    }
    const work = async (item: BatchItem, index: number, ended: AbortSignal): Promise<Outcome<BatchItem, unknown>> => {
      try {
        if (item?.input === undefined) refuse(`Item ${index} has no input.`, 'Give each particle as { input }.');
        const input = typeof item.input === 'function' ? await item.input() : item.input;
        return { index, item, result: await runOne(task, input, optionsOf(item, index, options), ended) };
      } catch (thrown) {
        return { index, item, error: toRemeshError(thrown, item?.name || undefined) };
      }
    };
    yield* streamOutcomes(items, work, PARTICLES_PER_WORKER * scheduler.size, [options.signal, scheduler.closed]);
  }

  const pool = {
    size: scheduler.size,
    remesh: (input: unknown, options?: Options) => runOne('remesh', input, options),
    analyze: (input: unknown, options?: Options) => runOne('analyze', input, options),
    clump: (input: unknown, options?: Options) => runOne('clump', input, options),
    remeshAll: (items: Items, options?: BatchOptions) => runAll('remesh', items, options),
    analyzeAll: (items: Items, options?: BatchOptions) => runAll('analyze', items, options),
    clumpAll: (items: Items, options?: BatchOptions) => runAll('clump', items, options),
    close: () => scheduler.close(),
  };
  return { pool, run: runOne } as WholePool;
}
