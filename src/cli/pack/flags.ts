import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Grading } from '../../core/grading.js';
import { LEAST_FACES } from '../../core/options.js';
import type { Container } from '../../core/specimen.js';
import type { MeshFormat } from '../../formats/meshes/write.js';
import { readGrading } from '../../formats/specimens/read-grading.js';
import { readBytes } from '../../node/files.js';
import { checkPackOptions, MOST_PACKED_FACES, PACK_DEFAULTS, type PackOptions } from '../../packing/options.js';
import { BATCH_FLAGS } from '../batch/flags.js';
import type { WorkerOptions } from '../../batch/options.js';
import { usageError } from '../exit.js';
import { flagsNamed, givenFlags, REPORT_FLAGS, valued, type FlagGroup } from '../flags.js';
import type { ReportFlags } from '../terminal.js';
import { anyNumber, integerFrom, listOf, numberFrom, positiveNumber } from '../values.js';

export interface PackFlags extends ReportFlags, WorkerOptions {
  output: string[];
  box?: [number, number, number];
  cylinder?: [number, number];
  periodic?: boolean;
  /** Fuller's curve, or the path of a table. */
  grading?: Grading | string;
  format?: MeshFormat;
  ascii?: boolean;
  report?: string;
}

function lengths(count: number, example: string) {
  return (text: string) => {
    if (text.split(',').length !== count) throw new InvalidArgumentError(`Give ${count} lengths, such as ${example}.`);
    return listOf(positiveNumber)(text);
  };
}

function gradingOrPath(text: string): Grading | string {
  if (!/^(fuller(:|$)|[a-z]{2,}:[\d.]+:)/i.test(text)) return text;
  const [name, ...given] = text.split(':');
  const sizes = given.map(positiveNumber);
  if (name.toLowerCase() === 'fuller' && sizes.length === 2 && sizes[0] <= sizes[1])
    return { kind: 'fuller', min: sizes[0], max: sizes[1] };
  throw new InvalidArgumentError('Give the least and the greatest size, such as fuller:4:16.');
}

export const CONTAINER_FLAGS: FlagGroup = {
  heading: 'The container (give one):',
  options: () => [
    valued('--box <x,y,z>', 'a box from the origin', lengths(3, '75,75,75')),
    valued('--cylinder <d,h>', 'a cylinder round the z axis, from z = 0', lengths(2, '100,200')).conflicts([
      'box',
      'periodic',
    ]),
    new Option('--periodic', "particles may cross the box's sides, and go on at the opposite ones"),
  ],
};

export const MIX_FLAGS: FlagGroup = {
  heading: 'The particles:',
  options: () => [
    valued('--fraction <0..1>', "the share of the container's volume that they fill", anyNumber),
    valued(
      '--grading <curve>',
      'sieve sizes: fuller:MIN:MAX, or a table of size and percent passing or retained',
      gradingOrPath,
    ),
    valued('--min-size <size>', 'leave out the part of the grading that is finer', positiveNumber),
    new Option('--keep-size', 'do not scale them; without --fraction, each is packed once').conflicts([
      'grading',
      'minSize',
    ]),
    new Option('--generate', 'make each a new particle like the inputs'),
    valued('--gap <distance>', `kept between them and to the walls; default: ${PACK_DEFAULTS.gap}`, numberFrom(0)),
    valued(
      '--faces <n>',
      `of each, an even number; default: ${PACK_DEFAULTS.faces}`,
      integerFrom(LEAST_FACES, MOST_PACKED_FACES),
    ),
    valued('--seed <n>', `the same seed gives the same specimen; default: ${PACK_DEFAULTS.seed}`, integerFrom(0)),
  ],
};

export const WORKER_FLAGS: FlagGroup = {
  heading: 'Meshing the inputs and generating:',
  options: () => flagsNamed(BATCH_FLAGS, 'jobs', 'time-limit'),
};

export const PACK_REPORT_FLAGS: FlagGroup = {
  heading: REPORT_FLAGS.heading,
  options: () => [
    Object.assign(flagsNamed(BATCH_FLAGS, 'report')[0], {
      description: 'write a page with the grading reached and the one asked for',
    }),
    ...REPORT_FLAGS.options(),
  ],
};

function containerOf({ box, cylinder, periodic = false }: PackFlags): Container {
  if (box) return { kind: 'box', size: box, periodic };
  if (cylinder) return { kind: 'cylinder', diameter: cylinder[0], height: cylinder[1] };
  throw usageError('There is no container.', 'Give --box X,Y,Z or --cylinder D,H.');
}

/** The library's options, checked, with what reading a sieve table had to guess. @throws RemeshError */
export async function packOptionsOf(
  flags: PackFlags,
  command: Command,
): Promise<{ options: PackOptions; warnings: string[] }> {
  const container = containerOf(flags);
  if (flags.grading === undefined && !command.getOptionValue('keepSize'))
    throw usageError('There is no grading.', 'Give --grading, such as fuller:4:16, or --keep-size.');
  const name = flags.grading;
  const { grading, warnings } =
    typeof name === 'string' ? await readGrading(readBytes(name), { name }) : { grading: name, warnings: [] };
  const options = { ...givenFlags<Partial<PackOptions>>(command, MIX_FLAGS), container, grading };
  checkPackOptions(options);
  return { options, warnings: warnings.map((warning) => `${name}: ${warning}`) };
}
