import { Option, type Command } from 'commander';
import { toRemeshError } from '../../core/errors.js';
import { repairWarnings } from '../../core/repairs.js';
import type { Shape } from '../../core/shape.js';
import { writeCsv } from '../../formats/tables/csv.js';
import { writeShape, type ShapeFormat } from '../../formats/shapes/shape-file.js';
import { checkComparable, meanShape, shapeDistance } from '../../morphology/align.js';
import { writeWhole } from '../../node/files.js';
import { collect } from '../batch/collect.js';
import { FileTasks } from '../../batch/file-tasks.js';
import { BATCH_FLAGS } from '../batch/flags.js';
import type { WorkerOptions } from '../../batch/options.js';
import type { Done } from '../../batch/task.js';
import { collectionJson, warningsOf } from '../collection.js';
import { usageError } from '../exit.js';
import {
  addExamples,
  addFlags,
  analyzeOptionsOf,
  FIT_FLAGS,
  flagsNamed,
  REPORT_FLAGS,
  SPLIT_FLAGS,
  type FlagGroup,
} from '../flags.js';
import { addInputArgument, notePassedOver } from '../inputs.js';
import { outputOf } from '../output.js';
import { shapeOf } from '../../batch/shapes.js';
import { readingOf } from '../reading.js';
import { printResult, progressLine, type ReportFlags } from '../terminal.js';
import { counted, significant, table } from '../../summary/text.js';

interface Flags extends WorkerOptions, ReportFlags {
  output?: string;
  mean?: string;
}

const MEAN_FORMATS: ShapeFormat[] = ['json', 'coef'];
/** A terminal gets the particles that lie farthest from the mean. */
const MOST_LISTED = 20;

const WORKER_FLAGS: FlagGroup = {
  heading: BATCH_FLAGS.heading,
  options: () => flagsNamed(BATCH_FLAGS, 'jobs', 'time-limit'),
};

function fileFormat<Format extends string>(path: string, formats: Format[]): Format {
  const output = outputOf(path, undefined, formats);
  if (output.kind === 'file') return output.format;
  throw usageError(`${path} is no file's name.`, `End it in .${formats.join(' or .')}.`);
}

/** The symmetric matrix of all pairs' distances. */
async function distanceMatrix(shapes: Shape[], flags: Flags): Promise<number[][]> {
  const onProgress = progressLine(flags);
  const matrix = shapes.map(() => shapes.map(() => 0));
  for (const [i, shape] of shapes.entries()) {
    for (let j = 0; j < i; j++) matrix[i][j] = matrix[j][i] = await shapeDistance(shape, shapes[j]);
    onProgress?.({ phase: 'analysis', fraction: ((i + 1) / shapes.length) ** 2 });
  }
  return matrix;
}

function comparisonText(done: Done<{ distanceToMean: number }>[], distance?: number): string {
  if (distance !== undefined) return `Distance between ${done[0].name} and ${done[1].name}: ${significant(distance)}`;
  const farthest = done.toSorted((a, b) => b.result.distanceToMean - a.result.distanceToMean).slice(0, MOST_LISTED);
  const rows = farthest.map(({ name, result }) => [name, significant(result.distanceToMean)]);
  const more = done.length > MOST_LISTED ? `\n  and ${counted(done.length - MOST_LISTED, 'nearer one')}` : '';
  return table([['', 'distance to the mean'], ...rows]) + more;
}

async function run(args: string[], flags: Flags, command: Command): Promise<void> {
  const options = analyzeOptionsOf(command);
  const { output, mean: meanFile } = flags;
  if (output !== undefined) fileFormat(output, ['csv']);
  const meanFormat = meanFile === undefined ? undefined : fileFormat(meanFile, MEAN_FORMATS);
  const inputs = await readingOf(args, command);
  notePassedOver(inputs);
  const tasks = new FileTasks(inputs);
  const collection = await collect(tasks, (task, engine) => shapeOf(task, engine, options), flags, [output, meanFile]);
  const shapes = collection.done.map(({ result }) => result);
  if (shapes.length < 2)
    throw usageError('There is only one particle to compare.', 'Give two different files or more.');
  for (const { name, source, result } of collection.done) {
    try {
      checkComparable(result, shapes[0]);
    } catch (thrown) {
      throw toRemeshError(thrown, source || name);
    }
  }

  const mean = await meanShape(shapes, { onProgress: progressLine(flags) });
  const done = [];
  for (const one of collection.done) {
    const result = { repairs: one.result.source.repairs, distanceToMean: await shapeDistance(one.result, mean) };
    done.push({ ...one, result });
  }
  const distances = output !== undefined || shapes.length === 2 ? await distanceMatrix(shapes, flags) : undefined;
  // The mean comes first: its format may refuse it, and then nothing is written.
  if (meanFile !== undefined) writeWhole(meanFile, writeShape(mean, meanFormat));
  if (output !== undefined && distances) {
    const rows = done.map(({ name, result }, i) => [name, result.distanceToMean, ...distances[i]]);
    writeWhole(output, writeCsv([['name', 'distance_to_mean', ...done.map(({ name }) => name)], ...rows]));
  }

  const distance = shapes.length === 2 ? distances?.[0][1] : undefined;
  const written = [output, meanFile].filter((path) => path !== undefined);
  const text = comparisonText(done, distance) + (written.length > 0 ? `\n\nWrote ${written.join(' and ')}.` : '');
  const particles = collectionJson({ ...collection, done }, (result) => result);
  const data = { output, mean: meanFile, distance, distances, ...particles };
  printResult(
    flags,
    data,
    () => text,
    warningsOf(collection, ({ source }) => repairWarnings(source.repairs)),
  );
}

export function define(command: Command): void {
  addInputArgument(command)
    .summary('measure distances between shapes, and their mean')
    .description(
      'Matches particles whatever their place, turn and size, and gives the Procrustes distance that is left.',
    )
    .option('-o, --output <file.csv>', 'write the distances of all pairs, and of each particle to the mean')
    .addOption(new Option('--mean <file>', 'write the mean shape (.json or .coef), which remesh and --align-to take'))
    .action(run);
  addFlags(command, SPLIT_FLAGS, FIT_FLAGS, WORKER_FLAGS, REPORT_FLAGS);
  addExamples(command, [
    ['The distance between two', 'before.stl after.stl'],
    ['All pairs, and the mean shape', 'scans/ -o distances.csv --mean mean.json'],
  ]);
}
