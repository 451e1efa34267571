import type { DomainMesh } from '../core/domain-mesh.js';
import { DEFAULTS } from '../core/options.js';
import type { Step } from '../core/report.js';
import { Diffusion, type SolverName } from '../kernel/diffusion.js';
import type { Job } from '../kernel/job.js';
import type { Pointer } from '../kernel/kernel.js';

export interface DiffusionSettings {
  /** A few long steps on log u, each kept only if it helps, in place of the paper's stepping. */
  quick?: boolean;
  /** Exactly this many steps. Default: until they gain little. */
  iterations?: number;
  /** Of the spheroid that the diffusion runs on. Default: 1. */
  aspect?: number;
  /** Azimuths of the rim's corners. The rim vertex nearest to each stays in place. */
  corners?: number[];
  /** The strength of the anisotropy. Default: none. */
  gamma?: number;
  /** Draw the rim's density to the mean, as the paper does on the hemispheroid. */
  averagedRimFlux?: boolean;
  solver?: SolverName;
  /** The part of the phase's progress that this call covers. Default: all of it. */
  progress?: [from: number, to: number];
}

export type DiffusionStep = Omit<Step, 'stage' | 'degree' | 'faces'>;

export interface Diffused {
  mesh: DomainMesh;
  /** Interpolated from the grid. */
  positions: Float64Array;
  /** The start, then each step. */
  steps: DiffusionStep[];
}

type Effort = Pick<Step, 'timeStep' | 'solverIterations'>;

/** On a domain of the unit sphere's area, this damps the slowest mode by a tenth in each step. */
const FIRST_TIME_STEP = 0.05;
/** Shorter steps move the finest detail just as far, so a flip that remains is left to the guard on its vertices. */
const SHORTEST_TIME_STEP = FIRST_TIME_STEP / 16;
const TIME_STEP_GROWTH = 1.3;
/** A step of the paper may lose this much on its way; more is an overshoot. */
const MOST_CV_RISE = 1.05;
/** How often the moves of a step that does harm are halved before it is given up. */
const MOST_SHORTENINGS = 3;

const UNSOLVED = "The diffusion's solver did not converge in some steps, and they were left out. Try the other solver.";

interface Mode {
  longestTimeStep: number;
  /** Of the linear solver. A step's linearisation errs by more than this share of what is left to equalise. */
  tolerance: number;
  /** In degrees. No move takes an angle under this. */
  leastAngle: number;
  /** A run has converged when its last `steps` have lowered the CV by less than `gain` of it. */
  steps: number;
  gain: number;
  mostSteps: number;
}

const MODES = {
  /** It is only kept from collapsing a face. */
  isotropic: { longestTimeStep: 0.2, tolerance: 0.05, leastAngle: 3, steps: 5, gain: 0.04, mostSteps: 200 },
  /** Longer steps turn the tensor's jumps from face to face into worse angles. A large γ gains slowly. */
  anisotropic: { longestTimeStep: 0.05, tolerance: 0.05, leastAngle: 20, steps: 20, gain: 0.04, mostSteps: 100 },
  /** Each step is long enough to remove nine tenths of the slowest mode. */
  quick: { longestTimeStep: 5, tolerance: 0.15, leastAngle: 5, steps: 1, gain: 0.1, mostSteps: 8 },
} satisfies Record<string, Mode>;

/** Keeps the proposed step, or a part of it, if its system was solved and it leaves a CV of at most `mostCv`. */
function settle(diffusion: Diffusion, mostCv: number): boolean {
  if (!diffusion.isSolved) return false;
  for (let shortenings = 0; !(diffusion.complete() <= mostCv); shortenings++) {
    if (shortenings === MOST_SHORTENINGS) return false;
    diffusion.shorten();
  }
  diffusion.accept();
  return true;
}

/** Takes one step from a mesh whose CV is `cv`. */
type Stepper = (cv: number) => Effort;

function quickStepper(diffusion: Diffusion, { longestTimeStep, tolerance }: Mode): Stepper {
  return (cv) => {
    const solverIterations = diffusion.propose(longestTimeStep, tolerance);
    return { timeStep: settle(diffusion, cv) ? longestTimeStep : 0, solverIterations };
  };
}

/** The paper's steps: Δt is the isotropic one over the fastest rate, halved while a face flips or the solver fails, and grows back. */
function paperStepper(diffusion: Diffusion, { longestTimeStep, tolerance }: Mode): Stepper {
  let isotropic = FIRST_TIME_STEP;
  return (cv) => {
    const { fastestRate } = diffusion;
    let solverIterations = diffusion.propose(isotropic / fastestRate, tolerance);
    while ((!diffusion.isSolved || diffusion.flips > 0) && isotropic / 2 >= SHORTEST_TIME_STEP) {
      isotropic /= 2;
      solverIterations += diffusion.propose(isotropic / fastestRate, tolerance);
    }
    const kept = settle(diffusion, cv * MOST_CV_RISE);
    const timeStep = kept ? isotropic / fastestRate : 0;
    isotropic = kept ? Math.min(isotropic * TIME_STEP_GROWTH, longestTimeStep) : SHORTEST_TIME_STEP;
    return { timeStep, solverIterations };
  };
}

/**
 * Moves the samples of a domain mesh so that its faces get equal area times density on the grid's surface: the
 * paper's Algorithm 1 at one degree. The mesh is a manifold sphere, or a disk with its rim on the equator, without
 * inverted faces, and it stays so. A step that is not solved, or that no shortening makes safe, moves nothing and has a `timeStep` of 0.
 */
export function diffuse(
  job: Job,
  mesh: DomainMesh,
  grid: Pointer,
  settings: DiffusionSettings = {},
): Promise<Diffused> {
  const { quick = false, iterations, gamma = 0, progress: [from, to] = [0, 1] } = settings;
  const mode = MODES[quick ? 'quick' : gamma > 0 ? 'anisotropic' : 'isotropic'];
  const mostSteps = iterations ?? mode.mostSteps;
  return job.kernel.scopedAsync(async () => {
    const diffusion = new Diffusion(job.kernel, mesh, grid, {
      aspect: settings.aspect ?? 1,
      corners: settings.corners ?? [],
      leastAngle: mode.leastAngle,
      solver: settings.solver ?? DEFAULTS.solver,
      gamma,
      logarithmic: quick,
      averagedRimFlux: settings.averagedRimFlux ?? false,
    });
    const steps: DiffusionStep[] = [];
    const cvs: number[] = [];
    const record = (kind: Step['kind'], effort: Effort): void => {
      const { sizeCv, ...measures } = diffusion.measure();
      cvs.push(sizeCv);
      steps.push({ kind, ...measures, ...effort });
    };

    record('start', { timeStep: 0, solverIterations: 0 });
    const takeStep = (quick ? quickStepper : paperStepper)(diffusion, mode);
    for (let step = 1; step <= mostSteps; step++) {
      record('diffusion', takeStep(cvs[step - 1]));
      if (!diffusion.isSolved && !job.warnings.includes(UNSOLVED)) job.warnings.push(UNSOLVED);
      await job.progress(from + ((to - from) * step) / mostSteps);
      const stalled = step >= mode.steps && !(cvs[step] < (1 - mode.gain) * cvs[step - mode.steps]);
      if (iterations === undefined && stalled) break;
    }
    return {
      mesh: { directions: diffusion.directions(), triangles: mesh.triangles },
      positions: diffusion.positions(),
      steps,
    };
  });
}
