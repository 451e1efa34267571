import { RemeshError, toRemeshError } from '../../core/errors.js';
import type { Grading } from '../../core/grading.js';
import { bytesOf } from '../basics/bytes.js';

/**
 * Reads a sieve table: sizes with the percent passing or retained, in any order. `warnings` has what was guessed.
 * Rejects with `invalid-input`, which names the line at fault.
 */
export async function readGrading(
  bytes: Uint8Array | ArrayBuffer,
  options: { name?: string } = {},
): Promise<{ grading: Grading; warnings: string[] }> {
  try {
    if (!(bytes instanceof ArrayBuffer || ArrayBuffer.isView(bytes)))
      throw new RemeshError('invalid-option', "readGrading takes a file's bytes.", 'Give a Uint8Array or ArrayBuffer.');
    const { readSieveTable } = await import('./sieve-table.js');
    return readSieveTable(bytes instanceof ArrayBuffer ? new Uint8Array(bytes) : bytesOf(bytes));
  } catch (error) {
    throw toRemeshError(error, options.name);
  }
}
