import { nextSide } from '../../mesh/boundary.js';
import { type Box, vertexDistance } from '../../mesh/vectors.js';
import { sideLevel, sidesIn, wallsAt } from '../box.js';
import { dimensionOf } from '../skin.js';
import type { Member } from './packing.js';

/**
 * Sets the range of each of a member's coordinates. A vertex keeps the gap from each side of the box, or slides along it
 * if a cap of its own lies there.
 */
export function bound(
  { skin, exposed, gap, edge, isCut }: Member,
  box: Box,
  lows: Float64Array,
  highs: Float64Array,
): void {
  const { positions, triangles } = skin;
  const dimension = dimensionOf(skin);
  for (let at = 0; at < positions.length; at++) {
    if (at % 3 >= dimension) continue;
    lows[at] = box.low[at % 3] + gap;
    highs[at] = box.high[at % 3] - gap;
  }
  if (!isCut) return;
  const pins = new Uint8Array(positions.length / 3);
  for (let first = 0; first < triangles.length; first += 3) {
    const corners = triangles.subarray(first, first + 3);
    const walls = corners.reduce((bits, vertex) => bits & wallsAt(box, dimension, positions, vertex), -1);
    for (const vertex of corners) pins[vertex] |= walls;
  }
  const sidesAt = (vertex: number) =>
    pins[vertex] === 0 ? [] : sidesIn(dimension).filter((side) => pins[vertex] & (1 << side));
  // Next to a rim the gap sets the angle to the box, so a short edge needs less of it.
  const relax = (rim: number, vertex: number) => {
    for (const side of sidesAt(rim)) {
      const [at, clearance] = [
        3 * vertex + (side >> 1),
        gap * Math.min(1, vertexDistance(positions, rim, vertex) / edge),
      ];
      if (side % 2 === 0) lows[at] = Math.min(lows[at], sideLevel(box, side) + clearance);
      else highs[at] = Math.max(highs[at], sideLevel(box, side) - clearance);
    }
  };
  exposed.triangles.forEach((vertex, corner) => {
    relax(vertex, exposed.triangles[nextSide(corner)]);
    relax(exposed.triangles[nextSide(corner)], vertex);
  });
  pins.forEach((_, vertex) => {
    for (const side of sidesAt(vertex))
      lows[3 * vertex + (side >> 1)] = highs[3 * vertex + (side >> 1)] = sideLevel(box, side);
  });
}
