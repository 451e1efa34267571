// A library result has a shape even where its mesh needed none.
import { RemeshError } from '../core/errors.js';
import type { Mesh } from '../core/geometry.js';
import type { RemeshOptions } from '../core/options.js';
import type { Shape, SurfaceDomain } from '../core/shape.js';
import type { Job } from '../kernel/job.js';
import { totalOf, vertexAreas } from '../mesh/areas.js';
import { boundsOf } from '../mesh/vectors.js';
import { type PreparedSurface, prepareSurface } from '../prepare/surface.js';
import { rebuildingIfUnmapped } from '../shape/fit.js';
import { fitForMesh } from './ladder.js';
import { seedMesh } from './seed.js';

const STAND_IN_FACES = 320;

/** The ellipsoid in a mesh's bounding box, or for a patch the upper half of one. */
function standInFor(job: Job, { positions }: Mesh, open: boolean): Mesh {
  const { low, high } = boundsOf(positions);
  const { directions, triangles } = seedMesh(job.kernel, STAND_IN_FACES, { open });
  const place = (value: number, at: number) => low[at % 3] + ((1 + value) / 2) * (high[at % 3] - low[at % 3]);
  return { positions: directions.map(place), triangles };
}

/**
 * The shape of a surface with its handles and all rims but one closed. If no series can hold that, it is the shape of
 * the surface's even `mesh`, and failing that of a plain stand-in, with a warning.
 */
export async function shapeOfClosed(
  job: Job,
  { surface, mesh }: { surface: PreparedSurface; mesh: Mesh },
  { sizing }: RemeshOptions,
): Promise<Shape<SurfaceDomain>> {
  const open = surface.rims > 0;
  const fit = async (input: Mesh) => {
    const mending = { surface: open ? 'open' : 'closed', fillHandles: true } as const;
    const closed =
      input === surface.mesh && surface.genus === 0 && surface.rims <= 1
        ? surface
        : await job.phase('repair', () => prepareSurface({ input, repairs: surface.repairs }, mending, job));
    const work = (whole: PreparedSurface) =>
      fitForMesh(job, whole, totalOf(vertexAreas(whole.mesh)), mesh.triangles.length / 3, { sizing });
    return job.kernel.scopedAsync(async () => (await rebuildingIfUnmapped(job, closed, {}, work)).shape);
  };
  for (const input of [surface.mesh, mesh]) {
    try {
      return await fit(input);
    } catch (error) {
      if (!(error instanceof RemeshError && ['unsupported-input', 'mapping-failed'].includes(error.code))) throw error;
    }
  }
  job.warnings.push(
    "No series can hold this body, so the result's shape only fills its bounding box. The mesh is not affected.",
  );
  return fit(standInFor(job, mesh, open));
}
