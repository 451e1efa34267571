// Names of results. They follow from the list of inputs alone, so that shards agree on them without talking.
import { compareNames, withoutExtension } from '../formats/file-names.js';

/** Joins a file's name and a particle's. The latter never holds it, so no two files' particles can meet. */
const SEPARATOR = '_';
/** Leaves most of a file name's 255 bytes to the source's name. */
const LONGEST_PARTICLE_NAME = 40;
/** Would be summary.csv. */
const RESERVED_NAME = 'summary';

/** Valid text for a path. A byte that is not UTF-8, which stands in it as a lone surrogate, is spelled as in a URL. */
export function spelled(path: string): string {
  return path.replace(/[\udc80-\udcff]/gu, (byte) => `%${(byte.charCodeAt(0) & 0xff).toString(16).toUpperCase()}`);
}

/** Windows and macOS take names that differ only in case or in Unicode form for the same. */
function folded(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

function firstFree(name: string, isTaken: (folded: string) => boolean): string {
  let free = name;
  for (let number = 2; isTaken(folded(free)); number++) free = `${name}-${number}`;
  return free;
}

/** A file's folders, outermost first, and its name. */
type Path = string[];

const stemOf = (path: Path) => withoutExtension(path[path.length - 1]);

/** Names for files of one stem, from the folders and extensions in which they differ. */
function tellApart(paths: Path[]): string[] {
  const folders = paths.map((path) => path.slice(0, -1));
  const endings = paths.map((path) => path[path.length - 1].slice(stemOf(path).length).split('.'));
  const differing = (lists: string[][]) => {
    const depths = lists[0].map((part, depth) => lists.every((list) => list[depth] === part));
    return lists.map((list) => list.filter((_, depth) => !depths[depth]));
  };
  const [before, after] = [differing(folders), differing(endings)];
  return paths.map((path, i) => [...before[i], stemOf(path), ...after[i]].join('-').replaceAll(':', ''));
}

/** Gives each file, and each particle in it, a name that no other has on any file system. */
export class Names<File> {
  private readonly ofFiles = new Map<File, string>();
  private readonly taken = new Set([RESERVED_NAME]);

  constructor(files: File[], pathOf: (file: File) => Path) {
    const byStem = new Map<string, { file: File; path: Path }[]>();
    for (const file of files) {
      const path = pathOf(file).map(spelled);
      const stem = folded(stemOf(path));
      if (!byStem.get(stem)?.push({ file, path })) byStem.set(stem, [{ file, path }]);
    }
    const groups = [...byStem.values()];
    // Files that need no other name come first, and so keep their own.
    for (const [{ file, path }] of groups.filter((group) => group.length === 1)) this.claim(file, stemOf(path));
    for (const group of groups.filter((group) => group.length > 1)) {
      group.sort((a, b) => compareNames(a.path.join('/'), b.path.join('/')));
      tellApart(group.map(({ path }) => path)).forEach((name, i) => this.claim(group[i].file, name));
    }
  }

  private claim(file: File, wanted: string): void {
    const name = firstFree(wanted, (candidate) => this.taken.has(candidate));
    this.taken.add(folded(name));
    this.ofFiles.set(file, name);
  }

  /** Needs one of the files that the constructor was given. */
  ofFile(file: File): string {
    return this.ofFiles.get(file) as string;
  }

  /** Names for the particles of one file, in order. A particle without a name takes the file's. */
  ofParticles(file: File, particles: string[]): string[] {
    const used = new Set<string>();
    return particles.map((particle) => {
      if (particle === '') return this.ofFile(file);
      const safe = [...particle.replace(/[^\p{L}\p{M}\p{N}\p{Join_Control}.-]+/gu, '-')]
        .slice(0, LONGEST_PARTICLE_NAME)
        .join('');
      const name = firstFree(this.ofFile(file) + SEPARATOR + safe, (next) => used.has(next) || this.taken.has(next));
      used.add(folded(name));
      return name;
    });
  }
}
