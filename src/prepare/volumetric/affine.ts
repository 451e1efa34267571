import type { Mesh, Vector3 } from '../../core/geometry.js';
import { areaVector, dot } from '../../mesh/vectors.js';

/** A 3 × 4 matrix, row by row, that acts on (x, y, z, 1). */
export type Affine = number[];

export const IDENTITY: Affine = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];

export const columnOf = (map: Affine, column: number): Vector3 => [map[column], map[4 + column], map[8 + column]];

/** Negative if the map mirrors. */
export const determinantOf = (map: Affine): number =>
  2 * dot(areaVector([0, 0, 0], columnOf(map, 0), columnOf(map, 1)), columnOf(map, 2));

export const isInvertible = (map: Affine): boolean =>
  map.length === 12 && map.every(Number.isFinite) && determinantOf(map) !== 0;

/** Undoes a turn and a shift. */
export const inverseOfRigid = (map: Affine): Affine =>
  [0, 1, 2].flatMap((axis) => [...columnOf(map, axis), -dot(columnOf(map, axis), columnOf(map, 3))]);

export function mapPoints(map: Affine, points: Float64Array): Float64Array {
  const mapped = new Float64Array(points.length);
  for (let at = 0; at < points.length; at += 3) {
    for (let row = 0; row < 3; row++) {
      const m = 4 * row;
      mapped[at + row] = map[m] * points[at] + map[m + 1] * points[at + 1] + map[m + 2] * points[at + 2] + map[m + 3];
    }
  }
  return mapped;
}

/** The mapped mesh, which faces outward if `mesh` does. */
export function mapMesh(map: Affine, { positions, triangles }: Mesh): Mesh {
  const turned = (_: number, corner: number) => triangles[corner + 2 - 2 * (corner % 3)];
  return {
    positions: mapPoints(map, positions),
    triangles: determinantOf(map) < 0 ? triangles.map(turned) : triangles,
  };
}

/** `map` after the change of coordinates p → scale · p + shift. */
export function rescaled(map: Affine, scale: Vector3, shift: Vector3): Affine {
  const origin = mapPoints(map, Float64Array.from(shift));
  return map.map((entry, at) => (at % 4 === 3 ? origin[at >> 2] : entry * scale[at % 4]));
}
