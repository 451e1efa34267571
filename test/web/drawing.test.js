import { expect, test } from 'vitest';
import { drawBodies } from '../../src/web/tasks/draw.js';
import { cutLines } from '../../src/web/view/section.js';
import { ellipsoid } from '../support/meshes.js';

test('thins a thousand particles for turning, and keeps each in its place', () => {
  const surface = ellipsoid(1, 1, 1, 3);
  const placeOf = (number) =>
    [number % 10, Math.floor(number / 10) % 10, Math.floor(number / 100)].map((step) => 3 * step);
  const bodies = Array.from({ length: 1000 }, (_, number) => {
    const [x, y, z] = placeOf(number);
    return { surface, number, pose: [1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z] };
  });
  const { faces: all, fewFaces, frame } = drawBodies(bodies, {});
  expect(all.numbers.length).toBe(1000 * surface.triangles.length);
  expect(fewFaces.numbers.length / 3).toBeLessThan(120_000);
  expect(new Set(fewFaces.numbers).size).toBe(1000);
  const radii = fewFaces.numbers.map((number, at) =>
    Math.hypot(
      ...placeOf(number).map(
        (centre, axis) => frame.centre[axis] + frame.radius * fewFaces.positions[3 * at + axis] - centre,
      ),
    ),
  );
  expect(radii.every((radius) => radius > 0.85 && radius < 1.001)).toBe(true);
});

test('cuts a ball in a circle', () => {
  const {
    faces: { positions },
  } = drawBodies([{ surface: ellipsoid(2, 2, 2, 4), number: 0 }], {});
  const ends = cutLines(positions, { axis: 1, level: 0.6 });
  let length = 0;
  for (let at = 0; at < ends.length; at += 6)
    length += Math.hypot(...[0, 1, 2].map((axis) => ends[at + axis] - ends[at + 3 + axis]));
  expect(length).toBeCloseTo(2 * Math.PI * 0.8, 1);
});
