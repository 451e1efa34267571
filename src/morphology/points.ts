import type { DomainMesh } from '../core/domain-mesh.js';
import { RemeshError } from '../core/errors.js';
import { checkValues, FIT_RULES, wholeRule } from '../core/option-rules.js';
import type { Control } from '../core/options.js';
import { isOpenDomain, type Shape, type SurfaceDomain } from '../core/shape.js';
import { toShape } from '../formats/shapes/shape-file.js';
import { hatWeights } from '../kernel/descriptors.js';
import { probeGrid } from '../kernel/harmonics-curvature.js';
import { createSurfaceGrid } from '../kernel/harmonics.js';
import { runJob, type Job } from '../kernel/job.js';
import type { Kernel } from '../kernel/kernel.js';
import { runScheme } from '../remesh/series-route.js';
import { seedMesh } from '../remesh/seed.js';
import { placePoint } from '../shape/density.js';
import { cutShape } from './expansion.js';

/** Points on a surface, in the input's coordinates. Σ weight · f(position) approximates the integral of f over it. */
export interface SurfacePoints {
  /** x, y, z for each point. */
  positions: Float64Array;
  /** Unit vectors, outward. */
  normals: Float64Array;
  /** Two principal curvatures for each point, the larger first, positive where the surface is convex. */
  curvatures: Float64Array;
  /** The area that each point stands for. */
  weights: Float64Array;
  /** The surface is the shape's series up to this degree. */
  degree: number;
}

export interface PointOptions extends Control {
  /** Default: the highest whose curvature so many points can integrate. */
  degree?: number;
}

/** The least is that of the coarsest open mesh. */
export const POINT_COUNTS = { least: 20, most: 2_000_000 };
/** Times √count. Gauss curvature has waves of twice the degree and more, and each needs several points. */
const DEGREE_PER_ROOT_POINT = 0.4;
/** Times √count, the grid's rows. Its error in curvature then falls with the count as fast as the rule's own. */
const ROWS_PER_ROOT_POINT = 3;
/** Keeps the grid under 100 MB. */
const MOST_ROWS = 1024;
/** Curvature takes two derivatives of the grid's spline, and so needs a finer one than positions do. */
const OVERSAMPLING = 4;

/** Smooth stones stay under this at the first degree that is tried. */
const MOST_CURVATURE_ERROR = 0.1;
/** Each further try keeps this share of the degree, down to the lowest that shows more than an ellipsoid. */
const DEGREE_STEP = 0.75;
const LEAST_DEGREE = 2;

const RULES = {
  onProgress: FIT_RULES.onProgress,
  signal: FIT_RULES.signal,
  name: FIT_RULES.name,
  degree: FIT_RULES.degree,
  count: wholeRule(POINT_COUNTS.least, POINT_COUNTS.most),
};

/** The least face count whose open seed mesh has `count` vertices. One face more adds at most one vertex. */
function openFaces(kernel: Kernel, count: number): number {
  let [low, high] = [count, 2 * count];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (seedMesh(kernel, middle, { open: true }).directions.length < 3 * count) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The vertices of an even mesh. An open one keeps its seed's triangles, and with them its count of vertices. */
function spread(job: Job, shape: Shape<SurfaceDomain>, count: number): Promise<DomainMesh> {
  const { kernel } = job;
  return kernel.scopedAsync(() => {
    const grid = createSurfaceGrid(kernel, shape);
    return isOpenDomain(shape.domain)
      ? runScheme(job, shape, grid, openFaces(kernel, count), { connectivity: 'fixed' })
      : runScheme(job, shape, grid, 2 * count - 4, {});
  });
}

function measure(kernel: Kernel, shape: Shape<SurfaceDomain>, mesh: DomainMesh): SurfacePoints {
  const { degree, frame } = shape;
  const count = mesh.directions.length / 3;
  const leastResolution = Math.min(ROWS_PER_ROOT_POINT * Math.sqrt(count), MOST_ROWS);
  const grid = createSurfaceGrid(kernel, shape, { oversampling: OVERSAMPLING, leastResolution });
  const [positions, normals, curvatures] = [3, 3, 2].map((width) => new Float64Array(width * count));
  let index = 0;
  for (const probe of probeGrid(kernel, grid, mesh.directions)) {
    const point = placePoint(probe, frame);
    positions.set(point.position, 3 * index);
    normals.set(point.normal, 3 * index);
    curvatures.set(point.curvatures, 2 * index++);
  }
  const weights = hatWeights(kernel, grid, mesh).map((weight) => weight * frame.scale * frame.scale);
  return { positions, normals, curvatures, weights, degree };
}

/** The rule's integral of the Gauss curvature. */
export const totalCurvature = ({ weights, curvatures }: SurfacePoints): number =>
  weights.reduce((sum, weight, i) => sum + weight * curvatures[2 * i] * curvatures[2 * i + 1], 0);

/**
 * Exactly `count` evenly spread points of a closed or open surface, as contact nodes or for integrals over it.
 * At a fixed degree, the error of a smooth function's integral falls as 1 / count.
 * @throws RemeshError `invalid-option`; `unsupported-input` for an outline.
 */
export function surfacePoints(shape: Shape, count: number, options: PointOptions = {}): Promise<SurfacePoints> {
  return runJob(options, async (job) => {
    checkValues(options, RULES);
    checkValues({ count: count ?? null }, RULES);
    const whole = toShape(shape);
    if (whole.domain === 'ellipse') {
      throw new RemeshError('unsupported-input', 'An outline has no surface.', 'Remesh it for even points along it.');
    }
    const pointsAt = async (degree: number) => {
      const surface = cutShape(whole, degree) as Shape<SurfaceDomain>;
      const mesh = await spread(job, surface, count);
      return job.phase('analysis', () => measure(job.kernel, surface, mesh));
    };
    if (options.degree !== undefined) return pointsAt(options.degree);
    const open = isOpenDomain(whole.domain);
    const resolved = Math.round(DEGREE_PER_ROOT_POINT * Math.sqrt(open ? 2 * count : count));
    let points = await pointsAt(Math.min(whole.degree, resolved));
    // A cut series can pinch at a pit or a sharp edge. The Gauss–Bonnet theorem shows that, if it is closed.
    const isPinched = () => Math.abs(totalCurvature(points) / (4 * Math.PI) - 1) > MOST_CURVATURE_ERROR;
    while (!open && points.degree > LEAST_DEGREE && isPinched())
      points = await pointsAt(Math.floor(DEGREE_STEP * points.degree));
    return points;
  });
}
