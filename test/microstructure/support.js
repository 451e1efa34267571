import { expect } from 'vitest';
import { mapPoints, sphere } from '../support/meshes.js';

export const ball = (name, centre, radius = 1, refinements = 2) => ({
  name,
  boundary: mapPoints(sphere(refinements), (...point) => point.map((value, axis) => centre[axis] + radius * value)),
});

export function disk(name, [x, y], radius = 1, segments = 24, phase = 0) {
  const angles = Array.from({ length: segments }, (_, at) => phase + (2 * Math.PI * at) / segments);
  return polygon(name, ...angles.flatMap((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]));
}

export const polygon = (name, ...points) => ({ name, boundary: { points: Float64Array.from(points) } });

export const rows = (values, width) =>
  Array.from({ length: values.length / width }, (_, at) => Array.from(values.slice(width * at, width * (at + 1))));

const minus = (a, b) => a.map((value, axis) => value - b[axis]);
const dot = (a, b) => a.reduce((sum, value, axis) => sum + value * b[axis], 0);
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

export function sidesOf({ points }) {
  const corners = rows(points, 2);
  return corners.map((corner, at) => [corner, corners[(at + 1) % corners.length]]);
}

/** The area of an outline, or the volume of a mesh. */
export function sizeOf(boundary) {
  if (boundary.points) return sidesOf(boundary).reduce((sum, [a, b]) => sum + (a[0] * b[1] - a[1] * b[0]) / 2, 0);
  const corners = rows(boundary.positions, 3);
  return rows(boundary.triangles, 3).reduce(
    (sum, [a, b, c]) => sum + dot(corners[a], cross(corners[b], corners[c])) / 6,
    0,
  );
}

function distanceToSide(point, [a, b]) {
  const [along, offset] = [minus(b, a), minus(point, a)];
  const share = Math.min(1, Math.max(0, dot(offset, along) / dot(along, along)));
  return Math.hypot(...offset.map((value, axis) => value - share * along[axis]));
}

/** The least distance between two outlines, by trying every pair of sides; 0 if they cross. */
export function outlineDistance(one, other) {
  const turn = ([a, b], p) => (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]);
  const parts = (side, ends) => turn(side, ends[0]) * turn(side, ends[1]) < 0;
  let least = Infinity;
  for (const s of sidesOf(one)) {
    for (const t of sidesOf(other)) {
      least = parts(s, t) && parts(t, s) ? 0 : Math.min(least, distanceToSide(s[0], t), distanceToSide(t[0], s));
    }
  }
  return least;
}

/** A rectangle of 10 by 6: a band cuts it in two, one particle fills a corner, two overlap, and one holds another. */
export const SECTION = {
  box: { low: [0, 0], high: [10, 6] },
  particles: [
    polygon('band', 4, 0, 5, 0, 5.1, 1.5, 5.2, 3, 5.1, 4.5, 5, 6, 4, 6, 4, 4.5, 4, 3, 4, 1.5),
    polygon('corner', 0, 0, 1.5, 0, 1.1, 1.1, 0, 1.5),
    disk('left', [1.5, 4], 0.8),
    disk('right', [2.9, 3.6], 0.7),
    disk('host', [7.6, 3], 1.6, 32),
    disk('guest', [7.6, 3.2], 0.5, 12),
  ],
};

/** Two balls that overlap, and a third that holds a fourth. */
export const CLUSTER = [
  ball('left', [0, 0, 0]),
  ball('right', [1.8, 0.2, 0.1], 0.9),
  ball('host', [0.8, 2.3, 0], 1.1),
  ball('guest', [0.8, 2.3, 0.1], 0.45, 1),
];

/** Runs a program that must end well, and returns what it printed. */
export async function succeed(here, program, ...args) {
  const { status, stdout, stderr } = await here.spawn(program, args, { OMP_NUM_THREADS: '1' }).ended;
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}
