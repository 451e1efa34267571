import type { SeriesMesh } from '../../core/domain-mesh.js';
import { DEFAULTS, type RemeshOptions } from '../../core/options.js';
import type { Step } from '../../core/report.js';
import { cornersInSeries, isOpenDomain, type Shape, type SurfaceDomain } from '../../core/shape.js';
import { createSurfaceGrid, evaluateSeries, truncateSeries } from '../../kernel/harmonics.js';
import type { Job } from '../../kernel/job.js';
import type { Pointer } from '../../kernel/kernel.js';
import { applySizing } from '../../shape/density.js';
import { diffuse } from '../diffuse.js';
import { reachCorners } from './reach-corners.js';
import { seedMesh } from '../seed.js';

/**
 * Samples a shape as the paper does: isotropic or anisotropic diffusion of the seed mesh, at each stage's degree in
 * turn. The vertices lie exactly on the last stage's series, except near the corners of a `zernike` rim. Its time counts as the job's
 * `diffusion` phase. `grid` is the shape's own. No stage's degree may exceed the shape's.
 */
export function runPaperScheme(
  job: Job,
  shape: Shape<SurfaceDomain>,
  grid: Pointer,
  faces: number,
  options: RemeshOptions,
): Promise<SeriesMesh> {
  const { kernel } = job;
  const stages = options.stages ?? [{ degree: shape.degree, iterations: options.iterations }];
  const corners = shape.corners.map(({ angle }) => angle);
  const settings = {
    aspect: shape.aspect,
    corners,
    gamma: options.scheme === 'anisotropic' ? (options.gamma ?? DEFAULTS.gamma) : 0,
    averagedRimFlux: shape.domain === 'hemispheroid',
    solver: options.solver,
  };
  return job.phase('diffusion', async () => {
    // The seed does not depend on the rim's length, so that patches without corners share their triangles.
    let mesh = seedMesh(kernel, faces, { open: isOpenDomain(shape.domain), corners });
    let series = truncateSeries(shape, stages[0].degree);
    const history: Step[] = [];
    for (const [stage, { degree, iterations }] of stages.entries()) {
      series = truncateSeries(shape, degree);
      const diffused = await kernel.scopedAsync(() => {
        const surface = degree === shape.degree ? grid : createSurfaceGrid(kernel, series);
        applySizing(kernel, surface, { ...series, frame: shape.frame }, options.sizing, faces);
        const progress: [number, number] = [stage / stages.length, (stage + 1) / stages.length];
        return diffuse(job, mesh, surface, { ...settings, iterations, progress });
      });
      mesh = diffused.mesh;
      for (const step of diffused.steps) history.push({ stage, degree: series.degree, faces, ...step });
    }
    const positions = evaluateSeries(kernel, series, mesh.directions);
    // On the paper's own domains, the mesh stays as published.
    if (shape.domain === 'zernike') reachCorners(positions, mesh.directions, cornersInSeries(shape));
    return { ...mesh, positions, history };
  });
}
