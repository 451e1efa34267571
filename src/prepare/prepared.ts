import type { Mesh, PointCloud, Volume } from '../core/geometry.js';
import type { RemeshOptions } from '../core/options.js';
import type { Repair } from '../core/report.js';
import type { WeightedPoints } from '../kernel/fit.js';
import type { Job } from '../kernel/job.js';
import type { Topology } from '../mesh/validity.js';

/** `refuse` is for a series: it removes the flaws of a scan, and refuses what a series still cannot hold. */
export type HandleChoice = Required<RemeshOptions>['handles'] | 'refuse';
export type HoleChoice = Required<RemeshOptions>['holes'] | 'refuse';

export interface PreparedSurface extends Topology {
  /** One oriented manifold in the input's coordinates, facing outward if closed. It may have slivers and may cross itself. */
  mesh: Mesh;
  /** The volume that is to be kept; 0 if open. */
  volume: number;
  repairs: Repair[];
}

/** What a cloud or voxels say of their surface, cavities and specks aside. */
export interface Samples extends WeightedPoints {
  /** The voxels' own. */
  volume?: number;
  /** A surface that is this near is as near as they can tell. */
  resolution: number;
}

/**
 * Rebuilds, from its solid, a surface that exact surgery cannot mend. `repairs` are those made so far, and `genus` is
 * the mesh's own if it has one.
 * @throws RemeshError `unsupported-input` if it encloses nothing, for several bodies, and for a refused handle.
 */
export async function wrapSolid(
  { mesh, repairs, genus }: { mesh: Mesh; repairs: Repair[]; genus?: number },
  handles: HandleChoice,
  job: Job,
): Promise<PreparedSurface> {
  const { wrapMesh } = await import('./volumetric/wrap.js');
  const solid = await wrapMesh(mesh, handles, job, genus);
  return { ...solid, repairs: [...repairs, ...solid.repairs] };
}

/** A height field's triangles, which have yet to be mended. */
export interface Patch {
  mesh: Mesh;
  repairs: Repair[];
}

/**
 * The surface of a point cloud, or of the voxels that are not zero.
 * @throws RemeshError `invalid-input` if it is malformed; `unsupported-input` for several bodies or a refused handle.
 */
export async function surfaceOfSamples(
  input: PointCloud | Volume,
  { surface, handles }: { surface: RemeshOptions['surface']; handles: HandleChoice },
  job: Job,
): Promise<(PreparedSurface | Patch) & { given: Samples }> {
  return 'voxels' in input
    ? (await import('./volumetric/voxels.js')).surfaceFromVoxels(input, handles, job)
    : (await import('./volumetric/cloud.js')).surfaceFromCloud(input, surface, handles, job);
}
