// What can be done to a particle. A function cannot be sent to a worker, so work is the name of a step and its settings.
import type { Engine } from './engine.js';
import type { ParticleInput, Task } from './task.js';

/** Its settings and its result are plain data. */
type Step<Settings, Result, Input extends object> = (
  task: Task<Input>,
  settings: Settings,
  engine: Engine,
) => Promise<Result>;

const STEPS = {
  remeshed: async () => (await import('./remeshing.js')).remeshed,
  meshFile: async () => (await import('./remeshing.js')).meshFile,
  fitted: async () => (await import('./steps/shapes.js')).fitted,
  reference: async () => (await import('./steps/shapes.js')).reference,
  shapeFile: async () => (await import('./steps/shape-files.js')).shapeFile,
  pointsFile: async () => (await import('./steps/shape-files.js')).pointsFile,
  analysed: async () => (await import('./steps/analysis.js')).analysed,
  analysisFile: async () => (await import('./steps/analysis.js')).analysisFile,
  clumped: async () => (await import('./steps/clumps.js')).clumped,
  clumpFile: async () => (await import('./steps/clumps.js')).clumpFile,
  levelSetFile: async () => (await import('./steps/level-sets.js')).levelSetFile,
  traits: async () => (await import('./steps/generating.js')).traits,
  generated: async () => (await import('./steps/generating.js')).generated,
  generatedFile: async () => (await import('./steps/generating.js')).generatedFile,
  modelToPack: async () => (await import('./steps/packing.js')).modelToPack,
  grownToPack: async () => (await import('./steps/packing.js')).grownToPack,
  picture: async () => (await import('./report/pictures.js')).picture,
  deliver: async () => (await import('./steps/deliver.js')).deliver,
};

export interface Work<Result, Input extends object = ParticleInput> {
  step: string;
  settings: unknown;
  /** Never set: it lets the compiler check what the step takes and gives. */
  signature?: (input: Input) => Result;
}

type Named<Name extends keyof typeof STEPS> = Awaited<ReturnType<(typeof STEPS)[Name]>>;

export function workOf<Name extends keyof typeof STEPS>(
  step: Name,
  settings: Parameters<Named<Name>>[1],
): Work<Awaited<ReturnType<Named<Name>>>, Parameters<Named<Name>>[0]['input']> {
  return { step, settings };
}

/** Does the work in this thread. */
export async function perform<Result, Input extends object>(
  { step, settings }: Work<Result, Input>,
  task: Task<Input>,
  engine: Engine,
): Promise<Result> {
  const run = (await STEPS[step as keyof typeof STEPS]()) as unknown as Step<unknown, Result, Input>;
  return run(task, settings, engine);
}
