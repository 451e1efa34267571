import {
  accessSync,
  closeSync,
  constants,
  openSync,
  readFileSync,
  readSync,
  statSync,
  type BigIntStats,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import { RemeshError } from '../core/errors.js';
import { native, realPath } from './paths.js';

const CAUSES: Record<string, [reason: string, remedy: string]> = {
  ENOENT: ['there is no such file or folder', 'Check the path.'],
  ENOTDIR: ['a part of the path is not a folder', 'Check the path.'],
  EISDIR: ['it is a folder', 'Name a file.'],
  EACCES: ['permission is denied', 'Check its permissions and those of its folder.'],
  EPERM: ['permission is denied', 'Check its permissions, and close programs that hold it open.'],
  EROFS: ['the file system is read-only', 'Choose another folder.'],
  ENOSPC: ['the disk is full', 'Free some space, or choose another folder.'],
  EDQUOT: ['the disk quota is used up', 'Free some space, or choose another folder.'],
  EFBIG: ['it is larger than the file system or ulimit -f allows', 'Raise the limit, or choose another folder.'],
  EIO: ['the disk reports a fault', 'Check the disk or its connection.'],
  ELOOP: ['its links form a loop', 'Check the path.'],
  ENAMETOOLONG: ['the name is too long', 'Choose a shorter one.'],
};

/** A failure of the file system in plain words. */
export function fileError(thrown: unknown, action: 'read' | 'written', path: string): RemeshError {
  const { code = '', message } = thrown as NodeJS.ErrnoException;
  if (code === 'ERR_FS_FILE_TOO_LARGE') {
    return new RemeshError('too-large', 'The file is past the limit of 2 GiB.', 'Crop, split or compress it.', path);
  }
  const [reason, remedy] = CAUSES[code] ?? [message, ''];
  return Object.assign(new RemeshError('file-system', `It cannot be ${action}: ${reason}.`, remedy, path), {
    cause: thrown,
  });
}

/** What lies at `path`, links followed, or nothing if it cannot be reached. */
export function statusOf(path: string): BigIntStats | undefined {
  try {
    return statSync(native(path), { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFolder(path: string): boolean {
  return statusOf(path)?.isDirectory() ?? false;
}

/** Takes `..` out of a path whose folder is missing. Making that folder could otherwise turn it into an input's name. */
export function locate(path: string): string {
  return statusOf(dirname(path)) ? path : resolve(path);
}

/** The same text for all names of one existing file, be they links, hard links or another case of its name. */
export function fileIdentity(name: string): string {
  const path = locate(name);
  const status = statusOf(path);
  // Some network file systems number every file 0.
  return status?.ino ? `${status.dev}:${status.ino}` : status ? realPath(path) : resolve(path);
}

/** @throws RemeshError `file-system` or `too-large`. */
export function readBytes(path: string): Uint8Array {
  try {
    const buffer = readFileSync(native(path));
    // A Buffer's `slice` does not copy, which code written for Uint8Array would not expect.
    return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
  } catch (thrown) {
    throw fileError(thrown, 'read', path);
  }
}

/** At most `length` bytes of a file, or none if it cannot be read. */
export function readStart(path: string, length: number): Uint8Array {
  const start = new Uint8Array(length);
  let file: number | undefined;
  try {
    file = openSync(native(path), 'r');
    return start.subarray(0, readSync(file, start));
  } catch {
    return start.subarray(0, 0);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** Files that no result may replace, known under any of their names. */
export class InputFiles {
  private readonly byIdentity = new Map<string, string>();

  constructor(paths: string[] = []) {
    for (const path of paths) this.add(path);
  }

  add(path: string): void {
    this.byIdentity.set(fileIdentity(path), path);
  }

  /** The input that `path` is, if any. */
  find(path: string): string | undefined {
    return this.byIdentity.get(fileIdentity(path));
  }
}

/**
 * Finds out before the work whether its results can be written.
 * @throws RemeshError `invalid-option` if an output is an input or another output, `file-system` if it is out of reach.
 */
export function checkOutputs(outputs: (string | undefined)[], inputs: string[] | InputFiles): void {
  const kept = inputs instanceof InputFiles ? inputs : new InputFiles(inputs);
  const earlier = new InputFiles();
  for (const output of outputs) {
    if (output === undefined) continue;
    if (output === '') throw new RemeshError('invalid-option', 'The name of an output is empty.', 'Name a file.');
    const input = kept.find(output);
    if (input ?? earlier.find(output)) {
      const reason = input ? `It would replace the input ${input}.` : 'Two outputs would be this one file.';
      throw new RemeshError('invalid-option', reason, 'Choose another name.', output);
    }
    earlier.add(output);
    checkWritable(output);
  }
}

function checkWritable(path: string): void {
  let nearest = resolve(path);
  const existing = statusOf(nearest);
  if (existing?.isDirectory()) throw fileError({ code: 'EISDIR' }, 'written', path);
  while (!statusOf(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  if (!existing && !isFolder(nearest)) throw fileError({ code: 'ENOTDIR' }, 'written', path);
  try {
    accessSync(native(nearest), constants.W_OK);
  } catch (thrown) {
    throw fileError(thrown, 'written', path);
  }
}
