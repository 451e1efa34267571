import { importSource } from './source.js';

const { MeshProbe, withKernel } = await importSource('kernel/geometry');

/** Dunavant's six-point rule, exact for quartics such as a squared gap: a corner's share, and the weight. */
const RULE = [
  [0.816847572980459, 0.109951743655322],
  [0.10810301816807, 0.223381589678011],
];

/** Quadrature points over a mesh, with their shares of its area. */
function quadrature({ positions, triangles }) {
  const [points, weights] = [[], []];
  for (let at = 0; at < triangles.length; at += 3) {
    const corners = [...triangles.subarray(at, at + 3)].map((vertex) => positions.subarray(3 * vertex, 3 * vertex + 3));
    const [a, b, c] = corners.map((from, k) => Math.hypot(...from.map((x, axis) => x - corners[(k + 1) % 3][axis])));
    const area = Math.sqrt(Math.max(0, (a + b + c) * (b + c - a) * (a + c - b) * (a + b - c)));
    for (const [share, weight] of RULE) {
      for (let k = 0; k < 3; k++) {
        const [own, next, last] = [corners[k], corners[(k + 1) % 3], corners[(k + 2) % 3]];
        points.push(...own.map((x, axis) => share * x + ((1 - share) / 2) * (next[axis] + last[axis])));
        weights.push(weight * area);
      }
    }
  }
  const total = weights.reduce((sum, weight) => sum + weight);
  return { points, weights: weights.map((weight) => weight / total) };
}

/** The mean square over the area, and the largest distance at those points and at the vertices. */
function oneWay(kernel, from, to) {
  const { points, weights } = quadrature(from);
  const { distances } = MeshProbe.with(kernel, to, (probe) => probe.closestPoints(points.concat([...from.positions])));
  return {
    square: weights.reduce((sum, weight, at) => sum + weight * distances[at] * distances[at], 0),
    largest: distances.reduce((most, distance) => Math.max(most, distance)),
  };
}

function diagonal({ positions }) {
  const extent = (axis) => {
    const values = positions.filter((_, at) => at % 3 === axis).sort();
    return values.at(-1) - values[0];
  };
  return Math.hypot(extent(0), extent(1), extent(2));
}

/** The RMS and the largest distance between two meshes, both ways, over the diagonal of the scan's bounding box. */
export function distanceBetween(mesh, scan) {
  return withKernel((kernel) => {
    const [there, back, unit] = [oneWay(kernel, mesh, scan), oneWay(kernel, scan, mesh), diagonal(scan)];
    return {
      rms: Math.sqrt((there.square + back.square) / 2) / unit,
      max: Math.max(there.largest, back.largest) / unit,
    };
  });
}
