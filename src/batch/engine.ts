import type { ClumpResult } from '../clumps/clump.js';
import type { ClumpOptions } from '../clumps/options.js';
import { toRemeshError } from '../core/errors.js';
import type { Outline, SurfaceInput } from '../core/geometry.js';
import type { AnalyzeOptions, Control, RemeshOptions } from '../core/options.js';
import { isPlanar, type Shape } from '../core/shape.js';
import type { InputOr } from '../core/source.js';
import type { LevelSet, LevelSetOptions } from '../dem/level-set.js';
import type { OutlineResult } from '../remesh/outlines/outline.js';
import { meshOnly, type Meshed } from '../remesh/remesh.js';
import type { Recipe } from '../morphology/grow.js';
import type { Examination, ExamineOptions } from '../morphology/laboratory/examine.js';
import type { SurfacePoints } from '../morphology/points.js';
import type { WorkerOptions } from './options.js';
import type { Done, Failed, ParticleInput, Skipped, Task, TaskList } from './task.js';

export type Remeshed = Meshed | OutlineResult;

/** The library, in this thread or in a pool. */
export interface Engine {
  remesh(input: InputOr<Task['input']>, options: RemeshOptions): Promise<Remeshed>;
  analyze(input: InputOr<SurfaceInput | Outline>, options: AnalyzeOptions): Promise<Shape>;
  examine(input: InputOr<Task['input']>, options: ExamineOptions): Promise<Examination>;
  clump(input: InputOr<Task['input']>, options: ClumpOptions): Promise<ClumpResult>;
  levelSet(input: InputOr<Task['input']>, options: LevelSetOptions): Promise<LevelSet>;
  grow(recipe: Recipe): Promise<Shape>;
  points(shape: Shape, options: { count: number; degree?: number }): Promise<SurfacePoints>;
}

export type Work<Result, Input extends object = ParticleInput> = (task: Task<Input>, engine: Engine) => Promise<Result>;
/** `index` is the place in the list. */
export type Outcome<Result> = (Done<Result> | Skipped | Failed) & { index: number };

export interface EngineOptions extends WorkerOptions, Pick<Control, 'signal'> {
  /** Called for a lone particle only. */
  onProgress?: Control['onProgress'];
}

/** An outline takes a few milliseconds, so starting workers would make an image of this many slower. */
const OUTLINES_BEFORE_WORKERS = 300;

function localEngine({ onProgress, signal }: EngineOptions): Engine {
  return {
    remesh: (input, options) => meshOnly(input, { ...options, onProgress, signal }),
    analyze: async (input, options) =>
      (await import('../shape/analyze.js')).analyze(input, { ...options, onProgress, signal }),
    examine: async (input, options) =>
      (await import('../morphology/laboratory/examine.js')).examine(input, { ...options, onProgress, signal }),
    clump: async (input, options) =>
      (await import('../clumps/clump.js')).clump(input, { ...options, onProgress, signal }),
    levelSet: async (input, options) =>
      (await import('../dem/level-set.js')).levelSet(input, { ...options, onProgress, signal }),
    grow: async (recipe) => (await import('../morphology/grow.js')).growShape(recipe, { onProgress, signal }),
    points: async (shape, { count, degree }) =>
      (await import('../morphology/points.js')).surfacePoints(shape, count, { degree, onProgress, signal }),
  };
}

async function attempt<Result, Input extends object>(
  entry: Task<Input> | Skipped | Failed,
  index: number,
  work: Work<Result, Input>,
  engine: Engine,
): Promise<Outcome<Result>> {
  if (!('input' in entry)) return { ...entry, index };
  const { name, source, cut, title } = entry;
  try {
    return { name, source, index, cut, result: await work(entry, engine) };
  } catch (thrown) {
    return { name, source, index, error: toRemeshError(thrown, title ?? name) };
  }
}

/**
 * Does `work` on each task and yields the outcomes as they finish. What `work` throws fails that task alone.
 * Tasks are taken only as workers come free. A lone one or a few outlines start none, unless there is a time limit.
 * @throws RemeshError `aborted`, once the signal is.
 */
export async function* runTasks<Result, Input extends object>(
  tasks: TaskList<Input>,
  work: Work<Result, Input>,
  options: EngineOptions,
): AsyncGenerator<Outcome<Result>> {
  const { jobs, timeLimit, signal } = options;
  const iterator = tasks[Symbol.asyncIterator]();
  let next = await iterator.next();
  const local = localEngine(tasks.expected <= 1 ? options : { signal });
  let taken = 0;
  const isQuick = (entry: Task<Input> | Skipped | Failed) =>
    taken < OUTLINES_BEFORE_WORKERS && (!('input' in entry) || isPlanar(entry.input));
  for (; !next.done && timeLimit === undefined; next = await iterator.next()) {
    if (tasks.expected > 1 && (jobs !== undefined || !isQuick(next.value))) break;
    yield attempt(next.value, taken++, work, local);
  }
  if (next.done) return;

  const rest = (async function* () {
    for (; !next.done; next = await iterator.next()) yield next.value;
  })();
  const [{ createWholePool }, { PARTICLES_PER_WORKER, streamOutcomes }] = await Promise.all([
    import('../node/pool.js'),
    import('../pool/stream.js'),
  ]);
  const { pool, run } = createWholePool({ size: jobs });
  const engine: Engine = {
    remesh: (input, own) => run('meshOnly', input, { ...own, timeLimit }),
    analyze: (input, own) => pool.analyze(input, { ...own, timeLimit }),
    examine: (input, own) => run('examine', input, { ...own, timeLimit }),
    clump: (input, own) => run('clump', input, { ...own, timeLimit }),
    levelSet: (input, own) => run('levelSet', input, { ...own, timeLimit }),
    grow: (recipe) => run('grow', recipe, { timeLimit }),
    points: (shape, own) => run('points', shape, { ...own, timeLimit }),
  };
  try {
    const window = PARTICLES_PER_WORKER * pool.size;
    yield* streamOutcomes(rest, (entry, index) => attempt(entry, taken + index, work, engine), window, [signal]);
  } finally {
    await pool.close();
  }
}
