// What a folder remembers of the batches that wrote to it: one file of JSON lines for each shard, so that no two
// processes write to one file. A line is appended after its result is in place, and a result counts only while its
// checksum matches. A kill at any moment can therefore cost work, but cannot make a wrong file pass.
import { basename, join } from 'node:path';
import { RemeshError } from '../core/errors.js';
import { fileError, readBytes, statusOf, type InputFiles } from '../node/files.js';
import { appendWhole, discard, removeFile, writeWhole } from '../node/writing.js';
import { namesIn } from '../node/paths.js';
import type { Row } from '../summary/table.js';
import { damageTo, type Making } from './resuming.js';
import type { Shard } from './shard.js';

/** A particle's row and, if it was written, the proof of from what. */
export interface Receipt extends Row {
  /** The particle's fingerprint. */
  key?: string;
  made?: Making;
  checksum?: string;
  /** Files that were written with it. */
  companions?: Written[];
}

export interface Written {
  file: string;
  checksum?: string;
}

interface Header {
  format: string;
  version: number;
  /** Set when a run has ended: its fingerprint, and how many of the first lines are its own. */
  finished?: { run: string; rows: number };
}

const FORMAT = 'harmonic-remesh-manifest';
const VERSION = 1;
export const STATE_FOLDER = '.harmonic-remesh';
const MANIFEST_NAME = /^manifest-(\d+)-of-(\d+)\.jsonl$/;

function parseLine<Value>(line: string): Value | undefined {
  try {
    return JSON.parse(line) ?? undefined;
  } catch {
    // The line that a kill cut short.
    return undefined;
  }
}

function readManifest(path: string): { header?: Header; receipts: Receipt[] } {
  const [first, ...lines] = new TextDecoder().decode(readBytes(path)).split('\n');
  const header = parseLine<Header>(first);
  if (header?.format !== FORMAT) return { receipts: [] };
  if (header.version !== VERSION) {
    const reason = `The manifest has version ${header.version}, and this release reads version ${VERSION}.`;
    throw new RemeshError('invalid-input', reason, 'Update harmonic-remesh, or write to another folder.', path);
  }
  return { header, receipts: lines.flatMap((line) => parseLine<Receipt>(line) ?? []) };
}

/** A manifest may come from anywhere, and must not lead out of its folder. */
function namesAResult({ file, companions = [] }: Receipt): boolean {
  const isPlain = (name: unknown) => typeof name === 'string' && name !== '' && name === basename(name);
  return isPlain(file) && Array.isArray(companions) && companions.every((companion) => isPlain(companion?.file));
}

/** One shard's hold on a folder of results. */
export class Manifest {
  private readonly state: string;
  private readonly path: string;
  /** How the names of this shard's temporary files begin. */
  private readonly partial: string;
  private scratches = 0;
  private readonly failed = new Set<string>();
  /** By particle name, from the manifests of all shards. */
  private readonly earlier = new Map<string, Receipt[]>();
  /** What this shard's manifest held of results that this run has not come to. */
  private readonly carried = new Map<string, Receipt>();
  private readonly receipts: Receipt[] = [];

  /** Makes the folder, reads what earlier runs left, and starts this shard's manifest anew. */
  constructor(
    private readonly folder: string,
    private readonly shard: Shard,
  ) {
    const share = `${shard.index}-of-${shard.count}`;
    this.state = join(folder, STATE_FOLDER);
    this.path = join(this.state, `manifest-${share}.jsonl`);
    this.partial = `partial-${share}.`;
    this.clearScratch();
    for (const path of this.manifestsOldestFirst()) {
      const { receipts } = readManifest(path);
      // A run with other shards may have made good what failed before it.
      for (const { name } of receipts) this.failed.delete(name);
      for (const { name, status } of receipts) if (status === 'failed') this.failed.add(name);
      for (const receipt of receipts.filter(namesAResult)) {
        this.earlier.set(receipt.name, [...(this.earlier.get(receipt.name) ?? []), receipt]);
        if (path === this.path) this.carried.set(receipt.file, receipt);
      }
    }
    this.rewrite();
  }

  private stateFiles(): string[] {
    try {
      return statusOf(this.state) ? namesIn(this.state) : [];
    } catch (thrown) {
      throw fileError(thrown, 'read', this.state);
    }
  }

  private manifestsOldestFirst(): string[] {
    return this.stateFiles()
      .filter((name) => MANIFEST_NAME.test(name))
      .map((name) => join(this.state, name))
      .map((path) => ({ path, time: statusOf(path)?.mtimeNs ?? 0n }))
      .sort((a, b) => Number(a.time - b.time))
      .map(({ path }) => path);
  }

  private rewrite(finished?: Header['finished']): void {
    const lines = [{ format: FORMAT, version: VERSION, finished }, ...this.receipts, ...this.carried.values()];
    this.write(this.path, lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
  }

  /** `writeWhole`, with the temporary file where the next run clears it away. */
  write(path: string, content: Uint8Array | string): void {
    writeWhole(path, content, `${this.newScratch()}.tmp`);
  }

  /** The start of a path for temporary files, which nothing else uses. */
  newScratch(): string {
    return join(this.state, `${this.partial}${process.pid}.${this.scratches++}`);
  }

  /** Removes this shard's temporary files. No worker may be writing. */
  clearScratch(): void {
    for (const name of this.stateFiles()) if (name.startsWith(this.partial)) discard(join(this.state, name));
  }

  /** Those of a particle's results in earlier runs. */
  receiptsOf(name: string): Receipt[] {
    return this.earlier.get(name) ?? [];
  }

  hasFailed(name: string): boolean {
    return this.failed.has(name);
  }

  /**
   * Removes what an earlier run made for a particle that now has no result, lest it pass for one. A file that has
   * been changed since, or is an input, stays.
   */
  withdraw(name: string, extensions: string[], inputs: InputFiles): void {
    for (const receipt of this.earlier.get(name) ?? []) {
      const replaced = extensions.some((extension) => receipt.file === `${name}.${extension}`);
      if (replaced) this.remove([receipt, ...(receipt.companions ?? [])], inputs);
    }
  }

  /** Likewise for what went with a `file` that is about to be replaced. */
  withdrawCompanions(name: string, file: string, inputs: InputFiles): void {
    for (const receipt of this.earlier.get(name) ?? []) {
      if (receipt.file === file) this.remove(receipt.companions ?? [], inputs);
    }
  }

  private remove(files: Written[], inputs: InputFiles): void {
    for (const written of files) {
      const path = join(this.folder, written.file);
      if (!inputs.find(path) && !damageTo(written, this.folder)) removeFile(path);
    }
  }

  add(receipt: Receipt): void {
    this.receipts.push(receipt);
    this.carried.delete(receipt.file);
    this.earlier.delete(receipt.name);
    appendWhole(this.path, `${JSON.stringify(receipt)}\n`);
  }

  /** This run's rows so far. */
  get rows(): Row[] {
    return this.receipts;
  }

  /** Marks this shard as finished, which lets other shards of the same run merge its rows. */
  finish(run: string): void {
    this.rewrite({ run, rows: this.receipts.length });
  }

  /** The rows of each other shard that has finished the same run. */
  otherShards(run: string): Row[][] {
    return this.stateFiles().flatMap((name) => {
      const [, index, count] = (MANIFEST_NAME.exec(name) ?? []).map(Number);
      if (count !== this.shard.count || index === this.shard.index) return [];
      const { header, receipts } = readManifest(join(this.state, name));
      return header?.finished?.run === run ? [receipts.slice(0, header.finished.rows)] : [];
    });
  }
}
