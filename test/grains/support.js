import { runJob } from '../../src/kernel/job.js';
import { separateGrains } from '../../src/prepare/grains/separate.js';

/** A grid with `valueAt` each voxel's position. */
export function gridOf(size, valueAt, { spacing = [1, 1, 1], type = Uint8Array } = {}) {
  const values = new type(size[0] * size[1] * size[2]);
  for (let z = 0, at = 0; z < size[2]; z++)
    for (let y = 0; y < size[1]; y++)
      for (let x = 0; x < size[0]; x++) values[at++] = valueAt(x * spacing[0], y * spacing[1], z * spacing[2]);
  return { size, values, spacing };
}

/** Negative inside the ball. Where two balls overlap, their powers are equal on the plane of their neck. */
export const powerOf = ([cx, cy, cz, radius], x, y, z) => (x - cx) ** 2 + (y - cy) ** 2 + (z - cz) ** 2 - radius ** 2;

export const inBalls = (balls) => (x, y, z) => balls.some((ball) => powerOf(ball, x, y, z) <= 0);

/** Balls on a cubic lattice that overlap their neighbours a little. */
export function inLattice(pitch, isFlat = false) {
  const off = (place) => (place % pitch) - (pitch - 1) / 2;
  return (x, y, z) => off(x) ** 2 + off(y) ** 2 + (isFlat ? 0 : off(z) ** 2) <= (0.53 * pitch) ** 2;
}

export const separate = (grid, readiness = 0.5) => runJob({}, (job) => separateGrains(job, grid, readiness));

export const sumOf = (values) => values.reduce((sum, value) => sum + value, 0);
