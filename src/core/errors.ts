import { addressSpace, GUARDED_BYTES, WITHOUT_GUARDS } from './address-space.js';

/** What went wrong, for programs. The message says the same for people. */
export type ErrorCode =
  /** An option or argument is wrong. */
  | 'invalid-option'
  /** The data is malformed, cut short, ambiguous or of an unknown format. */
  | 'invalid-input'
  /** The input is larger than a documented limit, or memory ran out. */
  | 'too-large'
  /** The input is readable but is no surface that the method can take: a torus, a speck, grey-scale data. */
  | 'unsupported-input'
  /** The chosen mapping folds. */
  | 'mapping-failed'
  /** No valid mesh was found. */
  | 'invalid-output'
  /** A file could not be read or written. */
  | 'file-system'
  /** Gmsh is missing or failed. */
  | 'external-program'
  | 'aborted'
  | 'timed-out'
  | 'worker-died'
  /** A fault of this package. */
  | 'internal';

/** The one error class of the package. Its message reads "file: reason remedy". */
export class RemeshError extends Error {
  override readonly name = 'RemeshError';

  constructor(
    readonly code: ErrorCode,
    /** The cause, as a sentence. */
    readonly reason: string,
    /** The way out, as a sentence. */
    readonly remedy: string,
    /** The file or particle concerned, where known. */
    readonly file?: string,
  ) {
    super(`${file === undefined ? '' : `${file}: `}${reason} ${remedy}`.trim());
  }
}

export const cancelled = (): RemeshError => new RemeshError('aborted', 'The work was cancelled.', '');

/** The engines' words for memory that they cannot get. A kernel's allocator traps, and no other code of it does. */
const SHORTAGE = /out of memory|allocation failed|(not|failed to) allocate|^RuntimeError: unreachable/i;

export const isShortage = (thrown: unknown): boolean =>
  thrown instanceof Error && !(thrown instanceof RemeshError) && SHORTAGE.test(String(thrown));

/** Names what is short: the address space that the process may reserve, or memory itself. */
export function outOfMemory(file?: string): RemeshError {
  const space = addressSpace();
  if (!space) {
    const remedy =
      'Free some, or run fewer workers at once. One particle can use at most 4 GiB, and needs less for fewer faces.';
    return new RemeshError('too-large', 'Memory ran out.', remedy, file);
  }
  const reason = `The limit on address space (ulimit -v ${Math.round(space.limit / 1024)}) is used up`;
  if (!space.hasGuards) {
    const remedy = 'Raise it, in the shell or with the scheduler, or run fewer workers at once.';
    return new RemeshError('too-large', `${reason}.`, remedy, file);
  }
  const remedy = `Run Node 20.15 or later with ${WITHOUT_GUARDS}, which NODE_OPTIONS may hold, or raise the limit.`;
  const guards = `Node reserves ${GUARDED_BYTES / 2 ** 30} GiB of it for each thread that meshes`;
  return new RemeshError('too-large', `${reason}: ${guards}.`, remedy, file);
}

/** Any thrown value as a `RemeshError`, which names `file` unless it already names one. */
export function toRemeshError(thrown: unknown, file?: string): RemeshError {
  if (thrown instanceof RemeshError) {
    const named = thrown.file !== undefined || file === undefined;
    return named ? thrown : new RemeshError(thrown.code, thrown.reason, thrown.remedy, file);
  }
  const detail = thrown instanceof Error ? thrown.message : String(thrown);
  const error = isShortage(thrown)
    ? outOfMemory(file)
    : /allocation too large/i.test(detail)
      ? new RemeshError(
          'too-large',
          'An array would be past the limit of 1 GiB.',
          'Use a smaller input or fewer faces.',
          file,
        )
      : new RemeshError('internal', `Internal fault: ${detail}.`, 'Please report it, with the input.', file);
  error.cause = thrown;
  return error;
}

/** An error's cause and way out, for where the file's name stands beside them. */
export const explain = ({ reason, remedy }: RemeshError): string => `${reason} ${remedy}`.trim();
