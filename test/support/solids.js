// Test surfaces that no series can hold: with handles, rims, creases or limbs.
import { mapPoints, sphere, terrain, toMesh } from './meshes.js';

/** The boundary of the unit cells of a block for which `isSolid(x, y, z)`. Cells must not meet in an edge alone. */
export function polycube(size, isSolid) {
  const holds = (cell) => cell.every((value, axis) => value >= 0 && value < size[axis]) && isSolid(...cell);
  const [points, faces, numbers] = [[], [], new Map()];
  const vertexAt = (point) => {
    if (!numbers.has(point.join())) numbers.set(point.join(), points.push(point) - 1);
    return numbers.get(point.join());
  };
  for (let index = 0; index < size[0] * size[1] * size[2]; index++) {
    const cell = [index % size[0], Math.floor(index / size[0]) % size[1], Math.floor(index / size[0] / size[1])];
    for (let wall = 0; wall < 6 && holds(cell); wall++) {
      const [axis, high] = [wall >> 1, wall & 1];
      const shifted = (...steps) => cell.map((value, k) => value + steps[(k + 3 - axis) % 3]);
      if (holds(shifted(2 * high - 1, 0, 0))) continue;
      const ring = [[0, 0], [1, 0], [1, 1], [0, 1]].map((step) => vertexAt(shifted(high, ...step))); // prettier-ignore
      const [a, b, c, d] = high ? ring : ring.reverse();
      faces.push([a, b, c], [a, c, d]);
    }
  }
  return toMesh(points, faces);
}

/** Whether a cell of a plate of 2 · genus + 1 by 3 cells is solid. */
export const isInLadder = (x, y) => x % 2 === 0 || y !== 1;

/** A plate with `genus` square holes in a row. */
export const ladder = (genus) => polycube([2 * genus + 1, 3, 1], isInLadder);

/** A block of 41 × 41 × 4 cells, with a hole of one cell through it. */
export const pierced = () => polycube([41, 41, 4], (x, y) => x !== 20 || y !== 20);

/** A terrain of 40 × 40 cells, less those for which `isMissing(column, row)`. */
export function perforated(isMissing) {
  const { positions, triangles } = terrain();
  const isKept = (_, corner) => !isMissing(Math.floor(corner / 6) % 40, Math.floor(corner / 240));
  return { positions, triangles: triangles.filter(isKept) };
}

/** An open cylinder. */
export function tube(length = 3) {
  const points = Array.from({ length: 96 }, (_, i) => [
    Math.cos((i * Math.PI) / 24),
    Math.sin((i * Math.PI) / 24),
    i < 48 ? 0 : length,
  ]);
  const faces = Array.from({ length: 48 }, (_, i) => [[i, (i + 1) % 48, 48 + i], [(i + 1) % 48, 48 + ((i + 1) % 48), 48 + i]]); // prettier-ignore
  return toMesh(points, faces.flat());
}

/** A prism over a regular polygon. */
export function prism(sides, height) {
  const angle = (i) => (2 * Math.PI * i) / sides;
  const points = Array.from({ length: 2 * sides }, (_, i) => [
    Math.cos(angle(i % sides)),
    Math.sin(angle(i % sides)),
    i < sides ? 0 : height,
  ]);
  const faces = [];
  for (let i = 0, next = 1; i < sides; next = (++i + 1) % sides) {
    faces.push([i, next, sides + i], [next, sides + next, sides + i]);
    if (i > 0 && next > 0) faces.push([0, next, i], [sides, sides + i, sides + next]);
  }
  return toMesh(points, faces);
}

/** A ball with six limbs, each five times as long as its radius. */
export const urchin = () =>
  mapPoints(sphere(5), (x, y, z) => {
    const radius = 1 + 5 * Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) ** 60;
    return [radius * x, radius * y, radius * z];
  });
