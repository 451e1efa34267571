import { expect, it } from 'vitest';
import { inCanonicalOrder } from '../../src/kernel/geometry.js';
import { withKernel } from '../../src/kernel/lease.js';
import { shuffled } from '../prepare/damage.js';
import { bunny, mapPoints } from '../support/meshes.js';

it('numbers a mesh alike whatever its order, pose and scale', async () => {
  const copy = shuffled(mapPoints(bunny(), (x, y, z) => [4 * y + 8, 4 * z - 16, 4 * x]));
  expect(copy.triangles).not.toEqual(bunny().triangles);
  const [one, other] = await withKernel((kernel) => [copy, bunny()].map((mesh) => inCanonicalOrder(kernel, mesh)));
  expect(one.triangles).toEqual(other.triangles);
});
