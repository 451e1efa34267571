import type { Command } from 'commander';
import { writeVoxels } from '../../microstructure/files/write.js';
import { type BuildOptions, modelOf } from '../../microstructure/model/build.js';
import { splitOptionsOf } from '../../microstructure/model/options.js';
import type { Microstructure } from '../../microstructure/types.js';
import { checkOutputs } from '../../node/files.js';
import { writeTogether } from '../../node/writing.js';
import { findGmsh, type GmshOptions, meshMicrostructure } from '../../node/gmsh.js';
import { checkOptions } from '../../remesh/check-options.js';
import { EXIT } from '../exit.js';
import * as shared from '../flags.js';
import { addInputArgument, notePassedOver } from '../inputs.js';
import * as own from '../microstructure/flags.js';
import { readInventory, remesherOf } from '../microstructure/inclusions.js';
import { encodeOutputs, outputsOf, pathsOf } from '../microstructure/outputs.js';
import { fewWarnings, summarize, summaryText } from '../microstructure/summary.js';
import { readingOf } from '../reading.js';
import { printResult, progressLine } from '../terminal.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;
/** Gmsh tells no progress, so its phase is shown again this often, until the line is due. */
const MILLISECONDS_BETWEEN_REMINDERS = 1000;

/** A signal ends Gmsh too, and leaves no temporary files. */
async function meshUntilStopped(model: Microstructure, options: GmshOptions) {
  const timer = setInterval(() => options.onProgress?.({ phase: 'bulk', fraction: 0 }), MILLISECONDS_BETWEEN_REMINDERS);
  const controller = new AbortController();
  const stop = () => controller.abort();
  for (const name of STOP_SIGNALS) process.on(name, stop);
  try {
    return await meshMicrostructure(model, { ...options, signal: controller.signal });
  } finally {
    clearInterval(timer);
    for (const name of STOP_SIGNALS) process.off(name, stop);
  }
}

async function run(args: string[], flags: own.MicrostructureFlags, command: Command): Promise<void> {
  const groups = [own.BULK_SIZE_FLAGS, own.CLOSED_FEATURE_FLAGS, own.CLOSED_FIT_FLAGS, shared.SCHEME_FLAGS];
  const { maxSegments, ...remeshing } = shared.givenFlags<BuildOptions>(command, ...groups);
  checkOptions(remeshing);
  const { phase, ...assembly } = shared.givenFlags<BuildOptions & { phase: BuildOptions['phases'] }>(
    command,
    own.MATRIX_FLAGS,
  );
  const { bodies, cavities } = command.opts<BuildOptions>();
  const onProgress = progressLine(flags);
  const options = { ...remeshing, ...assembly, maxSegments, phases: phase, bodies, cavities, onProgress };
  const outputs = outputsOf(flags);
  if (outputs.needsGmsh) findGmsh(flags.gmsh);
  const reading = await readingOf(args, command, splitOptionsOf);
  notePassedOver(reading);
  const { inventory, inputs, failed } = await readInventory(reading, options, flags);
  const paths = pathsOf(outputs, flags, inventory.dimension);
  checkOutputs(paths, inputs);

  const model = await modelOf(inventory, options, remesherOf(failed, flags, onProgress));
  const { gmsh, order, trimDepth, voxelSize } = flags;
  const voxels = outputs.models.some(({ format }) => format === 'vti') ? writeVoxels(model, { voxelSize }) : undefined;
  const mesh = outputs.needsGmsh ? await meshUntilStopped(model, { gmsh, order, trimDepth, onProgress }) : undefined;
  const files = encodeOutputs(outputs, flags, model, mesh, voxels);
  writeTogether(files.map(({ path, bytes }) => ({ path, content: bytes })));

  const failures = failed.map(({ file = '', reason, remedy }) => ({ name: file, reason: `${reason} ${remedy}` }));
  const summary = summarize({ ...model, leftOut: [...model.leftOut, ...failures] }, paths, mesh, voxels);
  const warnings = [
    ...failures.map(({ name, reason }) => `${name} is left out. ${reason}`),
    ...(mesh?.report.warnings ?? []),
    ...files.flatMap((file) => file.warnings ?? []),
    ...model.warnings,
  ];
  const showMortar = (trimDepth ?? flags.mortar) !== undefined;
  printResult(flags, { ...summary, warnings }, () => summaryText(summary, showMortar), fewWarnings(warnings));
  if (failed.length > 0) process.exitCode = EXIT.someFailed;
}

export function define(command: Command): void {
  addInputArgument(command)
    .summary('mesh particles and the matrix between them for a solver')
    .description(
      'Remeshes the particles of an image, a label volume, a set of scans or a specimen from pack, opens a gap where they touch, and has ' +
        'Gmsh fill them and the matrix with one conforming mesh.',
    )
    .requiredOption(
      '-o, --output <file>',
      'may be repeated: .msh, .vtu or .inp for the mesh, .svg for its picture in 2D, .vti for voxels, .geo or .poly for a mesher',
      (path, earlier: string[] = []) => [...earlier, path],
    )
    .action(run);
  shared.addFlags(
    command,
    own.BULK_SIZE_FLAGS,
    own.MATRIX_FLAGS,
    own.MODEL_FLAGS,
    own.BULK_SPLIT_FLAGS,
    own.CLOSED_FEATURE_FLAGS,
    own.CLOSED_FIT_FLAGS,
    shared.SCHEME_FLAGS,
    own.PARTICLE_FLAGS,
    shared.REPORT_FLAGS,
  );
  shared.addExamples(command, [
    ['A segmented image, with a picture of its mesh', 'mask.tif -o gravel.msh -o gravel.svg --max-segments 64'],
    ['From a grey CT scan to a model', 'ct.tif --threshold auto --separate --edge-length 3 -o model.inp'],
    ['A specimen from pack, with a transition zone', 'specimen.json --edge-length 1.2 --itz 0.3 -o model.inp'],
    ['A wall of stones for Abaqus or CalculiX', 'stones/ -o wall.inp --faces 1280 --order 2'],
    ['Mortar that ends between the stones', 'stones/ -o wall.vtu --margin 0.03 --trim-depth 0.05 --mortar mortar.ply'],
    ["TetGen's input, which needs no Gmsh", 'labels.nrrd -o grains.poly --edge-length 2'],
  ]);
}
