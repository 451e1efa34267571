// What differs between a plain box, a periodic one and a cylinder.
import type { Vector3 } from '../core/geometry.js';
import { boxMeasure, sideLevel, sidesIn, wallsAt } from './box.js';
import { CYLINDER_SIDES, SIDES } from './names.js';
import type { Microstructure } from './types.js';

export type Space = Pick<Microstructure, 'box' | 'dimension' | 'container'>;

export const measureOfSpace = ({ box, dimension, container }: Space): number =>
  (container === 'cylinder' ? Math.PI / 4 : 1) * boxMeasure(box, dimension);

export const sideNames = ({ dimension, container }: Space): string[] =>
  container === 'cylinder' ? CYLINDER_SIDES : SIDES.slice(0, 2 * dimension);

export const distanceFromAxis = (positions: ArrayLike<number>, vertex: number): number =>
  Math.sqrt(positions[3 * vertex] * positions[3 * vertex] + positions[3 * vertex + 1] * positions[3 * vertex + 1]);

/** The side that is nearest to a point within the container, as a place in `sideNames`, and its distance. */
export function nearestSide({ box, dimension, container }: Space, point: Vector3): { side: number; depth: number } {
  const ofBox = sidesIn(dimension).map((side) => Math.abs(point[side >> 1] - sideLevel(box, side)));
  const depths =
    container === 'cylinder' ? [Math.abs(box.high[0] - distanceFromAxis(point, 0)), ...ofBox.slice(4)] : ofBox;
  const depth = Math.min(...depths);
  return { side: depths.indexOf(depth), depth };
}

/** A bit for each side that a node lies on. A cylinder's wall has the box's first, and its nodes lie outside the circle. */
export function sidesAt({ box, dimension, container }: Space, positions: Float64Array, node: number): number {
  const walls = wallsAt(box, dimension, positions, node);
  return container === 'cylinder' ? (walls & ~15) | Number(distanceFromAxis(positions, node) >= box.high[0]) : walls;
}

/** For each node, a bit for each axis along which it may not move, if it is to stay on its sides and with its twins. */
export function locksOf(space: Space, positions: Float64Array): Uint8Array {
  return new Uint8Array(positions.length / 3).map((_, node) => {
    const sides = sidesAt(space, positions, node);
    if (sides & { box: 0, periodic: 63, cylinder: 1 }[space.container]) return 7;
    return Number((sides & 3) > 0) | (Number((sides & 12) > 0) << 1) | (Number((sides & 48) > 0) << 2);
  });
}

/** What the images of a point in a periodic box have in common. */
export const imageKey = ({ low, high }: Space['box'], positions: ArrayLike<number>, vertex: number): string =>
  [0, 1, 2]
    .map((axis) => (positions[3 * vertex + axis] === high[axis] ? low[axis] : positions[3 * vertex + axis]))
    .join();
