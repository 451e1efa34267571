// The clump command for a whole specimen.
import { join } from 'node:path';
import type { ClumpResult } from '../../clumps/clump.js';
import type { ClumpOptions } from '../../clumps/options.js';
import { RemeshError } from '../../core/errors.js';
import type { Specimen } from '../../core/specimen.js';
import type { Overlap } from '../../dem/overlap.js';
import { refuseBondedScene, SCENE_SOLVERS, writeScene, type SceneReport, type SceneSolver } from '../../dem/scene.js';
import { percent } from '../../mesh/wording.js';
import { checkOutputs, InputFiles, writeWhole } from '../../node/files.js';
import { loadSource } from '../../node/load.js';
import { collect } from '../batch/collect.js';
import type { Work } from '../../batch/engine.js';
import { FileTasks } from '../../batch/file-tasks.js';
import type { BatchOptions } from '../../batch/options.js';
import { spreadTable } from '../../batch/report/spread.js';
import type { TaskList } from '../../batch/task.js';
import { findingsOf, reportClumps } from '../clump/summary.js';
import { collectionJson, repairsText, warningsOf } from '../collection.js';
import { usageError } from '../exit.js';
import { notePassedOver } from '../inputs.js';
import { checkApart, particlesIn, type Reading } from '../../batch/inputs.js';
import type { Output } from '../output.js';
import { printResult, type ReportFlags } from '../terminal.js';
import { counted, duration, significant, table } from '../../summary/text.js';
import type { SolverFlags } from './solvers.js';

type Flags = BatchOptions & ReportFlags & SolverFlags;

export interface SceneOrder {
  solver: SceneSolver;
  folder: string;
  specimen?: Specimen;
}

const STARTS = { lammps: 'lmp -in in.scene', yade: 'yade -n -x scene.py' };

/** The specimen that is the only input, if one is. A file that was read to find out is kept in `inputs`. */
async function specimenIn(inputs: Reading): Promise<Specimen | undefined> {
  if (inputs.files.length > 1) return undefined;
  inputs.loaded = await particlesIn(inputs.files[0], inputs).catch((error: unknown) => {
    // The file fails again as a task, which reports it.
    if (error instanceof RemeshError) return undefined;
    throw error;
  });
  const source = inputs.loaded?.kind === 'specimen' ? (await loadSource(inputs.files[0])).source : undefined;
  return source?.kind === 'specimen' ? source.specimen : undefined;
}

/** The scene that is asked for, if any. @throws RemeshError `invalid-option` for flags that do not go with one. */
export async function sceneOrderOf(
  inputs: Reading,
  output: Output<string>,
  flags: Flags,
): Promise<SceneOrder | undefined> {
  const solver = SCENE_SOLVERS.find((name) => name === output.format);
  if (!solver && flags.scene)
    throw usageError(`There are no scenes for ${output.format}.`, 'Give --format lammps or yade.');
  const specimen = solver && (await specimenIn(inputs));
  if (!solver || !(specimen || flags.scene)) return undefined;
  if (output.kind === 'file') throw usageError('A scene is several files.', 'Write to a folder, such as -o scene/.');
  if (flags.bonded) refuseBondedScene();
  if (inputs.options.cavities === 'keep')
    throw usageError('A void cannot be a body of a scene.', 'Leave out --cavities keep.');
  const misplaced = (['resume', 'shard'] as const).find((name) => flags[name] !== undefined);
  if (misplaced) throw usageError(`--${misplaced} does not apply to a scene, which is written whole.`, 'Leave it out.');
  return { solver, folder: output.path, specimen };
}

/** One fit for each shape. The least radius is to hold in its smallest copy. */
function shapeTasks({ shapes, particles, unit }: Specimen, source: string, options: ClumpOptions) {
  const leastScales = new Map<object, number>();
  for (const { shape, scale } of particles)
    leastScales.set(shapes[shape].mesh, Math.min(scale, leastScales.get(shapes[shape].mesh) ?? scale));
  const tasks: TaskList = {
    expected: shapes.length,
    inputs: new InputFiles([source]),
    selection: undefined,
    async *[Symbol.asyncIterator]() {
      for (const { name, mesh } of shapes) yield { name, source, input: mesh, repairs: [], cut: false, unit };
    },
  };
  const { minRadius } = options;
  const work: Work<ClumpResult> = ({ input }, engine) =>
    engine.clump(
      { input, repairs: [], unit },
      { ...options, minRadius: minRadius && minRadius / (leastScales.get(input) ?? 1) },
    );
  return { tasks, work };
}

function sceneText({
  particles,
  templates,
  spheres,
  mass,
  timeStep,
  walls,
  overlap,
  wallOverlap,
}: SceneReport): string {
  const depthText = ({ depth, share, particles: names }: Overlap) =>
    names.length === 0
      ? 'none'
      : `${significant(depth, 3)} (${percent(share)} of the particle's size), at ${names.join(' and ')}`;
  const rows = [
    [
      'scene',
      `${counted(particles, 'clump')} of ${counted(templates, 'template')}, with ${counted(spheres, 'sphere')}`,
    ],
    ['mass', significant(mass)],
    ['time step', significant(timeStep, 3)],
    ['largest overlap', depthText(overlap)],
    ...(walls === 'periodic' ? [] : [['largest at a wall', depthText(wallOverlap)]]),
  ];
  return table(rows, 2);
}

/** `fit` is how a particle of a file is fitted. @throws RemeshError, also if any shape of a specimen fails. */
export async function runScene(
  { solver, folder, specimen }: SceneOrder,
  inputs: Reading,
  fit: { options: ClumpOptions; work: Work<ClumpResult> },
  flags: Flags,
): Promise<void> {
  checkApart(folder, [], inputs);
  notePassedOver(inputs);
  const { tasks, work } = specimen
    ? shapeTasks(specimen, inputs.files[0], fit.options)
    : { tasks: new FileTasks(inputs), work: fit.work };
  const collection = await collect(tasks, work, flags, [join(folder, 'poses.csv')]);
  const { done, failed } = collection;
  if (specimen && failed.length > 0) {
    const reason = `${counted(failed.length, 'shape')} of the specimen failed, so no scene is written.`;
    throw new RemeshError(failed[0].error.code, reason, '', inputs.files[0]);
  }
  const [names, clumps] = [done.map(({ name }) => name), done.map(({ result }) => result)];
  const { files, report } = writeScene(clumps, solver, { density: flags.density, scale: flags.scale, specimen, names });
  checkOutputs([...Object.keys(files).map((name) => join(folder, name)), flags.report], tasks.inputs);
  for (const [name, content] of Object.entries(files)) writeWhole(join(folder, name), content);
  if (flags.report !== undefined) await reportClumps(flags.report, folder, collection);

  const text = () =>
    [
      repairsText(collection, (clump) => clump.report.repairs),
      spreadTable(clumps.map((clump) => findingsOf(clump).figures)),
      sceneText(report),
      `Wrote ${folder} in ${duration(process.uptime())}. Start it there with: ${STARTS[solver]}`,
    ].join('\n\n');
  const fits = collectionJson(collection, ({ body, report: own }) => ({ ...own, body }));
  const warnings = [...warningsOf(collection, (clump) => clump.report.warnings), ...report.warnings];
  printResult(flags, { output: folder, scene: report, ...fits }, text, warnings);
}
