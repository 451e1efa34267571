import { resolve, sep } from 'node:path';
import { toRemeshError } from '../core/errors.js';
import type { RemeshOptions } from '../core/options.js';
import type { Particles, Source } from '../core/source.js';
import { InputFiles } from '../node/files.js';
import { Names } from '../summary/names.js';
import { particlesIn, type Reading } from './inputs.js';
import { inShard, WHOLE_BATCH, type Shard } from './shard.js';
import type { Failed, Skipped, Task, TaskList } from './task.js';

export interface FileTaskOptions {
  shard?: Shard;
  /** Options for each particle of a file that depend on the others. What it throws fails the file. */
  optionsFor?: (particles: Particles, kind: Source['kind']) => Promise<RemeshOptions[] | undefined>;
}

/**
 * With this many files for each shard, whole files spread evenly enough, and no shard need read another's. With fewer,
 * every shard reads every file and takes its share of the particles.
 */
const FILES_PER_SHARD = 4;

/** The particles of some files. One file is in memory at a time, and a file that is refused fails alone. */
export class FileTasks implements TaskList {
  expected: number;
  readonly inputs: InputFiles;
  readonly selection: unknown;
  private readonly names: Names<string>;
  private readonly files: string[];
  private readonly particleShard: Shard;

  constructor(
    private readonly reading: Reading,
    private readonly options: FileTaskOptions = {},
  ) {
    const { files, stacks } = reading;
    const { shard = WHOLE_BATCH } = options;
    const byFile = files.length >= FILES_PER_SHARD * shard.count;
    this.names = new Names(files, (file) => resolve(file).split(sep));
    this.inputs = new InputFiles(files.flatMap((file) => stacks.get(file) ?? file));
    this.selection = [files.map((file) => this.names.ofFile(file)).sort(), reading.options];
    this.files = byFile ? files.filter((file) => inShard(this.names.ofFile(file), shard)) : files;
    this.particleShard = byFile ? WHOLE_BATCH : shard;
    this.expected = this.files.length;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Task | Skipped | Failed> {
    for (const source of this.files) {
      try {
        yield* this.tasksOf(source);
      } catch (thrown) {
        const name = this.names.ofFile(source);
        if (inShard(name, this.particleShard)) yield { name, source, error: toRemeshError(thrown, source) };
        else this.expected--;
      }
    }
  }

  private async *tasksOf(source: string): AsyncGenerator<Task | Skipped> {
    const { particles, files, kind } = await particlesIn(source, this.reading);
    for (const file of files) this.inputs.add(file);
    const options = await this.options.optionsFor?.(particles, kind);
    const names = this.names.ofParticles(source, [...particles.names, ...particles.skipped.map(({ name }) => name)]);
    const isOurs = (name: string) => inShard(name, this.particleShard);
    // The file has counted as one so far.
    this.expected += names.slice(0, particles.names.length).filter(isOurs).length - 1;

    let index = 0;
    for (const particle of particles) {
      const title = particle.name === '' ? source : `${source} (${particle.name})`;
      if (isOurs(names[index])) yield { ...particle, name: names[index], source, title, options: options?.[index] };
      index++;
    }
    for (const { reason } of particles.skipped) {
      const name = names[index++];
      if (isOurs(name)) yield { name, source, skipped: reason };
    }
  }
}
