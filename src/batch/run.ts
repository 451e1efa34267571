// A batch into a folder: one file for each particle, written as soon as it is done, and a summary of them all.
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { isPlanar } from '../core/shape.js';
import { SUMMARY_NAME } from '../formats/file-names.js';
import { checkOutputs, fileError, isFolder, statusOf } from '../node/files.js';
import { sortRows, summaryCsv, type Row } from '../summary/table.js';
import { packageVersion } from './version.js';
import { runTasks, type Engine, type Outcome, type Work } from './engine.js';
import { checksum, fingerprint } from './fingerprint.js';
import { Manifest, type Receipt } from './manifest.js';
import { doneRow, undoneRow, type Findings } from './rows.js';
import type { RunOptions } from './options.js';
import { WHOLE_BATCH } from './shard.js';
import type { ParticleInput, Task, TaskList } from './task.js';

/** What became of a particle. */
export interface Product extends Findings {
  content: Uint8Array;
  /** Files that go beside it, by the ending that takes the place of its extension. */
  companions?: Record<string, Uint8Array>;
}

export interface Batch<Input extends object = ParticleInput> {
  command: string;
  folder: string;
  /** This shard's. */
  tasks: TaskList<Input>;
  /** Plain data: all that decides a result besides its task. A change makes `--resume` redo it. */
  settings: unknown;
  /** Of the results' names. */
  extensions: { surface: string; outline: string };
  make: Work<Product, Input>;
}

class BatchRun<Input extends object> {
  readonly manifest: Manifest;
  /** The same in all shards of this batch. */
  private readonly identity: string;
  private readonly recipe: string;
  kept = 0;

  constructor(
    private readonly batch: Batch<Input>,
    private readonly options: RunOptions,
  ) {
    this.recipe = fingerprint([packageVersion(), batch.command, batch.settings]);
    this.identity = fingerprint([this.recipe, batch.tasks.selection]);
    this.manifest = new Manifest(batch.folder, options.shard ?? WHOLE_BATCH);
  }

  private async work(task: Task<Input>, engine: Engine): Promise<{ receipt: Receipt; kept: boolean }> {
    const { name, source, cut, input, options, repairs } = task;
    const file = `${name}.${this.batch.extensions[isPlanar(input) ? 'outline' : 'surface']}`;
    const path = join(this.batch.folder, file);
    checkOutputs([path], this.batch.tasks.inputs);
    const key = fingerprint([this.recipe, input, options, repairs, cut]);
    const earlier = this.options.resume && this.manifest.find(name, key);
    if (earlier) return { receipt: { ...earlier, source }, kept: true };

    const product = await this.batch.make(task, engine);
    const receipt: Receipt = { ...doneRow(task, file, product), key, checksum: checksum(product.content) };
    this.manifest.withdrawCompanions(name, file, this.batch.tasks.inputs);
    for (const [ending, content] of Object.entries(product.companions ?? {})) {
      const companion = `${name}.${ending}`;
      checkOutputs([join(this.batch.folder, companion)], this.batch.tasks.inputs);
      this.manifest.write(join(this.batch.folder, companion), content);
      (receipt.companions ??= []).push({ file: companion, checksum: checksum(content) });
    }
    this.manifest.write(path, product.content);
    return { receipt, kept: false };
  }

  /** Records each particle as it finishes, until all have or the signal stops it. */
  async process(): Promise<void> {
    const { tasks } = this.batch;
    const { signal, onParticle } = this.options;
    try {
      for await (const outcome of runTasks(tasks, (task, engine) => this.work(task, engine), this.options)) {
        if ('error' in outcome && signal?.aborted) break;
        const status = this.record(outcome);
        onParticle?.({ name: outcome.name, status, expected: tasks.expected });
        // Kept and refused particles never wait for a worker, and would keep a signal from being heard.
        await setImmediate();
        if (signal?.aborted) break;
      }
    } catch (thrown) {
      if (!signal?.aborted) throw thrown;
    }
  }

  private record(outcome: Outcome<{ receipt: Receipt; kept: boolean }>): Row['status'] | 'kept' {
    if ('result' in outcome) {
      this.manifest.add(outcome.result.receipt);
      if (outcome.result.kept) this.kept++;
      return outcome.result.kept ? 'kept' : 'done';
    }
    const row = undoneRow(outcome);
    // A slip in the options says nothing against an earlier result.
    if (row.code !== 'invalid-option')
      this.manifest.withdraw(row.name, Object.values(this.batch.extensions), this.batch.tasks.inputs);
    this.manifest.add(row);
    return row.status;
  }

  /** Writes the summary of all shards that have finished, and says how many those are. */
  async summarise(complete: boolean): Promise<number> {
    const { manifest, options, batch } = this;
    if (complete) manifest.finish(this.identity);
    // A shard that finishes meanwhile may write its summary before this one lands. So look again after writing.
    for (let others = manifest.otherShards(this.identity); ;) {
      const rows = sortRows([manifest.rows, ...others].flat());
      const shards = { finished: others.length + Number(complete), count: options.shard?.count ?? 1 };
      manifest.write(join(batch.folder, SUMMARY_NAME), summaryCsv(rows));
      if (options.report !== undefined) {
        const { reportFolder } = await import('./report/html-report.js');
        await reportFolder(options.report, { command: batch.command, place: batch.folder }, rows, shards);
      }
      const merged = others.length;
      others = manifest.otherShards(this.identity);
      if (others.length <= merged) return shards.finished;
    }
  }
}

/** How one process's share of a batch went. */
export interface BatchResult {
  folder: string;
  rows: Row[];
  /** How many of those done were kept from an earlier run. */
  kept: number;
  finishedShards: number;
  interrupted: boolean;
}

/**
 * Runs a batch. Its signal ends it in good order, with a summary of what is done.
 * @throws RemeshError if the folder cannot be written.
 */
export async function runBatch<Input extends object>(batch: Batch<Input>, options: RunOptions): Promise<BatchResult> {
  const { folder, tasks } = batch;
  if (statusOf(folder) && !isFolder(folder)) throw fileError({ code: 'ENOTDIR' }, 'written', folder);
  checkOutputs([join(folder, SUMMARY_NAME), options.report], tasks.inputs);

  const run = new BatchRun(batch, options);
  await run.process();
  const interrupted = options.signal?.aborted ?? false;
  const finishedShards = await run.summarise(!interrupted);
  return { folder, rows: sortRows(run.manifest.rows), kept: run.kept, finishedShards, interrupted };
}
