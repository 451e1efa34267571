// Reads a large volume slice by slice, and keeps only its runs.
import { basename, dirname, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { RemeshError, toRemeshError } from '../core/errors.js';
import type { SplitOptions } from '../core/options.js';
import type { RunSource } from '../core/runs.js';
import { option, passing } from '../core/terms.js';
import { INPUT_LIMITS } from '../formats/basics/limits.js';
import type { ReadOptions } from '../formats/read.js';
import { openVolume } from '../formats/sliced/open.js';
import type { PackedSlab } from '../formats/sliced/pack.js';
import { NeedsWhole, type SlicedVolume } from '../formats/sliced/types.js';
import { whole } from '../mesh/wording.js';
import { readBytes, statusOf } from './files.js';
import { DiskFile } from './open-file.js';
import type { Sharing } from './shared-slabs.js';

/** A smaller volume takes less memory than meshing one particle does. */
const LEAST_BYTES = 2 ** 26;
/** Shards share a volume in at most so many files. */
const MOST_BLOCKS = 128;

interface Options extends SplitOptions, Pick<ReadOptions, 'raw'> {
  sharing?: Sharing;
  /** Smaller volumes are left to be read whole. */
  leastBytes?: number;
}

function checkSliceable({ threshold, separate = false }: SplitOptions): void {
  if (separate !== false) {
    const remedy = `Label the grains first and leave out ${option('separate')}, or crop or downsample the volume.`;
    throw new NeedsWhole('Parting grains that touch', remedy);
  }
  if (threshold === 'auto') {
    throw new NeedsWhole(
      'Finding the threshold',
      `Find it on a few slices, and ${passing('threshold')} with that value.`,
    );
  }
}

async function readRuns(volume: SlicedVolume, files: string[], options: Options): Promise<RunSource> {
  checkSliceable(options);
  const { threshold, invert, raw, sharing } = options;
  const level = typeof threshold === 'number' ? { threshold, invert } : undefined;
  const reader = volume.start();
  const { packSlab } = await import('../formats/sliced/pack.js');
  const { assemble, watchRuns } = await import('../formats/sliced/assemble.js');
  const shared = sharing && new (await import('./shared-slabs.js')).SharedSlabs(sharing, files, [raw, level]);
  const watch = watchRuns();
  const count = Math.min(MOST_BLOCKS, volume.parts);
  const firstPart = (block: number) => Math.floor((block * volume.parts) / count);
  const readBlock = async (block: number) => {
    const slabs: PackedSlab[] = [];
    for (let part = firstPart(block); part < firstPart(block + 1); part++) {
      for (const slab of await reader.read(part)) watch(slabs[slabs.push(packSlab(slab, volume.slack, level)) - 1]);
    }
    shared?.leave(block, slabs);
    return slabs;
  };

  const blocks = Array.from({ length: count }, (): PackedSlab[] => []);
  const first = shared && !reader.isSequential ? shared.firstBlock(count) : 0;
  for (let step = 0; step < count; step++) {
    const block = (first + step) % count;
    const found = shared?.find(block);
    found?.forEach(watch);
    blocks[block] = found ?? (await readBlock(block));
    // Reading takes minutes, and must not keep a signal from being heard.
    await setImmediate();
  }
  return assemble(volume, blocks.flat(), level);
}

/** The error that says what needs the whole grid, unless that can be held. */
function tooLargeToHold({ size, bytes }: SlicedVolume, { subject, remedy }: NeedsWhole): RemeshError | undefined {
  if (size[0] * size[1] * size[2] <= INPUT_LIMITS.voxels && bytes <= INPUT_LIMITS.bytes) return undefined;
  const limit = `${whole(INPUT_LIMITS.voxels)} voxels or 2 GiB`;
  const reason = `${subject} needs the whole grid in memory, and ${size.map(whole).join(' × ')} voxels in ${whole(bytes)} bytes are past the limit of ${limit}.`;
  return new RemeshError('too-large', reason, remedy);
}

const isLarge = ({ size, bytes }: SlicedVolume, leastBytes = LEAST_BYTES) => size[2] > 1 && bytes >= leastBytes;

/** A volume's file and those that its header points to, open until `close`. */
class VolumeFiles {
  readonly paths: string[] = [];
  private readonly opened: DiskFile[] = [];

  private open(path: string): DiskFile {
    this.paths.push(path);
    return this.opened[this.opened.push(new DiskFile(path)) - 1];
  }

  volumeAt(path: string, raw?: Options['raw']): Promise<SlicedVolume | undefined> {
    const openSibling = (name: string) => this.open(resolve(dirname(path), name));
    return openVolume({ name: path, file: this.open(path), openSibling }, raw);
  }

  close(): void {
    for (const file of this.opened) file.close();
  }
}

/** Whether the header at `path` is that of a volume which is read slice by slice. One at fault is not. */
export async function hasLargeVolume(path: string): Promise<boolean> {
  if (!statusOf(path)?.isFile()) return false;
  const disk = new VolumeFiles();
  try {
    const volume = await disk.volumeAt(path);
    return volume !== undefined && isLarge(volume);
  } catch (thrown) {
    if (thrown instanceof RemeshError || thrown instanceof NeedsWhole) return false;
    throw toRemeshError(thrown, path);
  } finally {
    disk.close();
  }
}

/**
 * The runs of the volume at `path` or in `slices`, and the files that were read. Nothing if it is to be read whole:
 * it is no volume, or small, or something needs its whole grid.
 * @throws RemeshError that names the file.
 */
export async function loadSliced(
  path: string,
  options: Options,
  slices?: string[],
): Promise<{ source: RunSource; files: string[] } | undefined> {
  const status = slices ? undefined : statusOf(path);
  // A pipe can be read only once.
  if (!slices && !status?.isFile()) return undefined;
  const disk = new VolumeFiles();
  let volume: SlicedVolume | undefined;
  try {
    const listed = slices?.map((slice) => ({ name: basename(slice), load: async () => readBytes(slice) }));
    volume = listed
      ? await (await import('../formats/grids/stack.js')).sliceStack(listed)
      : await disk.volumeAt(path, options.raw);
    if (!volume || !isLarge(volume, options.leastBytes)) return undefined;
    const files = slices ?? disk.paths;
    return { source: await readRuns(volume, files, options), files };
  } catch (thrown) {
    // Of a header at fault, the reader that has all of the file is the better judge.
    if (!volume && thrown instanceof RemeshError && (status?.size ?? 0) <= INPUT_LIMITS.bytes) return undefined;
    const error = volume && thrown instanceof NeedsWhole ? tooLargeToHold(volume, thrown) : thrown;
    if (error === undefined) return undefined;
    throw toRemeshError(error, path);
  } finally {
    disk.close();
  }
}
