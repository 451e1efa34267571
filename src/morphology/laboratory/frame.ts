// Bodies are measured about the origin and at about unit size, so that neither their place nor their unit costs digits.
import type { Vector3 } from '../../core/geometry.js';
import type { Shape } from '../../core/shape.js';
import type { Matrix3 } from '../../kernel/descriptors.js';
import type { Ball } from '../../kernel/laboratory.js';
import { boundsOf, minus, plus } from '../../mesh/vectors.js';
import { toFrame } from '../../remesh/attempt.js';
import { scaled, transformAll } from '../algebra.js';

type Frame = Shape['frame'];

/** The points in a frame where their box is centred and has a longest side of 1. */
export function inOwnFrame(positions: Float64Array): { positions: Float64Array; frame: Frame } {
  const { low, high } = boundsOf(positions);
  const [origin, scale] = [scaled(plus(low, high), 0.5), Math.max(...minus(high, low))];
  return { positions: toFrame(positions, { origin, scale }), frame: { origin, scale } };
}

/** The points' coordinates along `axes`, from `origin`. */
export function alongAxes(positions: Float64Array, origin: Vector3, axes: Matrix3): Float64Array {
  return transformAll(axes, toFrame(positions, { origin, scale: 1 }));
}

/** The vector that has these parts along `axes`. */
export const fromAxes = (axes: Matrix3, parts: Vector3): Vector3 =>
  axes.map((axis, i) => scaled(axis, parts[i])).reduce(plus);

export function ballFrom({ origin, scale }: Frame, centre: Vector3, diameter: number): Ball {
  return { centre: plus(origin, scaled(centre, scale)), diameter: scale * diameter };
}
