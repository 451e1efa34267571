import type { Box } from '../mesh/vectors.js';

/** The coordinate at which a side of the box lies. Sides are numbered as in `SIDES`. */
export const sideLevel = ({ low, high }: Box, side: number): number => (side % 2 === 0 ? low : high)[side >> 1];

export const extentsOf = ({ low, high }: Box, dimension: number): number[] =>
  high.slice(0, dimension).map((level, axis) => level - low[axis]);

export const boxMeasure = (box: Box, dimension: number): number =>
  extentsOf(box, dimension).reduce((product, extent) => product * extent);

/** A bit for each side of the box on which a vertex lies exactly. */
export function wallsAt({ low, high }: Box, dimension: number, positions: ArrayLike<number>, vertex: number): number {
  let walls = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const value = positions[3 * vertex + axis];
    if (value === low[axis]) walls |= 1 << (2 * axis);
    if (value === high[axis]) walls |= 2 << (2 * axis);
  }
  return walls;
}

/** How far a point is inside a side of the box. */
export const heightOver = (box: Box, side: number, point: ArrayLike<number>): number =>
  side % 2 === 0 ? point[side >> 1] - box.low[side >> 1] : box.high[side >> 1] - point[side >> 1];

export const sidesIn = (dimension: number): number[] => Array.from({ length: 2 * dimension }, (_, side) => side);

export const boxesMeet = (a: Box, b: Box, slack: number): boolean =>
  a.low.every((low, axis) => low - slack <= b.high[axis] && b.low[axis] - slack <= a.high[axis]);

/** For each box, the others that come within the sum of their `slacks`. */
export function nearBoxes(boxes: Box[], slacks: number[]): number[][] {
  const near = boxes.map((): number[] => []);
  const order = [...boxes.keys()].sort((a, b) => boxes[a].low[0] - slacks[a] - (boxes[b].low[0] - slacks[b]));
  order.forEach((one, place) => {
    for (let next = place + 1; next < order.length; next++) {
      const other = order[next];
      if (boxes[other].low[0] - slacks[other] > boxes[one].high[0] + slacks[one]) break;
      if (!boxesMeet(boxes[one], boxes[other], slacks[one] + slacks[other])) continue;
      near[one].push(other);
      near[other].push(one);
    }
  });
  return near;
}
