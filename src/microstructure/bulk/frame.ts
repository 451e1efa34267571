// A mesher has tolerances of its own, so it is given the model at the origin and at about unit size.
import { extentsOf } from '../box.js';
import type { Microstructure } from '../types.js';

/** A node this near to a side, in the frame, is on it but for the mesher's rounding. */
const ON_SIDE = 1e-12;

/** A power of two, which scales exactly, near the size of the box. */
export const unitOf = (extents: number[]): number => 2 ** Math.ceil(Math.log2(Math.max(...extents)));

/** A model's positions and element size in that frame, and a function that takes positions back from it, in place. */
export function inUnitFrame({ box, dimension, elementSize }: Microstructure, given: Float64Array) {
  const unit = unitOf(extentsOf(box, dimension));
  const into = (value: number, at: number) => (value - box.low[at % 3]) / unit;
  const high = box.high.map(into);
  const restore = (positions: Float64Array) =>
    positions.forEach((value, at) => {
      const axis = at % 3;
      if (Math.abs(value - high[axis]) < ON_SIDE) positions[at] = box.high[axis];
      else positions[at] = box.low[axis] + (Math.abs(value) < ON_SIDE ? 0 : value * unit);
    });
  return { positions: given.map(into), elementSize: elementSize / unit, restore };
}
