// Triangles over a rectangle that keep given segments whole: a graded lattice, a constrained Delaunay triangulation,
// and smoothing.
import Constrainautor from '@kninnug/constrainautor';
import Delaunator from 'delaunator';
import { nextSide } from '../../mesh/boundary.js';
import { Buckets } from './wall-sizes.js';

type SizeAt = (x: number, y: number) => number;

/** A free point keeps this many of a segment's lengths from it, when it is placed and when it is moved. */
const CLEARANCE = { placed: 0.55, moved: 0.4 };
/** But no more than this many of the local size, so that fine parts reach up to a long segment. */
const MOST_CLEARANCE = 0.9;
const SMOOTHING_ROUNDS = 3;
/** A cell of the lattice is halved while it is this many times as wide as the local size. */
const WIDEST_CELL = 1.4;
const MOST_HALVINGS = 12;
const ROW_HEIGHT = Math.sqrt(3) / 2;
/** Far corners round the rectangle, which keep its collinear points off the hull. */
const GHOSTS = [-9, -7, 11, -8, 10, 9, -8, 11];

/** Segments cross, or pass through a point. */
export class TangledRims extends Error {
  /** `body` is one of those concerned, if that is known. */
  constructor(readonly body = -1) {
    super();
  }
}

function triangulate(points: number[], segments: [number, number][], extent: number): Uint32Array {
  const count = points.length / 2;
  // A power of two scales exactly, and the libraries' tolerances are for about unit size.
  const unit = 2 ** Math.ceil(Math.log2(extent));
  const delaunay = new Delaunator(Float64Array.from([...points.map((value) => value / unit), ...GHOSTS]));
  try {
    new Constrainautor(delaunay).constrainAll(segments);
  } catch {
    throw new TangledRims();
  }
  const { triangles } = delaunay;
  const isReal = (first: number) => Math.max(triangles[first], triangles[first + 1], triangles[first + 2]) < count;
  return triangles.filter((_, corner) => isReal(corner - (corner % 3)));
}

function lattice([width, height]: number[], longest: number, sizeAt: SizeAt): number[][] {
  const [columns, rows] = [width / longest, height / (ROW_HEIGHT * longest)].map((count) =>
    Math.max(1, Math.round(count)),
  );
  const points: number[][] = [];
  const visit = (column: number, row: number, halvings: number) => {
    const [across, up] = [width / columns / 2 ** halvings, height / rows / 2 ** halvings];
    const [x, y] = [(column + 0.5) * across, (row + 0.5) * up];
    if (halvings === MOST_HALVINGS || Math.max(across, up) <= WIDEST_CELL * sizeAt(x, y)) {
      points.push([x + (row % 2 ? across : -across) / 4, y]);
    } else for (let part = 0; part < 4; part++) visit(2 * column + (part & 1), 2 * row + (part >> 1), halvings + 1);
  };
  for (let row = 0; row < rows; row++) for (let column = 0; column < columns; column++) visit(column, row, 0);
  return points;
}

/** A test of whether a point keeps `share` of each segment's length from it. */
function clearanceOf(points: number[], segments: [number, number][], longest: number, sizeAt: SizeAt) {
  const near = new Buckets<number[]>(longest);
  for (const [a, b] of segments) {
    const [x, y, dx, dy] = [
      points[2 * a],
      points[2 * a + 1],
      points[2 * b] - points[2 * a],
      points[2 * b + 1] - points[2 * a + 1],
    ];
    const length = Math.sqrt(dx * dx + dy * dy);
    near.add([x, y, dx, dy, length], x + dx / 2, y + dy / 2, length / 2 + longest);
  }
  return (px: number, py: number, share: number) => {
    const size = sizeAt(px, py);
    return near.at(px, py).every(([x, y, dx, dy, length]) => {
      const along = Math.min(1, Math.max(0, ((px - x) * dx + (py - y) * dy) / (length * length)));
      const least = Math.min(share * Math.max(length, size), MOST_CLEARANCE * size);
      return (px - x - along * dx) ** 2 + (py - y - along * dy) ** 2 >= least * least;
    });
  };
}

/**
 * Clockwise triangles over the rectangle from the origin to `extents`, whose border is among the `segments`. With
 * `sizes`, free points are added to `points`.
 * @throws TangledRims
 */
export function meshPlane(
  extents: number[],
  points: number[],
  segments: [number, number][],
  sizes?: { longest: number; at: SizeAt },
): Uint32Array {
  const extent = Math.max(...extents);
  if (!sizes) return triangulate(points, segments, extent);
  const fixed = points.length / 2;
  const isClear = clearanceOf(points, segments, sizes.longest, sizes.at);
  for (const [x, y] of lattice(extents, sizes.longest, sizes.at))
    if (isClear(x, y, CLEARANCE.placed)) points.push(x, y);
  for (let round = 0; round < SMOOTHING_ROUNDS; round++) {
    const triangles = triangulate(points, segments, extent);
    const sums = new Float64Array((3 * points.length) / 2);
    triangles.forEach((vertex, corner) => {
      const next = triangles[nextSide(corner)];
      sums[3 * vertex] += points[2 * next];
      sums[3 * vertex + 1] += points[2 * next + 1];
      sums[3 * vertex + 2]++;
    });
    for (let vertex = fixed; 2 * vertex < points.length; vertex++) {
      const [x, y] = [sums[3 * vertex] / sums[3 * vertex + 2], sums[3 * vertex + 1] / sums[3 * vertex + 2]];
      if (isClear(x, y, CLEARANCE.moved)) [points[2 * vertex], points[2 * vertex + 1]] = [x, y];
    }
  }
  return triangulate(points, segments, extent);
}
