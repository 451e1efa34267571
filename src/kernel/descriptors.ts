import type { DomainMesh } from '../core/domain-mesh.js';
import type { Mesh, Vector3 } from '../core/geometry.js';
import type { Kernel, Pointer } from './kernel.js';

export type Matrix3 = [Vector3, Vector3, Vector3];
export type Quaternion = [w: number, x: number, y: number, z: number];

interface DescriptorExports {
  integrateGridMoments(grid: Pointer, sums: Pointer): void;
  integrateOutlineMoments(coefficients: Pointer, sums: Pointer): void;
  integrateMeshMoments(positions: Pointer, triangles: Pointer, sums: Pointer): void;
  integratePolygonMoments(points: Pointer, sums: Pointer): void;
  rotateHarmonics(coefficients: Pointer, degree: number, ...rotation: Quaternion): void;
  integrateHatFunctions(grid: Pointer, directions: Pointer, triangles: Pointer, weights: Pointer): void;
  portableAtan2(y: number, x: number): number;
  portableLog(x: number): number;
  portableExp(x: number): number;
}

/** Integrals over a body of unit density: the solid in a closed surface, an open surface itself, or the region in an outline. */
export interface Moments {
  /** The surface's area, or the outline's length. */
  extent: number;
  mass: number;
  centre: Vector3;
  /** The mean of (x − centre)(x − centre)ᵀ. */
  covariance: Matrix3;
  /** Of an open surface: ∫ n dA, and the length of its rim. */
  vectorArea: Vector3;
  rimLength: number;
}

const MOMENT_SUMS = 18;

function readMoments(kernel: Kernel, integrate: (sums: Pointer) => void): Moments {
  const sums = kernel.scoped(() => {
    const target = kernel.floats(MOMENT_SUMS);
    integrate(target);
    return kernel.readFloats(target);
  });
  const vector = (at: number): Vector3 => [sums[at], sums[at + 1], sums[at + 2]];
  const [extent, mass] = sums;
  const centre = vector(2).map((value) => value / mass) as Vector3;
  const covariance = centre.map((own, row) => vector(5 + 3 * row).map((value, i) => value / mass - own * centre[i]));
  return { extent, mass, centre, covariance: covariance as Matrix3, vectorArea: vector(14), rimLength: sums[17] };
}

/** The mass is negative if a closed surface is inside out. */
export function gridMoments(kernel: Kernel, grid: Pointer): Moments {
  return readMoments(kernel, (sums) => kernel.exports<DescriptorExports>().integrateGridMoments(grid, sums));
}

/** Takes x, y, 0 for the constant, then for the cosine and the sine of each degree. */
export function outlineMoments(kernel: Kernel, coefficients: Float64Array): Moments {
  const { integrateOutlineMoments } = kernel.exports<DescriptorExports>();
  return readMoments(kernel, (sums) => integrateOutlineMoments(kernel.floats(coefficients), sums));
}

/** Of a closed mesh, which should lie about the origin. The mass is negative if it is inside out. */
export function meshMoments(kernel: Kernel, { positions, triangles }: Mesh): Moments {
  const { integrateMeshMoments } = kernel.exports<DescriptorExports>();
  return readMoments(kernel, (sums) => integrateMeshMoments(kernel.floats(positions), kernel.ints(triangles), sums));
}

/** Likewise of a polygon. The mass is negative if it runs clockwise. */
export function polygonMoments(kernel: Kernel, points: Float64Array): Moments {
  const { integratePolygonMoments } = kernel.exports<DescriptorExports>();
  return readMoments(kernel, (sums) => integratePolygonMoments(kernel.floats(points), sums));
}

/** For each vertex, the integral of its hat function over the grid's surface. */
export function hatWeights(kernel: Kernel, grid: Pointer, { directions, triangles }: DomainMesh): Float64Array {
  const { integrateHatFunctions } = kernel.exports<DescriptorExports>();
  return kernel.scoped(() => {
    const weights = kernel.floats(directions.length / 3);
    integrateHatFunctions(grid, kernel.floats(directions), kernel.ints(triangles), weights);
    return kernel.readFloats(weights);
  });
}

/** The coefficients of f(Q⁻¹u), for a closed series f and a unit quaternion Q. */
export function rotateHarmonics(
  kernel: Kernel,
  coefficients: Float64Array,
  degree: number,
  rotation: Quaternion,
): Float64Array {
  return kernel.scoped(() => {
    const rotated = kernel.floats(coefficients);
    kernel.exports<DescriptorExports>().rotateHarmonics(rotated, degree, ...rotation);
    return kernel.readFloats(rotated);
  });
}

export type Elementary = Pick<Math, 'atan2' | 'log' | 'exp'>;

/** Functions of `Math` that give the same bits in every engine. */
export function portableMath(kernel: Kernel): Elementary {
  const { portableAtan2, portableLog, portableExp } = kernel.exports<DescriptorExports>();
  return { atan2: portableAtan2, log: portableLog, exp: portableExp };
}
