// Cuts a closed skin at the sides of the box, and closes what is inside with flat caps.
import type { Mesh, Vector3 } from '../../core/geometry.js';
import type { Kernel } from '../../kernel/kernel.js';
import { DisjointSets } from '../../mesh/disjoint-sets.js';
import { boundsOf, type Box } from '../../mesh/vectors.js';
import { boxesMeet, heightOver, sideLevel, sidesIn } from '../box.js';
import { coverWalls, TangledRims } from '../layout/walls.js';
import { compacted, dimensionOf, exposedOf, faultyVertices, isPlane, meanEdgeOf, measureOf } from '../skin.js';
import { EditableSkin } from './editable.js';
import { tidyRims } from './rim.js';

/** In edges, in the order in which they are tried: what reaches a wall and is this near to it is drawn onto it. */
const SNAPS = [0.15, 0.3, 0.05, 0.45];
/** What reaches through a wall with fewer vertices, and less far than this many edges, is parted from it instead. */
const LEAST_CAP = { vertices: { 2: 4, 3: 5 }, depth: 0.5 };
/** In edges: what rises less far from a wall is too flat to mesh. */
const LEAST_HEIGHT = 0.5;
/** A new vertex keeps this share of the edge from its ends. */
const END_SHARE = 0.05;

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
      raise(skin.split(from, to, Math.min(1 - END_SHARE, Math.max(END_SHARE, share))), 0);
    }
  }
  for (const vertex of outside) skin.replace(skin.facetsAt[vertex], []);
}

/** The facets of one closed outline, in their order round it. */
function inOrder(triangles: number[]): number[] {
  const next = new Map<number, number>();
  for (let at = 0; at < triangles.length; at += 3) next.set(triangles[at], triangles[at + 1]);
  let from = triangles[0];
  return [...next].flatMap(() => [from, (from = next.get(from) as number), from]);
}

/**
 * The closed skins that `exposed` facets make with the parts of the box's sides that their rims enclose.
 * @throws TangledRims
 */
export function capped(exposed: Mesh, box: Box): Mesh[] {
  const positions = [...exposed.positions];
  const walls = coverWalls(box, dimensionOf(exposed), positions, [{ triangles: exposed.triangles, host: -1 }]);
  const triangles = [...exposed.triangles, ...walls.flatMap(({ corners, body }) => (body === 0 ? corners : []))];
  const pieces = new DisjointSets(positions.length / 3);
  triangles.forEach((vertex, at) => pieces.join(vertex, triangles[at - (at % 3)]));
  const byPiece = new Map<number, number[]>();
  for (const vertex of triangles) {
    if (!byPiece.get(pieces.find(vertex))?.push(vertex)) byPiece.set(pieces.find(vertex), [vertex]);
  }
  return [...byPiece.values()].map((own) => compacted({ positions, triangles: isPlane(exposed) ? inOrder(own) : own }));
}

/** The exposed facets of the part of `skin` in the box. */
function clipped(skin: Mesh, box: Box, snap: number): Mesh {
  const edge = meanEdgeOf(skin);
  const editable = new EditableSkin(skin);
  for (const side of sidesIn(editable.dimension)) cutAtSide(editable, box, side, edge, snap);
  tidyRims(editable, box, edge);
  return editable.toMesh();
}

/**
 * The pieces of a closed skin that lie in the box, the largest first; none if it is outside, or only a film is inside.
 * An outline that lies in the box already is left as it is.
 * @throws TangledRims if no way of cutting gives a sound rim.
 */
export function cutAtBox(kernel: Kernel, skin: Mesh, box: Box): Mesh[] {
  const bounds = boundsOf(skin.positions);
  const corners: Vector3[] = [bounds.low, bounds.high];
  const clearance = Math.min(
    ...sidesIn(dimensionOf(skin)).flatMap((side) => corners.map((at) => heightOver(box, side, at))),
  );
  if (clearance > 0) return [skin];
  if (!boxesMeet(bounds, box, 0)) return [];
  if (isPlane(skin) && clearance === 0) return [skin];
  let best: Mesh[] | undefined;
  for (const snap of SNAPS) {
    const inside = clipped(skin, box, snap);
    if (inside.triangles.length === 0) return [];
    try {
      const pieces = capped(inside, box).sort((a, b) => measureOf(b) - measureOf(a));
      if (pieces.some((piece) => !(measureOf(piece) > 0))) continue;
      if (pieces.every((piece) => faultyVertices(kernel, piece, exposedOf(piece, box)).size === 0)) return pieces;
      best ??= pieces;
    } catch (thrown) {
      if (!(thrown instanceof TangledRims)) throw thrown;
    }
  }
  if (best) return best;
  throw new TangledRims();
}
