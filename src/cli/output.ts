// Where results go and in which format, from -o and --format.
import { extname, sep } from 'node:path';
import { Option } from 'commander';
import { statusOf } from '../node/files.js';
import { writeTogether } from '../node/writing.js';
import { usageError } from './exit.js';
import type { FlagGroup } from './flags.js';

export type Output<Format> =
  | { kind: 'file'; path: string; format: Format }
  /** Without a format, each particle takes the default for its kind. */
  | { kind: 'folder'; path: string; format?: Format };

export const folderOf = (output?: Output<unknown>): string | undefined =>
  output?.kind === 'folder' ? output.path : undefined;

/** Of a file that goes with the one at `path`: stone.bonds.csv for stone.csv and the ending bonds.csv. */
export const companionPath = (path: string, ending: string): string =>
  `${path.slice(0, path.length - extname(path).length)}.${ending}`;

/** Writes a file and those that go with it, by their endings. */
export function writeWithCompanions(path: string, content: Uint8Array, companions: Record<string, Uint8Array>): void {
  const beside = Object.entries(companions).map(([ending, bytes]) => ({
    path: companionPath(path, ending),
    content: bytes,
  }));
  writeTogether([{ path, content }, ...beside]);
}

/** `--format`, and `--ascii` if the formats are those of meshes. */
export function formatFlags(formats: readonly string[], fallback: string): FlagGroup {
  const format = () => new Option('--format <kind>', `default: from the output's name; in a folder, ${fallback}`);
  const ascii = () => (formats.includes('stl') ? [new Option('--ascii', 'write PLY, STL or VTU as text')] : []);
  return { heading: 'Writing:', options: () => [format().choices(formats), ...ascii()] };
}

/**
 * Takes `path` for a folder if it is one, ends in a slash or has no extension, and otherwise for a file. For `many`
 * inputs, a new name that ends in a decimal number, such as run-0.5, is a folder too.
 * @throws RemeshError `invalid-option` if a file's format is unknown, or its name says another than `asked`.
 */
export function outputOf<Format extends string>(
  path: string,
  asked: Format | undefined,
  formats: readonly Format[],
  many = false,
): Output<Format> {
  if (path === '') throw usageError('The name of the output is empty.', 'Name a file or a folder.');
  if (path === '-') throw usageError('Results cannot go to the standard output.', 'Name a file or a folder.');
  const extension = extname(path).slice(1).toLowerCase();
  const existing = statusOf(path);
  const named = formats.find((format) => format === extension);
  const folder = existing ? existing.isDirectory() : extension === '' || (many && /^\d+$/.test(extension));
  if (folder || path.endsWith('/') || path.endsWith(sep)) return { kind: 'folder', path, format: asked };

  if (named && asked && named !== asked) {
    throw usageError(`The name ${path} does not go with --format ${asked}.`, 'Change one, or leave --format out.');
  }
  const format = named ?? asked;
  if (format) return { kind: 'file', path, format };
  const endings = formats.map((known) => `.${known}`).join(', ');
  throw usageError(
    `The name ${path} tells no format that can be written.`,
    `End it in one of ${endings}, or in / for a folder.`,
  );
}
