// Every remesh run but the plain one, of one mesh to one file.
import type { RemeshOptions } from '../core/options.js';
import { collect } from './batch/collect.js';
import { FileTasks } from '../batch/file-tasks.js';
import type { BatchOptions } from '../batch/options.js';
import { batchOfMeshes } from '../batch/remesh-batch.js';
import { usageError } from './exit.js';
import { notePassedOver } from './inputs.js';
import { checkApart, type Reading } from '../batch/inputs.js';
import { folderOf, type Output } from './output.js';
import { writeRemeshed, type FileFlags } from './remesh-file.js';
import { extensionsOf, findingsOf, fitOptionsOf, type RemeshFormat } from '../batch/remeshing.js';
import { findAlignment, type AlignOptions } from '../batch/alignment.js';
import { segmentShares } from '../batch/segments.js';
import { workOf } from '../batch/work.js';

export interface RemeshFlags extends FileFlags, BatchOptions, AlignOptions {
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
  if (output.kind === 'folder') {
    if (flags.history !== undefined) {
      throw usageError('--history needs one file for the results.', 'Give one, such as -o all.ply.');
    }
    checkApart(output.path, Object.values(extensionsOf(output.format)), inputs);
  }
  notePassedOver(inputs);

  const segments = maxSegments === undefined ? undefined : await segmentShares(maxSegments, inputs);
  const tasks = new FileTasks(inputs, { shard: flags.shard, segments, folder: folderOf(output) });
  const alignment = await findAlignment(flags, tasks, { options: fitOptionsOf(options) });
  const settings = { options, alignment, extensions: extensionsOf(output.format), ascii: flags.ascii };

  if (output.kind === 'file') {
    const collection = await collect(tasks, workOf('remeshed', settings), flags, [output.path, flags.history]);
    await writeRemeshed(collection, output.format, flags);
    if (flags.report === undefined) return;
    const { reportCollection } = await import('../batch/report/html-report.js');
    const origin = { command: 'remesh', place: output.path, jobs: flags.jobs };
    return reportCollection(flags.report, origin, collection, findingsOf, (result) => result);
  }

  const { runToFolder } = await import('./batch/to-folder.js');
  await runToFolder(batchOfMeshes(output.path, tasks, { ...settings, maxSegments }), flags);
}
