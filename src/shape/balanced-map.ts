import type { DomainMap } from '../core/domain-mesh.js';
import { RemeshError } from '../core/errors.js';
import type { Mesh } from '../core/geometry.js';
import { inCanonicalOrder } from '../kernel/geometry.js';
import type { Job } from '../kernel/job.js';
import { MapBuilder } from '../kernel/mapping.js';

/** How well a map is made. */
export interface MapEffort {
  /** Levels with more vertices than this are only placed, not relaxed: a series cannot see their detail. */
  vertices: number;
  /** The map ends at this many vertices, and is then one of the surface with its shortest edges collapsed. */
  mostVertices?: number;
  /** Sweeps at the finest relaxed level. Coarser levels get more, for they are cheap and decide the most. */
  sweeps: number;
  /** Go on to the energy's minimum, so that the map does not depend on the order of the vertices. */
  settled?: boolean;
}

const BASE_VERTICES = 4;
/** A round removes about a third of the vertices, so this is ample for any mesh that fits in memory. */
const MOST_ROUNDS = 1000;
/** Vertices grow by this factor from one relaxed level to the next. */
const LEVEL_GROWTH = 1.5;
const MOST_SWEEP_FACTOR = 20;
/** A move that changes a face's area by this share leaves its neighbours restless. */
const RESTLESS_CHANGE = 0.15;
/** Restless vertices may take this many times the work of the whole sweeps. */
const RESTLESS_BUDGET = 2;
const MOST_RESTLESS_SWEEPS = 100;
/** Longer edges are split, in units of those of an even mesh with `MapEffort.vertices`. */
const LONGEST_EDGE = 3;

/** In radians: the map has settled when a step would move its vertices by less. */
const SETTLED_ANGLE = 1.2e-4;
/** Each round starts with sweeps, which mend what is local. A stone needs one round, and pits and limbs need more. */
const SETTLING = { rounds: 6, sweeps: 5, steps: 25 };

/** Of a settled map's time, the share before the settling. */
const UNSETTLED_SHARE = 0.25;

const mappingFailed = (reason: string): RemeshError =>
  new RemeshError('mapping-failed', reason, 'Cut it into more compact pieces.');

/** Sweeps over all vertices, then over the restless ones alone, which are those of limbs and tips. */
function relaxLevel(builder: MapBuilder, vertices: number, effort: MapEffort): void {
  if (vertices > effort.vertices) return;
  const sweeps = Math.round(effort.sweeps * Math.min(MOST_SWEEP_FACTOR, Math.sqrt(effort.vertices / vertices)));
  for (let sweep = 0; sweep < sweeps; sweep++) builder.relax(true, RESTLESS_CHANGE);
  let budget = RESTLESS_BUDGET * sweeps * vertices;
  for (let sweep = 0, taken = 1; sweep < MOST_RESTLESS_SWEEPS && budget > 0 && taken > 0; sweep++) {
    taken = builder.relax(false, RESTLESS_CHANGE);
    budget -= taken;
  }
}

async function settle(job: Job, builder: MapBuilder): Promise<void> {
  let angle = Infinity;
  for (let round = 0; round < SETTLING.rounds && !(angle >= 0 && angle < SETTLED_ANGLE); round++) {
    for (let sweep = 0; sweep < SETTLING.sweeps; sweep++) builder.relax(true, RESTLESS_CHANGE);
    await job.kernel.scopedAsync(async () => {
      const takeStep = builder.settler();
      for (let step = 0; step < SETTLING.steps; step++) {
        angle = takeStep();
        if (!(angle > SETTLED_ANGLE)) break;
        // Each round takes half of the progress that is left.
        await job.progress(1 - ((1 - UNSETTLED_SHARE) * (1 - step / SETTLING.steps / 2)) / (1 << round));
      }
    });
  }
}

/**
 * A bijective map to the sphere, or of a disk to the hemisphere, that balances area against angle distortion.
 * `mesh` is one oriented manifold, centred and of unit area. The map's mesh is the same surface, with long edges split.
 * @throws RemeshError `mapping-failed`
 */
export function mapBalanced(job: Job, mesh: Mesh, effort: MapEffort): Promise<DomainMap> {
  return job.kernel.scopedAsync(async () => {
    const ordered = effort.settled ? inCanonicalOrder(job.kernel, mesh) : mesh;
    const builder = new MapBuilder(job.kernel, ordered, LONGEST_EDGE / Math.sqrt(effort.vertices), 4 * effort.vertices);
    const total = builder.vertexCount;
    const share = effort.settled ? UNSETTLED_SHARE : 1;
    for (let round = 0; round < MOST_ROUNDS && builder.vertexCount > BASE_VERTICES; round++) {
      builder.coarsen();
      await job.progress(share * 0.2 * (1 - builder.vertexCount / total));
    }
    if (builder.vertexCount > BASE_VERTICES) throw mappingFailed('The surface could not be simplified.');

    builder.placeBase();
    const wanted = Math.min(total, effort.mostVertices ?? total);
    for (let count = BASE_VERTICES; count < wanted;) {
      count = Math.min(wanted, Math.ceil(count * LEVEL_GROWTH));
      builder.refine(count);
      relaxLevel(builder, count, effort);
      await job.progress(share * (0.2 + (0.8 * count) / wanted));
    }
    if (effort.settled) await settle(job, builder);
    if (!builder.isUpright())
      throw mappingFailed('The surface has parts too long and thin to be mapped without a fold.');
    return builder.result();
  });
}
