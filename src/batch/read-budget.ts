import { extensionOf } from '../formats/file-names.js';
import { statusOf } from '../node/files.js';
import type { FileOrder } from './desk.js';

/** In bytes or voxels: a scan for each of a hundred workers, and one CT volume of 640³. */
const BUDGET = 2 ** 28;

/**
 * Decides how many files are in memory at once. A file's size says little if it is compressed or a header, so the first
 * of each type is read alone, and tells how much those of its type grow.
 */
export class ReadBudget {
  private readonly growth = new Map<string, number>();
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
    const weight = this.sizeOf(file) * (this.growth.get(this.typeOf(file)) ?? BUDGET);
    const total = [...this.open.values()].reduce((sum, other) => sum + other, weight);
    if (this.open.size > 0 && total > BUDGET) return false;
    this.open.set(file, weight);
    return true;
  }

  /** Notes how many pixels or voxels a file turned out to have. */
  learn(file: FileOrder, cells: number): void {
    const [type, size] = [this.typeOf(file), this.sizeOf(file)];
    this.growth.set(type, Math.max(this.growth.get(type) ?? 1, cells / size));
    this.open.set(file, Math.max(size, cells));
  }

  release(file: FileOrder): void {
    this.open.delete(file);
  }
}
