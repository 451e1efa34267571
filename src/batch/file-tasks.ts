import { basename, resolve, sep } from 'node:path';
import { RemeshError, toRemeshError } from '../core/errors.js';
import { InputFiles } from '../node/files.js';
import { Names, spelled } from '../summary/names.js';
import type { Entry, FileOrder, Listing } from './desk.js';
import type { Reading } from './inputs.js';
import type { SegmentShares } from './segments.js';
import { inShard, WHOLE_BATCH, type Shard } from './shard.js';
import { sharingIn } from './sharing.js';
import { ownStation, workerStation, type Station } from './station.js';
import type { Failed, Label, Skipped, TaskSet } from './task.js';

export interface FileTaskOptions {
  shard?: Shard;
  segments?: SegmentShares;
  /** Where each result goes into a file of its own, so that the main thread has no use for any. */
  folder?: string;
}

export type Member = { entry: Entry; label: Label };

/**
 * With this many files for each shard, whole files spread evenly enough, and no shard need read another's. With fewer,
 * every shard reads every file and takes its share of the particles.
 */
const FILES_PER_SHARD = 4;

/** A row names only the input, so the slice or the data file that is at fault goes into the reason. */
function refusalOf(path: string, thrown: unknown): RemeshError {
  const error = toRemeshError(thrown, path);
  const { code, reason, remedy, file = path } = error;
  return file === path ? error : new RemeshError(code, `${basename(file)}: ${reason}`, remedy, path);
}

/** The particles of some files: their names, and which are this shard's. A file that is refused fails alone. */
export class FileTasks implements TaskSet {
  expected: number;
  readonly inputs: InputFiles;
  readonly selection: unknown;
  readonly choices: object;
  /** This shard's. */
  readonly files: string[];
  /** One that was read before the batch began, and the station that holds it. */
  opened?: { path: string; listing: Listing; station: Station };
  private readonly names: Names<string>;
  private readonly particleShard: Shard;

  constructor(
    readonly reading: Reading,
    private readonly options: FileTaskOptions = {},
  ) {
    const { files, stacks } = reading;
    const { shard = WHOLE_BATCH } = options;
    const byFile = files.length >= FILES_PER_SHARD * shard.count;
    this.names = new Names(files, (file) => resolve(file).split(sep));
    this.inputs = new InputFiles(files.flatMap((file) => stacks.get(file) ?? file));
    this.selection = files.map((file) => this.names.ofFile(file)).sort();
    this.choices = reading.options;
    this.files = byFile ? files.filter((file) => inShard(this.names.ofFile(file), shard)) : files;
    this.particleShard = byFile ? WHOLE_BATCH : shard;
    this.expected = this.files.length;
  }

  /** An only file is read by the main thread if its result is wanted there: with one particle it needs no worker. */
  get isReadHere(): boolean {
    const { files, loaded } = this.reading;
    return loaded !== undefined || (files.length === 1 && this.options.folder === undefined);
  }

  newReader(): Station {
    return this.isReadHere ? ownStation(this.reading.loaded) : workerStation();
  }

  orderOf(path: string): FileOrder {
    const { options, stacks } = this.reading;
    const sharing = sharingIn(this.options.folder, this.particleShard);
    return { path, options: { ...options, sharing }, slices: stacks.get(path), segments: this.options.segments };
  }

  /** All that a file holds, in whichever shard. */
  contentsOf(path: string, listing: Listing): { members: Member[]; skipped: Skipped[] } {
    const source = spelled(path);
    const names = this.names.ofParticles(path, [...listing.names, ...listing.skipped.map(({ name }) => name)]);
    const members = listing.names.map((name, index) => ({
      entry: { index, name },
      label: { name: names[index], source, title: name === '' ? source : `${source} (${name})` },
    }));
    const skipped = listing.skipped.map(({ reason }, i) => ({
      name: names[members.length + i],
      source,
      skipped: reason,
    }));
    return { members, skipped };
  }

  /** Counts a file that has been read, and gives this shard's part of it. */
  accept(path: string, listing: Listing): { members: Member[]; skipped: Skipped[] } {
    for (const file of listing.files) this.inputs.add(file);
    const all = this.contentsOf(path, listing);
    const members = all.members.filter(({ label }) => inShard(label.name, this.particleShard));
    // The file has counted as one so far.
    this.expected += members.length - 1;
    return { members, skipped: all.skipped.filter(({ name }) => inShard(name, this.particleShard)) };
  }

  /** The failure of a file that could not be read, if it is this shard's to report. */
  reject(path: string, thrown: unknown): Failed | undefined {
    const name = this.names.ofFile(path);
    if (inShard(name, this.particleShard)) return { name, source: spelled(path), error: refusalOf(path, thrown) };
    this.expected--;
    return undefined;
  }
}
