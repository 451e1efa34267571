import { Option, type Command } from 'commander';
import type { RemeshOptions } from '../../core/options.js';
import { checkOutputs } from '../../node/files.js';
import { stemOf } from '../../node/find-inputs.js';
import { checkOptions } from '../../remesh/check-options.js';
import { meshOnly } from '../../remesh/remesh.js';
import { BATCH_FLAGS } from '../batch/flags.js';
import {
  addExamples,
  addFlags,
  FEATURE_FLAGS,
  FIT_FLAGS,
  remeshOptionsOf,
  REPORT_FLAGS,
  SCHEME_FLAGS,
  SEGMENT_FLAGS,
  SIZE_FLAGS,
  SPLIT_FLAGS,
} from '../flags.js';
import { addInputArgument, ALIGN_FLAGS } from '../inputs.js';
import { formatFlags, outputOf } from '../output.js';
import { writeRemeshed } from '../remesh-file.js';
import type { RemeshFlags, RemeshRequest } from '../remesh-many.js';
import { checkFormatSuits, REMESH_FORMATS } from '../../batch/remeshing.js';
import { readingOf } from '../reading.js';
import { particlesIn } from '../../batch/inputs.js';
import { progressLine } from '../terminal.js';

/** The flags that only the machinery for many particles can honour. */
const BEYOND_PLAIN = ['align', 'alignTo', 'timeLimit', 'resume', 'shard', 'report'] as const;

async function remeshMany(request: RemeshRequest): Promise<void> {
  await (await import('../remesh-many.js')).remeshMany(request);
}

/** One mesh to one file loads nothing more, since starting up is much of its time. */
async function run(args: string[], flags: RemeshFlags, command: Command): Promise<void> {
  const { maxSegments, ...options }: RemeshOptions & { maxSegments?: number } = remeshOptionsOf(command);
  checkOptions(options);
  const inputs = await readingOf(args, command);
  const output = outputOf(flags.output, flags.format, REMESH_FORMATS, !inputs.single);
  const request = { inputs, output, options, maxSegments, flags };
  const plain = inputs.single && maxSegments === undefined && BEYOND_PLAIN.every((name) => flags[name] === undefined);
  if (!plain || output.kind === 'folder') return remeshMany(request);

  const [source] = inputs.files;
  checkOutputs([output.path, flags.history], inputs.files);
  const loaded = await particlesIn(source, inputs);
  if (loaded.kind !== 'mesh' || loaded.particles.names.length > 1)
    return remeshMany({ ...request, inputs: { ...inputs, loaded } });

  const [particle] = loaded.particles;
  checkFormatSuits(particle.input, output.format);
  const result = await meshOnly(particle, { ...options, name: source, onProgress: progressLine(flags) });
  const done = [{ name: stemOf(source), source, cut: particle.cut, result }];
  const skipped = loaded.particles.skipped.map(({ name, reason }) => ({
    name: `${stemOf(source)}_${name}`,
    source,
    skipped: reason,
  }));
  await writeRemeshed({ done, failed: [], skipped }, output.format, flags);
}

export function define(command: Command): void {
  addInputArgument(command)
    .summary('turn scans into uniform meshes')
    .description(
      'Repairs each particle, makes a uniform mesh of the same shape and volume, and reports how near that is.',
    )
    .requiredOption('-o, --output <path>', 'one file for all particles, or a folder for one file each')
    .action(run);
  addFlags(
    command,
    SIZE_FLAGS,
    SEGMENT_FLAGS,
    formatFlags(REMESH_FORMATS, 'ply, or csv for outlines'),
    SPLIT_FLAGS,
    FEATURE_FLAGS,
    FIT_FLAGS,
    SCHEME_FLAGS,
    ALIGN_FLAGS,
    BATCH_FLAGS,
    REPORT_FLAGS,
  );
  command.addOption(
    new Option('--history <file.csv>', 'write the state after each step').helpGroup(REPORT_FLAGS.heading),
  );
  addExamples(command, [
    ['One scan', 'scan.stl -o stone.ply --faces 20480'],
    [
      'A folder of scans, with one element size and a report',
      'scans/ -o meshes/ --edge-length 2.5 --report report.html',
    ],
    ['As few faces as stay within 0.05 of the scan', 'scan.stl -o stone.vtu --tolerance 0.05 --sizing curvature'],
    ['Every grain of a CT label volume', 'labels.tif -o grains/ --spacing 0.02 --format stl'],
    ['Touching grains in a folder of CT slices', 'slices/ --stack --threshold auto --separate -o grains/'],
    ['The grains of a segmented image', 'mask.png -o grains.svg --max-segments 64'],
    ["The paper's scheme", 'david.ply -o out.vtu --scheme isotropic --refinements 5 --stages 15:20,35:10,50:8'],
  ]);
}
