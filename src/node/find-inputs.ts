import { basename, dirname, join, resolve } from 'node:path';
import { RemeshError } from '../core/errors.js';
import { DICOM_START_BYTES, isDicom } from '../formats/catalogue.js';
import {
  compareNames,
  extensionOf,
  hasInputExtension,
  hasRawExtension,
  isHousekeeping,
  mayBeDicom,
  volumeDataAmong,
  withoutExtension,
} from '../formats/file-names.js';
import { slicesAmong } from '../formats/slice-names.js';
import { fileError, fileIdentity, isFolder, readStart, statusOf } from './files.js';
import { lookalikes, LOST_BYTE, namesIn, restored } from './paths.js';

export interface Inputs {
  /** A stack stands here under the name of its folder. */
  files: string[];
  /** The slices of each stack. */
  stacks: Map<string, string[]>;
  /** The arguments that are folders. */
  folders: string[];
  /** Files and folders within a given folder that were not taken. */
  passedOver: string[];
  /** One file or stack was named, as opposed to several, a folder or a pattern. */
  single: boolean;
}

export interface FindOptions {
  /** Each folder is one volume, and so are all other arguments together. */
  stack?: boolean;
  /** Files without a header are wanted. */
  raw?: boolean;
}

const PATTERN = /[*?[{]/;

/** A path's file name without its extension. */
export function stemOf(path: string): string {
  return withoutExtension(basename(path));
}

const isDicomFile = (path: string) =>
  mayBeDicom(basename(path)) && (statusOf(path)?.isFile() ?? false) && isDicom(readStart(path, DICOM_START_BYTES));

/** What a folder holds: separate files, and slices. DICOM files are slices unasked. */
function listFolder(
  folder: string,
  { stack, raw }: FindOptions,
  passedOver: string[],
): { files: string[]; slices: string[] } {
  let names: string[];
  try {
    names = namesIn(folder).filter((name) => !isHousekeeping(name));
  } catch (thrown) {
    throw fileError(thrown, 'read', folder);
  }
  const pathOf = (name: string) => join(folder, name);
  const plain = names.sort(compareNames).filter((name) => !isFolder(pathOf(name)));
  const dicom = raw ? [] : plain.filter((name) => isDicomFile(pathOf(name)));
  const slices = new Set(stack && dicom.length === 0 ? slicesAmong(plain) : dicom);
  const files = stack
    ? []
    : plain.filter((name) => !slices.has(name) && (raw ? hasRawExtension : hasInputExtension)(name));
  const taken = new Set([...slices, ...files]);
  const isData = volumeDataAmong(files);
  passedOver.push(...names.filter((name) => !taken.has(name) && !(isData(name) && extensionOf(name))).map(pathOf));
  if (taken.size > 0) return { files: files.map(pathOf), slices: [...slices].map(pathOf) };
  const remedy = 'Name the files, or give a pattern such as "scans/**/*.stl" to search subfolders.';
  const wanted = stack ? 'slices' : raw ? 'raw file' : 'mesh, cloud, volume, image or shape file';
  throw new RemeshError('file-system', `The folder holds no ${wanted}.`, remedy, folder);
}

async function expand(pattern: string): Promise<string[]> {
  const files = await (await import('./glob.js')).filesMatching(pattern);
  if (files.length > 0) return files.sort(compareNames);
  throw new RemeshError('file-system', 'No file has this name or matches it as a pattern.', 'Check the path.', pattern);
}

function notFound(path: string): RemeshError {
  if (!path.includes(LOST_BYTE) || lookalikes(path).length < 2) return fileError({ code: 'ENOENT' }, 'read', path);
  const reason = 'The name is not UTF-8, and what is left of it fits several files.';
  return new RemeshError('file-system', reason, 'Give their folder or a quoted pattern, or rename them.', path);
}

/**
 * The files that arguments stand for, each once and in a stable order. An argument is a file, a folder, whose
 * subfolders are not searched, or a glob pattern.
 * @throws RemeshError `file-system` if an argument stands for no file.
 */
export async function findInputs(args: string[], options: FindOptions = {}): Promise<Inputs> {
  const files = new Map<string, string>();
  const stacks = new Map<string, string[]>();
  const passedOver: string[] = [];
  const add = (file: string) => {
    const identity = fileIdentity(file);
    if (!files.has(identity)) files.set(identity, file);
    return files.get(identity) as string;
  };
  const addSlice = (slice: string) => {
    const folder = dirname(slice);
    const name = add(/^\.*$/.test(basename(folder)) ? resolve(folder) : folder);
    if (!stacks.get(name)?.push(slice)) stacks.set(name, [slice]);
  };
  let isNamed = args.length === 1;
  for (const arg of args.map(restored)) {
    const status = statusOf(arg);
    if (!status && !PATTERN.test(arg)) throw notFound(arg);
    isNamed &&= status?.isDirectory() === false;
    if (status?.isDirectory()) {
      const found = listFolder(arg, options, passedOver);
      found.files.forEach(add);
      found.slices.forEach(addSlice);
    } else for (const file of status ? [arg] : await expand(arg)) (options.stack ? addSlice : add)(file);
  }
  for (const [name, slices] of stacks) stacks.set(name, [...new Set(slices)]);
  const single = isNamed || (files.size === 1 && stacks.size === 1);
  return { files: [...files.values()], stacks, folders: args.filter(isFolder), passedOver, single };
}
