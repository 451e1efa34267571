import type { Command } from 'commander';
import type { Mesh } from '../../core/geometry.js';
import { MESH_FORMATS } from '../../formats/meshes/write.js';
import { runJob } from '../../kernel/job.js';
import type { Recipe } from '../../morphology/grow.js';
import { InputFiles, writeWhole } from '../../node/files.js';
import { grownMesh, modelOf, repairsOf } from '../../packing/models.js';
import type { PackOptions } from '../../packing/options.js';
import { placeParticles } from '../../packing/place.js';
import { planSpecimen, type Grower } from '../../packing/plan.js';
import { collect } from '../batch/collect.js';
import { FileTasks } from '../../batch/file-tasks.js';
import type { TaskList } from '../../batch/task.js';
import { collectionJson, repairsText, warningsOf } from '../collection.js';
import { usageError } from '../exit.js';
import { addExamples, addFlags, SPLIT_FLAGS } from '../flags.js';
import { addInputArgument, notePassedOver } from '../inputs.js';
import { checkApart } from '../../batch/inputs.js';
import { formatFlags } from '../output.js';
import * as own from '../pack/flags.js';
import { checkWritable, outputsOf, pathsOf, writeOutput } from '../pack/outputs.js';
import { summaryText } from '../pack/summary.js';
import { readingOf } from '../reading.js';
import { printResult, progressLine } from '../terminal.js';
import { duration } from '../../summary/text.js';

/** Generates in the pool. A specimen needs every one of its particles, so the first failure ends it. */
const growerOf =
  (options: PackOptions, { jobs, timeLimit, quiet }: own.PackFlags): Grower =>
  async (recipes) => {
    const tasks: TaskList<Recipe> = {
      expected: recipes.length,
      inputs: new InputFiles(),
      selection: undefined,
      async *[Symbol.asyncIterator]() {
        for (const input of recipes)
          yield { name: `generated-${input.index + 1}`, source: '', input, repairs: [], cut: false };
      },
    };
    const { done, failed } = await collect<Mesh, Recipe>(
      tasks,
      ({ input }, engine) => grownMesh(engine, input, options),
      { jobs, timeLimit, quiet },
      [],
    );
    if (failed.length > 0) throw failed[0].error;
    return done.map(({ result }) => result);
  };

async function run(args: string[], flags: own.PackFlags, command: Command): Promise<void> {
  const { options, warnings } = await own.packOptionsOf(flags, command);
  const outputs = outputsOf(flags);
  const inputs = await readingOf(args, command);
  if (inputs.options.cavities === 'keep')
    throw usageError('Hollow grains are packed as solid ones.', 'Leave out --cavities keep.');
  for (const { kind, path, format = 'ply' } of outputs) if (kind === 'folder') checkApart(path, [format], inputs);
  notePassedOver(inputs);
  const tasks = new FileTasks(inputs);
  if (typeof flags.grading === 'string') tasks.inputs.add(flags.grading);
  const collection = await collect(
    tasks,
    ({ name, input, repairs, asRead, open, unit }, engine) =>
      modelOf(engine, name, { input, repairs, asRead, open, unit }, options),
    flags,
    pathsOf(outputs, 1),
  );
  const models = collection.done.map(({ result }) => result);

  const result = await runJob({ onProgress: progressLine(flags) }, async (job) => {
    const plan = await planSpecimen(job, models, options, growerOf(options, flags));
    checkWritable(outputs, flags, plan, tasks.inputs);
    return placeParticles(job, plan, options);
  });
  warnings.push(...warningsOf(collection, (model) => model.warnings), ...result.report.warnings);
  for (const output of outputs) warnings.push(...writeOutput(output, result, flags));
  result.report = { ...result.report, repairs: repairsOf(models), warnings };
  if (flags.report !== undefined) writeWhole(flags.report, (await import('../pack/page.js')).packPage(result));

  const { container, gap, shapes } = result.specimen;
  const { failed, skipped } = collectionJson(collection, () => ({})) as Record<string, unknown>;
  // These are long, and the table of poses has them.
  const inPoses = { sizes: undefined, volumes: undefined };
  const repairs = repairsText(collection, (model) => model.repairs);
  printResult(
    flags,
    {
      outputs: flags.output,
      container,
      gap,
      shapes: shapes.map(({ name }) => name),
      ...result.report,
      ...inPoses,
      failed,
      skipped,
    },
    () => `${summaryText(result)}\n\n${repairs}\n\nWrote ${flags.output.join(', ')} in ${duration(process.uptime())}.`,
    warnings,
  );
}

export function define(command: Command): void {
  addInputArgument(command)
    .summary('fill a box or a cylinder with particles, to a grading curve')
    .description('Scales closed particles to a grading, turns them at random, and packs them without overlap.')
    .requiredOption(
      '-o, --output <path>',
      'may be repeated: .json for the specimen, .csv for the poses, a mesh file for all particles, or a folder',
      (path, earlier: string[] = []) => [...earlier, path],
    )
    .action(run);
  const writing = formatFlags(MESH_FORMATS, 'ply');
  addFlags(command, own.CONTAINER_FLAGS, own.MIX_FLAGS, writing, SPLIT_FLAGS, own.WORKER_FLAGS, own.PACK_REPORT_FLAGS);
  addExamples(command, [
    [
      'A periodic specimen for microstructure',
      'scans/ --box 75,75,75 --periodic --grading fuller:4:16 --fraction 0.5 --gap 0.2 -o specimen.json',
    ],
    [
      'A core to a sieve analysis',
      'scans/ --cylinder 100,200 --grading sieves.csv --min-size 4 --fraction 0.4 --faces 320 -o core.stl',
    ],
    ['Each stone once, as it is', 'stones/ --box 300,300,150 --keep-size -o placed/ -o poses.csv'],
  ]);
}
