import type { MeshInput, Vector3 } from '../../core/geometry.js';
import { areaVector, boundsOf, type Box, boxHolds, meanOf, pointAt } from '../../mesh/vectors.js';
import { heightOver } from '../box.js';

/** The part of a polygon, or of a segment, where `height` is not negative (Sutherland and Hodgman 1974). */
function above(corners: Vector3[], isSegment: boolean, height: (point: Vector3) => number): Vector3[] {
  return corners.flatMap((from, at) => {
    const to = corners[(at + 1) % corners.length];
    const [own, next] = [height(from), height(to)];
    const kept = own >= 0 ? [from] : [];
    if (own >= 0 === next >= 0 || (isSegment && at === 1)) return kept;
    return [...kept, from.map((value, axis) => value + ((to[axis] - value) * own) / (own - next)) as Vector3];
  });
}

/**
 * The measure of the part of a closed skin that lies in the box: the flux of x through its facets, where x is held to
 * the box. The skin need not be welded.
 */
export function measureInBox({ positions, triangles }: MeshInput, box: Box, dimension: number): number {
  const isSegment = dimension === 2;
  const fluxBeyond = (corners: Vector3[], level: number) => {
    const part = corners.every(([x]) => x >= level) ? corners : above(corners, isSegment, ([x]) => x - level);
    if (isSegment) return part.length < 2 ? 0 : (part[1][1] - part[0][1]) * (meanOf(part)[0] - level);
    const fans = part.slice(2).map((corner, k): [Vector3, Vector3, Vector3] => [part[0], part[k + 1], corner]);
    return fans.reduce((sum, fan) => sum + areaVector(...fan)[0] * (meanOf(fan)[0] - level), 0);
  };
  const bounds = boundsOf(positions);
  // Far from the box's low side, the flux would be a small difference of large terms.
  const start = Math.min(box.high[0], Math.max(box.low[0], bounds.low[0]));
  let measure = 0;
  for (let first = 0; first < triangles.length; first += 3) {
    let corners = Array.from({ length: dimension }, (_, k) => pointAt(positions, triangles[first + k]));
    for (let side = 2; side < 2 * dimension && !boxHolds(box, bounds, 0); side++) {
      const height = (point: Vector3) => heightOver(box, side, point);
      if (corners.some((corner) => height(corner) < 0)) corners = above(corners, isSegment, height);
    }
    measure += fluxBeyond(corners, start) - fluxBeyond(corners, box.high[0]);
  }
  return measure;
}
