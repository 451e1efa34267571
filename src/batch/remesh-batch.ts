// Many files to a folder of meshes, for the command line and the library.
import { toRemeshError } from '../core/errors.js';
import { checkValues, must, ofType, oneOf, refuse, wholeRule } from '../core/option-rules.js';
import type { RemeshOptions } from '../core/options.js';
import { findInputs } from '../node/find-inputs.js';
import type { LoadOptions } from '../node/load.js';
import { MOST_WORKERS } from '../pool/types.js';
import { checkOptions } from '../remesh/check-options.js';
import { extensionsOf, REMESH_FORMATS, type RemeshFormat, type RemeshSettings } from './remeshing.js';
import { FileTasks } from './file-tasks.js';
import { checkApart } from './inputs.js';
import type { RunOptions } from './options.js';
import type { Batch, BatchResult } from './run.js';
import { workOf } from './work.js';

export function batchOfMeshes(
  folder: string,
  tasks: FileTasks,
  {
    maxSegments,
    ...settings
  }: RemeshSettings & Required<Pick<RemeshSettings, 'extensions'>> & { maxSegments?: number },
): Batch {
  const { options, alignment, extensions, ascii } = settings;
  const make = workOf('meshFile', settings);
  return { command: 'remesh', folder, tasks, options: { ...options, maxSegments, ascii }, alignment, extensions, make };
}

export interface RemeshBatchOptions
  extends Omit<RemeshOptions, 'onProgress' | 'name'>, Omit<LoadOptions, 'forKind' | 'heights' | 'sharing'>, RunOptions {
  /** Default: `ply`, or `csv` for outlines. */
  format?: RemeshFormat;
  ascii?: boolean;
  /** Each folder holds the slices of one volume. */
  stack?: boolean;
}

const RULES = {
  format: oneOf(REMESH_FORMATS),
  ascii: ofType('boolean'),
  stack: ofType('boolean'),
  resume: ofType('boolean'),
  report: ofType('string'),
  onParticle: ofType('function'),
  jobs: wholeRule(1, MOST_WORKERS),
  timeLimit: must('a number of seconds above 0', (value) => Number(value) > 0),
  shard: must('{ index, count }, with an index from 1 to count', (value) => {
    const { index, count } = Object(value);
    return Number.isInteger(count) && !wholeRule(1, count)(index);
  }),
};

/**
 * Remeshes every particle of some files, folders or patterns into a folder, as `harmonic-remesh remesh` does. Either can
 * resume what the other began. A particle that fails is a row of the result, and a signal ends the batch in good order.
 * @throws RemeshError for a wrong option, an input that is not there, or a folder that cannot be written.
 */
export async function remeshBatch(
  inputs: string[],
  folder: string,
  given: RemeshBatchOptions = {},
): Promise<BatchResult & { passedOver: string[] }> {
  try {
    const { format, ascii, stack, resume, report, onParticle, jobs, timeLimit, shard, signal, ...rest } = given;
    const { bodies, labels, threshold, background, separate, cavities, spacing, invert, raw, ...options } = rest;
    const running = { resume, report, onParticle, jobs, timeLimit, shard };
    checkValues({ format, ascii, stack, ...running }, RULES);
    checkOptions({ ...options, signal });
    const isList =
      Array.isArray(inputs) &&
      inputs.length > 0 &&
      [...inputs, folder].every((path) => typeof path === 'string' && path !== '');
    if (!isList)
      refuse('The inputs or the folder are not paths.', 'Give a list of files, folders or patterns, and a folder.');
    if (typeof options.sizing === 'function')
      refuse('A batch cannot take a function for the sizing.', 'Remesh each particle on its own.');
    const { onProgress, name }: RemeshOptions = options;
    if (onProgress !== undefined) refuse('A batch has no option "onProgress".', 'Use onParticle.');
    if (name !== undefined) refuse('A batch has no option "name".', 'Leave it out: the files name the particles.');
    const found = await findInputs(inputs, { stack, raw: raw !== undefined });
    checkApart(folder, Object.values(extensionsOf(format)), found);
    const splitting = {
      bodies,
      labels,
      threshold,
      background,
      separate,
      cavities,
      spacing,
      invert,
      raw,
      heights: options.surface === 'open' || undefined,
    };
    const tasks = new FileTasks({ ...found, options: splitting }, { shard, folder });
    const batch = batchOfMeshes(folder, tasks, { options, extensions: extensionsOf(format), ascii });
    return {
      ...(await (await import('./run.js')).runBatch(batch, { ...running, signal })),
      passedOver: found.passedOver,
    };
  } catch (thrown) {
    throw toRemeshError(thrown);
  }
}
