// A skin is a particle's boundary in either dimension, as a `Mesh`: an outline lies at z = 0, and its side from a to b
// is the facet (a, b, b).
import { isOutline, type Mesh, type Outline, type Vector3 } from '../core/geometry.js';
import { MeshProbe } from '../kernel/geometry.js';
import type { Kernel } from '../kernel/kernel.js';
import { findCrossing } from '../mesh/polygon-crossing.js';
import { findFaults } from '../mesh/validity.js';
import { areaVector, dot, minus, norm, pointAt, vertexDistance } from '../mesh/vectors.js';

export const isPlane = ({ triangles }: Mesh): boolean => triangles[1] === triangles[2];
export const dimensionOf = (skin: Mesh): 2 | 3 => (isPlane(skin) ? 2 : 3);
export const facetCount = ({ triangles }: Mesh): number => triangles.length / 3;

export function skinOf(boundary: Mesh | Outline): Mesh {
  if (!isOutline(boundary)) return boundary;
  const count = boundary.points.length / 2;
  const skin = { positions: new Float64Array(3 * count), triangles: new Uint32Array(3 * count) };
  for (let at = 0; at < count; at++) {
    skin.positions.set([boundary.points[2 * at], boundary.points[2 * at + 1]], 3 * at);
    skin.triangles.set([at, (at + 1) % count, (at + 1) % count], 3 * at);
  }
  return skin;
}

export const planePoints = (positions: Float64Array): Float64Array => positions.filter((_, at) => at % 3 < 2);

/** The distinct vertices of a facet. */
export const facetVertices = (skin: Mesh, facet: number): Uint32Array =>
  skin.triangles.subarray(3 * facet, 3 * facet + dimensionOf(skin));

/** A facet's outward normal, as long as the facet is large. */
export function facetVector(skin: Mesh, facet: number): Vector3 {
  const { positions, triangles } = skin;
  const a = pointAt(positions, triangles[3 * facet]);
  const b = pointAt(positions, triangles[3 * facet + 1]);
  return isPlane(skin) ? [b[1] - a[1], a[0] - b[0], 0] : areaVector(a, b, pointAt(positions, triangles[3 * facet + 2]));
}

/** The enclosed area or volume. */
export function measureOf(skin: Mesh): number {
  const apex = pointAt(skin.positions, 0);
  let sum = 0;
  for (let facet = 0; facet < facetCount(skin); facet++) {
    sum += dot(facetVector(skin, facet), minus(pointAt(skin.positions, skin.triangles[3 * facet]), apex));
  }
  return sum / dimensionOf(skin);
}

/** The radius of a ball with the same ratio of measure to boundary. A plate's is about its thickness. */
export function radiusOf(skin: Mesh): number {
  let boundary = 0;
  for (let facet = 0; facet < facetCount(skin); facet++) boundary += norm(facetVector(skin, facet));
  return (dimensionOf(skin) * measureOf(skin)) / boundary;
}

export function meanEdgeOf(skin: Mesh): number {
  const { positions, triangles } = skin;
  let sum = 0;
  for (let at = 0; at < triangles.length; at += 3) sum += vertexDistance(positions, triangles[at], triangles[at + 1]);
  return sum / facetCount(skin);
}

/** The derivative of the measure by each coordinate. At each vertex it points outward. */
export function measureGradient(skin: Mesh): Float64Array {
  const gradient = new Float64Array(skin.positions.length);
  const dimension = dimensionOf(skin);
  for (let facet = 0; facet < facetCount(skin); facet++) {
    const vector = facetVector(skin, facet);
    for (let corner = 0; corner < dimension; corner++) {
      const at = 3 * skin.triangles[3 * facet + corner];
      for (let axis = 0; axis < 3; axis++) gradient[at + axis] += vector[axis] / dimension;
    }
  }
  return gradient;
}

/** For each vertex, the mean of a vector field over its neighbours. */
export function neighbourMeans(skin: Mesh, field: Float64Array): Float64Array {
  const sums = new Float64Array(field.length);
  const counts = new Uint32Array(field.length / 3);
  const add = (vertex: number, neighbour: number) => {
    for (let axis = 0; axis < 3; axis++) sums[3 * vertex + axis] += field[3 * neighbour + axis];
    counts[vertex]++;
  };
  skin.triangles.forEach((vertex, at) => {
    const next = skin.triangles[at % 3 === 2 ? at - 2 : at + 1];
    if (next !== vertex) add(vertex, next);
  });
  return sums.map((sum, at) => sum / counts[Math.floor(at / 3)]);
}

/** The facets at which a skin folds or crosses itself. */
export function faultyFacets(kernel: Kernel, skin: Mesh): Iterable<number> {
  if (isPlane(skin)) return findCrossing(planePoints(skin.positions)) ?? [];
  return findFaults(kernel, skin, { rims: 0 }).faces;
}

/** For each of `points`, whether the skin encloses it. */
export function encloses(kernel: Kernel, skin: Mesh, points: ArrayLike<number>): boolean[] {
  if (!isPlane(skin))
    return Array.from(
      MeshProbe.with(kernel, skin, (probe) => probe.windingNumbers(points)),
      Boolean,
    );
  return Array.from({ length: points.length / 3 }, (_, at) => loopEncloses(skin.positions, pointAt(points, at)));
}

/** Whether a point lies within the polygon through `positions`, which have three coordinates each. */
export function loopEncloses(positions: ArrayLike<number>, [x, y]: Vector3): boolean {
  let inside = false;
  for (let b = 0, a = positions.length - 3; b < positions.length; a = b, b += 3) {
    const [ay, by] = [positions[a + 1] - y, positions[b + 1] - y];
    if (ay > 0 !== by > 0 && positions[a] - x + ((positions[b] - positions[a]) * ay) / (ay - by) > 0) inside = !inside;
  }
  return inside;
}
