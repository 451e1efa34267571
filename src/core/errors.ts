/** What went wrong, for programs. The message says the same for people. */
export type ErrorCode =
  /** An option or argument is wrong. */
  | 'invalid-option'
  /** The data is malformed, cut short, ambiguous or of an unknown format. */
  | 'invalid-input'
  /** The input is larger than a documented limit. */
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

/** Any thrown value as a `RemeshError`, which names `file` unless it already names one. */
export function toRemeshError(thrown: unknown, file?: string): RemeshError {
  if (thrown instanceof RemeshError) {
    const named = thrown.file !== undefined || file === undefined;
    return named ? thrown : new RemeshError(thrown.code, thrown.reason, thrown.remedy, file);
  }
  const detail = thrown instanceof Error ? thrown.message : String(thrown);
  const error = /out of memory|allocation (failed|too large)/i.test(detail)
    ? new RemeshError('too-large', 'Memory ran out.', 'Use a smaller input or fewer faces.', file)
    : new RemeshError('internal', `Internal fault: ${detail}.`, 'Please report it, with the input.', file);
  error.cause = thrown;
  return error;
}

/** An error's cause and way out, for where the file's name stands beside them. */
export const explain = ({ reason, remedy }: RemeshError): string => `${reason} ${remedy}`.trim();
