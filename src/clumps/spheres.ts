// Lists of spheres, as x, y, z and radius.
import { DisjointSets } from '../mesh/disjoint-sets.js';

/** Of the least radius: a sphere that is this near to it is held by it. */
export const HELD = 1.05;

export const countOf = (spheres: Float64Array): number => spheres.length / 4;

export const radiusOf = (spheres: Float64Array, index: number): number => spheres[4 * index + 3];

export const volumeOfSphere = (radius: number): number => (4 / 3) * Math.PI * radius * radius * radius;

export const keepSpheres = (spheres: Float64Array, keeps: (index: number) => boolean): Float64Array =>
  spheres.filter((_, at) => keeps(at >> 2));

export const withRadii = (spheres: Float64Array, radius: (index: number) => number): Float64Array =>
  spheres.map((value, at) => (at % 4 === 3 ? radius(at >> 2) : value));

/** The gap between two spheres over the sum of their radii: negative if they overlap. */
export function gapOf(spheres: Float64Array, a: number, b: number): number {
  const x = spheres[4 * a] - spheres[4 * b];
  const y = spheres[4 * a + 1] - spheres[4 * b + 1];
  const z = spheres[4 * a + 2] - spheres[4 * b + 2];
  return Math.sqrt(x * x + y * y + z * z) / (radiusOf(spheres, a) + radiusOf(spheres, b)) - 1;
}

/** Of the pieces in which spheres hang together by gaps under `gap`, the one whose spheres have the most volume. */
export function largestPiece(spheres: Float64Array, gap: number): Float64Array {
  const count = countOf(spheres);
  const pieces = new DisjointSets(count);
  for (let b = 1; b < count; b++) {
    for (let a = 0; a < b; a++) if (gapOf(spheres, a, b) < gap) pieces.join(a, b);
  }
  const volumes = new Float64Array(count);
  for (let index = 0; index < count; index++) volumes[pieces.find(index)] += volumeOfSphere(radiusOf(spheres, index));
  const largest = volumes.indexOf(Math.max(...volumes));
  return keepSpheres(spheres, (index) => pieces.find(index) === largest);
}

export function largestFirst(spheres: Float64Array): Float64Array {
  const order = Array.from({ length: countOf(spheres) }, (_, index) => index);
  order.sort((a, b) => radiusOf(spheres, b) - radiusOf(spheres, a));
  return spheres.map((_, at) => spheres[4 * order[at >> 2] + (at % 4)]);
}
