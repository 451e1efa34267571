// The shards of a batch leave each other the runs of the slices that they have read, block by block. Nobody waits or
// locks: a block that is missing, stale or damaged is read from the input.
import { createHash } from 'node:crypto';
import { basename, join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { RemeshError } from '../core/errors.js';
import type { PackedSlab } from '../formats/sliced/pack.js';
import { readBytes, statusOf } from './files.js';
import { writeWhole } from './writing.js';

export interface Sharing {
  folder: string;
  /** Counted from 1. */
  shard: { index: number; count: number };
  /** Of the package, whose readers decide what a block holds. */
  version: string;
}

/** Of the layout of a block's file: the SHA-256 of the rest, then its slabs as `v8.serialize` writes them. */
const VERSION = 1;
const DIGEST_BYTES = 32;

const digestOf = (...parts: (string | Uint8Array)[]) =>
  parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest();

/** Arrays that are views of the file's bytes would keep all of those, beside the copies that alignment forces. */
const withOwnArrays = ({ samples, opaque, palette, runs, ...slab }: PackedSlab): PackedSlab => ({
  ...slab,
  samples: samples.slice(),
  opaque: opaque?.slice(),
  palette: palette?.slice(),
  runs: { firsts: runs.firsts.slice(), ends: runs.ends.slice() },
});

export class SharedSlabs {
  private readonly key: string;

  /** `settings` are all that decides the slabs besides the `files`. */
  constructor(
    private readonly sharing: Sharing,
    files: string[],
    settings: unknown,
  ) {
    // A copy can be given an old time of modification, but not an old time of change.
    const stamps = files.map((file) => {
      const { size, mtimeNs, ctimeNs } = statusOf(file) ?? {};
      return `${basename(file)} ${size} ${mtimeNs} ${ctimeNs}`;
    });
    this.key = digestOf(JSON.stringify([VERSION, sharing.version, stamps, settings])).toString('hex', 0, 16);
  }

  /** Shards that start together begin at different blocks, and so find the rest done. */
  firstBlock(blocks: number): number {
    const { index, count } = this.sharing.shard;
    return Math.floor(((index - 1) * blocks) / count);
  }

  find(block: number): PackedSlab[] | undefined {
    try {
      const bytes = readBytes(this.pathOf(block));
      const content = bytes.subarray(DIGEST_BYTES);
      const isSound = digestOf(this.nameOf(block), content).equals(bytes.subarray(0, DIGEST_BYTES));
      return isSound ? (deserialize(content) as PackedSlab[]).map(withOwnArrays) : undefined;
    } catch {
      return undefined;
    }
  }

  /** A block that cannot be written costs the others only time, and a full disk shows in the results. */
  leave(block: number, slabs: PackedSlab[]): void {
    const content = serialize(slabs);
    try {
      writeWhole(this.pathOf(block), Buffer.concat([digestOf(this.nameOf(block), content), content]));
    } catch (thrown) {
      if (!(thrown instanceof RemeshError)) throw thrown;
    }
  }

  private nameOf(block: number): string {
    return `${this.key}-${block}.runs`;
  }

  private pathOf(block: number): string {
    return join(this.sharing.folder, this.nameOf(block));
  }
}
