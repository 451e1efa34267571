// Commands that make one file of each particle's shape.
import type { Command } from 'commander';
import type { Figures } from '../summary/figures.js';
import { collect } from './batch/collect.js';
import { FileTasks } from '../batch/file-tasks.js';
import type { BatchOptions } from '../batch/options.js';
import type { ShapeFileSettings } from '../batch/steps/shape-files.js';
import type { Product } from '../batch/task.js';
import type { Work } from '../batch/work.js';
import { collectionJson, warningsOf } from './collection.js';
import { usageError } from './exit.js';
import { analyzeOptionsOf } from './flags.js';
import { notePassedOver } from './inputs.js';
import { checkApart } from '../batch/inputs.js';
import { companionPath, folderOf, outputOf, writeWithCompanions } from './output.js';
import { findAlignment, type AlignOptions } from '../batch/alignment.js';
import { readingOf } from './reading.js';
import { printResult, type ReportFlags } from './terminal.js';
import { duration, table } from '../summary/text.js';

export interface PerShapeFlags<Format> extends BatchOptions, ReportFlags, AlignOptions {
  output: string;
  format?: Format;
}

export interface PerShape<Format> {
  /** The first is the default in a folder. */
  formats: readonly Format[];
  /** The command's own. */
  options?: object;
  workOn(settings: ShapeFileSettings<Format>): Work<Product>;
  /** Labelled lines for people. */
  lines(figures: Figures): [label: string, text: string][];
}

/** Fits each particle as `analyze` does, and writes what its work gives: to a file for one particle, else to a folder. */
export async function runPerShape<Format extends string>(
  { formats, options: own, workOn, lines }: PerShape<Format>,
  args: string[],
  flags: PerShapeFlags<Format>,
  command: Command,
): Promise<void> {
  const options = analyzeOptionsOf(command);
  const inputs = await readingOf(args, command);
  const output = outputOf(flags.output, flags.format, formats, !inputs.single);
  const format = output.format ?? formats[0];
  if (output.kind === 'folder') checkApart(output.path, [format], inputs);
  notePassedOver(inputs);

  const tasks = new FileTasks(inputs, { shard: flags.shard, folder: folderOf(output) });
  const alignment = await findAlignment(flags, tasks, { options });
  const work = workOn({ options, alignment, format });

  if (output.kind === 'folder') {
    const { runToFolder } = await import('./batch/to-folder.js');
    const batch = { command: command.name(), folder: output.path, tasks, make: work };
    const extensions = { surface: format, outline: format };
    return runToFolder({ ...batch, extensions, options: { ...options, ...own }, alignment }, flags);
  }
  return writeOne({ tasks, work }, flags, lines);
}

/** Writes the only particle's product to the output's file, and its companions, which have `endings`, beside that. */
export async function writeOne(
  { tasks, work, endings = [] }: { tasks: FileTasks; work: Work<Product>; endings?: string[] },
  flags: PerShapeFlags<string>,
  lines: PerShape<string>['lines'],
): Promise<void> {
  if (flags.report !== undefined) throw usageError('--report needs a folder for the results.', 'Give one with -o.');
  const { output } = flags;
  const paths = [output, ...endings.map((ending) => companionPath(output, ending))];
  const workAlone = () => {
    if (tasks.expected > 1) throw usageError('The file holds one particle, and there are more.', 'Write to a folder.');
    return work;
  };
  const collection = await collect(tasks, workAlone, flags, paths);
  const { content, companions = {}, figures, repairs } = collection.done[0].result;
  writeWithCompanions(output, content, companions);
  const rows = [...repairs.map(({ message }) => ['repair', message]), ...lines(figures)];
  printResult(
    flags,
    { output, ...collectionJson(collection, () => ({ ...inCamelCase(figures), repairs })) },
    () => `${table(rows, 2)}\n\nWrote ${paths.join(', ')} in ${duration(process.uptime())}.`,
    warningsOf(collection, ({ warnings }) => warnings),
  );
}

/** A summary's columns as the members of a JSON report. */
function inCamelCase(figures: Figures): Figures {
  const rename = (column: string) => column.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  return Object.fromEntries(Object.entries(figures).map(([column, value]) => [rename(column), value]));
}
