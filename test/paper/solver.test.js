import { expect, it, onTestFinished, vi } from 'vitest';
import { analyze, remesh } from '../../src/index.js';
import { Diffusion } from '../../src/kernel/diffusion.js';
import { createSurfaceGrid } from '../../src/kernel/harmonics.js';
import { withKernel } from '../../src/kernel/lease.js';
import { seedMesh } from '../../src/remesh/seed.js';
import { ellipsoid } from '../support/meshes.js';
import { lumpyBall, seriesOf } from './support.js';

const PROBLEM = { aspect: 1, corners: [], leastAngle: 0, gamma: 0, logarithmic: false, averagedRimFlux: false };

// Without multigrid they would grow sixteenfold.
it.each(['cg', 'gmres'])('needs nearly as many %s iterations for 163,842 unknowns as for 642', (solver) =>
  withKernel((kernel) => {
    const grid = createSurfaceGrid(kernel, seriesOf(kernel, lumpyBall));
    const iterations = [1280, 20_480, 327_680].map((faces) =>
      kernel.scoped(() =>
        new Diffusion(kernel, seedMesh(kernel, faces), grid, { ...PROBLEM, solver }).propose(0.05, 1e-8),
      ),
    );
    expect(iterations[0]).toBeGreaterThan(3);
    expect(Math.max(...iterations)).toBeLessThanOrEqual(2 * iterations[0]);
  }),
);

it('tells when a system is not solved', () =>
  withKernel((kernel) => {
    const diffusion = new Diffusion(
      kernel,
      seedMesh(kernel, 320),
      createSurfaceGrid(kernel, seriesOf(kernel, lumpyBall)),
      { ...PROBLEM, solver: 'gmres' },
    );
    expect([1e-8, -1].map((tolerance) => diffusion.propose(0.05, tolerance) && diffusion.isSolved)).toEqual([
      true,
      false,
    ]);
  }));

it('takes no step whose system is not solved, and warns', async () => {
  const unsolved = vi.spyOn(Diffusion.prototype, 'isSolved', 'get').mockReturnValue(false);
  onTestFinished(() => unsolved.mockRestore());
  const { history, warnings } = (
    await remesh(ellipsoid(2, 1, 1, 3), { scheme: 'isotropic', faces: 320, iterations: 3 })
  ).report;
  expect(history.map(({ timeStep, areaCv }) => [timeStep, areaCv])).toEqual(history.map(() => [0, history[0].areaCv]));
  expect(warnings).toContainEqual(expect.stringMatching(/did not converge/));
});

it('runs the curvature flow with the solver that is asked for', async () => {
  const egg = ellipsoid(2, 1.2, 1, 3);
  const [one, other] = await Promise.all(
    ['cg', 'gmres'].map((solver) => analyze(egg, { mapping: 'cmcf', degree: 6, solver })),
  );
  expect(one.aspect).not.toBe(other.aspect);
  expect(one.aspect).toBeCloseTo(other.aspect, 4);
  await expect(analyze(egg, { solver: 'cg' })).rejects.toThrow(/solver does not apply/);
});
