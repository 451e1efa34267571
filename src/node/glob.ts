import { readdir, stat, type Dirent, type Stats } from 'node:fs';
import { normalize, sep } from 'node:path';
import { glob, isDynamicPattern, type GlobOptions } from 'tinyglobby';
import { decodeName, native, realPath } from './paths.js';

type Callback<Value> = (error: unknown, value?: Value) => void;

/** What the search needs of node:fs, for names that need not be UTF-8. */
const BYTE_NAMES = {
  readdir(folder: string, _: unknown, done: Callback<Dirent[]>) {
    // Latin-1 gives each byte as it is.
    readdir(native(folder), { withFileTypes: true, encoding: 'latin1' }, (error, entries = []) => {
      for (const entry of entries) entry.name = decodeName(Buffer.from(entry.name, 'latin1'));
      done(error, entries);
    });
  },
  stat: (path: string, done: Callback<Stats>) => stat(native(path), done),
  realpath(path: string, done: Callback<string>) {
    Promise.resolve(path)
      .then(realPath)
      .then((real) => done(null, real), done);
  },
} as GlobOptions['fs'];

/** The files that a pattern matches, in no order. */
export async function filesMatching(pattern: string): Promise<string[]> {
  const portable = pattern.replaceAll(sep, '/');
  if (!isDynamicPattern(portable)) return [];
  const isPosix = sep === '/';
  const options = { expandDirectories: false, caseSensitiveMatch: isPosix, ...(isPosix && { fs: BYTE_NAMES }) };
  return (await glob(portable, options)).map((file) => normalize(file));
}
