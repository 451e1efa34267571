import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { exampleFiles } from '../../morphology/example-files.js';
import { readBytes, statusOf, writeWhole } from '../../node/files.js';
import { usageError } from '../exit.js';
import { addExamples } from '../flags.js';
import { print } from '../terminal.js';
import { table } from '../../summary/text.js';

const DECKS = ['compression.inp', 'tension.inp'];
const CONTENTS = [
  ['stone.stl', 'a cobble with uneven faces, in mm'],
  ['scans/', 'six stones, in mm'],
  ['wall/', 'nine stones in their places, in m'],
  ['ct/', 'the 64 grey slices of a scan of touching grains'],
  ['labels.tif', 'the same grains, labelled'],
  ['mask.png', 'a labelled section'],
  [DECKS.join(', '), 'load cases for CalculiX'],
];

async function run(folder = '.'): Promise<void> {
  const decks = DECKS.map(
    (name) => [name, readFileSync(new URL(`../examples/calculix/${name}`, import.meta.url))] as const,
  );
  const files = [...(await exampleFiles()), ...decks].map(([name, content]) => ({ path: join(folder, name), content }));
  const other = files.find(({ path, content }) => statusOf(path) && Buffer.compare(readBytes(path), content) !== 0);
  if (other) throw usageError(`It would replace ${other.path}.`, 'Give a new folder.');
  for (const { path, content } of files) writeWhole(path, content);
  print(`Wrote to ${folder === '.' ? 'this folder' : folder}:\n${table(CONTENTS, 2)}`);
}

export function define(command: Command): void {
  command
    .summary('write the data that the manual works on')
    .description('Writes the scans, slices and images of the tutorial and the manual. It replaces no other file.')
    .argument('[folder]', 'default: this one')
    .action(run);
  addExamples(command, [['Into a new folder', 'tutorial/']]);
}
