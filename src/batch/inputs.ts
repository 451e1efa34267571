import { dirname, extname } from 'node:path';
import { refuse } from '../core/option-rules.js';
import { InputFiles } from '../node/files.js';
import type { Inputs } from '../node/find-inputs.js';
import { loadParticles, type LoadedParticles, type LoadOptions } from '../node/load.js';

/** A batch's files, and how they are to be read. */
export interface Reading extends Inputs {
  options: LoadOptions;
  /** The only file's particles, if it has been read. */
  loaded?: LoadedParticles;
}

/** Reads one of the inputs and divides it into particles. @throws RemeshError that names the file. */
export const particlesIn = async (file: string, { options, stacks, loaded }: Reading): Promise<LoadedParticles> =>
  loaded ?? loadParticles(file, options, stacks.get(file));

/**
 * Results among the inputs would be taken for inputs by the next run, or by another shard.
 * @throws RemeshError `invalid-option`
 */
export function checkApart(folder: string, extensions: string[], { files, folders }: Inputs): void {
  const output = new InputFiles([folder]);
  const isLikeAResult = (file: string) => extensions.includes(extname(file).slice(1).toLowerCase());
  const clash =
    folders.find((input) => output.find(input)) ??
    files.find((file) => isLikeAResult(file) && output.find(dirname(file)));
  if (clash === undefined) return;
  refuse(
    `The results in ${folder} would mix with or replace the input ${clash}.`,
    'Write them to a folder of their own.',
  );
}
