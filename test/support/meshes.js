// Test surfaces, made without any code of the package.
import bunnyData from 'bunny';

export const toMesh = (points, faces) => ({
  positions: Float64Array.from(points.flat()),
  triangles: Uint32Array.from(faces.flat()),
});

/** The unit sphere from an octahedron, with 8 · 4^refinements faces. */
export function sphere(refinements = 3) {
  const points = [[1, 0, 0], [0, 1, 0], [-1, 0, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]]; // prettier-ignore
  let faces = [0, 1, 2, 3].flatMap((i) => [[i, (i + 1) % 4, 4], [(i + 1) % 4, i, 5]]); // prettier-ignore
  for (let level = 0; level < refinements; level++) {
    const middles = new Map();
    const middle = (a, b) => {
      const key = Math.min(a, b) * 2 ** 26 + Math.max(a, b);
      if (!middles.has(key)) {
        const sum = points[a].map((value, axis) => value + points[b][axis]);
        middles.set(key, points.push(sum.map((value) => value / Math.hypot(...sum))) - 1);
      }
      return middles.get(key);
    };
    faces = faces.flatMap(([a, b, c]) => {
      const [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)];
      return [[a, ab, ca], [b, bc, ab], [c, ca, bc], [ab, bc, ca]]; // prettier-ignore
    });
  }
  return toMesh(points, faces);
}

/** `mesh` with each point [x, y, z] replaced by `move(x, y, z)`. */
export function mapPoints({ positions, triangles }, move) {
  const moved = new Float64Array(positions.length);
  for (let i = 0; i < positions.length; i += 3) moved.set(move(positions[i], positions[i + 1], positions[i + 2]), i);
  return { positions: moved, triangles: triangles.slice() };
}

export const ellipsoid = (a, b, c, refinements = 4) =>
  mapPoints(sphere(refinements), (x, y, z) => [a * x, b * y, c * z]);

/** A star-shaped ball with smooth bumps of relative height `height`. */
export const bumpyBall = (height = 0.2, refinements = 5) =>
  mapPoints(sphere(refinements), (x, y, z) => {
    const radius = 1 + height * Math.sin(4 * x + 1) * Math.sin(3 * y + 2) * Math.cos(4 * z);
    return [radius * x, radius * y, radius * z];
  });

/** A bent rod, which is not star-shaped. */
export const banana = (refinements = 5) =>
  mapPoints(sphere(refinements), (x, y, z) => {
    const radius = 1 + 0.3 * y;
    return [radius * Math.sin(1.8 * x), radius * Math.cos(1.8 * x), 0.3 * z];
  });

/** The unit cube, in 12 faces. */
export function cube() {
  const points = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [i & 1, (i >> 1) & 1, i >> 2]);
  const quads = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]]; // prettier-ignore
  return toMesh(points, quads.flatMap(([a, b, c, d]) => [[a, b, c], [a, c, d]])); // prettier-ignore
}

function sheet(columns, rows, wraps, place) {
  const [width, height] = wraps ? [columns, rows] : [columns + 1, rows + 1];
  const points = Array.from({ length: width * height }, (_, i) =>
    place((i % width) / columns, Math.floor(i / width) / rows),
  );
  const at = (i, j) => (i % width) + width * (j % height);
  const faces = [];
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      faces.push([at(i, j), at(i + 1, j), at(i + 1, j + 1)], [at(i, j), at(i + 1, j + 1), at(i, j + 1)]);
    }
  }
  return toMesh(points, faces);
}

/** An open patch: the height field `height(x, y)` over the unit square. */
export const terrain = (height = (x, y) => 0.15 * Math.sin(5 * x) * Math.cos(4 * y), cells = 40) =>
  sheet(cells, cells, false, (x, y) => [x, y, height(x, y)]);

export const torus = (major = 1, minor = 0.4) =>
  sheet(48, 24, true, (u, v) => {
    const radius = major + minor * Math.cos(2 * Math.PI * v);
    return [radius * Math.cos(2 * Math.PI * u), radius * Math.sin(2 * Math.PI * u), minor * Math.sin(2 * Math.PI * v)];
  });

/** The Stanford bunny: a real scan, closed, of genus 0. */
export const bunny = () => toMesh(bunnyData.positions, bunnyData.cells);

/** Several meshes as one. */
export function join(...meshes) {
  const positions = [];
  const triangles = [];
  for (const mesh of meshes) {
    const offset = positions.length / 3;
    for (const vertex of mesh.triangles) triangles.push(vertex + offset);
    for (const coordinate of mesh.positions) positions.push(coordinate);
  }
  return { positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) };
}

/** A repeatable source of numbers in [0, 1). */
export function seededRandom(seed = 1) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}
