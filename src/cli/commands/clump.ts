import type { Command } from 'commander';
import { checkClumpOptions, DEFAULT_SPHERES, type ClumpOptions } from '../../clumps/options.js';
import { collect } from '../batch/collect.js';
import { findingsOf } from '../../batch/steps/clumps.js';
import { workOf } from '../../batch/work.js';
import { DEFAULT_DENSITY } from '../../dem/template.js';
import { FileTasks } from '../../batch/file-tasks.js';
import { BATCH_FLAGS } from '../batch/flags.js';
import type { BatchOptions } from '../../batch/options.js';
import { spreadTable } from '../../batch/report/spread.js';
import { SOLID_FLAGS, SPHERE_FLAGS } from '../clump/flags.js';
import {
  checkHolds,
  companionsOf,
  encodeClumps,
  extensionOf,
  OUTPUT_FORMATS,
  type Encoding,
} from '../../batch/steps/clump-files.js';
import { clumpText, reportClumps } from '../clump/summary.js';
import { collectionJson, repairsText, warningsOf } from '../collection.js';
import { runScene, sceneOrderOf } from '../dem/scene.js';
import { encodingOf, SOLVER_FLAGS, solverNamedBy, type SolverFlags } from '../dem/solvers.js';
import { addExamples, addFlags, givenFlags, REPORT_FLAGS, SPLIT_FLAGS } from '../flags.js';
import { addInputArgument, notePassedOver } from '../inputs.js';
import { checkApart } from '../../batch/inputs.js';
import { companionPath, folderOf, formatFlags, outputOf, writeWithCompanions } from '../output.js';
import { readingOf } from '../reading.js';
import { printResult, type ReportFlags } from '../terminal.js';
import { counted, duration } from '../../summary/text.js';

interface Flags extends BatchOptions, ReportFlags, SolverFlags {
  format?: Encoding['format'];
  output: string;
}

async function clumpToFile(tasks: FileTasks, options: ClumpOptions, encoding: Encoding, flags: Flags): Promise<void> {
  const { output } = flags;
  const paths = [output, ...companionsOf(encoding, flags.bonded).map((ending) => companionPath(output, ending))];
  const checkedWork = () => {
    checkHolds(encoding.format, tasks.expected);
    return workOf('clumped', options);
  };
  const collection = await collect(tasks, checkedWork, flags, paths);
  const { content, companions = {}, warnings } = encodeClumps(collection.done, encoding);
  writeWithCompanions(output, content, companions);
  await reportClumps(flags, output, collection);

  const results = collection.done.map(({ result }) => result);
  const text = () => {
    const figures = results.map((result) => findingsOf(result).figures);
    const [body, what] =
      results.length === 1
        ? [clumpText(results[0].report), '']
        : [
            `${repairsText(collection, ({ report }) => report.repairs)}\n\n${spreadTable(figures)}`,
            `${counted(results.length, 'clump')} to `,
          ];
    return `${body}\n\nWrote ${what}${paths.join(' and ')} in ${duration(process.uptime())}.`;
  };
  const data = { output, ...collectionJson(collection, ({ body, report }) => ({ ...report, body })) };
  printResult(flags, data, text, [...warningsOf(collection, ({ report }) => report.warnings), ...warnings]);
}

const defaultsOf = ({ bonded = false }: ClumpOptions) => ({
  spheres: DEFAULT_SPHERES[bonded ? 'bonded' : 'overlapping'],
  inside: bonded,
  bonded: false,
  density: DEFAULT_DENSITY,
  scale: 1,
});

async function run(args: string[], flags: Flags, command: Command): Promise<void> {
  const options = givenFlags<ClumpOptions>(command, SPHERE_FLAGS, SOLID_FLAGS);
  checkClumpOptions(options);
  const inputs = await readingOf(args, command);
  const output = outputOf(flags.output, flags.format ?? solverNamedBy(flags.output), OUTPUT_FORMATS, !inputs.single);
  const encoding = encodingOf(output, flags);
  const scene = await sceneOrderOf(inputs, output, flags);
  if (scene) return runScene(scene, inputs, options, flags);
  const extension = extensionOf(encoding);
  if (output.kind === 'folder') checkApart(output.path, [extension], inputs);
  notePassedOver(inputs);

  const tasks = new FileTasks(inputs, { shard: flags.shard, folder: folderOf(output) });
  if (output.kind === 'file') return clumpToFile(tasks, options, encoding, flags);

  const { runToFolder } = await import('../batch/to-folder.js');
  await runToFolder(
    {
      command: 'clump',
      folder: output.path,
      tasks,
      options: { ...options, format: encoding.format, ascii: flags.ascii, density: flags.density, scale: flags.scale },
      defaults: defaultsOf(options),
      extensions: { surface: extension, outline: extension },
      make: workOf('clumpFile', { options, encoding }),
    },
    flags,
  );
}

export function define(command: Command): void {
  addInputArgument(command)
    .summary('fit clumps of spheres, for DEM')
    .description(
      'Repairs each particle, fits one body of spheres with its shape and volume, and reports how near that is.',
    )
    .requiredOption('-o, --output <path>', 'a file, or a folder for one file each')
    .action(run);
  addFlags(
    command,
    SPHERE_FLAGS,
    formatFlags(OUTPUT_FORMATS, 'csv'),
    SOLVER_FLAGS,
    SPLIT_FLAGS,
    SOLID_FLAGS,
    BATCH_FLAGS,
    REPORT_FLAGS,
  );
  addExamples(command, [
    ['One scan as rows of x,y,z,r', 'scan.stl -o stone.csv --spheres 30'],
    [
      'A folder of scans, each with as few spheres as match it to 95%',
      'scans/ -o clumps/ --match 0.95 --report report.html',
    ],
    ['A molecule file for LAMMPS, from a scan in mm', 'scan.stl -o stone.mol --density 2650 --scale 0.001'],
    ['A packed specimen as a scene that runs', 'specimen.json -o scene/ --format yade --scale 0.001'],
    ['Bonded spheres for breakage, to look at in ParaView', 'scan.stl -o stone.vtu --bonded --spheres 500'],
  ]);
}
