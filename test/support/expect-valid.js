// The tests' own check of a mesh, which shares no code with the package.
import { orient2d, orient3d } from 'robust-predicates';
import { expect } from 'vitest';

export const minus = (p, q) => [p[0] - q[0], p[1] - q[1], p[2] - q[2]];
export const dot = (p, q) => p[0] * q[0] + p[1] * q[1] + p[2] * q[2];
export const cross = (p, q) => [p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]];
export const normalOf = ([a, b, c]) => cross(minus(b, a), minus(c, a));
export const triples = (flat) =>
  Array.from({ length: flat.length / 3 }, (_, i) => [flat[3 * i], flat[3 * i + 1], flat[3 * i + 2]]);

export function cornersOf({ positions, triangles }) {
  const points = triples(positions);
  return triples(triangles).map((face) => face.map((vertex) => points[vertex]));
}

export const areaOf = (mesh) => cornersOf(mesh).reduce((sum, face) => sum + Math.hypot(...normalOf(face)) / 2, 0);

/** Positive for a closed mesh that faces outward. */
export function volumeOf(mesh) {
  const faces = cornersOf(mesh);
  return faces.reduce((sum, face) => sum + dot(normalOf(face), minus(face[0], faces[0][0])) / 6, 0);
}

/** The face to the left of each directed edge, as `sides[from].get(to)`. */
function directedEdges({ positions, triangles }) {
  const sides = Array.from({ length: positions.length / 3 }, () => new Map());
  let repeated = 0;
  triples(triangles).forEach((corners, face) => {
    corners.forEach((from, k) => {
      const to = corners[(k + 1) % 3];
      if (from === to || sides[from].has(to)) repeated++;
      sides[from].set(to, { face, apex: corners[(k + 2) % 3] });
    });
  });
  return { sides, repeated };
}

function isOneFan(sides, vertex) {
  const spokes = [...sides[vertex].keys()];
  let spoke = spokes.find((to) => !sides[to].has(vertex)) ?? spokes[0];
  const seen = new Set();
  for (; sides[vertex].has(spoke) && !seen.has(spoke); spoke = sides[vertex].get(spoke).apex) seen.add(spoke);
  return spokes.length > 0 && seen.size === spokes.length;
}

function countRims(sides) {
  const next = new Map(
    sides.flatMap((spokes, from) => [...spokes.keys()].filter((to) => !sides[to].has(from)).map((to) => [from, to])),
  );
  let rims = 0;
  for (const [start] of next) {
    rims++;
    for (let at = start; next.has(at);) {
      const to = next.get(at);
      next.delete(at);
      at = to;
    }
  }
  return rims;
}

/** Expects one oriented manifold without unused vertices: by default a sphere that faces outward or, if `open`, a disk. */
export function expectManifold(mesh, { open = false, rims = Number(open), genus = 0 } = {}) {
  const { sides, repeated } = directedEdges(mesh);
  const reached = new Set([0]);
  for (const vertex of reached) for (const to of sides[vertex].keys()) reached.add(to);
  const rimEdges = sides.flatMap((spokes, from) => [...spokes.keys()].filter((to) => !sides[to].has(from))).length;
  const faces = mesh.triangles.length / 3;
  expect({
    finite: mesh.positions.every(Number.isFinite),
    repeatedEdges: repeated,
    unusedOrPinchedVertices: sides.filter((_, vertex) => !isOneFan(sides, vertex)).length,
    connected: reached.size === sides.length,
    rims: countRims(sides),
    eulerCharacteristic: sides.length - (3 * faces + rimEdges) / 2 + faces,
  }).toEqual({
    finite: true,
    repeatedEdges: 0,
    unusedOrPinchedVertices: 0,
    connected: true,
    rims,
    eulerCharacteristic: 2 - 2 * genus - rims,
  });
  if (rims === 0) expect(volumeOf(mesh), 'volume').toBeGreaterThan(0);
}

const side3 = (a, b, c, d) => Math.sign(orient3d(...a, ...b, ...c, ...d));
const mixed = (signs) => signs.includes(1) && signs.includes(-1);

function segmentMeetsFace(p, q, face) {
  const [fromSide, toSide] = [side3(...face, p), side3(...face, q)];
  const edges = face.map((corner, k) => [corner, face[(k + 1) % 3]]);
  if (fromSide !== toSide) return !mixed(edges.map(([a, b]) => side3(p, q, a, b)));
  if (fromSide !== 0) return false;
  const sizes = normalOf(face).map(Math.abs);
  const [u, v] = [0, 1, 2].toSpliced(sizes.indexOf(Math.max(...sizes)), 1);
  const side2 = (a, b, c) => Math.sign(orient2d(a[u], a[v], b[u], b[v], c[u], c[v]));
  const inward = side2(...face);
  if (edges.some(([a, b]) => side2(a, b, p) === -inward && side2(a, b, q) === -inward)) return false;
  return Math.abs(face.reduce((sum, corner) => sum + side2(p, q, corner), 0)) < 3;
}

/** Whether a side of `face` that has no vertex of `other` meets it. */
const pierces = (face, other) =>
  face.some((p, k) => {
    const q = face[(k + 1) % 3];
    return !other.includes(p) && !other.includes(q) && segmentMeetsFace(p, q, other);
  });

/** The pairs of faces without a common edge that meet elsewhere than in a common vertex, in exact arithmetic. */
export function crossingPairs(mesh) {
  const boxes = cornersOf(mesh).map((corners, face) => ({
    face,
    corners,
    low: [0, 1, 2].map((axis) => Math.min(...corners.map((corner) => corner[axis]))),
    high: [0, 1, 2].map((axis) => Math.max(...corners.map((corner) => corner[axis]))),
  }));
  boxes.sort((a, b) => a.low[0] - b.low[0]);
  const pairs = [];
  boxes.forEach((a, place) => {
    for (let next = place + 1; next < boxes.length && boxes[next].low[0] <= a.high[0]; next++) {
      const b = boxes[next];
      if (a.low[1] > b.high[1] || b.low[1] > a.high[1] || a.low[2] > b.high[2] || b.low[2] > a.high[2]) continue;
      if (pierces(a.corners, b.corners) || pierces(b.corners, a.corners)) {
        pairs.push([Math.min(a.face, b.face), Math.max(a.face, b.face)]);
      }
    }
  });
  return pairs;
}

/** Expects `expectManifold`, and no degenerate face, no fold of over 150° and no self-intersection. */
export function expectValidSurface(mesh, topology) {
  expectManifold(mesh, topology);
  const faces = cornersOf(mesh);
  const normals = faces.map(normalOf);
  const lengths = normals.map((normal) => Math.hypot(...normal));
  const isFlat = (face, f) =>
    face.some((p, k) => lengths[f] <= 1e-12 * Math.hypot(...minus(p, face[(k + 1) % 3])) ** 2);
  const { sides } = directedEdges(mesh);
  let folds = 0;
  sides.forEach((spokes, from) => {
    for (const [to, { face }] of spokes) {
      const other = sides[to].get(from)?.face;
      if (other > face && dot(normals[face], normals[other]) < -Math.sqrt(0.75) * lengths[face] * lengths[other])
        folds++;
    }
  });
  expect({ degenerateFaces: faces.filter(isFlat).length, folds, crossings: crossingPairs(mesh).length }).toEqual({
    degenerateFaces: 0,
    folds: 0,
    crossings: 0,
  });
}
