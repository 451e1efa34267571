import type { Mesh, Volume } from '../../core/geometry.js';
import { determinantOf, IDENTITY } from '../../prepare/volumetric/affine.js';

/** The corners of a voxel's side, across the axis that it faces. */
const SQUARE = [
  [-0.5, -0.5],
  [0.5, -0.5],
  [0.5, 0.5],
  [-0.5, 0.5],
];

/** The exposed sides of a volume's solid voxels, for display: unwelded, and facing outward. */
export function voxelSkin({ size, voxels, transform = IDENTITY }: Volume): Mesh {
  const strides = [1, size[0], size[0] * size[1]];
  const handedness = determinantOf(transform);
  const positions: number[] = [];
  const triangles: number[] = [];

  function addSide(voxel: number[], axis: number, side: number): void {
    const first = positions.length / 3;
    const [left, right] = side * handedness > 0 ? [1, 3] : [3, 1];
    triangles.push(first, first + left, first + 2, first, first + 2, first + right);
    for (const [u, v] of SQUARE) {
      const at = [...voxel];
      at[axis] += side / 2;
      at[(axis + 1) % 3] += u;
      at[(axis + 2) % 3] += v;
      for (let row = 0; row < 12; row += 4) {
        positions.push(at.reduce((sum, value, column) => sum + transform[row + column] * value, transform[row + 3]));
      }
    }
  }

  for (let index = 0; index < voxels.length; index++) {
    if (!voxels[index]) continue;
    const voxel = [index % size[0], Math.floor(index / strides[1]) % size[1], Math.floor(index / strides[2])];
    for (let axis = 0; axis < 3; axis++) {
      if (voxel[axis] === 0 || !voxels[index - strides[axis]]) addSide(voxel, axis, -1);
      if (voxel[axis] === size[axis] - 1 || !voxels[index + strides[axis]]) addSide(voxel, axis, 1);
    }
  }
  return { positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) };
}
