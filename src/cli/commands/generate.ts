import { Option, type Command } from 'commander';
import { MOST_DEGREE } from '../../core/options.js';
import { MESH_FORMATS, type MeshFormat } from '../../formats/meshes/write.js';
import { describe } from '../../morphology/describe.js';
import { descriptorColumns } from '../../morphology/descriptor-table.js';
import {
  checkGenerateOptions,
  GENERATE_DEFAULTS,
  planParticles,
  traitsOf,
  type GenerateOptions,
} from '../../morphology/generate.js';
import type { Recipe } from '../../morphology/grow.js';
import { InputFiles } from '../../node/files.js';
import { checkOptions } from '../../remesh/check-options.js';
import { faceCount } from '../../remesh/face-count.js';
import { collect } from '../batch/collect.js';
import type { Remeshed, Work } from '../../batch/engine.js';
import { FileTasks } from '../../batch/file-tasks.js';
import { BATCH_FLAGS } from '../batch/flags.js';
import type { BatchOptions } from '../../batch/options.js';
import type { Product } from '../../batch/run.js';
import { runToFolder } from '../batch/to-folder.js';
import { inShard, WHOLE_BATCH } from '../../batch/shard.js';
import type { TaskList } from '../../batch/task.js';
import { warningsOf } from '../collection.js';
import { EXIT, usageError } from '../exit.js';
import {
  addExamples,
  addFlags,
  givenFlags,
  remeshOptionsOf,
  REPORT_FLAGS,
  SCHEME_FLAGS,
  SIZE_FLAGS,
  SPLIT_FLAGS,
  valued,
  type FlagGroup,
} from '../flags.js';
import { notePassedOver } from '../inputs.js';
import { checkApart } from '../../batch/inputs.js';
import { formatFlags, outputOf, type Output } from '../output.js';
import { writeRemeshed, type FileFlags } from '../remesh-file.js';
import { findingsOf, productOf } from '../../batch/remeshing.js';
import { fitWarnings, shapeOf } from '../../batch/shapes.js';
import { readingOf } from '../reading.js';
import { note } from '../terminal.js';
import { anyNumber, integerFrom, positiveNumber } from '../values.js';

interface Flags extends FileFlags, BatchOptions {
  count: number;
  like?: string[];
  format?: MeshFormat;
}

/** Names have this many digits whatever the count, so that a longer run resumes a shorter one. */
const NAME_DIGITS = 4;

const withDefault = (name: keyof typeof GENERATE_DEFAULTS, flags: string, what: string, parse: typeof anyNumber) =>
  valued(flags, `${what}; default: ${GENERATE_DEFAULTS[name]}`, parse);

const DRAW_FLAGS: FlagGroup = {
  heading: 'Drawing the particles:',
  options: () => [
    withDefault('seed', '--seed <n>', 'the same seed gives the same particles', integerFrom(0)),
    withDefault('degree', '--degree <n>', 'highest harmonic degree', integerFrom(1, MOST_DEGREE)),
    withDefault('size', '--size <length>', 'diameter of the sphere with the same volume', positiveNumber),
    withDefault('elongation', '--elongation <b/a>', 'middle axis over the longest', anyNumber),
    withDefault('flatness', '--flatness <c/b>', 'shortest axis over the middle one', anyNumber),
    withDefault('slope', '--slope <s>', 'of log power against log degree; nearer 0 is rougher', anyNumber),
    withDefault('amplitude', '--amplitude <a>', 'RMS size of degree 2 over that of degree 1', anyNumber),
  ],
};

/** The traits of the particles in the files of `--like`. */
async function readModels(like: string[], output: Output<MeshFormat>, flags: Flags, command: Command) {
  const inputs = await readingOf(like, command);
  if (output.kind === 'folder') checkApart(output.path, [output.format ?? 'ply'], inputs);
  notePassedOver(inputs);
  const tasks = new FileTasks(inputs);
  const { jobs, timeLimit, quiet } = flags;
  const collection = await collect(
    tasks,
    async (task, engine) => {
      const shape = await shapeOf(task, engine, {});
      return { traits: await traitsOf(shape), warnings: fitWarnings(task, shape) };
    },
    { jobs, timeLimit, quiet },
    output.kind === 'file' ? [output.path] : [],
  );
  for (const warning of warningsOf(collection, ({ warnings }) => warnings)) note(`warning: ${warning}`);
  return { models: collection.done.map(({ result }) => result.traits), inputs: tasks.inputs };
}

function recipeTasks(
  recipes: Iterable<Recipe>,
  inputs: InputFiles,
  flags: Flags,
  selection: unknown,
): TaskList<Recipe> {
  const nameOf = (index: number) => `particle-${String(index + 1).padStart(NAME_DIGITS, '0')}`;
  const isOurs = (index: number) => inShard(nameOf(index), flags.shard ?? WHOLE_BATCH);
  let expected = 0;
  for (let index = 0; index < flags.count; index++) expected += Number(isOurs(index));
  return {
    expected,
    inputs,
    selection,
    async *[Symbol.asyncIterator]() {
      for (const input of recipes) {
        if (isOurs(input.index)) yield { name: nameOf(input.index), source: '', input, repairs: [], cut: false };
      }
    },
  };
}

/** A summary's row also tells the particle's form. */
async function withForm(product: Product): Promise<Product> {
  if (!product.shape) return product;
  const { elongation, flatness, sphericity, slope } = descriptorColumns(await describe(product.shape));
  return { ...product, figures: { ...product.figures, elongation, flatness, sphericity, slope } };
}

async function run(flags: Flags, command: Command): Promise<void> {
  const { count, like, ascii } = flags;
  const [drawing, options] = [givenFlags<GenerateOptions>(command, DRAW_FLAGS), remeshOptionsOf(command)];
  checkGenerateOptions(count, drawing, like !== undefined);
  checkOptions(options);
  // An odd count would otherwise fail once for each particle.
  if (options.faces !== undefined) faceCount(options, 1, false, []);
  if (!like && Object.keys(givenFlags<object>(command, SPLIT_FLAGS)).length > 0) {
    throw usageError('The flags for finding particles need inputs.', 'Give them with --like.');
  }
  const output = outputOf(flags.output, flags.format, MESH_FORMATS, count > 1);
  if (output.kind === 'file' && count > 1) {
    throw usageError('The particles would overlap in one file.', 'Write them to a folder, such as -o particles/.');
  }

  const { models, inputs = new InputFiles([]) } = like ? await readModels(like, output, flags, command) : {};
  const someModelFailed = process.exitCode === EXIT.someFailed;
  const tasks = recipeTasks(await planParticles(count, drawing, models), inputs, flags, [count, drawing, models]);
  const work: Work<Remeshed, Recipe> = async ({ input }, engine) => engine.remesh(await engine.grow(input), options);

  if (output.kind === 'file') {
    const collection = await collect(tasks, work, flags, [output.path]);
    await writeRemeshed(collection, output.format, flags);
    if (flags.report === undefined) return;
    const { reportCollection } = await import('../../batch/report/html-report.js');
    const origin = { command: 'generate', place: output.path };
    return reportCollection(flags.report, origin, collection, findingsOf, (result) => result);
  }
  const format = output.format ?? 'ply';
  await runToFolder(
    {
      command: 'generate',
      folder: output.path,
      tasks,
      settings: { options, format, ascii },
      extensions: { surface: format, outline: format },
      make: async (task, engine) => withForm(await productOf(task.name, await work(task, engine), { format, ascii })),
    },
    flags,
  );
  if (someModelFailed && process.exitCode === EXIT.done) process.exitCode = EXIT.someFailed;
}

export function define(command: Command): void {
  command
    .summary('make particles like scanned ones')
    .description('Makes random particles with the size, form and spectrum of scanned ones, or with given ones.')
    .requiredOption('-o, --output <path>', 'a folder, or a file for one particle')
    .addOption(valued('--count <n>', 'how many', integerFrom(1)).default(1))
    .addOption(new Option('--like <input...>', 'take size, form and spectrum from these meshes, shapes or folders'))
    .action(run);
  const writing = formatFlags(MESH_FORMATS, 'ply');
  addFlags(command, DRAW_FLAGS, SIZE_FLAGS, writing, SPLIT_FLAGS, SCHEME_FLAGS, BATCH_FLAGS, REPORT_FLAGS);
  addExamples(command, [
    ['A thousand particles like some scans', '--like scans/ --count 1000 --seed 7 -o particles/'],
    ['Flat, smooth pebbles of 20 mm', '--size 20 --flatness 0.4 --slope -5 --count 50 --faces 1280 -o pebbles/'],
  ]);
}
