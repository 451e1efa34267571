// The one rule for giving up a surface's own faces, and rebuilding it from the solid that it bounds.
import type { Job } from '../kernel/job.js';
import type { Kernel } from '../kernel/kernel.js';
import { MeshDraft } from '../kernel/repair.js';
import { totalOf, vertexAreas } from '../mesh/areas.js';
import { findIntersections } from '../mesh/intersections.js';
import { cornersOf, sumOf } from '../mesh/pieces.js';
import { areaVector, norm } from '../mesh/vectors.js';
import { type HandleChoice, type PreparedSurface, wrapSolid } from './prepared.js';

/** Faces that cross with less of the area hide too little of it to be worth the detail that a rebuild loses. */
const TANGLED_SHARE = 0.004;

/** The share of the area whose faces cross; 0 for a patch, which bounds no solid. Faces that only touch do not count. */
export function crossingShare(kernel: Kernel, { mesh: manifold, rims }: PreparedSurface): number {
  if (rims > 0) return 0;
  const mesh = { ...manifold, triangles: kernel.scoped(() => new MeshDraft(kernel, manifold).weld()) };
  const faces = [...new Set(findIntersections(kernel, mesh))];
  if (faces.length === 0) return 0;
  return sumOf(faces, (face) => norm(areaVector(...cornersOf(mesh, face)))) / totalOf(vertexAreas(mesh));
}

/** Whether so much of a surface passes through itself that it should be rebuilt. */
export const isTangled = (share: number): boolean => share > TANGLED_SHARE;

/** If the surface has no handle, any that its solid has comes from parts that pass through each other, and is filled. */
export function rebuildSurface(prepared: PreparedSurface, handles: HandleChoice, job: Job): Promise<PreparedSurface> {
  return wrapSolid(prepared, handles === 'refuse' && prepared.genus === 0 ? 'fill' : handles, job);
}
