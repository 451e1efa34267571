import { RemeshError, toRemeshError, type ErrorCode } from '../core/errors.js';
import { note, printJson } from './terminal.js';

export const EXIT = { done: 0, internal: 1, usage: 2, refused: 3, someFailed: 4, interrupted: 130 } as const;

const EXIT_FOR_CODE: Partial<Record<ErrorCode, number>> = {
  'invalid-option': EXIT.usage,
  aborted: EXIT.interrupted,
  internal: EXIT.internal,
};

/** An error that ends the program with the status for wrong usage. */
export function usageError(reason: string, remedy: string): RemeshError {
  return new RemeshError('invalid-option', reason, remedy);
}

/** Says what went wrong, without a stack trace unless HARMONIC_REMESH_DEBUG is set, and sets the exit status. */
export function fail(thrown: unknown, json: boolean): void {
  const error = toRemeshError(thrown);
  const { message } = error;
  note(`error: ${message}`);
  if (process.env.HARMONIC_REMESH_DEBUG) console.error(error.cause ?? error);
  if (json) printJson({ error: { code: error.code, message, file: error.file } });
  process.exitCode = EXIT_FOR_CODE[error.code] ?? EXIT.refused;
}
