import { measureDiagonal } from '../geometry/quality';
import { Floats, Ints } from '../memory/arrays';

/** Adds one face's area, and its area times its centroid, to `sums`. */
function addFace(positions: Floats, a: i32, b: i32, c: i32, sums: Floats): void {
  const ux = positions[b] - positions[a];
  const uy = positions[b + 1] - positions[a + 1];
  const uz = positions[b + 2] - positions[a + 2];
  const vx = positions[c] - positions[a];
  const vy = positions[c + 1] - positions[a + 1];
  const vz = positions[c + 2] - positions[a + 2];
  const x = uy * vz - uz * vy;
  const y = uz * vx - ux * vz;
  const z = ux * vy - uy * vx;
  const area = 0.5 * sqrt(x * x + y * y + z * z);
  sums[0] += area * (positions[a] - positions[0] + (ux + vx) / 3);
  sums[1] += area * (positions[a + 1] - positions[1] + (uy + vy) / 3);
  sums[2] += area * (positions[a + 2] - positions[2] + (uz + vz) / 3);
  sums[3] += area;
}

/**
 * Centres a surface on its centroid and scales it to unit area, in place.
 * Returns the centroid, the scale that undoes this, and the diagonal of the bounding box afterwards.
 */
export function normaliseSurface(positions: Floats, triangles: Ints): Floats {
  const frame = Floats.zeros(5);
  for (let corner = 0; corner < triangles.length; corner += 3) {
    addFace(positions, 3 * triangles[corner], 3 * triangles[corner + 1], 3 * triangles[corner + 2], frame);
  }
  const area = frame[3];
  const scale = sqrt(area);
  for (let axis = 0; axis < 3; axis++) {
    const centre = positions[axis] + frame[axis] / area;
    for (let i = axis; i < positions.length; i += 3) positions[i] = (positions[i] - centre) / scale;
    frame[axis] = centre;
  }
  frame[3] = scale;
  frame[4] = measureDiagonal(positions);
  return frame;
}
