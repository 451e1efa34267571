import { clump } from '../clumps/clump.js';
import type { Shape } from '../core/shape.js';
import { levelSet } from '../dem/level-set.js';
import { growShape } from '../morphology/grow.js';
import { examine } from '../morphology/laboratory/examine.js';
import { surfacePoints, type PointOptions } from '../morphology/points.js';
import { meshOnly, remesh } from '../remesh/remesh.js';
import { analyze } from '../shape/analyze.js';

/** What the pool's workers can do. */
export const LIBRARY_TASKS = {
  remesh,
  meshOnly,
  analyze,
  examine,
  clump,
  levelSet,
  grow: growShape,
  points: (shape: Shape, { count, ...options }: PointOptions & { count: number }) =>
    surfacePoints(shape, count, options),
};
