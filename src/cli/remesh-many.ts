// Every remesh run but the plain one, of one mesh to one file.
import type { RemeshOptions } from '../core/options.js';
import { isPlanar } from '../core/shape.js';
import { collect } from './batch/collect.js';
import type { Remeshed, Work } from './batch/engine.js';
import { FileTasks } from './batch/file-tasks.js';
import type { BatchFlags } from './batch/flags.js';
import type { Task } from './batch/task.js';
import { usageError } from './exit.js';
import { checkApart, notePassedOver, type AlignFlags } from './inputs.js';
import type { Output } from './output.js';
import type { Reading } from './reading.js';
import { writeRemeshed, type FileFlags } from './remesh-file.js';
import { checkFormatSuits, findingsOf, fitOptionsOf, productOf, remeshTask, type RemeshFormat } from './remeshing.js';
import { proportionalSegments } from './segments.js';

export interface RemeshFlags extends FileFlags, BatchFlags, AlignFlags {
  format?: RemeshFormat;
}

export interface RemeshRequest {
  inputs: Reading;
  output: Output<RemeshFormat>;
  options: RemeshOptions;
  maxSegments?: number;
  flags: RemeshFlags;
}

/** Remeshes every particle of the inputs, to one file or into a folder. */
export async function remeshMany(request: RemeshRequest): Promise<void> {
  const { inputs, output, options, maxSegments, flags } = request;
  const extensions = { surface: output.format ?? 'ply', outline: output.format ?? 'csv' };
  if (output.kind === 'folder') {
    if (flags.history !== undefined) {
      throw usageError('--history needs one file for the results.', 'Give one, such as -o all.ply.');
    }
    checkApart(output.path, Object.values(extensions), inputs);
  }
  notePassedOver(inputs);

  const optionsFor = maxSegments === undefined ? undefined : await proportionalSegments(maxSegments, inputs);
  const tasks = new FileTasks(inputs, { shard: flags.shard, optionsFor });
  const alignment =
    flags.align || flags.alignTo !== undefined
      ? await (await import('./shapes.js')).findAlignment(flags, inputs, tasks, fitOptionsOf(options))
      : undefined;
  const formatOf = ({ input }: Task) => extensions[isPlanar(input) ? 'outline' : 'surface'];
  const work: Work<Remeshed> = (task, engine) => {
    checkFormatSuits(task.input, formatOf(task));
    return remeshTask(task, engine, options, alignment);
  };

  if (output.kind === 'file') {
    const collection = await collect(tasks, work, flags, [output.path, flags.history]);
    await writeRemeshed(collection, output.format, flags);
    if (flags.report === undefined) return;
    const { reportCollection } = await import('./batch/html-report.js');
    const origin = { command: 'remesh', place: output.path };
    return reportCollection(flags.report, origin, collection, findingsOf, (result) => result);
  }

  const { runBatch } = await import('./batch/run.js');
  const { ascii } = flags;
  await runBatch(
    {
      command: 'remesh',
      folder: output.path,
      tasks,
      settings: { options, maxSegments, alignment, extensions, ascii },
      extensions,
      make: async (task, engine) => productOf(task.name, await work(task, engine), { format: formatOf(task), ascii }),
    },
    flags,
  );
}
