import { InvalidArgumentError, Option } from 'commander';
import { CHOICES, DEFAULTS, LEAST_FACES, MOST_FACES, MOST_SEGMENTS } from '../../core/options.js';
import { PLANE_STATES } from '../../microstructure/files/write.js';
import type { BuildOptions } from '../../microstructure/model/build.js';
import { CAVITIES, FACES_IN_BULK } from '../../microstructure/model/options.js';
import type { Phases } from '../../microstructure/model/phases.js';
import { LEAST_SEGMENTS } from '../../remesh/segment-counts.js';
import { BATCH_FLAGS } from '../batch/flags.js';
import type { WorkerOptions } from '../../batch/options.js';
import { FEATURE_FLAGS, FIT_FLAGS, type FlagGroup, flagsNamed, SIZE_FLAGS, SPLIT_FLAGS, valued } from '../flags.js';
import type { ReportFlags } from '../terminal.js';
import { anyNumber, integerFrom, listOf, numberFrom, positiveNumber } from '../values.js';

export interface MicrostructureFlags extends ReportFlags, WorkerOptions {
  output: string[];
  mortar?: string;
  order?: 1 | 2;
  plane?: (typeof PLANE_STATES)[number];
  cohesive?: boolean;
  voxelSize?: number;
  trimDepth?: number;
  gmsh?: string;
  skipFailed?: boolean;
}

/** "glass=1,4-9" or "brick=stones/b*.ply", added to the earlier phases. */
function morePhases(text: string, earlier: Phases = {}): Phases {
  const [, name, list] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!name)
    throw new InvalidArgumentError('Give a name and its labels or files, such as glass=1,4-9 or brick=b*.ply.');
  const members = list.split(',').map((item): Phases[string][number] => {
    const [, from, to] = /^\s*(-?\d+)(?:-(\d+))?\s*$/.exec(item) ?? [];
    return from === undefined ? item : to === undefined ? Number(from) : [Number(from), Number(to)];
  });
  return { ...earlier, [name]: [...(Object.hasOwn(earlier, name) ? earlier[name] : []), ...members] };
}

function corners(text: string): BuildOptions['box'] {
  const values = listOf(anyNumber)(text);
  if (values.length === 2 || values.length === 3) return { low: values.map(() => 0), high: values };
  if (values.length === 4 || values.length === 6) return { low: values.splice(0, values.length / 2), high: values };
  throw new InvalidArgumentError('Give its low corner and then its high one, such as 0,0,0,40,40,20.');
}

export const BULK_SPLIT_FLAGS: FlagGroup = {
  heading: SPLIT_FLAGS.heading,
  options: () => [
    new Option('--bodies <kind>', 'auto drops specks under 1% of the largest; default: all').choices(CHOICES.bodies),
    new Option(
      '--cavities <kind>',
      'voids in particles: the region pores, filled, or without elements; default: keep',
    ).choices(CAVITIES),
    ...SPLIT_FLAGS.options().filter((option) => !['bodies', 'cavities'].includes(option.name())),
  ],
};

export const BULK_SIZE_FLAGS: FlagGroup = {
  heading: SIZE_FLAGS.heading,
  options: () => [
    valued(
      '--faces <n>',
      `in 3D, faces of each particle, an even number; default: ${FACES_IN_BULK}, in a volume for a typical one`,
      integerFrom(LEAST_FACES, MOST_FACES),
    ).conflicts(['refinements', 'edgeLength']),
    ...flagsNamed(SIZE_FLAGS, 'refinements', 'edge-length'),
    valued(
      '--max-segments <n>',
      `in 2D, segments of the longest outline, and in proportion for the others; default: ${DEFAULTS.segments}`,
      integerFrom(LEAST_SEGMENTS, MOST_SEGMENTS),
    ).conflicts(['faces', 'refinements', 'edgeLength']),
  ],
};

/** A particle in a matrix is always closed. */
export const CLOSED_FIT_FLAGS: FlagGroup = {
  heading: FIT_FLAGS.heading,
  options: () => FIT_FLAGS.options().filter((option) => option.name() !== 'surface'),
};

export const CLOSED_FEATURE_FLAGS: FlagGroup = {
  heading: FEATURE_FLAGS.heading,
  options: () => flagsNamed(FEATURE_FLAGS, 'handles', 'sharp'),
};

export const MATRIX_FLAGS: FlagGroup = {
  heading: "The model (lengths in the input's units):",
  options: () => [
    valued('--box <corners>', 'cut this out: x0,y0,z0,x1,y1,z1, or x0,y0,x1,y1; default: the volume or image', corners),
    valued(
      '--margin <length>',
      'embed the sample in this much matrix; default round scans: two edges',
      numberFrom(0),
    ).conflicts('box'),
    valued('--gap <length>', 'least distance between particles; default: a quarter of their edges', positiveNumber),
    valued('--itz <thickness>', 'give each particle a shell, as the region itz', positiveNumber),
    new Option(
      '--phase <name=members>',
      'a material, with its labels or files: glass=1,4-9; may be repeated',
    ).argParser(morePhases),
  ],
};

export const MODEL_FLAGS: FlagGroup = {
  heading: 'Meshing and writing:',
  options: () => [
    valued('--trim-depth <length>', 'remove the matrix to this depth from each side of the box', positiveNumber),
    new Option('--gmsh <program>', 'default: gmsh on PATH'),
    valued('--order <1|2>', 'linear or quadratic elements; default: 1', integerFrom(1, 2)),
    new Option('--plane <state>', 'elements of an INP file in 2D; default: strain').choices(PLANE_STATES),
    new Option('--cohesive', 'in an INP file, join the particles to the rest by cohesive elements'),
    valued('--voxel-size <length>', 'of a .vti file; default: half of a typical edge', positiveNumber),
    new Option('--mortar <file>', "in 3D, also write the matrix's surface as PLY, STL, OBJ, OFF or VTU"),
  ],
};

export const PARTICLE_FLAGS: FlagGroup = {
  heading: BATCH_FLAGS.heading,
  options: () => [
    ...flagsNamed(BATCH_FLAGS, 'jobs', 'time-limit'),
    new Option('--skip-failed', 'leave out particles that cannot be remeshed, where the default is to stop'),
  ],
};
