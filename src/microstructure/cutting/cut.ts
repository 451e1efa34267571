// Cuts a closed skin at the sides of the box, and closes what is inside with flat caps.
import type { Mesh, Vector3 } from '../../core/geometry.js';
import type { Kernel } from '../../kernel/kernel.js';
import { DisjointSets } from '../../mesh/disjoint-sets.js';
import { boundsOf, type Box } from '../../mesh/vectors.js';
import { boxesMeet, heightOver, sidesIn } from '../box.js';
import { TangledRims } from '../layout/plane-mesh.js';
import { coverWalls } from '../layout/walls.js';
import { compacted, dimensionOf, exposedOf, faultyVertices, isPlane, measureOf } from '../skin.js';
import { clipped, SNAPS, withoutNotches } from './clip.js';
import { LEAST_DEPTHS, wrapped } from './wrap.js';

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
  const walls = coverWalls({ box, dimension: dimensionOf(exposed), container: 'box' }, positions, [
    { triangles: exposed.triangles, host: -1 },
  ]);
  const triangles = [...exposed.triangles, ...walls.flatMap(({ corners, body }) => (body === 0 ? corners : []))];
  const pieces = new DisjointSets(positions.length / 3);
  triangles.forEach((vertex, at) => pieces.join(vertex, triangles[at - (at % 3)]));
  const byPiece = new Map<number, number[]>();
  for (const vertex of triangles) {
    if (!byPiece.get(pieces.find(vertex))?.push(vertex)) byPiece.set(pieces.find(vertex), [vertex]);
  }
  return [...byPiece.values()].map((own) => compacted({ positions, triangles: isPlane(exposed) ? inOrder(own) : own }));
}

/**
 * The pieces of a closed skin that lie in the box, the largest first; none if it is outside, or only a film is inside.
 * An outline that lies in the box already is left as it is, but for small notches. In a periodic box, what sticks out comes in opposite.
 * @throws TangledRims if no way of cutting gives a sound rim.
 */
export function cutAtBox(kernel: Kernel, skin: Mesh, box: Box, isPeriodic: boolean): Mesh[] {
  const bounds = boundsOf(skin.positions);
  const corners: Vector3[] = [bounds.low, bounds.high];
  const clearance = Math.min(
    ...sidesIn(dimensionOf(skin)).flatMap((side) => corners.map((at) => heightOver(box, side, at))),
  );
  if (clearance > 0) return [skin];
  if (!boxesMeet(bounds, box, 0)) return [];
  if (isPlane(skin) && clearance === 0) return [withoutNotches(skin, box)];
  let best: Mesh[] | undefined;
  for (const setting of isPeriodic ? LEAST_DEPTHS : SNAPS) {
    try {
      const pieces = (isPeriodic ? wrapped : clipped)(skin, box, setting)
        .flatMap((part) => capped(part, box))
        .sort((a, b) => measureOf(b) - measureOf(a));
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
