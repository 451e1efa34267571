// The part of a skin that lies in the box.
import type { Mesh } from '../../core/geometry.js';
import { type Box, vertexDistance } from '../../mesh/vectors.js';
import { heightOver, sideLevel, sidesIn, wallsAt } from '../box.js';
import { facetCount, meanEdgeOf, planePoints, skinOf } from '../skin.js';
import { EditableSkin } from './editable.js';
import { tidyRims } from './rim.js';

/** In edges, in the order in which they are tried: what reaches a wall and is this near to it is drawn onto it. */
export const SNAPS = [0.15, 0.3, 0.05, 0.45];
/** What reaches through a wall with fewer vertices, and less far than this many edges, is parted from it instead. */
const LEAST_CAP = { vertices: { 2: 4, 3: 5 }, depth: 0.5 };
/** In edges: what rises less far from a wall is too flat to mesh. */
const LEAST_HEIGHT = 0.5;
/** In edges: the length of outline under which a notch in a cut is closed. */
const NOTCH = 0.8;

function cutAtSide(skin: EditableSkin, box: Box, side: number, edge: number, snap: number): void {
  const height = (vertex: number) => heightOver(box, side, skin.points[vertex]);
  const lowest = (vertices: number[]) => vertices.reduce((least, vertex) => Math.min(least, height(vertex)), Infinity);
  const vertices = skin.vertices();
  if (lowest(vertices) > 0) return;
  const raise = (vertex: number, by: number) =>
    (skin.points[vertex][side >> 1] = sideLevel(box, side) + (side % 2 ? -by : by));
  const outside = new Set<number>();
  for (const cluster of skin.clusters(vertices.filter((vertex) => height(vertex) < snap * edge))) {
    const depth = -lowest(cluster);
    if (depth < 0) continue;
    const isCap = cluster.length >= LEAST_CAP.vertices[skin.dimension] || depth > LEAST_CAP.depth * edge;
    for (const vertex of cluster) {
      if (isCap) outside.add(vertex);
      else raise(vertex, snap * edge);
    }
  }
  if (outside.size === 0) return;
  for (const cluster of skin.clusters(vertices.filter((vertex) => !outside.has(vertex)))) {
    if (cluster.every((vertex) => height(vertex) < LEAST_HEIGHT * edge))
      for (const vertex of cluster) outside.add(vertex);
  }
  const first = skin.points.length;
  for (const from of outside) {
    for (const to of skin.neighbours(from).filter((other) => other < first && !outside.has(other))) {
      const share = (snap * edge - height(from)) / (height(to) - height(from));
      raise(skin.split(from, to, share), 0);
    }
  }
  for (const vertex of outside) skin.replace(skin.facetsAt[vertex], []);
}

/** The exposed facets of the part of `skin` in the box. */
export function clipped(skin: Mesh, box: Box, snap: number): Mesh[] {
  const edge = meanEdgeOf(skin);
  const editable = new EditableSkin(skin);
  for (const side of sidesIn(editable.dimension)) cutAtSide(editable, box, side, edge, snap);
  tidyRims(editable, box, edge);
  return [editable.toMesh()].filter(({ triangles }) => triangles.length > 0);
}

/** An outline in the box, less each notch between two of its cuts that is too small for a triangle of the usual size. */
export function withoutNotches(skin: Mesh, box: Box): Mesh {
  const { positions } = skin;
  const count = facetCount(skin);
  const walls = (vertex: number) => wallsAt(box, 2, positions, vertex % count);
  const dropped = new Set<number>();
  const longest = NOTCH * meanEdgeOf(skin);
  for (let first = count; first < 2 * count; first++) {
    if (!(walls(first - 1) & walls(first))) continue;
    let [last, length] = [first, 0];
    do length += vertexDistance(positions, last % count, ++last % count);
    while (length < longest && walls(last) === 0);
    if (length >= longest || !(walls(first) & walls(last) & walls(last + 1))) continue;
    for (let vertex = first + 1; vertex < last; vertex++) dropped.add(vertex % count);
  }
  return dropped.size === 0
    ? skin
    : skinOf({ points: planePoints(positions).filter((_, at) => !dropped.has(at >> 1)) });
}
