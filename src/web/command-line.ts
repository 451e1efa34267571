// The words of a command line, for a POSIX shell.
import { DEFAULTS } from '../core/options.js';
import { hasInputExtension } from '../formats/file-names.js';
import { pathOf, type Upload } from './entry.js';
import { optionsFor, type OpenOptions } from './open-options.js';

/** What the example is called when it is saved, so that a command can read it. */
export const EXAMPLE_FILE = 'example-stone.ply';

/** One word for the shell, whatever it holds. */
const quoted = (word: string): string =>
  /^[\p{L}\p{M}\p{N}_.,:/+-]+$/u.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;

/** A path that is not taken for a flag. */
export const asPath = (path: string): string => (path.startsWith('-') ? `./${path}` : path);

/** Library options as the flags of their names. */
export function flagsOf(options: object): string[] {
  return Object.entries(options).flatMap(([key, value]) => {
    const name = key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    if (value === undefined) return [];
    return typeof value === 'boolean' ? `--${value ? '' : 'no-'}${name}` : [`--${name}`, String(value)];
  });
}

/** The options with which the command line reads an upload as the page does. */
export function readingOf({ kind, file, slices }: Upload, split: OpenOptions): object {
  const { separate, heights, ...options } = optionsFor(kind, split);
  const raw = file && !hasInputExtension(file.name) ? split.raw : undefined;
  return {
    stack: slices && true,
    ...options,
    raw: raw && `${raw.size.join()}:${raw.type}${raw.bigEndian ? 'be' : ''}`,
    separate: separate === undefined ? undefined : true,
    readiness: separate === DEFAULTS.separate ? undefined : separate,
    surface: heights ? 'open' : undefined,
  };
}

/** From the folder that the files were chosen in, or that holds the folder which was dropped. */
function pathsOf(upload: Upload): string[] {
  const { file, slices, isFolder } = upload;
  if (slices && !isFolder) return slices.map(({ name }) => asPath(name));
  return [file || slices ? asPath(pathOf(upload)) : EXAMPLE_FILE];
}

export const wordsOf = (name: string, uploads: Upload[], flags: string[], output: string): string[] =>
  ['harmonic-remesh', name, ...uploads.flatMap(pathsOf), ...flags, '-o', asPath(output)].map(quoted);
