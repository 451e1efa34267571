import { linkSides, listBoundarySides } from '../geometry/sides';
import { Points } from '../halfedge/points';
import { mark, release } from '../memory/arena';
import { Bytes, Floats, Ints } from '../memory/arrays';

/** Of the way to its neighbours' mean, what a vertex on a rim goes, and as much again for each ring. */
const RIM_SHARE: f64 = 0.05;

/** Marks the corners of every face that has a marked corner. */
function grow(triangles: Ints, marks: Bytes, ring: i32): void {
  for (let corner = 0; corner < triangles.length; corner += 3) {
    if (
      marks[triangles[corner]] != ring &&
      marks[triangles[corner + 1]] != ring &&
      marks[triangles[corner + 2]] != ring
    )
      continue;
    for (let k = corner; k < corner + 3; k++) if (!marks[triangles[k]]) marks[triangles[k]] = ring + 1;
  }
}

/**
 * Moves the corners of `faces`, and the vertices within `rings` edges of them, halfway to the mean of their neighbours.
 * That opens folds and draws tips back out of what they pierce. Those on a rim go less far, as that widens the
 * opening, but enough to part rims that touch.
 */
export function smoothAround(positions: Floats, triangles: Ints, faces: Ints, rings: i32): void {
  const scope = mark();
  const vertexCount = positions.length / 3;
  const marks = Bytes.zeros(vertexCount);
  for (let i = 0; i < faces.length; i++) for (let k = 0; k < 3; k++) marks[triangles[3 * faces[i] + k]] = 1;
  for (let ring = 1; ring <= rings; ring++) grow(triangles, marks, ring);

  const onRim = Bytes.zeros(vertexCount);
  const rim = listBoundarySides(linkSides(triangles, vertexCount));
  for (let i = 0; i < rim.length; i++) onRim[triangles[rim[i]]] = 1;

  const sums = Points.zeros(vertexCount);
  for (let corner = 0; corner < triangles.length; corner++) {
    if (!marks[triangles[corner]]) continue;
    const sum = sums.at(triangles[corner]);
    const neighbour = 3 * triangles[corner % 3 == 2 ? corner - 2 : corner + 1];
    sum.set(sum.x + positions[neighbour], sum.y + positions[neighbour + 1], sum.z + positions[neighbour + 2]);
    sum.weight++;
  }
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (!marks[vertex]) continue;
    const share = onRim[vertex] ? RIM_SHARE * (1 + rings) : 0.5;
    const sum = sums.at(vertex);
    positions[3 * vertex] += share * (sum.x / sum.weight - positions[3 * vertex]);
    positions[3 * vertex + 1] += share * (sum.y / sum.weight - positions[3 * vertex + 1]);
    positions[3 * vertex + 2] += share * (sum.z / sum.weight - positions[3 * vertex + 2]);
  }
  release(scope);
}
