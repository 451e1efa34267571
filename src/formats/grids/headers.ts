// What NRRD, MetaImage and NIfTI share: a header, and data that may lie in a file beside it.
import { RemeshError } from '../../core/errors.js';
import type { ReadOptions } from '../read.js';
import { bytesOf } from '../basics/bytes.js';
import { malformed, quote, unsupported } from '../basics/refusals.js';
import { parseDecimal } from '../basics/scanner.js';

/** Room for the segment tables that editors store in a header. */
export const LONGEST_VOLUME_HEADER = 1 << 22;

/** The fields of a text header, by lower-case name. */
export class Fields extends Map<string, string> {
  /** The first of `names` that is there, in lower case. */
  word(...names: string[]): string | undefined {
    return names.map((name) => this.get(name)?.toLowerCase()).find((value) => value !== undefined);
  }

  /** Likewise as numbers, with NaN for a word that is none. */
  numbers(...names: string[]): number[] | undefined {
    return this.word(...names)
      ?.split(/\s+/)
      .map(parseDecimal);
  }

  required(name: string): string {
    const value = this.word(name);
    if (value === undefined) throw malformed(`The header has no "${name}".`);
    return value;
  }

  /** A number of bytes or lines to pass over; −1 means all but the data. */
  skip(name: string): number {
    const count = Number(this.word(name) ?? 0);
    if (!Number.isInteger(count) || count < -1) throw malformed(`The header's "${name}" is not a count.`);
    return count;
  }
}

/** Where `length` bytes of data start in `bytes`, given the header's `skip`. */
export const skipBytes = (bytes: Uint8Array, skip: number, length: number): Uint8Array =>
  bytes.subarray(skip < 0 ? Math.max(0, bytes.length - length) : skip);

/**
 * The name of a header's data file. Only a plain file name is passed on, so that a header from elsewhere cannot
 * make the caller read anything outside the header's folder.
 */
export function dataFileName(named: string): string {
  if (/^LIST(\s|$)|%\d*d.*\s\d/.test(named)) {
    throw unsupported('The header spreads its data over several files.', 'Save the volume as one file.');
  }
  const name = named.replace(/^\.[/\\]/, '');
  if (/^\.*$|[/\\:\p{Cc}]/u.test(name)) {
    throw malformed(
      `The header names the data file ${quote(named)}, which is not a file beside it.`,
      'Put both in one folder, and leave only the file name in the header.',
    );
  }
  return name;
}

/** The data file that a header names. */
export async function loadDataFile(named: string, { loadSibling }: ReadOptions): Promise<Uint8Array> {
  const name = dataFileName(named);
  const remedy = 'Give both files, or save it as one file.';
  if (!loadSibling) throw malformed(`This is only a header: its data is in ${quote(name)}.`, remedy);
  try {
    return bytesOf(await loadSibling(name));
  } catch (cause) {
    if (cause instanceof RemeshError) throw cause;
    throw Object.assign(new RemeshError('file-system', `Its data file ${quote(name)} cannot be read.`, remedy), {
      cause,
    });
  }
}
