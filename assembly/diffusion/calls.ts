// `Diffusion` as functions, for the host.
import { SurfaceGrid } from '../harmonics/surface-grid';
import { Floats, Ints } from '../memory/arrays';
import { Anisotropy } from './anisotropy';
import { Diffusion, DiffusionProblem } from './diffusion';
import { Spheroid } from './spheroid';

export function describeDiffusion(aspect: f64, corners: Floats): DiffusionProblem {
  return new DiffusionProblem(Spheroid.ofAspect(aspect), corners);
}

/** `gamma` is 0 for the isotropic operator. */
export function chooseDiffusionOperator(
  problem: DiffusionProblem,
  gamma: f64,
  logarithmic: bool,
  averagedRimFlux: bool,
): void {
  problem.anisotropy = gamma > 0 ? new Anisotropy(gamma) : null;
  problem.logarithmic = logarithmic;
  problem.averagedRimFlux = averagedRimFlux;
}

/** `leastAngle` is in degrees. */
export function chooseDiffusionStepping(problem: DiffusionProblem, method: i32, leastAngle: f64): void {
  problem.method = method;
  problem.leastSine = Math.sin((leastAngle * Math.PI) / 180);
}

export function createDiffusion(
  directions: Floats,
  triangles: Ints,
  grid: SurfaceGrid,
  problem: DiffusionProblem,
): Diffusion {
  return new Diffusion(directions, triangles, grid, problem);
}

export function fastestDiffusionRate(diffusion: Diffusion): f64 {
  return diffusion.fastestRate();
}

/** Returns the solver's iterations. */
export function proposeDiffusionStep(diffusion: Diffusion, timeStep: f64, tolerance: f64): i32 {
  diffusion.propose(timeStep, tolerance);
  return diffusion.solver.outcome.iterations;
}

export function isDiffusionSolved(diffusion: Diffusion): bool {
  return diffusion.solver.outcome.converged;
}

export function shortenDiffusionStep(diffusion: Diffusion): void {
  diffusion.shorten();
}

export function countDiffusionFlips(diffusion: Diffusion): i32 {
  return diffusion.flipped;
}

/** Returns the CV of the sizes after the proposed step, or infinity if it cannot be made safe. */
export function completeDiffusionStep(diffusion: Diffusion): f64 {
  const safe = diffusion.motion.complete(diffusion.current, diffusion.trial, diffusion.flipped);
  return safe ? diffusion.trial.sizeCv : Infinity;
}

export function acceptDiffusionStep(diffusion: Diffusion): void {
  diffusion.accept();
}

/** Size CV, area CV, mean normalised circumradius, rim length and area. */
export function measureDiffusion(diffusion: Diffusion): Floats {
  const current = diffusion.current;
  const figures = Floats.blank(5);
  figures[0] = current.sizeCv;
  figures[1] = current.areaCv;
  figures[2] = current.meanCircumradius;
  figures[3] = diffusion.rim.length(current.positions);
  figures[4] = current.area;
  return figures;
}

export function diffusionDirections(diffusion: Diffusion): Floats {
  return diffusion.current.directions;
}

export function diffusionPositions(diffusion: Diffusion): Floats {
  return diffusion.current.positions;
}
