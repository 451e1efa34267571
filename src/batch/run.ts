// A batch into a folder: one file for each particle, written as soon as it is done, and a summary of them all.
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { RemeshError, toRemeshError } from '../core/errors.js';
import type { Shape } from '../core/shape.js';
import { passing } from '../core/terms.js';
import { SUMMARY_NAME } from '../formats/file-names.js';
import { checkOutputs, fileError, isFolder, statusOf } from '../node/files.js';
import { moveInto, stopsAllWriting } from '../node/writing.js';
import { sortRows, summaryCsv, type Row } from '../summary/table.js';
import { packageVersion } from './version.js';
import { runTasks, type Outcome, type Tasks } from './dispatch.js';
import { fingerprint } from './fingerprint.js';
import { Manifest } from './manifest.js';
import { SHARED_DEFAULTS, tally, withoutDefaults, type Cause, type Making, type Redone } from './resuming.js';
import { undoneRow } from './rows.js';
import type { RunOptions } from './options.js';
import { WHOLE_BATCH } from './shard.js';
import { clearShared } from './sharing.js';
import type { Delivered } from './steps/deliver.js';
import type { Failed, ParticleInput, Product, Skipped } from './task.js';
import { workOf, type Work } from './work.js';

export interface Batch<Input extends object = ParticleInput> {
  command: string;
  folder: string;
  /** This shard's. */
  tasks: Tasks<Input>;
  /** All that decides a result besides its task, by the names that users know. A change makes `--resume` redo it. */
  options: object;
  /** Those of the command's own options and choices. To give one changes nothing. */
  defaults?: object;
  alignment?: { reference?: Shape };
  /** Of the results' names. */
  extensions: { surface: string; outline: string };
  make: Work<Product, Input>;
}

class BatchRun<Input extends object> {
  readonly manifest: Manifest;
  readonly causes = new Map<string, Cause>();
  /** The same in all shards of this batch. */
  private readonly identity: string;
  private readonly making: Making;
  kept = 0;

  constructor(
    private readonly batch: Batch<Input>,
    private readonly options: RunOptions,
  ) {
    const { command, tasks, alignment, extensions } = batch;
    const defaults = { ...SHARED_DEFAULTS, ...batch.defaults };
    this.making = {
      version: packageVersion(),
      command,
      options: withoutDefaults({ ...(alignment && { align: true }), ...batch.options }, defaults),
      choices: withoutDefaults(tasks.choices ?? {}, defaults),
      reference: alignment?.reference && fingerprint(alignment.reference),
    };
    this.identity = fingerprint([this.making, extensions.surface, tasks.selection]);
    this.manifest = new Manifest(batch.folder, options.shard ?? WHOLE_BATCH);
  }

  private workFor(name: string): Work<Delivered, Input> {
    const { make, folder, extensions } = this.batch;
    const earlier = this.options.resume ? this.manifest.receiptsOf(name) : undefined;
    const scratch = this.manifest.newScratch();
    return workOf('deliver', { make, folder, extensions, making: this.making, earlier, scratch });
  }

  /** Records each particle as it finishes, until all have or the signal stops it. */
  async process(): Promise<void> {
    const { tasks } = this.batch;
    const { signal, onParticle } = this.options;
    try {
      for await (const outcome of runTasks(tasks, (name) => this.workFor(name), this.options)) {
        const status = this.record(outcome);
        onParticle?.({ name: outcome.name, status, expected: tasks.expected });
        // What this thread does itself never waits for a worker, and would keep a signal from being heard.
        await setImmediate();
      }
    } catch (thrown) {
      if (!signal?.aborted) throw thrown;
    } finally {
      this.manifest.clearScratch();
    }
  }

  /** @throws RemeshError that names an output, if no more can be written. */
  private record(outcome: Outcome<Delivered>): Row['status'] | 'kept' {
    const { name, source } = outcome;
    if (this.options.resume && this.manifest.hasFailed(name)) this.causes.set(name, { reason: 'failed' });
    if (!('result' in outcome)) return this.recordUndone(outcome);
    const { result } = outcome;
    if ('fault' in result) throw fileError(result.fault, 'written', join(this.batch.folder, result.file));
    const error = 'kept' in result ? undefined : this.putInPlace(result);
    if (error) return this.recordUndone({ name, source, error });
    if ('kept' in result) {
      this.manifest.add(result.kept);
      this.causes.delete(name);
      this.kept++;
      return 'kept';
    }
    this.manifest.add(result.receipt);
    if (result.cause && !this.causes.has(name)) this.causes.set(name, result.cause);
    return 'done';
  }

  /** Returns an error that concerns this particle's files alone, and throws any other. */
  private putInPlace({ receipt, staged }: Extract<Delivered, { staged: unknown }>): RemeshError | undefined {
    const { folder, tasks } = this.batch;
    try {
      checkOutputs(
        staged.map(({ file }) => join(folder, file)),
        tasks.inputs,
      );
      this.manifest.withdrawCompanions(receipt.name, receipt.file, tasks.inputs);
      for (const { file, scratch } of staged) moveInto(scratch, join(folder, file));
      return undefined;
    } catch (thrown) {
      const { code, reason, remedy, file = folder } = toRemeshError(thrown);
      if (stopsAllWriting(thrown, folder)) throw thrown;
      return new RemeshError(
        code,
        reason.replace(/^It\b/, () => `Its result ${file}`),
        remedy,
      );
    }
  }

  private recordUndone(outcome: Failed | Skipped): Row['status'] {
    const row = undoneRow(outcome);
    // A slip in the options says nothing against an earlier result.
    if (row.code !== 'invalid-option')
      this.manifest.withdraw(row.name, Object.values(this.batch.extensions), this.batch.tasks.inputs);
    this.manifest.add(row);
    return row.status;
  }

  /** Writes the summary of all shards that have finished, and says how many those are. */
  async summarise(complete: boolean, report?: string): Promise<number> {
    const { manifest, options, batch } = this;
    if (complete) manifest.finish(this.identity);
    // A shard that finishes meanwhile may write its summary before this one lands. So look again after writing.
    for (let others = manifest.otherShards(this.identity); ;) {
      const rows = sortRows([manifest.rows, ...others].flat());
      const shards = { finished: others.length + Number(complete), count: options.shard?.count ?? 1 };
      manifest.write(join(batch.folder, SUMMARY_NAME), summaryCsv(rows));
      if (report !== undefined) {
        const { reportFolder } = await import('./report/html-report.js');
        await reportFolder(report, { command: batch.command, place: batch.folder, jobs: options.jobs }, rows, shards);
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
  /** With `resume`: why others were not. */
  redone: Redone[];
  finishedShards: number;
  interrupted: boolean;
}

/** A fault in writing loses nothing that is done. */
function resumable(thrown: unknown): never {
  if (!(thrown instanceof RemeshError) || thrown.code !== 'file-system') throw thrown;
  const remedy = `${thrown.remedy} The batch has stopped; to keep what is done, ${passing('resume', true)}.`;
  throw Object.assign(new RemeshError(thrown.code, thrown.reason, remedy.trim(), thrown.file), { cause: thrown.cause });
}

/**
 * Runs a batch. Its signal ends it in good order, with a summary of what is done.
 * @throws RemeshError as soon as the folder cannot be written.
 */
export async function runBatch<Input extends object>(batch: Batch<Input>, options: RunOptions): Promise<BatchResult> {
  const { folder, tasks } = batch;
  if (statusOf(folder) && !isFolder(folder)) throw fileError({ code: 'ENOTDIR' }, 'written', folder);
  checkOutputs([join(folder, SUMMARY_NAME), options.report], tasks.inputs);

  const run = new BatchRun(batch, options);
  await run.process().catch(async (thrown) => {
    // There may yet be room for the summary. If not, the first fault is the one to tell.
    await run.summarise(false).catch(() => undefined);
    resumable(thrown);
  });
  const interrupted = options.signal?.aborted ?? false;
  const finishedShards = await run.summarise(!interrupted, options.report).catch(resumable);
  if (finishedShards === (options.shard?.count ?? 1)) clearShared(folder);
  const rows = sortRows(run.manifest.rows);
  const redone = tally(
    rows.flatMap(({ name }) => (run.causes.has(name) ? [[name, run.causes.get(name) as Cause]] : [])),
  );
  return { folder, rows, kept: run.kept, redone, finishedShards, interrupted };
}
