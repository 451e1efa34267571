import type { Mesh } from '../../core/geometry.js';
import { isOpenDomain, type Shape, type SurfaceDomain } from '../../core/shape.js';
import { createSurfaceGrid, evaluateGrid } from '../../kernel/harmonics.js';
import type { Kernel } from '../../kernel/kernel.js';
import { icosphere } from '../../kernel/seeds.js';
import { POINTS_PER_DEGREE, sampleSeries } from '../../shape/elliptic-series.js';
import { measureOutline } from './outline.js';
import { measureSolid } from './solid.js';
import type { Measures } from './types.js';

/** The first of these icospheres with `FACES_PER_SQUARED_DEGREE`, which gives the shortest wave about five edges. */
const FACES = [20_480, 81_920, 327_680];
const FACES_PER_SQUARED_DEGREE = 16;
/** Keeps a series of low degree as exact as a high one. */
const LEAST_POINTS = 2048;

const placed = ({ origin, scale }: Shape['frame'], values: Float64Array, width: number) =>
  values.map((value, at) => origin[at % width] + scale * value);

/** A closed shape as a mesh that is fine enough to stand for it. */
export function fineMeshOf(kernel: Kernel, shape: Shape<SurfaceDomain>): Mesh {
  const { degree, frame } = shape;
  const faces = FACES.find((count) => count >= FACES_PER_SQUARED_DEGREE * degree * degree) ?? Math.max(...FACES);
  const { directions, triangles } = icosphere(kernel, faces);
  const points = kernel.scoped(() => evaluateGrid(kernel, createSurfaceGrid(kernel, shape), directions));
  return { positions: placed(frame, points, 3), triangles };
}

/** Measures a fine mesh or polygon of a stored shape. An open one has no measures. */
export function measureStored(kernel: Kernel, shape: Shape): Measures | undefined {
  const { domain, degree, coefficients, frame } = shape;
  if (domain === 'ellipse') {
    const points = sampleSeries(coefficients, Math.max(LEAST_POINTS, POINTS_PER_DEGREE * degree));
    return measureOutline(kernel, placed(frame, points, 2));
  }
  return isOpenDomain(domain) ? undefined : measureSolid(kernel, fineMeshOf(kernel, { ...shape, domain }));
}
