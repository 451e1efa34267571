// How deep the clumps of a scene reach into each other and into its walls.
import type { Vector3 } from '../core/geometry.js';
import { cubeRoot } from '../mesh/cube-root.js';
import { minus, norm, plus } from '../mesh/vectors.js';
import { reachOf, spheresOf, type Body, type Layout } from './placement.js';
import type { Sphere } from './template.js';

export interface Overlap {
  /** The sum of two spheres' radii less their distance, or how far one passes a wall. */
  depth: number;
  /** The depth over the diameter of a ball with the smaller particle's volume. */
  share: number;
  /** The names of the two particles, or of the one at a wall. None if nothing overlaps. */
  particles: string[];
}

/** A sphere that passes a wall by less than this share of its radius touches it, but for rounding. */
const TOUCHING = 1e-9;

const noOverlap = (): Overlap => ({ depth: 0, share: 0, particles: [] });

export const diameterOf = ({ templates }: Layout, { template, scale }: Body): number =>
  scale * cubeRoot((6 * templates[template].volume) / Math.PI);

const overlapOf = (layout: Layout, depth: number, bodies: Body[]): Overlap => ({
  depth,
  share: depth / Math.min(...bodies.map((body) => diameterOf(layout, body))),
  particles: bodies.map(({ name }) => name),
});

/** A body, or its copy beyond a periodic side. */
interface Image {
  body: Body;
  shift: Vector3;
  centre: Vector3;
  reach: number;
}

/** The body, and each copy of it that reaches into the box. Two clumps that overlap do so inside the box too. */
function imagesOf(layout: Layout, body: Body): Image[] {
  const reach = reachOf(layout, body);
  const { low, high } = layout.box;
  const [xs, ys, zs] = minus(high, low).map((side, axis) => {
    const isInside = (at: number) => at + reach > low[axis] && at - reach < high[axis];
    return layout.walls === 'periodic' ? [0, -side, side].filter((step) => isInside(body.position[axis] + step)) : [0];
  });
  const shifts = xs.flatMap((x) => ys.flatMap((y) => zs.map((z): Vector3 => [x, y, z])));
  return shifts.map((shift) => ({ body, shift, centre: plus(body.position, shift), reach }));
}

/** The cells that an image's bounding ball meets, in a grid with about one cell for each body. */
function cellsOf({ box: { low, high }, bodies }: Layout, { centre, reach }: Image): number[] {
  const count = Math.ceil(cubeRoot(bodies.length));
  const [xs, ys, zs] = centre.map((at, axis) => {
    const cell = (place: number) => Math.floor((count * (place - low[axis])) / (high[axis] - low[axis]));
    const [first, last] = [at - reach, at + reach].map((place) => Math.max(0, Math.min(count - 1, cell(place))));
    return Array.from({ length: last - first + 1 }, (_, step) => first + step);
  });
  return xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => x + count * (y + count * z))));
}

/** The spheres of the second are moved by `shift`. */
function depthBetween(first: Sphere[], second: Sphere[], shift: Vector3): number {
  let deepest = 0;
  for (const { centre: a, radius } of first) {
    for (const { centre: b, radius: other } of second) {
      const x = b[0] + shift[0] - a[0], y = b[1] + shift[1] - a[1], z = b[2] + shift[2] - a[2]; // prettier-ignore
      const [squared, within] = [x * x + y * y + z * z, radius + other];
      if (squared < within * within) deepest = Math.max(deepest, within - Math.sqrt(squared));
    }
  }
  return deepest;
}

/** The deepest overlap of two clumps, also across periodic sides. */
export function largestOverlap(layout: Layout): Overlap {
  let largest = noOverlap();
  const cells = new Map<number, Image[]>();
  for (const body of layout.bodies) {
    const spheres = spheresOf(layout, body);
    for (const image of imagesOf(layout, body)) {
      const own = cellsOf(layout, image);
      for (const other of new Set(own.flatMap((cell) => cells.get(cell) ?? []))) {
        // No spheres overlap deeper than the balls round them.
        if (image.reach + other.reach - norm(minus(image.centre, other.centre)) <= largest.depth) continue;
        const depth = depthBetween(spheres, spheresOf(layout, other.body), minus(other.shift, image.shift));
        if (depth > largest.depth) largest = overlapOf(layout, depth, [other.body, body]);
      }
      for (const cell of own) if (!cells.get(cell)?.push(image)) cells.set(cell, [image]);
    }
  }
  return largest;
}

/** The furthest that a clump passes a wall. */
export function largestWallOverlap(layout: Layout): Overlap {
  const { walls, box, bodies } = layout;
  let largest = noOverlap();
  for (const body of walls === 'periodic' ? [] : bodies) {
    for (const { centre, radius } of spheresOf(layout, body)) {
      const toSide = walls === 'cylinder' ? box.high[0] - norm([centre[0], centre[1], 0]) : Infinity;
      const depth = radius - Math.min(toSide, ...minus(centre, box.low), ...minus(box.high, centre));
      if (depth > Math.max(largest.depth, TOUCHING * radius)) largest = overlapOf(layout, depth, [body]);
    }
  }
  return largest;
}
