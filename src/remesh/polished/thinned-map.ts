// On a long limb the map is so stretched that no seed's triangles lie flat on the surface, and the polish cannot mend
// them. The map's own triangles do lie flat, and stay so while they are thinned.
import type { DomainMesh } from '../../core/domain-mesh.js';
import type { Job } from '../../kernel/job.js';
import type { Kernel, Pointer } from '../../kernel/kernel.js';
import { Polish } from '../../kernel/polish.js';
import { seedMesh } from '../seed.js';

/** A round takes up to a quarter of the faces. */
const MOST_ROUNDS = 200;
/** Each round aims at this share of its faces, so that only the shortest edges go. */
const SHARE_KEPT = 0.6;
/** High enough that no short edge waits for a long one to be split. */
const ANY_RATIO = 10;
/** Shapes matter more than areas until the count is right. */
const WEIGHTS = { area: 0.5, reward: 1, angleGoal: 39, angle: 20 };
/** In edges: smaller moves are not worth making on a mesh that is about to lose vertices. */
const TOLERANCE = 0.05;

/** Faces for each function of a series, at which they are small beside its shortest wave. */
const FACES_PER_FUNCTION = 6;

/** Stands in for the map of a stored shape, which has none. */
export const fineSeed = (kernel: Kernel, degree: number): DomainMesh =>
  seedMesh(kernel, FACES_PER_FUNCTION * (degree + 1) ** 2);

/** A closed surface's map, thinned on the surface of `grid` until it has at most `faces` faces or no edge can go. */
export function thinMap(job: Job, map: DomainMesh, grid: Pointer, faces: number): Promise<DomainMesh> {
  return job.kernel.scopedAsync(async () => {
    let count = map.triangles.length / 3;
    const polish = Polish.onSeries(job.kernel, map, grid, [], count);
    const totalSize = polish.survey().meanSize * count;
    for (let round = 0; round < MOST_ROUNDS && count > faces; round++) {
      polish.weigh(totalSize / Math.max(SHARE_KEPT * count, faces), WEIGHTS);
      count -= 2 * polish.collapseCrowded(ANY_RATIO);
      polish.flip(false);
      polish.move(1, TOLERANCE);
      await job.progress(0);
    }
    return polish.result();
  });
}
