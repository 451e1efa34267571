// From files to remeshed particles.
import { RemeshError } from '../../core/errors.js';
import type { Outline } from '../../core/geometry.js';
import { DEFAULTS, type RemeshOptions } from '../../core/options.js';
import type { Repair } from '../../core/report.js';
import { isPlanar, isOpenDomain, isShape, type Shape } from '../../core/shape.js';
import type { Inclusion, MicrostructureOptions } from '../../microstructure/types.js';
import { stemOf } from '../../node/find-inputs.js';
import { imageExtent } from '../../prepare/outlines/image.js';
import { segmentCounts } from '../../remesh/segment-counts.js';
import { type Engine, runTasks } from '../batch/engine.js';
import { FileTasks } from '../batch/file-tasks.js';
import type { Task } from '../batch/task.js';
import { someOf } from '../collection.js';
import { usageError } from '../exit.js';
import { particlesIn, type Reading } from '../reading.js';
import { remeshTask } from '../remeshing.js';
import { progressLine } from '../terminal.js';
import { FACES_IN_BULK, type MicrostructureFlags } from './flags.js';

export interface LeftOut {
  name: string;
  reason: string;
}

export interface Sample {
  dimension: 2 | 3;
  tasks: Task[];
  skipped: LeftOut[];
  failed: RemeshError[];
  /** An image's rectangle. */
  box?: MicrostructureOptions['box'];
  inputs: FileTasks['inputs'];
}

export interface RemeshedParticle extends Inclusion {
  repairs: Repair[];
  warnings: string[];
}

/** @throws RemeshError if the files hold no particles, or ones that do not belong in one model. */
export async function readSample(inputs: Reading): Promise<Sample> {
  const { files, options } = inputs;
  const loaded = files.length === 1 ? await particlesIn(files[0], inputs) : undefined;
  const refuseImage = async (_: unknown, kind: string) => {
    if (kind === 'image' && !loaded) throw usageError('An image is a microstructure of its own.', 'Give it alone.');
    return undefined;
  };
  const list = new FileTasks({ ...inputs, loaded }, { optionsFor: refuseImage });
  const sample: Sample = { dimension: 3, tasks: [], skipped: [], failed: [], inputs: list.inputs };
  const prefix = `${stemOf(files[0])}_`;
  for await (const entry of list) {
    const name = loaded && entry.name.startsWith(prefix) ? entry.name.slice(prefix.length) : entry.name;
    if ('input' in entry) sample.tasks.push({ ...entry, name });
    else if ('error' in entry) sample.failed.push(entry.error);
    else sample.skipped.push({ name, reason: entry.skipped });
  }
  if (sample.tasks.length === 0) throw sample.failed[0];
  const [flat, solid] = [true, false].map((planar) => sample.tasks.find(({ input }) => isPlanar(input) === planar));
  if (flat && solid) throw usageError(`${flat.source} is 2D and ${solid.source} is 3D.`, 'Give one kind.');
  if (flat) sample.dimension = 2;
  if (loaded?.image) sample.box = { low: [0, 0], high: imageExtent(loaded.image, options.spacing) };
  return sample;
}

/** Each task's own options: its size, and that a scan with holes is to be closed. */
function optionsOfTasks({ dimension, tasks }: Sample, options: RemeshOptions, maxSegments?: number): RemeshOptions[] {
  const sized = (options.faces ?? options.refinements ?? options.edgeLength) !== undefined;
  if (dimension === 2) {
    const outlines = tasks.map(({ input }) => input as Outline | Shape);
    if (sized) return tasks.map(() => ({}));
    return segmentCounts(outlines, maxSegments ?? DEFAULTS.segments).map((segments) => ({ segments }));
  }
  if (maxSegments !== undefined) throw usageError('--max-segments is for 2D.', 'Use --faces or --edge-length.');
  return tasks.map(({ input }) => ({
    ...(!sized && { faces: FACES_IN_BULK }),
    ...('triangles' in input && { surface: 'closed' }),
  }));
}

/** @throws RemeshError the first failure, unless failures are to be skipped. Wrong usage never is. */
function checkFailures(failed: RemeshError[], skip: boolean): void {
  const misuse = failed.find(({ code }) => code === 'invalid-option');
  if (misuse) throw misuse;
  if (skip || failed.length === 0) return;
  const [{ code, reason, remedy, file }, ...others] = failed;
  const more = others.length > 0 ? ` Also failed: ${someOf(others.map((other) => other.file ?? ''))}.` : '';
  throw new RemeshError(code, reason, `${remedy}${more} Pass --skip-failed to mesh the rest.`, file);
}

/** Remeshes a sample's particles, and adds those that fail to its `failed`. */
export async function remeshSample(sample: Sample, options: RemeshOptions, flags: MicrostructureFlags) {
  const { tasks, failed } = sample;
  checkFailures(failed, flags.skipFailed ?? false);
  const own = optionsOfTasks(sample, options, flags.maxSegments);
  const list = {
    expected: tasks.length,
    inputs: sample.inputs,
    selection: undefined,
    async *[Symbol.asyncIterator]() {
      yield* tasks.map((task, index) => ({ ...task, options: own[index] }));
    },
  };
  const work = async (task: Task, engine: Engine): Promise<RemeshedParticle> => {
    if (isShape(task.input) && isOpenDomain(task.input.domain)) {
      throw new RemeshError('unsupported-input', 'The shape is open.', 'Analyze its scan with --surface closed.');
    }
    const result = await remeshTask(task, engine, options);
    const { repairs, warnings } = result.report;
    const [boundary, inputMeasure] =
      'outline' in result
        ? [result.outline, result.shape.source.area]
        : [result, result.report.after.volume / (1 + result.report.volumeChange)];
    return { name: task.name, boundary, inputMeasure, within: task.within, repairs, warnings };
  };
  const outcomes = new Array<RemeshedParticle | RemeshError>(tasks.length);
  const onProgress = progressLine(flags);
  let finished = 0;
  for await (const outcome of runTasks(list, work, flags)) {
    if ('result' in outcome) outcomes[outcome.index] = outcome.result;
    else if ('error' in outcome) outcomes[outcome.index] = outcome.error;
    onProgress?.({ phase: 'diffusion', fraction: ++finished / tasks.length });
  }
  failed.push(...outcomes.filter((outcome) => outcome instanceof RemeshError));
  const particles = outcomes.filter((outcome): outcome is RemeshedParticle => !(outcome instanceof RemeshError));
  if (particles.length === 0) throw failed[0];
  checkFailures(failed, flags.skipFailed ?? false);
  return particles;
}
