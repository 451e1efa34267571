import earcut from 'earcut';
import type { Mesh } from '../../core/geometry.js';
import { GrowingList } from '../basics/bytes.js';

/** The polygon as x, y pairs, seen along the axis nearest its normal (Newell's), so that it runs anticlockwise. */
function flatten(positions: Float64Array, corners: number[]): number[] {
  const offset = (corner: number, axis: number) => positions[3 * corner + axis] - positions[3 * corners[0] + axis];
  const normal = [0, 1, 2].map((axis) => {
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    let sum = 0;
    for (let i = 2; i < corners.length; i++) {
      sum += offset(corners[i - 1], u) * offset(corners[i], v) - offset(corners[i - 1], v) * offset(corners[i], u);
    }
    return sum;
  });
  const along = [1, 2].reduce((best, axis) => (Math.abs(normal[axis]) > Math.abs(normal[best]) ? axis : best), 0);
  const mirror = normal[along] < 0 ? -1 : 1;
  const plane: number[] = [];
  for (const corner of corners) plane.push(offset(corner, (along + 1) % 3), mirror * offset(corner, (along + 2) % 3));
  return plane;
}

const twiceArea = (plane: number[], a: number, b: number, c: number) =>
  (plane[2 * b] - plane[2 * a]) * (plane[2 * c + 1] - plane[2 * a + 1]) -
  (plane[2 * b + 1] - plane[2 * a + 1]) * (plane[2 * c] - plane[2 * a]);

function fanFolds(plane: number[]): boolean {
  for (let i = 2; 2 * i < plane.length; i++) if (!(twiceArea(plane, 0, i - 1, i) > 0)) return true;
  return false;
}

/**
 * Earcut leaves out corners that lie on a straight line, which would open a crack towards the neighbouring face.
 * Adds flat triangles to `triangles` until their boundary is the whole polygon of `count` corners.
 */
function closeCracks(triangles: number[], count: number): void {
  const open = Array.from({ length: count }, (_, corner) => [(corner + 1) % count]);
  triangles.forEach((from, i) => {
    const to = triangles[i % 3 === 2 ? i - 2 : i + 1];
    const place = open[from].indexOf(to);
    if (place >= 0) open[from].splice(place, 1);
    else open[to].push(from);
  });
  // As many open sides enter each corner as leave it, so every walk comes back to its start.
  for (let start = 0; start < count; start++) {
    for (let from = open[start].pop(); from !== undefined; from = open[start].pop()) {
      for (let to = open[from].pop(); to !== undefined && to !== start; to = open[from].pop()) {
        triangles.push(start, from, to);
        from = to;
      }
    }
  }
}

/**
 * The triangles of `mesh`, with every fan that folds over itself cut again by ear clipping.
 * `polygons` holds, in rising order, each fan's first triangle and number of corners.
 */
export function recutConcaveFans({ positions, triangles }: Mesh, polygons: Uint32Array): Uint32Array {
  const result = new GrowingList(Uint32Array, triangles.length);
  let copied = 0;
  for (let p = 0; p < polygons.length; p += 2) {
    const [start, count] = [3 * polygons[p], polygons[p + 1]];
    const corners = [triangles[start], triangles[start + 1]];
    for (let i = 0; i < count - 2; i++) corners.push(triangles[start + 3 * i + 2]);
    const plane = flatten(positions, corners);
    if (!fanFolds(plane)) continue;
    const ears = earcut(plane);
    closeCracks(ears, count);
    while (copied < start) result.push(triangles[copied++]);
    for (const corner of ears) result.push(corners[corner]);
    copied += 3 * (count - 2);
  }
  while (copied < triangles.length) result.push(triangles[copied++]);
  return result.finish();
}
