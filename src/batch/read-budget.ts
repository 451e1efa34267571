import { extensionOf } from '../formats/file-names.js';
import { statusOf } from '../node/files.js';
import type { FileOrder, Listing } from './desk.js';

/** In bytes or voxels: a scan for each of a hundred workers, and one CT volume of 640³. */
const BUDGET = 2 ** 28;
/** However small the volumes were so far, the next may be large. */
const MOST_VOLUMES = 4;

/**
 * Decides how many files are in memory at once. A file's size says little if it is compressed or a header, so the first
 * of each type is read alone, and tells how much those of its type grow.
 */
export class ReadBudget {
  private readonly growth = new Map<string, number>();
  private readonly volumeTypes = new Set<string>();
  private readonly open = new Map<FileOrder, number>();
  private readonly sizes = new WeakMap<FileOrder, number>();

  private sizeOf(file: FileOrder): number {
    const add = (sum: number, path: string) => sum + Number(statusOf(path)?.size ?? 0);
    const size = this.sizes.get(file) ?? (file.slices ?? [file.path]).reduce(add, 1);
    this.sizes.set(file, size);
    return size;
  }

  private typeOf({ path, slices }: FileOrder): string {
    return extensionOf(slices?.[0] ?? path) + (/\.gz$/i.test(path) ? '.gz' : '');
  }

  /** Whether the file may be read now. If so, it counts until `release`. */
  admit(file: FileOrder): boolean {
    const type = this.typeOf(file);
    const least = this.volumeTypes.has(type) ? BUDGET / MOST_VOLUMES : 0;
    const weight = Math.max(least, this.sizeOf(file) * (this.growth.get(type) ?? BUDGET));
    const total = [...this.open.values()].reduce((sum, other) => sum + other, weight);
    if (this.open.size > 0 && total > BUDGET) return false;
    this.open.set(file, weight);
    return true;
  }

  /** Notes what a file turned out to hold. */
  learn(file: FileOrder, { kind, cells }: Pick<Listing, 'kind' | 'cells'>): void {
    const [type, size] = [this.typeOf(file), this.sizeOf(file)];
    this.growth.set(type, Math.max(this.growth.get(type) ?? 1, cells / size));
    if (kind === 'volume') this.volumeTypes.add(type);
    this.open.set(file, Math.max(size, cells));
  }

  release(file: FileOrder): void {
    this.open.delete(file);
  }
}
