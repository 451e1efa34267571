// A cylinder as a prism of many sides with the same volume. No particle touches it.
import type { Box } from '../../mesh/vectors.js';
import type { WallFacet } from './caps.js';
import { meshPlane } from './plane-mesh.js';

const LEAST_SIDES = 24;
/** Rows a little lower than the panels are wide keep the corners of a facet off one sphere with its neighbours'. */
const ROW_HEIGHT = 0.9;

/** The number of the prism's sides, and the distances of their edges and of their middles from the axis. */
export function prismOf({ high: [radius] }: Box, size: number): { count: number; outer: number; inner: number } {
  const count = Math.max(LEAST_SIDES, Math.round((2 * Math.PI * radius) / size));
  const angle = (2 * Math.PI) / count;
  const outer = radius * Math.sqrt(angle / Math.sin(angle));
  return { count, outer, inner: outer * Math.cos(angle / 2) };
}

/** Covers the wall and the two ends with facets of about `size`, and adds their vertices to `positions`. */
export function coverCylinder(box: Box, positions: number[], size: number): WallFacet[] {
  const { count, outer, inner } = prismOf(box, size);
  const longest = Math.min(size, (2 * Math.PI * outer) / count);
  const rows = Math.max(1, Math.round((box.high[2] - box.low[2]) / (ROW_HEIGHT * longest)));
  const ring = Array.from({ length: count }, (_, k) =>
    [Math.cos, Math.sin].map((part) => outer * part((2 * Math.PI * k) / count)),
  );
  const first = positions.length / 3;
  for (let row = 0; row <= rows; row++) {
    const z = row === rows ? box.high[2] : box.low[2] + ((box.high[2] - box.low[2]) * row) / rows;
    for (const [x, y] of ring) positions.push(x, y, z);
  }
  const at = (row: number, k: number) => first + row * count + (k % count);
  const facets: WallFacet[] = [];
  for (let row = 0; row < rows; row++) {
    for (let k = 0; k < count; k++) {
      const [a, b, c, d] = [at(row, k), at(row, k + 1), at(row + 1, k + 1), at(row + 1, k)];
      const pair = row % 2 ? [[a, b, c], [a, c, d]] : [[a, b, d], [b, c, d]]; // prettier-ignore
      facets.push(...pair.map((corners) => ({ corners, side: 0, body: -1 })));
    }
  }

  const points = ring.flat().map((value) => value + outer);
  const triangles = meshPlane(
    [2 * outer, 2 * outer],
    points,
    ring.map((_, k) => [k, (k + 1) % count]),
    { longest, at: () => longest },
  );
  const placeOf = (index: number) => [points[2 * index] - outer, points[2 * index + 1] - outer];
  const isInside = (index: number) => index < count || Math.hypot(...placeOf(index)) < inner;
  for (const [end, z] of [box.low[2], box.high[2]].entries()) {
    const vertices = Array.from({ length: points.length / 2 }, (_, index) =>
      index < count ? at(end * rows, index) : isInside(index) ? positions.push(...placeOf(index), z) / 3 - 1 : -1,
    );
    for (let corner = 0; corner < triangles.length; corner += 3) {
      const corners = Array.from(triangles.subarray(corner, corner + 3), (index) => vertices[index]);
      if (!corners.includes(-1)) facets.push({ corners: end ? corners.reverse() : corners, side: 1 + end, body: -1 });
    }
  }
  return facets;
}
