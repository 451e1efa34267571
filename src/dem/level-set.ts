// A particle as level-set DEM takes it: its signed distance on a grid, and nodes on its surface.
import { CLUMP_SURFACES, type ClumpOptions } from '../clumps/options.js';
import { solidFrom, toInput, type Solid } from '../clumps/solid.js';
import { RemeshError } from '../core/errors.js';
import {
  coordinatesOf,
  type Coordinates,
  type Mesh,
  type Outline,
  type SurfaceInput,
  type Vector3,
} from '../core/geometry.js';
import { checkValues, FIT_RULES, must, ofType, oneOf, refuse, wholeRule } from '../core/option-rules.js';
import { CHOICES, type Control } from '../core/options.js';
import type { Repair } from '../core/report.js';
import type { Shape } from '../core/shape.js';
import type { InputOr } from '../core/source.js';
import { isLength } from '../core/specimen.js';
import type { Clump } from '../core/clump.js';
import { runJob, type Job } from '../kernel/job.js';
import { SurfaceSampler } from '../kernel/level-set.js';
import { cubeRoot } from '../mesh/cube-root.js';
import { boundsOf, minus, pointAt, type Box } from '../mesh/vectors.js';
import { whole } from '../mesh/wording.js';

export interface LevelSetOptions extends Control, Pick<ClumpOptions, 'surface' | 'handles'> {
  /** So many cells span 6 · volume / area, which is a ball's diameter and three times a plate's thickness. Default: 20. */
  cells?: number;
  /** Instead, the distance between grid points. */
  cellSize?: number;
  /** How many points are on the surface. Default: 2,000. */
  nodes?: number;
  /** Whether the particle is centred and turned to its principal axes. Default: it stays where it is. */
  align?: boolean;
}

export interface LevelSet extends Coordinates {
  /** The grid's points along x, y and z, the first of them, and their distance. */
  size: Vector3;
  origin: Vector3;
  cellSize: number;
  /** Negative inside, with x running fastest. */
  distances: Float64Array;
  /** x, y, z of each. */
  nodes: Float64Array;
  /** The centre and the axes are in the input's coordinates, also if it is `aligned`. */
  body: Clump['body'];
  aligned: boolean;
  repairs: Repair[];
  warnings: string[];
}

export const LEVEL_SET_DEFAULTS = { cells: 20, nodes: 2000 };
export const LEVEL_SET_RANGES = { cells: [2, 1000], nodes: [4, 20_000] } as const;
/** LS-DEM needs a grid finer than a tenth of the particle (Duriez and Bonelli 2021). */
const LEAST_SOUND_CELLS = 10;
/** Cells beyond the particle on each side, so that its surface has gradients by central differences. */
const MARGIN = 2;
/** 256 MB of distances. */
const MOST_POINTS = 2 ** 25;
/** The default grid of a very thin or porous particle is coarsened to about so many. */
const MOST_DEFAULT_POINTS = 2 ** 22;

const { onProgress, signal, name } = FIT_RULES;
const RULES = {
  onProgress,
  signal,
  name,
  surface: oneOf(CLUMP_SURFACES),
  handles: oneOf(CHOICES.handles),
  cells: wholeRule(...LEVEL_SET_RANGES.cells),
  cellSize: must('a number above 0', isLength),
  nodes: wholeRule(...LEVEL_SET_RANGES.nodes),
  align: ofType('boolean'),
};

type Grid = Pick<LevelSet, 'size' | 'origin' | 'cellSize'>;

const product = ([x, y, z]: number[]) => x * y * z;

/** @throws RemeshError `too-large` */
function gridAround({ low, high }: Box, thickness: number, options: LevelSetOptions): Grid {
  const sides = minus(high, low);
  const usual = Math.max(thickness / LEVEL_SET_DEFAULTS.cells, cubeRoot(product(sides) / MOST_DEFAULT_POINTS));
  const cellSize = options.cellSize ?? (options.cells === undefined ? usual : thickness / options.cells);
  const size = sides.map((side) => Math.ceil(side / cellSize) + 2 * MARGIN + 1) as Vector3;
  if (product(size) > MOST_POINTS) {
    const reason = `The grid would have ${size.map(whole).join(' × ')} points, past the limit of ${whole(MOST_POINTS)}.`;
    throw new RemeshError('too-large', reason, 'Ask for fewer or larger cells.');
  }
  const origin = size.map((count, axis) => (low[axis] + high[axis] - (count - 1) * cellSize) / 2) as Vector3;
  return { size, origin, cellSize };
}

function sample(job: Job, mesh: Mesh, { size, origin: [x, y, z], cellSize }: Grid, nodes: number) {
  return job.kernel.scopedAsync(async () => {
    const sampler = new SurfaceSampler(job.kernel, mesh);
    const distances = new Float64Array(product(size));
    for (let layer = 0; layer < size[2]; layer++) {
      distances.set(sampler.layer([x, y, z + layer * cellSize], cellSize, size[0], size[1]), layer * size[0] * size[1]);
      await job.progress(layer / size[2]);
    }
    return { distances, nodes: sampler.nodes(nodes) };
  });
}

function gridWarnings(cellSize: number, thickness: number, distances: Float64Array): string[] {
  const sound = thickness / LEAST_SOUND_CELLS;
  const remedy = `Ask for cells of at most ${Number(sound.toPrecision(2))}.`;
  if (!distances.some((distance) => distance < 0)) refuse('No point of the grid lies inside the particle.', remedy);
  return cellSize > sound
    ? [`The grid is too coarse for level-set DEM, which needs ten cells across a particle. ${remedy}`]
    : [];
}

function surfaceOf(solid: Solid, align: boolean): Mesh {
  const { positions: own, triangles } = solid.mesh;
  const positions = own.map((value) => solid.scale * value);
  for (let vertex = 0; !align && 3 * vertex < own.length; vertex++)
    positions.set(toInput(solid, pointAt(own, vertex)), 3 * vertex);
  return { positions, triangles };
}

/** @throws RemeshError `invalid-option` */
export function checkLevelSetOptions(options: LevelSetOptions): void {
  checkValues(options, RULES);
  if (options.cells !== undefined && options.cellSize !== undefined)
    refuse('The options cells and cellSize exclude each other.', 'Give one of them.');
}

/**
 * The signed distance from a particle's repaired surface, or from a fine mesh of a stored shape, and points on that.
 * The particle may have handles. docs/dem.md describes the grid.
 * @throws RemeshError as `clump` does for its input, and `too-large` for too fine a grid.
 */
export function levelSet(
  given: InputOr<SurfaceInput | Outline | Shape>,
  options: LevelSetOptions = {},
): Promise<LevelSet> {
  return runJob(options, async (job) => {
    checkLevelSetOptions(options);
    const { nodes = LEVEL_SET_DEFAULTS.nodes, align = false } = options;
    const { solid, coordinates } = await solidFrom(job, given, options);
    const { body, repairs } = solid;
    const mesh = surfaceOf(solid, align);
    const thickness = (6 * solid.scale) / solid.area;
    const grid = gridAround(boundsOf(mesh.positions), thickness, options);
    const sampled = await job.phase('analysis', () => sample(job, mesh, grid, nodes));
    const warnings = [...job.warnings, ...gridWarnings(grid.cellSize, thickness, sampled.distances)];
    const kept = align ? coordinatesOf({ unit: coordinates.unit }) : coordinates;
    return { ...grid, ...sampled, body, aligned: align, repairs, warnings, ...kept };
  });
}
