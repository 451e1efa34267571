import { RemeshError } from '../../core/errors.js';

/** Enough of a value to find it in the file. */
const QUOTED_LENGTH = 40;

/** The error for data that breaks its format's rules. */
export const malformed = (reason: string, remedy = 'Correct the file, or export it again.'): RemeshError =>
  new RemeshError('invalid-input', reason, remedy);

/** The error for a file that stops early. `detail` is a clause that says what is missing. */
export const truncated = (detail: string): RemeshError =>
  malformed(`The file is truncated: ${detail}.`, 'Copy or export it again.');

/** The error for a well-formed file that holds nothing to work on. */
export const empty = (what: string): RemeshError =>
  malformed(`The file is empty: it has no ${what}.`, 'Check that the export included the object.');

/** The error for a well-formed file of a kind that is not read. */
export const unsupported = (reason: string, remedy: string): RemeshError =>
  new RemeshError('unsupported-input', reason, remedy);

/** A piece of a file for a message: short, and without characters that a terminal would act on. */
export function quote(text: string): string {
  const shown = text.slice(0, QUOTED_LENGTH).replace(/\p{C}/gu, '?');
  return `"${shown}${text.length > QUOTED_LENGTH ? '…' : ''}"`;
}

/** Throws `invalid-option` unless `format` is one of `known`. */
export function checkFormat(format: string, known: readonly string[]): void {
  if (known.includes(format)) return;
  throw new RemeshError(
    'invalid-option',
    `${quote(String(format))} is no format for this.`,
    `Use ${known.join(', ')}.`,
  );
}
