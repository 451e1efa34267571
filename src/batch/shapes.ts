// From a task to its shape, aligned if that is asked for.
import { refuseOptions } from '../core/option-rules.js';
import type { AnalyzeOptions } from '../core/options.js';
import { repairWarnings } from '../core/repairs.js';
import { isShape, type Shape } from '../core/shape.js';
import { align } from '../morphology/align.js';
import { loadParticles, onlyParticle } from '../node/load.js';
import { analyze } from '../shape/analyze.js';
import type { Engine } from './engine.js';
import { FileTasks } from './file-tasks.js';
import type { Task, TaskList } from './task.js';
import type { Reading } from './inputs.js';

/** Without a reference, a particle is turned to its own axes. */
export interface Alignment {
  reference?: Shape;
}

/** A task's shape, with the repairs of its source. @throws RemeshError, also for options that a stored shape is past. */
export async function shapeOf(
  { input, repairs, open, unit, space }: Task,
  engine: Pick<Engine, 'analyze'>,
  options: AnalyzeOptions,
  alignment?: Alignment,
): Promise<Shape> {
  if (isShape(input)) refuseOptions(options, Object.keys(options) as (keyof AnalyzeOptions)[], 'a stored shape');
  const shape = isShape(input) ? input : await engine.analyze({ input, repairs, open, unit, space }, options);
  return alignment ? align(shape, alignment.reference) : shape;
}

/** The warnings about a task's shape. Those of a stored shape were given when it was made. */
export const fitWarnings = ({ input }: Task, shape: Shape): string[] =>
  isShape(input) ? [] : repairWarnings(shape.source.repairs);

async function referenceFrom({ input }: Pick<Task, 'input'>, options: AnalyzeOptions): Promise<Shape> {
  return align(isShape(input) ? input : await analyze(input, options));
}

/**
 * Finds the reference: the file of `--align-to`, or the first particle of the whole batch that can be fitted, so that
 * every shard and every resumed run has the same.
 */
export async function findAlignment(
  { alignTo }: { alignTo?: string },
  inputs: Reading,
  tasks: TaskList,
  options: AnalyzeOptions,
): Promise<Alignment> {
  if (alignTo !== undefined) {
    const reference = onlyParticle(alignTo, await loadParticles(alignTo, {}));
    for (const file of reference.files) tasks.inputs.add(file);
    return { reference: await referenceFrom(reference.particle, { ...options, name: alignTo }) };
  }
  const whole = new FileTasks(inputs);
  for await (const entry of whole) {
    if (whole.expected === 1) break;
    // One that fails here fails again in the batch, which reports it.
    const reference = 'input' in entry && (await referenceFrom(entry, options).catch(() => undefined));
    if (reference) return { reference };
  }
  return {};
}
