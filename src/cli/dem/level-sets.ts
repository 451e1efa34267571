// export --format level-set.
import type { Command } from 'commander';
import { LEVEL_SET_ENDINGS } from '../../dem/level-set-files.js';
import {
  checkLevelSetOptions,
  LEVEL_SET_DEFAULTS,
  LEVEL_SET_RANGES,
  type LevelSetOptions,
} from '../../dem/level-set.js';
import { FileTasks } from '../../batch/file-tasks.js';
import { workOf } from '../../batch/work.js';
import { usageError } from '../exit.js';
import { analyzeOptionsOf, givenFlags, valued, type FlagGroup } from '../flags.js';
import { notePassedOver } from '../inputs.js';
import { checkApart } from '../../batch/inputs.js';
import { folderOf, outputOf } from '../output.js';
import { writeOne, type PerShapeFlags } from '../per-shape.js';
import { readingOf } from '../reading.js';
import { significant, whole } from '../../summary/text.js';
import { integerFrom, positiveNumber } from '../values.js';

export const GRID_FILES = ['vti', 'npy'] as const;

export const LEVEL_SET_FLAGS: FlagGroup = {
  heading: 'Level sets:',
  options: () => [
    valued(
      '--cells <n>',
      `grid cells across the particle; default: ${LEVEL_SET_DEFAULTS.cells}`,
      integerFrom(...LEVEL_SET_RANGES.cells),
    ),
    valued(
      '--cell-size <length>',
      "one grid spacing for all particles, in the input's units",
      positiveNumber,
    ).conflicts('cells'),
    valued(
      '--nodes <n>',
      `points on the surface; default: ${LEVEL_SET_DEFAULTS.nodes}`,
      integerFrom(...LEVEL_SET_RANGES.nodes),
    ),
  ],
};

function optionsOf(command: Command, { align, alignTo }: PerShapeFlags<string>): LevelSetOptions {
  const { surface, fillHandles, ...fit } = analyzeOptionsOf(command);
  const misplaced = alignTo === undefined ? Object.keys(fit)[0] : 'align-to';
  if (misplaced) {
    const remedy = 'Leave it out, or give a shape that analyze made with it.';
    throw usageError(`--${misplaced} concerns a harmonic series, and a level set is made without one.`, remedy);
  }
  const given = givenFlags<LevelSetOptions>(command, LEVEL_SET_FLAGS);
  const options = { ...given, align, surface, handles: fillHandles ? 'fill' : undefined } as LevelSetOptions;
  checkLevelSetOptions(options);
  return options;
}

export async function runLevelSets(args: string[], flags: PerShapeFlags<string>, command: Command): Promise<void> {
  const options = optionsOf(command, flags);
  const inputs = await readingOf(args, command);
  const output = outputOf(flags.output, undefined, GRID_FILES, !inputs.single);
  const main = output.format ?? 'vti';
  if (output.kind === 'folder') checkApart(output.path, [...GRID_FILES], inputs);
  notePassedOver(inputs);

  const tasks = new FileTasks(inputs, { shard: flags.shard, folder: folderOf(output) });
  const make = workOf('levelSetFile', { options, main });
  if (output.kind === 'folder') {
    const { runToFolder } = await import('../batch/to-folder.js');
    const extensions = { surface: main, outline: main };
    const batch = { command: command.name(), folder: output.path, tasks, make, extensions };
    const defaults = { nodes: LEVEL_SET_DEFAULTS.nodes };
    return runToFolder({ ...batch, options: { ...options, format: 'level-set' }, defaults }, flags);
  }
  const endings = LEVEL_SET_ENDINGS.filter((ending) => ending !== main);
  return writeOne(
    { tasks, work: make, endings },
    flags,
    ({ grid_x: x, grid_y: y, grid_z: z, cell_size: cell, nodes }) => [
      ['grid', `${x} × ${y} × ${z} points, ${significant(Number(cell))} apart`],
      ['surface nodes', whole(Number(nodes))],
    ],
  );
}
