// From a task to its shape, aligned if that is asked for.
import { refuseOptions } from '../../core/option-rules.js';
import { DEFAULTS, type AnalyzeOptions } from '../../core/options.js';
import { repairWarnings } from '../../core/repairs.js';
import { isOpenDomain, isShape, type Shape } from '../../core/shape.js';
import { align } from '../../morphology/align.js';
import type { Examination } from '../../morphology/laboratory/examine.js';
import type { Engine } from '../engine.js';
import type { Task } from '../task.js';

/** Without a reference, a particle is turned to its own axes. */
export interface Alignment {
  reference?: Shape;
  /** The particle that the reference was made of, as it was before it was turned. */
  first?: { name: string; shape: Shape; examination?: Examination };
}

export interface ReferenceSettings {
  options: AnalyzeOptions;
  /** The batch wants each particle's measures too. */
  examines?: boolean;
}

/** What is known of a task from the search for the reference. */
export const knownOf = ({ name }: Task, alignment?: Alignment): Alignment['first'] =>
  alignment?.first?.name === name ? alignment.first : undefined;

/** A task's shape, with the repairs of its source. @throws RemeshError, also for options that a stored shape is past. */
export async function fitted(
  { input, repairs, open, unit, space }: Task,
  options: AnalyzeOptions,
  engine: Engine,
): Promise<Shape> {
  if (!isShape(input)) return engine.analyze({ input, repairs, open, unit, space }, options);
  refuseOptions(options, Object.keys(options) as (keyof AnalyzeOptions)[], 'a stored shape');
  return input;
}

/** `fitted`, then aligned if there is an alignment. */
export async function shapeOf(
  task: Task,
  options: AnalyzeOptions,
  engine: Engine,
  alignment?: Alignment,
): Promise<Shape> {
  const shape = knownOf(task, alignment)?.shape ?? (await fitted(task, options, engine));
  return alignment ? align(shape, alignment.reference) : shape;
}

export async function reference(
  task: Task,
  { options, examines }: ReferenceSettings,
  engine: Engine,
): Promise<Alignment> {
  const { name, input, repairs, open, unit, space } = task;
  if (isShape(input)) return { reference: await align(input) };
  const particle = { input, repairs, open, unit, space };
  const examination = examines ? await engine.examine(particle, { ...options, needsShape: true }) : undefined;
  const shape = examination?.shape ?? (await fitted(task, options, engine));
  return { reference: await align(shape), first: { name, shape, examination } };
}

/** The warnings about a task's shape. Those of a stored shape were given when it was made. */
export const fitWarnings = ({ input }: Task, shape: Shape): string[] =>
  isShape(input) ? [] : repairWarnings(shape.source.repairs);

/** The defaults of a fit that depend on the particle. */
export function fitDefaults({ input }: Task, shape: Shape | undefined, options: AnalyzeOptions): AnalyzeOptions {
  if (!shape || isShape(input)) return {};
  if (shape.domain === 'ellipse') return { degree: DEFAULTS.outlineDegree };
  if (isOpenDomain(shape.domain)) return { domain: 'zernike' };
  return { domain: (options.mapping ?? DEFAULTS.mapping) === 'balanced' ? 'sphere' : 'spheroid' };
}
