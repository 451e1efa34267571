// From a command's arguments and flags to its input files, and how they are to be read.
import { basename, dirname, extname } from 'node:path';
import type { Command } from 'commander';
import { RemeshError } from '../core/errors.js';
import { LEAST_SLICES, numberedImages } from '../formats/slice-names.js';
import { checkOutputs } from '../node/files.js';
import { writeWhole } from '../node/writing.js';
import { findInputs, type Inputs } from '../node/find-inputs.js';
import { isLargeVolume, loadSource, type LoadOptions } from '../node/load.js';
import { particlesIn, type Reading } from '../batch/inputs.js';
import { usageError } from './exit.js';
import { givenFlags, SPLIT_FLAGS } from './flags.js';
import { note } from './terminal.js';
import { counted } from '../summary/text.js';

interface SplitFlags extends Omit<LoadOptions, 'spacing' | 'labels'> {
  label?: number[];
  spacing?: number[];
  readiness?: number;
  stack?: boolean;
  saveLabels?: string;
}

const LABEL_FORMATS: Record<string, 'tiff' | 'nrrd' | undefined> = { '.tif': 'tiff', '.tiff': 'tiff', '.nrrd': 'nrrd' };

/** Warns if the first two of many numbered images have one size. */
async function noteStack({ files }: Inputs): Promise<void> {
  const slices = numberedImages(files);
  if (slices.length < LEAST_SLICES) return;
  const sizeOf = async (file: string) => {
    if (await isLargeVolume(file)) return undefined;
    const loaded = await loadSource(file).catch((error: unknown) => {
      if (!(error instanceof RemeshError)) throw error;
    });
    return loaded?.source.kind === 'image' ? loaded.source.image.size.join() : undefined;
  };
  const size = await sizeOf(slices[0]);
  if (size === undefined || size !== (await sizeOf(slices[1]))) return;
  const which = `${counted(slices.length, 'numbered image')} in ${dirname(slices[0])}, from ${basename(slices[0])} on,`;
  note(`warning: Took the ${which} each on its own. If they are the slices of a volume, pass --stack.`);
}

/** Saves the labels before any particle is meshed, so that they can be looked at meanwhile. */
async function withSavedLabels(reading: Reading, path: string): Promise<Reading> {
  const format = LABEL_FORMATS[extname(path).toLowerCase()];
  if (!format) throw usageError(`The name ${path} tells no format for labels.`, 'End it in .tif or .nrrd.');
  if (reading.files.length > 1) throw usageError('--save-labels takes one image or volume.', 'Give each on its own.');
  checkOutputs([path], reading.files);
  const loaded = await particlesIn(reading.files[0], reading);
  checkOutputs([path], loaded.files);
  writeWhole(path, (await import('../formats/write-labels.js')).writeLabels(loaded.particles, format));
  return { ...reading, loaded };
}

/** @throws RemeshError if an argument stands for no file, or the labels cannot be saved. */
export async function readingOf(args: string[], command: Command, forKind?: LoadOptions['forKind']): Promise<Reading> {
  const { label, spacing, readiness, stack, saveLabels, ...rest } = givenFlags<SplitFlags>(command, SPLIT_FLAGS);
  const options = {
    ...rest,
    ...(forKind && { forKind }),
    ...(label && { labels: label }),
    ...(spacing && { spacing: spacing.length > 1 ? spacing : spacing[0] }),
    ...(readiness !== undefined && { separate: readiness }),
    ...(command.getOptionValue('surface') === 'open' && { heights: true }),
  };
  const inputs = await findInputs(args, { stack, raw: options.raw !== undefined });
  if (!stack && !options.raw && !options.heights) await noteStack(inputs);
  return saveLabels === undefined ? { ...inputs, options } : withSavedLabels({ ...inputs, options }, saveLabels);
}
