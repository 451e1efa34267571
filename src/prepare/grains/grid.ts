import type { Samples, Vector3 } from '../../core/geometry.js';

/** A volume, x running fastest, or with nz = 1 an image. */
export interface Grid {
  size: Vector3;
  values: Samples;
  spacing: Vector3;
}

export const AXES = [0, 1, 2];

export const perAxis = (valueOf: (axis: number) => number): Vector3 => [valueOf(0), valueOf(1), valueOf(2)];

export const voxelsIn = ([nx, ny, nz]: Vector3): number => nx * ny * nz;

/** The axes along which there is more than one voxel. */
export const longAxes = (size: Vector3): number[] => AXES.filter((axis) => size[axis] > 1);

/** The spacing in units of the finest. An axis of one voxel has no say, and gets 1. */
export function relativeSpacing({ size, spacing }: Grid): Vector3 {
  const finest = Math.min(...longAxes(size).map((axis) => spacing[axis]));
  // In single precision, so that the rounding of a change of unit decides no tie.
  return perAxis((axis) => (size[axis] > 1 ? Math.fround(spacing[axis] / finest) : 1));
}
