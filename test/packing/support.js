// The tests' own judgement of a specimen, from its placed meshes alone.
import { expect } from 'vitest';
import { placedMesh } from '../../src/core/specimen.js';
import { distancesTo } from '../support/distance.js';
import { cornersOf, cross, crossingPairs, dot, minus, triples, volumeOf } from '../support/expect-valid.js';
import { join, mapPoints } from '../support/meshes.js';

export const box = (side, periodic = false) => ({ kind: 'box', size: [side, side, side], periodic });
export const fuller = (min, max) => ({ kind: 'fuller', min, max });
export const sum = (numbers) => numbers.reduce((total, value) => total + value, 0);
export const meshesOf = (specimen) => specimen.particles.map((_, particle) => placedMesh(specimen, particle));

const AXES = [0, 1, 2];
const SHIFTS = [-1, 0, 1].flatMap((x) => [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((z) => [x, y, z])));

const boundsOf = (points) => ({
  low: AXES.map((axis) => Math.min(...points.map((point) => point[axis]))),
  high: AXES.map((axis) => Math.max(...points.map((point) => point[axis]))),
});
const areNear = (a, b, reach) =>
  AXES.every((axis) => a.low[axis] - b.high[axis] < reach && b.low[axis] - a.high[axis] < reach);

/** The particles, and in a periodic box those of their images that come near it. */
function imagesOf(specimen) {
  const { periodic, size } = specimen.container;
  const images = meshesOf(specimen).flatMap((mesh) =>
    periodic
      ? SHIFTS.map((shift) =>
          mapPoints(mesh, (...point) => point.map((value, axis) => value + shift[axis] * size[axis])),
        )
      : mesh,
  );
  return images
    .map((mesh) => ({ mesh, ...boundsOf(triples(mesh.positions)) }))
    .filter((image) => !periodic || areNear(image, { low: [0, 0, 0], high: size }, specimen.gap));
}

/** Between the lines of two edges, if their nearest points lie on both. */
function betweenEdges([a, b], [c, d]) {
  const [u, v, w] = [minus(b, a), minus(d, c), minus(c, a)];
  const normal = cross(u, v);
  const shares = [v, u].map((side) => dot(cross(w, side), normal) / dot(normal, normal));
  return shares.every((share) => share > 0 && share < 1) ? Math.abs(dot(w, normal)) / Math.hypot(...normal) : Infinity;
}

function edgesNear({ mesh }, other, reach) {
  const edges = cornersOf(mesh).flatMap((face) => face.map((corner, k) => [corner, face[(k + 1) % 3]]));
  return edges
    .filter(([from, to]) => from[0] <= to[0])
    .map((ends) => ({ ends, ...boundsOf(ends) }))
    .filter((edge) => areNear(edge, other, reach));
}

/** Exact if it is under `reach`. */
function distanceOf(a, b, reach) {
  const fromCorners = (own, other) =>
    distancesTo(
      other.mesh,
      triples(own.mesh.positions).filter((point) => areNear({ low: point, high: point }, other, reach)),
    );
  const edges = edgesNear(b, a, reach);
  const fromEdges = edgesNear(a, b, reach).flatMap((own) =>
    edges.filter((edge) => areNear(own, edge, reach)).map(({ ends }) => betweenEdges(own.ends, ends)),
  );
  return [...fromCorners(a, b), ...fromCorners(b, a), ...fromEdges].reduce(
    (least, value) => Math.min(least, value),
    Infinity,
  );
}

/** By the solid angle of the faces. */
function holds(mesh, point) {
  const angles = cornersOf(mesh).map((face) => {
    const [a, b, c] = face.map((corner) => minus(corner, point).map((value, _, all) => value / Math.hypot(...all)));
    return 2 * Math.atan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
  });
  return sum(angles) > 2 * Math.PI;
}

function depthIn(container, [x, y, z]) {
  if (container.kind === 'cylinder')
    return Math.min(container.diameter / 2 - Math.hypot(x, y), z, container.height - z);
  return Math.min(...[x, y, z].flatMap((value, axis) => [value, container.size[axis] - value]));
}

/** Expects the fraction, and no crossing, nesting or distance under the gap. Returns the least distance, up to twice that. */
export function expectPacked(specimen, fraction) {
  const { container, gap } = specimen;
  const room = container.size?.reduce((a, b) => a * b) ?? (Math.PI / 4) * container.diameter ** 2 * container.height;
  expect(Math.abs(sum(meshesOf(specimen).map(volumeOf)) / room - fraction)).toBeLessThanOrEqual(0.003);
  const images = imagesOf(specimen);
  expect(crossingPairs(join(...images.map(({ mesh }) => mesh)))).toEqual([]);
  const pairs = images.flatMap((a, i) =>
    images
      .slice(0, i)
      .filter((b) => areNear(a, b, 2 * gap))
      .map((b) => [a, b]),
  );
  expect(pairs.filter(([a, b]) => holds(b.mesh, [...a.mesh.positions.subarray(0, 3)]))).toEqual([]);
  const toWalls = container.periodic
    ? []
    : images.map(({ mesh }) => Math.min(...triples(mesh.positions).map((point) => depthIn(container, point))));
  const least = Math.min(...toWalls, ...(gap > 0 ? pairs.map(([a, b]) => distanceOf(a, b, 2 * gap)) : []));
  expect(least).toBeGreaterThanOrEqual(gap);
  return least;
}
