import type { DomainMesh } from '../core/domain-mesh.js';
import { CHOICES } from '../core/options.js';
import type { Step } from '../core/report.js';
import type { Kernel, Pointer } from './kernel.js';

interface DiffusionExports {
  describeDiffusion(aspect: number, corners: Pointer): Pointer;
  chooseDiffusionOperator(problem: Pointer, gamma: number, logarithmic: boolean, averagedRimFlux: boolean): void;
  chooseDiffusionStepping(problem: Pointer, method: number, leastAngle: number): void;
  createDiffusion(directions: Pointer, triangles: Pointer, grid: Pointer, problem: Pointer): Pointer;
  isDiffusionSolved(diffusion: Pointer): number;
  fastestDiffusionRate(diffusion: Pointer): number;
  proposeDiffusionStep(diffusion: Pointer, timeStep: number, tolerance: number): number;
  shortenDiffusionStep(diffusion: Pointer): void;
  countDiffusionFlips(diffusion: Pointer): number;
  completeDiffusionStep(diffusion: Pointer): number;
  acceptDiffusionStep(diffusion: Pointer): void;
  measureDiffusion(diffusion: Pointer): Pointer;
  diffusionDirections(diffusion: Pointer): Pointer;
  diffusionPositions(diffusion: Pointer): Pointer;
}

export type SolverName = (typeof CHOICES.solver)[number];

export interface DiffusionProblem {
  /** Of the spheroid that the operators are assembled on. */
  aspect: number;
  /** Azimuths of the rim vertices that stay. */
  corners: number[];
  /** In degrees. No move takes a surface angle under this. */
  leastAngle: number;
  solver: SolverName;
  /** 0 for the isotropic operator. */
  gamma: number;
  logarithmic: boolean;
  averagedRimFlux: boolean;
}

export interface DiffusionMeasures extends Pick<Step, 'areaCv' | 'meanCircumradius' | 'rimLength' | 'area'> {
  /** The CV of area times density, which is what diffuses. */
  sizeCv: number;
}

/**
 * The kernel's `Diffusion`, in the caller's scope. A step is proposed, then completed, then accepted, and may be
 * proposed anew at any point. Nothing else may be allocated and kept between its calls.
 */
export class Diffusion {
  private readonly calls: DiffusionExports;
  private readonly state: Pointer;

  constructor(
    private readonly kernel: Kernel,
    mesh: DomainMesh,
    grid: Pointer,
    problem: DiffusionProblem,
  ) {
    const calls = (this.calls = kernel.exports<DiffusionExports>());
    const described = calls.describeDiffusion(problem.aspect, kernel.floats(problem.corners));
    calls.chooseDiffusionOperator(described, problem.gamma, problem.logarithmic, problem.averagedRimFlux);
    calls.chooseDiffusionStepping(described, CHOICES.solver.indexOf(problem.solver), problem.leastAngle);
    this.state = calls.createDiffusion(kernel.floats(mesh.directions), kernel.ints(mesh.triangles), grid, described);
  }

  /** The largest eigenvalue of the diffusion tensor over the present mesh: 1 if it is isotropic. */
  get fastestRate(): number {
    return this.calls.fastestDiffusionRate(this.state);
  }

  /** Solves for a step, moves the samples on trial, and returns the solver's iterations. */
  propose(timeStep: number, tolerance: number): number {
    return this.calls.proposeDiffusionStep(this.state, timeStep, tolerance);
  }

  /** Whether the proposal's system was solved to its tolerance. */
  get isSolved(): boolean {
    return this.calls.isDiffusionSolved(this.state) !== 0;
  }

  /** Halves the proposed moves. */
  shorten(): void {
    this.calls.shortenDiffusionStep(this.state);
  }

  /** How many domain faces the proposal flips. */
  get flips(): number {
    return this.calls.countDiffusionFlips(this.state);
  }

  /** Reconstructs the proposal, holding back harmful moves. Returns its `sizeCv`, or infinity if it stays unsafe. */
  complete(): number {
    return this.calls.completeDiffusionStep(this.state);
  }

  accept(): void {
    this.calls.acceptDiffusionStep(this.state);
  }

  measure(): DiffusionMeasures {
    const { kernel } = this;
    const figures = kernel.scoped(() => kernel.readFloats(this.calls.measureDiffusion(this.state)));
    const [sizeCv, areaCv, meanCircumradius, rimLength, area] = figures;
    return { sizeCv, areaCv, meanCircumradius, rimLength, area };
  }

  directions(): Float64Array {
    return this.kernel.readFloats(this.calls.diffusionDirections(this.state));
  }

  positions(): Float64Array {
    return this.kernel.readFloats(this.calls.diffusionPositions(this.state));
  }
}
