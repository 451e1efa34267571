// The tests' own distance between surfaces: every point against every face, with no code of the package.
import { cornersOf, cross, dot, minus, normalOf, triples } from './expect-valid.js';
import { seededRandom } from './meshes.js';

function squaredToSegment(point, from, to) {
  const [along, step] = [minus(to, from), minus(point, from)];
  const share = Math.min(1, Math.max(0, dot(step, along) / dot(along, along)));
  return step.reduce((sum, value, axis) => sum + (value - share * along[axis]) ** 2, 0);
}

function squaredToFace(point, face) {
  const normal = normalOf(face);
  const sides = face.map((corner, k) => [corner, face[(k + 1) % 3]]);
  if (sides.every(([from, to]) => dot(cross(minus(to, from), minus(point, from)), normal) > 0))
    return dot(minus(point, face[0]), normal) ** 2 / dot(normal, normal);
  return Math.min(...sides.map(([from, to]) => squaredToSegment(point, from, to)));
}

/** The distance of each point [x, y, z] from a mesh. */
export function distancesTo(mesh, points) {
  const balls = cornersOf(mesh).map((face) => {
    const centre = [0, 1, 2].map((axis) => (face[0][axis] + face[1][axis] + face[2][axis]) / 3);
    return { face, centre, radius: Math.max(...face.map((corner) => Math.hypot(...minus(corner, centre)))) };
  });
  return points.map((point) => {
    const [x, y, z] = point;
    const apart = ({ centre }) => Math.sqrt((x - centre[0]) ** 2 + (y - centre[1]) ** 2 + (z - centre[2]) ** 2);
    let least = Infinity;
    for (const ball of balls) least = Math.min(least, apart(ball));
    for (const ball of balls) {
      if (apart(ball) - ball.radius < least) least = Math.min(least, Math.sqrt(squaredToFace(point, ball.face)));
    }
    return least;
  });
}

/** Points that are spread evenly over the area. */
export function pointsOn(mesh, count) {
  const random = seededRandom(5);
  const faces = cornersOf(mesh);
  const areas = faces.map((face) => Math.hypot(...normalOf(face)));
  const step = areas.reduce((sum, area) => sum + area) / count;
  const points = [];
  let due = step / 2;
  faces.forEach(([a, b, c], face) => {
    for (due -= areas[face]; due < 0; due += step) {
      const [root, share] = [Math.sqrt(random()), random()];
      points.push(a.map((value, axis) => (1 - root) * value + root * ((1 - share) * b[axis] + share * c[axis])));
    }
  });
  return points;
}

export function diagonalOf({ positions }) {
  const points = triples(positions);
  const along = (axis) => points.map((point) => point[axis]);
  return Math.hypot(...[0, 1, 2].map((axis) => Math.max(...along(axis)) - Math.min(...along(axis))));
}

/** Both ways, over the input's diagonal: the RMS over the area, and the largest at those points and the vertices. */
export function distanceBetween(mesh, input, count = 2000) {
  const both = (pointsOf) => [...distancesTo(input, pointsOf(mesh)), ...distancesTo(mesh, pointsOf(input))];
  const spread = both((surface) => pointsOn(surface, count));
  const diagonal = diagonalOf(input);
  return {
    rms: Math.sqrt(spread.reduce((sum, value) => sum + value * value, 0) / spread.length) / diagonal,
    max: Math.max(...spread, ...both((surface) => [...new Set(cornersOf(surface).flat())])) / diagonal,
  };
}
