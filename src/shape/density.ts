import { RemeshError } from '../core/errors.js';
import type { Vector3 } from '../core/geometry.js';
import type { DensityFunction, RemeshOptions } from '../core/options.js';
import type { Shape } from '../core/shape.js';
import { gradeGrid, type Grading, type SurfacePoint } from '../kernel/harmonics-curvature.js';
import { createSurfaceGrid, truncateSeries, type Series } from '../kernel/harmonics.js';
import type { Kernel, Pointer } from '../kernel/kernel.js';
import { edgeLengthOf } from '../mesh/quality.js';

/** Neighbouring edges differ by at most this fraction. Steeper grading costs angles. */
const GRADING_SLOPE = 0.3;
/** Curvature is averaged over this many edges of the uniform mesh. */
const SMOOTHING_EDGES = 0.25;
/** Flat parts are meshed as if they bent this much. A sphere of the series' unit area has √(κ₁² + κ₂²) = 5. */
const LEAST_CURVATURE = 2;
/** Times √faces, the degree whose waves are about two edges long. Refining does not help with shorter ones. */
const RESOLVED_DEGREE = 1.2;
/** The densities that a function returns are kept within this range, so that their ratios and sums stay finite. */
const DENSITY_RANGE = [1e-100, 1e100];

/**
 * Fills the density of `grid`, which holds `series`, for a mesh of `faces`. A density function sees
 * the surface in the coordinates of the series' frame, which are the input's.
 * @throws RemeshError `invalid-option`, if that function throws or returns anything but a positive number.
 */
export function applySizing(
  kernel: Kernel,
  grid: Pointer,
  series: Series & Pick<Shape, 'frame'>,
  sizing: RemeshOptions['sizing'],
  faces: number,
): void {
  if (sizing === undefined || sizing === 'uniform') return;
  kernel.scoped(() => {
    const resolved = typeof sizing === 'function' ? undefined : Math.ceil(RESOLVED_DEGREE * Math.sqrt(faces));
    const geometry = resolved === undefined ? grid : createSurfaceGrid(kernel, truncateSeries(series, resolved));
    gradeGrid(kernel, grid, geometry, gradingFor(sizing, series.frame, faces));
  });
}

/** How a mesh of `faces` is graded on a surface of unit area, whose frame leads to the input's coordinates. */
export function gradingFor(sizing: 'curvature' | DensityFunction, frame: Shape['frame'], faces: number): Grading {
  const radius = SMOOTHING_EDGES * edgeLengthOf(1, faces);
  const density = typeof sizing === 'function' ? inFrame(sizing, frame) : { radius, leastCurvature: LEAST_CURVATURE };
  return { faces, slope: GRADING_SLOPE, density };
}

/** A point of a series, in the input's coordinates. */
export function placePoint(
  { position, normal, curvatures }: SurfacePoint,
  { origin, scale }: Shape['frame'],
): SurfacePoint {
  return {
    position: position.map((value, axis) => origin[axis] + scale * value) as Vector3,
    normal,
    curvatures: [curvatures[0] / scale, curvatures[1] / scale],
  };
}

function inFrame(density: DensityFunction, frame: Shape['frame']): DensityFunction {
  return (point) => {
    const placed = placePoint(point, frame);
    const refuse = (what: string) =>
      new RemeshError(
        'invalid-option',
        `The sizing function ${what} at (${placed.position.join(', ')}).`,
        'It must return a finite number above 0 at every point of the surface.',
      );
    let value: unknown;
    try {
      value = density(placed);
    } catch (thrown) {
      throw Object.assign(refuse(`threw "${String(thrown)}"`), { cause: thrown });
    }
    if (typeof value !== 'number' || !(value > 0 && value < Infinity)) throw refuse(`returned ${String(value)}`);
    return Math.min(Math.max(value, DENSITY_RANGE[0]), DENSITY_RANGE[1]);
  };
}
