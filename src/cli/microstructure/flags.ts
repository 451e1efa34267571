import { Option } from 'commander';
import { DEFAULTS, LEAST_FACES, MOST_FACES, MOST_SEGMENTS } from '../../core/options.js';
import { PLANE_STATES } from '../../microstructure/write.js';
import { LEAST_SEGMENTS } from '../../remesh/segment-counts.js';
import { BATCH_FLAGS, type WorkerFlags } from '../batch/flags.js';
import { FEATURE_FLAGS, FIT_FLAGS, type FlagGroup, flagsNamed, SIZE_FLAGS, valued } from '../flags.js';
import type { ReportFlags } from '../terminal.js';
import { integerFrom, numberFrom, positiveNumber } from '../values.js';

export interface MicrostructureFlags extends ReportFlags, WorkerFlags {
  output: string[];
  mortar?: string;
  order?: 1 | 2;
  plane?: (typeof PLANE_STATES)[number];
  gap?: number;
  margin?: number;
  trimDepth?: number;
  gmsh?: string;
  maxSegments?: number;
  skipFailed?: boolean;
}

/** A quarter of a lone particle's, since each face brings several tetrahedra. */
export const FACES_IN_BULK = DEFAULTS.faces / 4;

export const BULK_SIZE_FLAGS: FlagGroup = {
  heading: SIZE_FLAGS.heading,
  options: () => [
    valued(
      '--faces <n>',
      `in 3D, faces of each particle, an even number; default: ${FACES_IN_BULK}`,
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
  heading: "The matrix (lengths in the input's units):",
  options: () => [
    valued('--gap <length>', 'least distance between particles; default: a tenth of a typical edge', positiveNumber),
    valued('--margin <length>', 'added to each side; default: two typical edges, or 0 around an image', numberFrom(0)),
    valued('--trim-depth <length>', 'remove the matrix to this depth from each side of the box', positiveNumber),
    new Option('--gmsh <program>', 'default: gmsh on PATH'),
  ],
};

export const MODEL_FLAGS: FlagGroup = {
  heading: 'Writing:',
  options: () => [
    valued('--order <1|2>', 'linear or quadratic elements; default: 1', integerFrom(1, 2)),
    new Option('--plane <state>', 'elements of an INP file in 2D; default: strain').choices(PLANE_STATES),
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
