import { describe, expect, it } from 'vitest';
import { withKernel } from '../../../src/kernel/lease.js';
import { sieveSize } from '../../../src/morphology/laboratory/sieve.js';
import { cube, ellipsoid, mapPoints, terrain } from '../../support/meshes.js';
import { polycube } from '../../support/solids.js';
import { relativeError, turnAbout } from '../support.js';

const sizeOf = (mesh) => withKernel((kernel) => sieveSize(kernel, mesh));
const turned = (mesh) => mapPoints(mesh, turnAbout([2 / 7, 3 / 7, 6 / 7], 1));

describe('sieveSize', () => {
  it.each([
    [1, 1, 1],
    [3, 2, 1.5],
    [5, 4, 0.2],
    [40, 1, 0.3],
  ])('passes a box of %d × %d × %d square on or along the diagonal', async (a, b, c) => {
    const box = mapPoints(cube(), (x, y, z) => [a * x, b * y, c * z]);
    for (const mesh of [box, turned(box)])
      expect(relativeError(await sizeOf(mesh), Math.min(b, (b + c) / Math.SQRT2))).toBeLessThan(1e-4);
  });

  it('passes an ellipsoid along the diagonal', async () => {
    expect(relativeError(await sizeOf(turned(ellipsoid(3, 2, 1, 5))), Math.sqrt(2 * (4 + 1)))).toBeLessThan(1e-3);
  });

  it('takes sides with many points in one plane', async () => {
    const block = polycube([9, 6, 5], () => true);
    for (const mesh of [block, turned(block)]) expect(await sizeOf(mesh)).toBeCloseTo(6, 3);
  });

  it('refuses what is flat', async () => {
    await expect(sizeOf(terrain(() => 0))).rejects.toMatchObject({ code: 'unsupported-input' });
  });
});
