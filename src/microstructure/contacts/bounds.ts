// Where the container lets vertices be.
import type { Freedom } from '../../kernel/contacts.js';
import { nextSide } from '../../mesh/boundary.js';
import { type Box, vertexDistance } from '../../mesh/vectors.js';
import { sideLevel, sidesIn, wallsAt } from '../box.js';
import { distanceFromAxis, imageKey } from '../container.js';
import { prismOf } from '../layout/cylinder.js';
import { dimensionOf } from '../skin.js';
import type { Member, Packing } from './packing.js';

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
  const sidesOf = (bits: number) => (bits === 0 ? [] : sidesIn(dimension).filter((side) => bits & (1 << side)));
  // Next to a rim the gap sets the angle to the box, so a vertex whose edges are all short needs less of it.
  const [longest, nearRims] = [new Float64Array(pins.length), new Uint8Array(pins.length)];
  exposed.triangles.forEach((from, corner) => {
    const to = exposed.triangles[nextSide(corner)];
    for (const end of [from, to]) longest[end] = Math.max(longest[end], vertexDistance(positions, from, to));
    nearRims[from] |= pins[to];
    nearRims[to] |= pins[from];
  });
  nearRims.forEach((sides, vertex) => {
    const clearance = gap * Math.min(1, longest[vertex] / edge);
    for (const side of sidesOf(sides)) {
      (side % 2 ? highs : lows)[3 * vertex + (side >> 1)] = sideLevel(box, side) + (side % 2 ? -clearance : clearance);
    }
  });
  pins.forEach((sides, vertex) => {
    for (const side of sidesOf(sides))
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
