// What one thread does for a batch. It holds the file that it read last, so that a particle need not leave the thread
// to be worked on. Each request names its file in full, and a thread that replaces a dead one reads it again.
import { RemeshError } from '../core/errors.js';
import type { Control, RemeshOptions } from '../core/options.js';
import type { Particle, Particles, SkippedParticle } from '../core/source.js';
import { loadParticles, type LoadedParticles, type LoadOptions } from '../node/load.js';
import { postable } from '../pool/postable.js';
import { engineOf } from './engine.js';
import type { SegmentShares } from './segments.js';
import type { Label, Task } from './task.js';
import { perform, type Work } from './work.js';

/** A file and how it is read. */
export interface FileOrder {
  path: string;
  options: LoadOptions;
  slices?: string[];
  segments?: SegmentShares;
}

/** What a file holds. */
export interface Listing {
  names: string[];
  skipped: SkippedParticle[];
  kind: LoadedParticles['kind'];
  /** Every file that was read. */
  files: string[];
  /** Of its image or volume; otherwise 0. */
  cells: number;
}

/** A particle of a file, by its place and its name in the listing. */
export interface Entry {
  index: number;
  name: string;
}

export type Cut = Particle & Pick<Task, 'options'>;

/** A task that is sent along, or one that is cut where its file is. With `keep`, the file is held for more. */
export type Assignment = { task: Task<object> } | { file: FileOrder; entry: Entry; label: Label; keep?: boolean };

/** Particles are handed over until they pass this size, so that most files free their thread at once. */
const HANDFUL_BYTES = 8 * 2 ** 20;

const bytesOf = (input: object): number =>
  Object.values(input).reduce((sum, value) => sum + (ArrayBuffer.isView(value) ? value.byteLength : 0), 0);

class OpenFile {
  private cursor?: { iterator: Iterator<Particle>; next: number };

  constructor(
    readonly path: string,
    private readonly particles: Particles,
    private readonly options?: RemeshOptions[],
  ) {}

  take({ index, name }: Entry): Cut {
    if (this.particles.names[index] !== name)
      throw new RemeshError('file-system', 'It changed during the batch.', 'Run the batch again.', this.path);
    if (this.particles.particleAt) return { ...this.particles.particleAt(index), options: this.options?.[index] };
    if (!this.cursor || this.cursor.next > index)
      this.cursor = { iterator: this.particles[Symbol.iterator](), next: 0 };
    for (; this.cursor.next < index; this.cursor.next++) this.cursor.iterator.next();
    this.cursor.next++;
    return { ...(this.cursor.iterator.next().value as Particle), options: this.options?.[index] };
  }
}

export class Desk {
  private held?: OpenFile;

  /** `loaded` stands for the only file, if it has been read. */
  constructor(private readonly loaded?: LoadedParticles) {}

  /** Reads a file, divides it, and holds it. @throws RemeshError */
  async list({ path, options, slices, segments }: FileOrder): Promise<Listing> {
    this.held = undefined;
    const { particles, files, kind } = this.loaded ?? (await loadParticles(path, options, slices));
    const own = segments && (await import('./segments.js')).segmentOptions(particles, segments);
    this.held = new OpenFile(path, particles, own);
    const cells = particles.grid?.size.reduce((product, length) => product * length) ?? 0;
    return { names: particles.names, skipped: particles.skipped, kind, files, cells };
  }

  private async open(file: FileOrder): Promise<OpenFile> {
    if (this.held?.path !== file.path) await this.list(file);
    return this.held as OpenFile;
  }

  /** The first few of `entries`, and at least one. With the `last` that is wanted of it, the file is let go. */
  async cut({ file, entries, last }: { file: FileOrder; entries: Entry[]; last: boolean }): Promise<Cut[]> {
    const cuts: Cut[] = [];
    for (let bytes = 0; cuts.length < entries.length && bytes < HANDFUL_BYTES;) {
      const cut = (await this.open(file)).take(entries[cuts.length]);
      bytes += bytesOf(cut.input);
      cuts.push(postable(cut));
    }
    if (last && cuts.length === entries.length) this.held = undefined;
    return cuts;
  }

  private async taskOf(assignment: Assignment): Promise<Task<object>> {
    if ('task' in assignment) return assignment.task;
    const { file, entry, label, keep } = assignment;
    const cut = (await this.open(file)).take(entry);
    if (!keep) this.held = undefined;
    return { ...cut, ...label };
  }

  /** @throws what the work does. */
  async work(
    { assignment, work }: { assignment: Assignment; work: Work<unknown, never> },
    control: Control = {},
  ): Promise<{ cut: boolean; result: unknown }> {
    const task = await this.taskOf(assignment);
    return { cut: task.cut, result: await perform(work, task as Task<never>, engineOf(control)) };
  }
}

/** A desk as a worker serves it. */
export function deskTasks(desk = new Desk()) {
  return { list: desk.list.bind(desk), cut: desk.cut.bind(desk), work: desk.work.bind(desk) };
}
