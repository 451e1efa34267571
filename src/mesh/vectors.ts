import type { Vector3 } from '../core/geometry.js';

export const pointAt = (positions: ArrayLike<number>, vertex: number): Vector3 => [
  positions[3 * vertex],
  positions[3 * vertex + 1],
  positions[3 * vertex + 2],
];

export const minus = (a: Vector3, b: Vector3): Vector3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const dot = (a: Vector3, b: Vector3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vector3): number => Math.sqrt(dot(a, a));
export const plus = (a: Vector3, b: Vector3): Vector3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];

/** The normal of a triangle, as long as its area. */
export function areaVector(a: Vector3, b: Vector3, c: Vector3): Vector3 {
  const u = minus(b, a);
  const v = minus(c, a);
  return [(u[1] * v[2] - u[2] * v[1]) / 2, (u[2] * v[0] - u[0] * v[2]) / 2, (u[0] * v[1] - u[1] * v[0]) / 2];
}

export function meanOf(points: Vector3[]): Vector3 {
  const [x, y, z] = points.reduce(plus);
  return [x / points.length, y / points.length, z / points.length];
}

export function vertexDistance(positions: ArrayLike<number>, a: number, b: number): number {
  const x = positions[3 * a] - positions[3 * b];
  const y = positions[3 * a + 1] - positions[3 * b + 1];
  const z = positions[3 * a + 2] - positions[3 * b + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

export interface Box {
  low: Vector3;
  high: Vector3;
}

export const diagonalOf = ({ low, high }: Box): number => norm(minus(high, low));

export function boxAround(boxes: Iterable<Box>): Box {
  const low: Vector3 = [Infinity, Infinity, Infinity];
  const high: Vector3 = [-Infinity, -Infinity, -Infinity];
  for (const box of boxes) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], box.low[axis]);
      high[axis] = Math.max(high[axis], box.high[axis]);
    }
  }
  return { low, high };
}

export function boundsOf(positions: ArrayLike<number>): Box {
  const { low, high } = boxAround([]);
  for (let at = 0; at < positions.length; at++) {
    low[at % 3] = Math.min(low[at % 3], positions[at]);
    high[at % 3] = Math.max(high[at % 3], positions[at]);
  }
  return { low, high };
}

/** Whether `inner` sticks out of `outer` by no more than `slack`. */
export function boxHolds(outer: Box, inner: Box, slack: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    if (inner.low[axis] < outer.low[axis] - slack || inner.high[axis] > outer.high[axis] + slack) return false;
  }
  return true;
}
