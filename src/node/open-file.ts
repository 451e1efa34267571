import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { Readable } from 'node:stream';
import { RemeshError } from '../core/errors.js';
import { damaged } from '../formats/basics/inflate.js';
import type { OpenFile } from '../formats/sliced/types.js';
import { fileError } from './files.js';
import { native } from './paths.js';

/** A directory is read a few bytes at a time, from pages of this size. */
const PAGE_BYTES = 1 << 12;
/** A TIFF's directory and its two tables of strips are read by turns. */
const MOST_PAGES = 16;
/** Large enough that zlib's time is not spent on passing them. */
const CHUNK_BYTES = 1 << 20;

/** A file of any length, of which only the parts that are asked for are read. All of it throws `file-system`. */
export class DiskFile implements OpenFile {
  readonly length: number;
  private readonly pages = new Map<number, Uint8Array>();
  private readonly streams: Readable[] = [];
  private readonly descriptor: number;

  constructor(readonly path: string) {
    try {
      this.descriptor = openSync(native(path), 'r');
      this.length = fstatSync(this.descriptor).size;
    } catch (thrown) {
      throw fileError(thrown, 'read', path);
    }
  }

  subarray(start: number, end: number): Uint8Array {
    const first = start - (start % PAGE_BYTES);
    if (end > first + PAGE_BYTES) return this.read(start, end);
    let page = this.pages.get(first);
    if (!page) {
      if (this.pages.size === MOST_PAGES) this.pages.clear();
      this.pages.set(first, (page = this.read(first, first + PAGE_BYTES)));
    }
    return page.subarray(start - first, end - first);
  }

  async *inflate(start: number): AsyncGenerator<Uint8Array> {
    const { createUnzip } = await import('node:zlib');
    const [stored, content] = [
      Readable.from(this.chunks(start), { highWaterMark: 1 }),
      createUnzip({ chunkSize: CHUNK_BYTES }),
    ];
    this.streams.push(stored, content);
    stored.on('error', (error) => content.destroy(error));
    try {
      yield* stored.pipe(content);
    } catch (thrown) {
      const isDamage = !(thrown instanceof RemeshError) && /^Z_(?!MEM)/.test((thrown as { code?: string }).code ?? '');
      throw isDamage ? damaged() : thrown;
    }
  }

  close(): void {
    for (const stream of this.streams) stream.destroy();
    closeSync(this.descriptor);
  }

  private *chunks(start: number): Generator<Uint8Array> {
    for (let at = start; at < this.length; at += CHUNK_BYTES) yield this.read(at, at + CHUNK_BYTES);
  }

  private read(start: number, end: number): Uint8Array {
    const bytes = new Uint8Array(Math.max(0, Math.min(end, this.length) - start));
    let filled = 0;
    try {
      // One call reads less than 2 GiB, and a network file system may give less still.
      for (let count = 1; count > 0 && filled < bytes.length; filled += count) {
        count = readSync(this.descriptor, bytes, filled, Math.min(2 ** 30, bytes.length - filled), start + filled);
      }
    } catch (thrown) {
      throw fileError(thrown, 'read', this.path);
    }
    return bytes.subarray(0, filled);
  }
}
