// In a periodic box a skin is cut once, and both sides of each cut are kept, so that their rims match exactly.
import type { Mesh } from '../../core/geometry.js';
import type { Box } from '../../mesh/vectors.js';
import { heightOver, sideLevel, sidesIn } from '../box.js';
import { meanEdgeOf } from '../skin.js';
import { EditableSkin } from './editable.js';
import { tidyRims } from './rim.js';

/** In edges, in the order in which they are tried: what reaches less far through a side is pressed back. */
export const LEAST_DEPTHS = [0.45, 0.7, 0.25, 1];
/** In edges: how far behind the side it is then. */
const PRESSED = 0.2;

/** Parts from a side each shallow bulge through it, within each of the parts that `earlier` sides have made. */
function pressBulges(skin: EditableSkin, box: Box, side: number, earlier: number[], edge: number, depth: number): void {
  const height = (vertex: number, over = side) => heightOver(box, over, skin.points[vertex]);
  for (const sense of [-1, 1]) {
    for (let part = 0; part < 1 << earlier.length; part++) {
      const isInPart = (vertex: number) =>
        earlier.every((other, k) => (part & (1 << k) ? -1 : 1) * height(vertex, other) >= 0);
      const beyond = skin.vertices().filter((vertex) => sense * height(vertex) >= 0 && isInPart(vertex));
      const bulges = skin
        .clusters(beyond)
        .filter((cluster) => cluster.every((vertex) => sense * height(vertex) < depth * edge));
      for (const vertex of bulges.flat()) {
        skin.points[vertex][side >> 1] = sideLevel(box, side) + (side % 2 ? sense : -sense) * PRESSED * edge;
      }
    }
  }
}

function score(skin: EditableSkin, box: Box, side: number): void {
  const height = (vertex: number) => heightOver(box, side, skin.points[vertex]);
  const first = skin.points.length;
  for (const from of skin.vertices().filter((vertex) => height(vertex) <= 0)) {
    for (const to of skin.neighbours(from).filter((other) => other < first && height(other) > 0 && height(from) < 0)) {
      skin.points[skin.split(from, to, height(from) / (height(from) - height(to)))][side >> 1] = sideLevel(box, side);
    }
  }
}

/** The exposed facets of the parts of `skin`, each moved into the box by whole periods. */
export function wrapped(skin: Mesh, box: Box, leastDepth: number): Mesh[] {
  const edge = meanEdgeOf(skin);
  const editable = new EditableSkin(skin);
  const crossed = sidesIn(3).filter((side) => editable.points.some((point) => heightOver(box, side, point) <= 0));
  crossed.forEach((side, at) => {
    pressBulges(editable, box, side, crossed.slice(0, at), edge, leastDepth);
    score(editable, box, side);
  });
  tidyRims(editable, box, edge);

  const { positions, triangles } = editable.toMesh();
  const parts = new Map<number, number[]>();
  for (let first = 0; first < triangles.length; first += 3) {
    const corners = [...triangles.subarray(first, first + 3)];
    const isBeyond = (side: number) => corners.some((vertex) => heightOver(box, side, editable.points[vertex]) < 0);
    const sides = crossed.reduce((bits, side) => bits | (Number(isBeyond(side)) << side), 0);
    if (!parts.get(sides)?.push(...corners)) parts.set(sides, corners);
  }
  return Array.from(parts, ([sides, own]) => ({
    triangles: Uint32Array.from(own),
    positions: positions.map((value, at) => {
      const side = crossed.find((one) => one >> 1 === at % 3 && sides & (1 << one));
      return side === undefined ? value : sideLevel(box, side ^ 1) + (value - sideLevel(box, side));
    }),
  }));
}
