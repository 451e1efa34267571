import { Point } from '../halfedge/points';
import { Floats } from '../memory/arrays';

/** One of a list of x, y, z and radius, in place. Its `weight` is the radius. */
export function ballAt(balls: Floats, index: i32): Point {
  return changetype<Point>(balls.address(4 * index));
}

export function countOf(balls: Floats): i32 {
  return balls.length >> 2;
}

/** Negative if they overlap. */
export function gapBetween(a: Point, b: Point): f64 {
  return sqrt(a.squaredDistance(b)) - a.weight - b.weight;
}

/** Term `index` of a sequence that spreads evenly over the unit cube (Roberts 2018), along one of its three axes. */
export function evenShare(index: i32, axis: i32): f64 {
  const value = 0.5 + index * (axis == 0 ? 0.8191725133961645 : axis == 1 ? 0.6710436067037893 : 0.5497004779019703);
  return value - floor(value);
}
