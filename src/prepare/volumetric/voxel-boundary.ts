import type { Mesh, Vector3, Volume } from '../../core/geometry.js';
import { MeshProbe } from '../../kernel/geometry.js';
import type { WeightedPoints } from '../../kernel/fit.js';
import type { Kernel } from '../../kernel/kernel.js';
import { areaVector, type Box, norm } from '../../mesh/vectors.js';
import { columnOf, IDENTITY, mapPoints } from './affine.js';
import { scatteredIndex } from './sampling.js';

/** Of more faces than this, an even sample is taken. */
const MOST_POINTS = 200_000;

export const isSolid = (value: number): boolean => value > 0 || value < 0;

/** The middles of the `faces` voxel faces that a particle in `box` shows, each weighted by its area. */
export function boundaryOf(volume: Volume, { low, high }: Box, faces: number): Required<WeightedPoints> {
  const { size, voxels, transform = IDENTITY } = volume;
  const strides = [1, size[0], size[0] * size[1]];
  const sides = [0, 1, 2].map((axis) => columnOf(transform, axis));
  const areas = sides.map((_, axis) => norm(areaVector([0, 0, 0], sides[(axis + 1) % 3], sides[(axis + 2) % 3])));
  const [points, weights]: number[][] = [[], []];
  let seen = 0;
  const addFaces = (voxel: Vector3, at: number) => {
    for (let face = 0; face < 6; face++) {
      const [axis, way] = [face >> 1, face & 1 ? 1 : -1];
      const isWithin = voxel[axis] + way >= 0 && voxel[axis] + way < size[axis];
      if (isWithin && isSolid(voxels[at + way * strides[axis]])) continue;
      if (scatteredIndex(seen++, faces) >= MOST_POINTS) continue;
      points.push(...voxel);
      points[points.length - 3 + axis] += way / 2;
      weights.push(areas[axis]);
    }
  };
  const voxel: Vector3 = [0, 0, 0];
  for (voxel[2] = low[2]; voxel[2] < high[2]; voxel[2]++) {
    for (voxel[1] = low[1]; voxel[1] < high[1]; voxel[1]++) {
      const row = voxel[1] * strides[1] + voxel[2] * strides[2];
      for (let i = low[0]; i < high[0]; i++) {
        voxel[0] = i;
        if (isSolid(voxels[row + i])) addFaces(voxel, row + i);
      }
    }
  }
  return { points: mapPoints(transform, Float64Array.from(points)), weights: Float64Array.from(weights) };
}

/** Those of the points that are within `reach` of a surface. */
export function pointsNear(
  kernel: Kernel,
  { points, weights }: Required<WeightedPoints>,
  surface: Mesh,
  reach: number,
): WeightedPoints {
  const { distances } = MeshProbe.with(kernel, surface, (probe) => probe.closestPoints(points));
  return {
    points: points.filter((_, at) => distances[Math.floor(at / 3)] <= reach),
    weights: weights.filter((_, point) => distances[point] <= reach),
  };
}
