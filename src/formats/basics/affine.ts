/** An affine map as four columns of three: the images of the axes, then that of the origin. */
export type Affine = number[];

export const IDENTITY: Affine = [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0];

/** `inner`, and then `outer`. */
export const compose = (outer: Affine, inner: Affine): Affine =>
  inner.map((_, i) => {
    const [row, column] = [i % 3, i - (i % 3)];
    const linear = outer[row] * inner[column] + outer[row + 3] * inner[column + 1] + outer[row + 6] * inner[column + 2];
    return column === 9 ? linear + outer[row + 9] : linear;
  });

/** The cross products of the axes' images, which map normals up to the factor of the determinant. */
function cofactors(map: Affine): Affine {
  const at = (column: number, row: number) => map[3 * (column % 3) + (row % 3)];
  return map.map((_, i) => {
    const [column, row] = [Math.floor(i / 3), i % 3];
    return i < 9
      ? at(column + 1, row + 1) * at(column + 2, row + 2) - at(column + 1, row + 2) * at(column + 2, row + 1)
      : 0;
  });
}

export function mirrors(map: Affine): boolean {
  const [x, y, z] = cofactors(map);
  return map[0] * x + map[1] * y + map[2] * z < 0;
}

/** Maps x, y, z of each point, in place. */
export function mapPoints(map: Affine, points: Float64Array): void {
  for (let i = 0; i < points.length; i += 3) {
    const [x, y, z] = [points[i], points[i + 1], points[i + 2]];
    for (let row = 0; row < 3; row++)
      points[i + row] = map[row] * x + map[row + 3] * y + map[row + 6] * z + map[row + 9];
  }
}

/** Likewise the normals of a surface, which come out with length 1 and on the same side of it. */
export function mapNormals(map: Affine, normals: Float64Array): void {
  mapPoints(cofactors(map), normals);
  const sign = mirrors(map) ? -1 : 1;
  for (let i = 0; i < normals.length; i += 3) {
    const length = Math.sqrt(normals[i] ** 2 + normals[i + 1] ** 2 + normals[i + 2] ** 2) || 1;
    for (let axis = 0; axis < 3; axis++) normals[i + axis] *= sign / length;
  }
}
