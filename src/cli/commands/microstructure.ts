import type { Command } from 'commander';
import type { RemeshOptions } from '../../core/options.js';
import { assembleMicrostructure } from '../../microstructure/assemble.js';
import type { Microstructure } from '../../microstructure/types.js';
import { checkOutputs, writeWhole } from '../../node/files.js';
import { findGmsh, meshMicrostructure } from '../../node/gmsh.js';
import { checkOptions } from '../../remesh/check-options.js';
import { EXIT } from '../exit.js';
import * as shared from '../flags.js';
import { addInputArgument, notePassedOver } from '../inputs.js';
import * as own from '../microstructure/flags.js';
import { readSample, remeshSample } from '../microstructure/inclusions.js';
import { encodeOutputs, outputsOf, pathsOf } from '../microstructure/outputs.js';
import { summarize, summaryText } from '../microstructure/summary.js';
import { readingOf } from '../reading.js';
import { note, printResult } from '../terminal.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;
/** Gmsh tells no progress, so a run that takes longer gets one line. */
const MILLISECONDS_BEFORE_NOTE = 2000;

/** A signal ends Gmsh too, and leaves no temporary files. */
async function meshUntilStopped(microstructure: Microstructure, flags: own.MicrostructureFlags) {
  const { gmsh, order, trimDepth, quiet } = flags;
  const timer = setTimeout(() => quiet || note('Gmsh is meshing the bulk.'), MILLISECONDS_BEFORE_NOTE);
  const controller = new AbortController();
  const stop = () => controller.abort();
  for (const name of STOP_SIGNALS) process.on(name, stop);
  try {
    return await meshMicrostructure(microstructure, { gmsh, order, trimDepth, signal: controller.signal });
  } finally {
    clearTimeout(timer);
    for (const name of STOP_SIGNALS) process.off(name, stop);
  }
}

async function run(args: string[], flags: own.MicrostructureFlags, command: Command): Promise<void> {
  const groups = [own.BULK_SIZE_FLAGS, own.CLOSED_FIT_FLAGS, shared.SCHEME_FLAGS];
  const { maxSegments, ...options } = shared.givenFlags<RemeshOptions & { maxSegments?: number }>(command, ...groups);
  checkOptions(options);
  const outputs = outputsOf(flags);
  if (outputs.needsGmsh) findGmsh(flags.gmsh);
  const inputs = await readingOf(args, command);
  notePassedOver(inputs);
  const sample = await readSample(inputs);
  const paths = pathsOf(outputs, flags, sample.dimension);
  checkOutputs(paths, sample.inputs);

  const particles = await remeshSample(sample, options, { ...flags, maxSegments });
  const microstructure = await assembleMicrostructure(particles, {
    gap: flags.gap,
    margin: flags.margin,
    box: sample.box,
  });
  const mesh = outputs.needsGmsh ? await meshUntilStopped(microstructure, flags) : undefined;
  const files = encodeOutputs(outputs, flags, microstructure, mesh);
  for (const { path, bytes } of files) writeWhole(path, bytes);

  const failed = sample.failed.map(({ file = '', reason, remedy }) => ({ name: file, reason: `${reason} ${remedy}` }));
  const summary = summarize(microstructure, particles, [...sample.skipped, ...failed], paths, mesh);
  const warnings = [
    ...summary.skipped.map(({ name, reason }) => `${name} is left out. ${reason}`),
    ...particles.flatMap(({ name, warnings }) => warnings.map((warning) => `${name}: ${warning}`)),
    ...microstructure.warnings,
    ...(mesh?.report.warnings ?? []),
    ...files.flatMap((file) => file.warnings ?? []),
  ];
  const showMortar = (flags.trimDepth ?? flags.mortar) !== undefined;
  printResult(flags, { ...summary, warnings }, () => summaryText(summary, showMortar), warnings);
  if (failed.length > 0) process.exitCode = EXIT.someFailed;
}

export function define(command: Command): void {
  addInputArgument(command)
    .summary('mesh particles and the matrix between them for a solver')
    .description(
      'Remeshes the particles of an image, a label volume or a set of scans, opens a gap where they touch, and has ' +
        'Gmsh fill them and the matrix with one conforming mesh.',
    )
    .requiredOption(
      '-o, --output <file>',
      'may be repeated: .msh, .vtu or .inp for the mesh, .svg for its picture in 2D, .geo or .poly for a mesher',
      (path, earlier: string[] = []) => [...earlier, path],
    )
    .action(run);
  shared.addFlags(
    command,
    own.BULK_SIZE_FLAGS,
    own.MATRIX_FLAGS,
    own.MODEL_FLAGS,
    shared.SPLIT_FLAGS,
    own.CLOSED_FEATURE_FLAGS,
    own.CLOSED_FIT_FLAGS,
    shared.SCHEME_FLAGS,
    own.PARTICLE_FLAGS,
    shared.REPORT_FLAGS,
  );
  shared.addExamples(command, [
    ['A segmented image, with a picture of its mesh', 'mask.tif -o gravel.msh -o gravel.svg --max-segments 64'],
    ['A wall of stones for Abaqus or CalculiX', 'stones/ -o wall.inp --faces 1280 --order 2'],
    ['Mortar that ends between the stones', 'stones/ -o wall.vtu --margin 0.03 --trim-depth 0.05 --mortar mortar.ply'],
    ["TetGen's input, which needs no Gmsh", 'labels.nrrd -o grains.poly --edge-length 2'],
  ]);
}
