import { mapPoints, toMesh } from '../../support/meshes.js';
import { polycube } from '../../support/solids.js';

export const box = (a, b, c) =>
  mapPoints(
    polycube([1, 1, 1], () => true),
    (x, y, z) => [a * x, b * y, c * z],
  );

/** The cube from −1 to 1, with its edges and corners rounded to `radius`. */
export function roundedCube(radius, steps = 10) {
  const cells = 2 * steps + 1;
  const core = (index) => (index <= steps ? radius - 1 : 1 - radius);
  const beyond = (index) => Math.tan(((index <= steps ? index - steps : index - steps - 1) * Math.PI) / (4 * steps));
  return mapPoints(
    polycube([cells, cells, cells], () => true),
    (...place) => place.map((index) => core(index) + (radius * beyond(index)) / Math.hypot(...place.map(beyond))),
  );
}

/** A ring about z, so fine that its facets are no corners. */
export function fineTorus(major, minor, around = 160, across = 64) {
  const at = (i, j) => (i % around) * across + (j % across);
  const [points, faces] = [[], []];
  for (let i = 0; i < around; i++) {
    for (let j = 0; j < across; j++) {
      const [u, v] = [(2 * Math.PI * i) / around, (2 * Math.PI * j) / across];
      const radius = major + minor * Math.cos(v);
      points.push([radius * Math.cos(u), radius * Math.sin(u), minor * Math.sin(v)]);
      faces.push([at(i, j), at(i + 1, j), at(i + 1, j + 1)], [at(i, j), at(i + 1, j + 1), at(i, j + 1)]);
    }
  }
  return toMesh(points, faces);
}

/** The outline through `place(angle)` for `count` angles round the circle. */
export const curve = (place, count = 720) => ({
  points: Float64Array.from(Array.from({ length: count }, (_, i) => place((2 * Math.PI * (i + 0.5)) / count)).flat()),
});
