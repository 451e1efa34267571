// The shape that the particles of a batch are turned to match. It is fitted where the batch's files are read.
import { toRemeshError } from '../core/errors.js';
import { refuse } from '../core/option-rules.js';
import type { FileOrder } from './desk.js';
import type { FileTasks, Member } from './file-tasks.js';
import { ownStation, workerStation, type Station } from './station.js';
import type { Alignment, ReferenceSettings } from './steps/shapes.js';
import { workOf } from './work.js';

export interface AlignOptions {
  align?: boolean;
  alignTo?: string;
}

/** What fails here fails again in the batch, which reports it. A worker's death is chance, and must decide nothing. */
function unlessRefused(thrown: unknown): undefined {
  if (toRemeshError(thrown).code === 'worker-died') throw thrown;
}

async function fitAt(station: Station, file: FileOrder, member: Member, settings: ReferenceSettings) {
  const request = { assignment: { file, ...member, keep: true }, work: workOf('reference', settings) };
  return (await station.ask('work', request, { name: member.label.title })).result as Alignment;
}

async function alignmentTo(path: string, tasks: FileTasks, { options }: ReferenceSettings): Promise<Alignment> {
  const station = tasks.isReadHere ? ownStation() : workerStation();
  try {
    const file = { path, options: {} };
    const { names, files } = await station.ask('list', file, { name: path });
    // The options that choose among a file's particles concern the inputs alone.
    if (names.length > 1)
      refuse(
        `It holds ${names.length} particles, and one is needed.`,
        'Remesh it into a folder, and align to one result.',
      );
    for (const read of files) tasks.inputs.add(read);
    const member = { entry: { index: 0, name: names[0] }, label: { name: '', source: path, title: path } };
    return { reference: (await fitAt(station, file, member, { options })).reference };
  } catch (thrown) {
    throw toRemeshError(thrown, path);
  } finally {
    await station.close();
  }
}

async function alignmentToFirst(tasks: FileTasks, settings: ReferenceSettings): Promise<Alignment> {
  const { files } = tasks.reading;
  const station = tasks.newReader();
  try {
    for (const path of files) {
      const file = tasks.orderOf(path);
      const listing = await station.ask('list', file, { name: path }).catch(unlessRefused);
      if (!listing) continue;
      const { members } = tasks.contentsOf(path, listing);
      let alignment: Alignment | undefined = files.length === 1 && members.length === 1 ? {} : undefined;
      for (const member of members) alignment ??= await fitAt(station, file, member, settings).catch(unlessRefused);
      if (!alignment) continue;
      if (tasks.files.includes(path)) tasks.opened = { path, listing, station };
      return alignment;
    }
    return {};
  } finally {
    if (!tasks.opened) await station.close();
  }
}

/**
 * Finds the reference, if alignment is asked for: the file of `alignTo`, or the first particle of the whole batch that can
 * be fitted, so that every shard and every resumed run has the same. The batch neither reads nor fits that one again.
 */
export async function findAlignment(
  { align, alignTo }: AlignOptions,
  tasks: FileTasks,
  settings: ReferenceSettings,
): Promise<Alignment | undefined> {
  if (alignTo !== undefined) return alignmentTo(alignTo, tasks, settings);
  return align ? alignmentToFirst(tasks, settings) : undefined;
}
