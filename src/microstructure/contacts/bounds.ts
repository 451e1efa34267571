// Where the container lets vertices be.
import type { Freedom } from '../../kernel/contacts.js';
import { nextSide } from '../../mesh/boundary.js';
import { type Box, vertexDistance } from '../../mesh/vectors.js';
import { sideLevel, sidesIn, wallsAt } from '../box.js';
import { distanceFromAxis, imageKey } from '../container.js';
import { prismOf } from '../layout/cylinder.js';
import { dimensionOf } from '../skin.js';
import type { Member, Packing } from './packing.js';

/** In gaps, by dimension. In space the vertex also has long edges. */
const LEAST_CLEARANCE = { 2: 0, 3: 0.75 };
/** A vertex that was drawn back to a cylinder is not moved again for the last bits. */
const ROUNDING = 1e-12;

/**
 * Sets the range of each of a member's coordinates. A vertex keeps the gap from each side of the box, or slides along it
 * if a cap of its own lies there.
 */
export function bound(
  { skin, exposed, wallGap: gap, edge, isCut }: Member,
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
        gap * Math.min(1, Math.max(LEAST_CLEARANCE[dimension], vertexDistance(positions, rim, vertex) / edge)),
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

/** The sets of vertices on the sides of a periodic box that are images of each other. */
export function findTwins(box: Box, positions: Float64Array, { lows, highs }: Freedom): number[][] {
  const sets = new Map<string, number[]>();
  for (let vertex = 0; 3 * vertex < positions.length; vertex++) {
    if (![0, 1, 2].some((axis) => lows[3 * vertex + axis] === highs[3 * vertex + axis])) continue;
    const key = imageKey(box, positions, vertex);
    if (!sets.get(key)?.push(vertex)) sets.set(key, [vertex]);
  }
  return [...sets.values()];
}

export function join(twins: number[], positions: Float64Array, { lows, highs }: Freedom): void {
  for (let axis = 0; axis < 3; axis++) {
    const places = twins.map((vertex) => 3 * vertex + axis);
    if (lows[places[0]] === highs[places[0]] || places.every((at) => positions[at] === positions[places[0]])) continue;
    const mean = places.reduce((sum, at) => sum + positions[at], 0) / places.length;
    for (const at of places) positions[at] = mean;
  }
}

export function keepInCylinder(member: Member, { box, elementSize }: Packing['space']): void {
  const { positions } = member.skin;
  const most = prismOf(box, elementSize).inner - member.wallGap;
  for (let vertex = 0; 3 * vertex < positions.length; vertex++) {
    const scale = most / distanceFromAxis(positions, vertex);
    if (scale >= 1 - ROUNDING) continue;
    positions[3 * vertex] *= scale;
    positions[3 * vertex + 1] *= scale;
    member.border = true;
  }
}
