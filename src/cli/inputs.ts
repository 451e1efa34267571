// What remesh and analyze share: from arguments to tasks.
import { Option, type Command } from 'commander';
import { formatNames, HOLDINGS } from '../formats/catalogue.js';
import { hasInputExtension } from '../formats/file-names.js';
import type { Inputs } from '../node/find-inputs.js';
import { someOf } from './collection.js';
import type { FlagGroup } from './flags.js';
import { note } from './terminal.js';
import { counted } from '../summary/text.js';

export interface AlignFlags {
  align?: boolean;
  alignTo?: string;
}

export const ALIGN_FLAGS: FlagGroup = {
  heading: 'Correspondence:',
  options: () => [
    new Option('--align', 'centre each particle, and turn and parameterise it to match the first'),
    new Option('--align-to <file>', 'the same, to match this mesh or shape'),
  ],
};

export function addInputArgument(command: Command): Command {
  return command
    .argument('<input...>', 'meshes, clouds, volumes, images, height maps, outlines or shapes; folders; patterns')
    .addHelpText(
      'after',
      `\nFormats that are read:\n${HOLDINGS.map((kind) => `  ${kind}: ${formatNames(kind)}`).join('\n')}`,
    );
}

/** Says what was left lying in the given folders. */
export function notePassedOver({ passedOver, stacks }: Inputs): void {
  const known = stacks.size > 0 ? passedOver.filter(hasInputExtension) : [];
  const unknown = stacks.size > 0 ? passedOver.filter((file) => !hasInputExtension(file)) : passedOver;
  if (known.length > 0) {
    const what = `${counted(known.length, 'file')} outside the series of slices: ${someOf(known)}`;
    note(`warning: Passed over ${what}. To stack other files, give --stack a pattern that matches just those.`);
  }
  if (unknown.length === 0) return;
  const what = counted(unknown.length, 'subfolder or file', 'subfolders or files');
  note(`warning: Passed over ${what} of no known type: ${someOf(unknown)}.`);
}
