import type { Mesh } from '../../core/geometry.js';
import type { Kernel } from '../../kernel/kernel.js';
import { HullProbe } from '../../kernel/laboratory.js';

/**
 * The side of the smallest square opening that a particle passes straight through. All of the mesh's vertices count.
 * @throws RemeshError `unsupported-input`, if they lie in one plane.
 */
export function sieveSize(kernel: Kernel, mesh: Mesh): number {
  return HullProbe.with(kernel, mesh.positions, (hull) => hull.sieveSize());
}
