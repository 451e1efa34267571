// A skin is a particle's boundary in either dimension, as a `Mesh`: an outline lies at z = 0, and its side from a to b
// is the facet (a, b, b).
import { isOutline, type Mesh, type Outline, type Vector3 } from '../core/geometry.js';
import { MeshProbe } from '../kernel/geometry.js';
import type { Kernel } from '../kernel/kernel.js';
import { nextSide } from '../mesh/boundary.js';
import { findCrossing } from '../mesh/polygon-crossing.js';
import { findFaults } from '../mesh/validity.js';
import { areaVector, type Box, dot, norm, pointAt, vertexDistance } from '../mesh/vectors.js';
import { wallsAt } from './box.js';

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

/** A closed skin as a boundary of its own arrays. `box` tells an outline's cuts. */
export function boundaryOf(skin: Mesh, box: Box): Mesh | Outline {
  if (!isPlane(skin)) return { positions: skin.positions.slice(), triangles: skin.triangles.slice() };
  const count = facetCount(skin);
  const walls = (vertex: number) => wallsAt(box, 2, skin.positions, vertex % count);
  const cuts = Uint8Array.from({ length: count }, (_, at) => Number((walls(at) & walls(at + 1)) !== 0));
  return { points: planePoints(skin.positions), ...(cuts.includes(1) && { cuts }) };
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

/** Calls `visit` with each facet's first corner in `triangles` and its `facetVector`. These loops allocate nothing. */
function forFacets(skin: Mesh, visit: (corner: number, x: number, y: number, z: number) => void): void {
  const { positions: p, triangles } = skin;
  const plane = isPlane(skin);
  for (let corner = 0; corner < triangles.length; corner += 3) {
    const a = 3 * triangles[corner];
    const b = 3 * triangles[corner + 1];
    const c = 3 * triangles[corner + 2];
    const ux = p[b] - p[a];
    const uy = p[b + 1] - p[a + 1];
    const uz = p[b + 2] - p[a + 2];
    const vx = plane ? 0 : (p[c] - p[a]) / 2;
    const vy = plane ? 0 : (p[c + 1] - p[a + 1]) / 2;
    const vz = plane ? 1 : (p[c + 2] - p[a + 2]) / 2;
    visit(corner, uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx);
  }
}

/** The enclosed area or volume. */
export function measureOf(skin: Mesh): number {
  const { positions: p, triangles } = skin;
  const apex = 3 * triangles[0];
  let sum = 0;
  forFacets(skin, (corner, x, y, z) => {
    const a = 3 * triangles[corner];
    sum += x * (p[a] - p[apex]) + y * (p[a + 1] - p[apex + 1]) + z * (p[a + 2] - p[apex + 2]);
  });
  return sum / dimensionOf(skin);
}

/** The length or area of all facets. */
export function extentOf(skin: Mesh): number {
  let sum = 0;
  forFacets(skin, (_, x, y, z) => (sum += Math.sqrt(x * x + y * y + z * z)));
  return sum;
}

/** The radius of a ball with the same ratio of measure to boundary. A plate's is about its thickness. */
export const radiusOf = (skin: Mesh): number => (dimensionOf(skin) * measureOf(skin)) / extentOf(skin);

/** A skin without its caps, which are the facets that lie on a side of the box. The two share their positions. */
export function exposedOf(skin: Mesh, box: Box): Mesh {
  const { positions, triangles } = skin;
  const walls = new Uint8Array(positions.length / 3).map((_, at) => wallsAt(box, dimensionOf(skin), positions, at));
  if (walls.every((bits) => bits === 0)) return skin;
  const isCap = (first: number) => walls[triangles[first]] & walls[triangles[first + 1]] & walls[triangles[first + 2]];
  return { positions, triangles: triangles.filter((_, corner) => !isCap(corner - (corner % 3))) };
}

/** Some facets with only the vertices that they use. */
export function compacted({
  positions,
  triangles,
}: {
  positions: ArrayLike<number>;
  triangles: ArrayLike<number>;
}): Mesh {
  const vertexOf = new Map<number, number>();
  const own = Uint32Array.from(triangles, (old) => vertexOf.get(old) ?? vertexOf.set(old, vertexOf.size).size - 1);
  const used = new Float64Array(3 * vertexOf.size);
  for (const [old, vertex] of vertexOf) used.set(pointAt(positions, old), 3 * vertex);
  return { positions: used, triangles: own };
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
  forFacets(skin, (first, x, y, z) => {
    for (let corner = first; corner < first + dimension; corner++) {
      const at = 3 * skin.triangles[corner];
      gradient[at] += x / dimension;
      gradient[at + 1] += y / dimension;
      gradient[at + 2] += z / dimension;
    }
  });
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
  const { triangles } = skin;
  for (let at = 0; at < triangles.length; at++) {
    const next = triangles[nextSide(at)];
    if (next === triangles[at]) continue;
    add(triangles[at], next);
    add(next, triangles[at]);
  }
  for (let at = 0; at < sums.length; at++) sums[at] /= counts[Math.floor(at / 3)] || 1;
  return sums;
}

/** cos 165°. */
const FOLD_COSINE = -0.966;

/** The pairs of an outline's `exposed` sides that meet in a hairpin. */
function foldedSides(exposed: Mesh): number[] {
  const count = facetCount(exposed);
  return Array.from({ length: count }, (_, facet) => [facet, (facet + 1) % count]).flatMap((pair) => {
    const [one, other] = pair.map((facet) => facetVector(exposed, facet));
    const [from, to] = pair.map((facet) => exposed.triangles[3 * facet]);
    const meet = exposed.triangles[3 * pair[0] + 1] === to;
    return meet && dot(one, other) < FOLD_COSINE * norm(one) * norm(other) ? [from, to] : [];
  });
}

/** The vertices at which a skin folds or crosses itself. In space only its `exposed` facets count, and with `mayFold` only crossings. */
export function faultyVertices(kernel: Kernel, skin: Mesh, exposed = skin, mayFold = false): Set<number> {
  const crossing = () => MeshProbe.with(kernel, exposed, (probe) => probe.crossingFaces(facetCount(exposed)));
  const [mesh, facets] = isPlane(skin)
    ? [skin, [...(findCrossing(planePoints(skin.positions)) ?? []), ...(mayFold ? [] : foldedSides(exposed))]]
    : [exposed, mayFold ? crossing() : findFaults(kernel, exposed, { rims: 0 }).faces];
  return new Set([...facets].flatMap((facet) => [...facetVertices(mesh, facet)]));
}

/** For each of `points`, whether the skin encloses it. */
export function encloses(kernel: Kernel, skin: Mesh, points: ArrayLike<number>): boolean[] {
  if (isPlane(skin))
    return Array.from({ length: points.length / 3 }, (_, at) => loopsEnclose(skin, pointAt(points, at)));
  const windings = MeshProbe.with(kernel, skin, (probe) => probe.windingNumbers(points));
  return Array.from(windings, Boolean);
}

/** `encloses` for a skin in the plane. */
export function loopsEnclose({ positions, triangles }: Mesh, [x, y]: Vector3): boolean {
  let inside = false;
  for (let corner = 0; corner < triangles.length; corner += 3) {
    const [a, b] = [3 * triangles[corner], 3 * triangles[corner + 1]];
    const [ay, by] = [positions[a + 1] - y, positions[b + 1] - y];
    if (ay > 0 !== by > 0 && positions[a] - x + ((positions[b] - positions[a]) * ay) / (ay - by) > 0) inside = !inside;
  }
  return inside;
}
