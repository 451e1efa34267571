// Files are written whole or not at all.
import {
  accessSync,
  appendFileSync,
  constants,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { fileError, locate, statusOf } from './files.js';
import { native, realPath } from './paths.js';

type Content = Uint8Array | string;

/** These concern the disk, and would meet the next file too. */
const DISK_FAULTS = ['ENOSPC', 'EDQUOT', 'EROFS', 'EFBIG', 'EIO'];

/** Whether, after this error of `fileError`, no other file can be written to `folder` either. */
export function stopsAllWriting(error: unknown, folder: string): boolean {
  try {
    accessSync(native(folder), constants.W_OK);
    return DISK_FAULTS.includes(Object((error as Error).cause).code);
  } catch {
    return true;
  }
}

function writing<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (thrown) {
    throw fileError(thrown, 'written', path);
  }
}

/** @throws RemeshError `file-system`. */
export const removeFile = (path: string): void => writing(path, () => rmSync(native(path), { force: true }));

/** Removes a temporary file if it can. */
export function discard(path: string): void {
  try {
    removeFile(path);
  } catch {
    // The fault that left it behind is the one to tell.
  }
}

/** The file that `path` leads to, or nothing for a device or a pipe, in whose place renaming would put a file. */
function fileAt(path: string): string | undefined {
  const target = locate(path);
  const existing = statusOf(target);
  return existing ? (existing.isFile() ? realPath(target) : undefined) : target;
}

/**
 * Writes files through temporary ones, and makes their folders if need be. None is replaced until all have found room.
 * A link is followed.
 * @throws RemeshError `file-system`.
 */
export function writeTogether(files: { path: string; content: Content; scratch?: string }[]): void {
  const staged: { path: string; scratch: string; target: string }[] = [];
  try {
    for (const { path, content, scratch: given } of files) {
      writing(path, () => {
        const target = fileAt(path);
        if (target === undefined) return writeFileSync(native(path), content);
        mkdirSync(native(dirname(target)), { recursive: true });
        // Machines that share a folder can have the same process number.
        const name = `.harmonic-remesh-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
        const scratch = given ?? join(dirname(target), name);
        staged.push({ path, scratch, target });
        writeFileSync(native(scratch), content);
      });
    }
    for (const { path, scratch, target } of staged) writing(path, () => renameSync(native(scratch), native(target)));
  } catch (thrown) {
    for (const { scratch } of staged) discard(scratch);
    throw thrown;
  }
}

/**
 * `writeTogether` for one file.
 * @param scratch The temporary file, on the same file system. Default: a hidden one beside `path`.
 */
export function writeWhole(path: string, content: Content, scratch?: string): void {
  writeTogether([{ path, content, scratch }]);
}

/** Puts a temporary file in its place. A link is followed, also to another disk. @throws RemeshError `file-system`. */
export function moveInto(scratch: string, path: string): void {
  try {
    const target = fileAt(path);
    if (target !== undefined) return renameSync(native(scratch), native(target));
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code !== 'EXDEV') throw fileError(thrown, 'written', path);
  }
  writeWhole(
    path,
    writing(path, () => readFileSync(native(scratch))),
  );
  discard(scratch);
}

/** Adds all of `text` to a file, or none of it. @throws RemeshError `file-system`. */
export function appendWhole(path: string, text: string): void {
  const length = Number(statusOf(path)?.size ?? 0);
  writing(path, () => {
    try {
      appendFileSync(native(path), text);
    } catch (thrown) {
      if (Number(statusOf(path)?.size) > length) truncateSync(native(path), length);
      throw thrown;
    }
  });
}
