// Whether a volume is well formed, and large enough.
import { RemeshError } from '../../core/errors.js';
import type { Volume } from '../../core/geometry.js';
import { passing } from '../../core/terms.js';
import { counted } from '../../mesh/wording.js';
import { isInvertible } from './affine.js';

/** The smallest particle with a voxel inside it, 3 × 3 × 3. Less says nothing of a shape. */
export const LEAST_VOXELS = 27;

export const tooFewVoxels = (count: number): string =>
  `It has ${counted(count, 'voxel')}, too small to mesh: a particle needs ${LEAST_VOXELS}.`;

/** @throws RemeshError `invalid-input` unless the size fits the voxels and the transform can be inverted. */
export function checkVolume({ size, voxels, transform }: Volume): void {
  const isSize = size?.length === 3 && size.every((extent) => Number.isInteger(extent) && extent > 0);
  if (!isSize || voxels?.length !== size[0] * size[1] * size[2]) {
    throw new RemeshError(
      'invalid-input',
      `The volume's size, ${String(size)}, does not fit its ${voxels?.length} voxels.`,
      'Give three whole numbers whose product is the number of voxels.',
    );
  }
  if (transform && !isInvertible(transform)) {
    throw new RemeshError(
      'invalid-input',
      "The volume's geometry is not a finite 3 × 4 matrix with three independent axes.",
      `Correct its header, or ${passing('spacing')}.`,
    );
  }
}
