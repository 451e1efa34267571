// The parts of one step of the paper's Algorithm 1. The host chooses the time step and decides what to keep.
import { Triangle } from '../geometry/triangle';
import { SurfaceGrid } from '../harmonics/surface-grid';
import { Floats, Ints } from '../memory/arrays';
import { Solver } from '../sparse/solver';
import { dot, scale, sum } from '../sparse/vectors';
import { Anisotropy } from './anisotropy';
import { assemble } from './assembly';
import { Motion } from './motion';
import { Gradient, Laplacian } from './operators';
import { Reconstruction } from './reconstruction';
import { Rim } from './rim';
import { Spheroid } from './spheroid';

/** The diffused density divides the velocity. An inexact solve must not bring it near 0. */
const LEAST_DENSITY: f64 = 0.05;

/** What is diffused, and how. */
@unmanaged
export class DiffusionProblem {
  anisotropy: Anisotropy | null = null;
  /** Diffuse log u, in the measure of the surface: with a long time step, that is Newton's method for u = 1. */
  logarithmic: bool = false;
  /** The paper's artificial boundary condition, where the default lets nothing through the rim. */
  averagedRimFlux: bool = false;
  method: i32 = 0;
  /** No move takes an angle's sine under this. */
  leastSine: f64 = 0;

  /** `corners` are the azimuths of the rim vertices that stay. */
  constructor(
    readonly spheroid: Spheroid,
    readonly corners: Floats,
  ) {}
}

@unmanaged
export class Diffusion {
  current: Reconstruction;
  trial: Reconstruction;
  readonly rim: Rim;
  readonly motion: Motion;
  readonly solver: Solver;
  private readonly laplacian: Laplacian;
  private readonly gradient: Gradient;
  private readonly domain: Triangle;
  private readonly surface: Triangle;
  private readonly inverseValences: Floats;
  /** M·(u − mean) */
  private readonly source: Floats;
  private mean: f64 = 1;
  /** Δt·(u′ − mean) */
  private readonly potential: Floats;
  private assembled: bool = false;
  flipped: i32 = 0;

  constructor(
    directions: Floats,
    private readonly triangles: Ints,
    grid: SurfaceGrid,
    private readonly problem: DiffusionProblem,
  ) {
    const vertices = directions.length / 3;
    const laplacian = new Laplacian(triangles, vertices);
    this.current = new Reconstruction(triangles, vertices);
    this.trial = new Reconstruction(triangles, vertices);
    this.rim = new Rim(directions, triangles, problem.corners);
    this.motion = new Motion(triangles, vertices, problem.spheroid, grid, problem.leastSine);
    this.solver = new Solver(laplacian.matrix, problem.method);
    this.laplacian = laplacian;
    this.gradient = new Gradient(triangles);
    this.domain = new Triangle(Floats.blank(directions.length), triangles);
    this.surface = new Triangle(directions, triangles);
    this.inverseValences = inverseValences(triangles, vertices);
    this.source = Floats.blank(vertices);
    this.potential = Floats.zeros(vertices);
    this.current.directions.copyFrom(directions, directions.length);
    this.current.locateAll(grid);
    this.current.measure();
  }

  private assemble(): void {
    const current = this.current;
    this.problem.spheroid.embed(current.directions, this.domain.positions);
    this.surface.positions = current.positions;
    assemble(
      this.domain,
      this.problem.logarithmic ? current.sizes : null,
      this.problem.anisotropy,
      this.surface,
      this.laplacian,
      this.gradient,
    );

    // The density u of a vertex is the mean size of its faces, over that of all faces.
    const triangles = this.triangles;
    const u = this.source;
    u.fill(0);
    for (let face = 0, faces = current.sizes.length; face < faces; face++) {
      const size = current.sizes[face];
      u[triangles[3 * face]] += size;
      u[triangles[3 * face + 1]] += size;
      u[triangles[3 * face + 2]] += size;
    }
    const unit = 1 / current.meanSize;
    for (let i = 0; i < u.length; i++) u[i] *= unit * this.inverseValences[i];
    if (this.problem.logarithmic) for (let i = 0; i < u.length; i++) u[i] = Math.log(max(u[i], LEAST_DENSITY));
    const mass = this.laplacian.mass;
    this.mean = dot(mass, u) / sum(mass);
    for (let i = 0; i < u.length; i++) u[i] = mass[i] * (u[i] - this.mean);
    this.assembled = true;
  }

  /** The largest eigenvalue of the diffusion tensor over the present mesh. */
  fastestRate(): f64 {
    if (!this.assembled) this.assemble();
    const anisotropy = this.problem.anisotropy;
    return anisotropy ? anisotropy.fastest : 1;
  }

  /**
   * Solves (M + Δt·K)·u′ = M·u, the paper's equation 9, and proposes to move each sample by Δt·∇u′/u′.
   * The unknown is Δt·(u′ − mean): the tolerance is then relative to what is left to equalise, and K keeps its scale,
   * and so its multigrid hierarchy, when Δt changes.
   */
  propose(timeStep: f64, tolerance: f64): void {
    if (!this.assembled) this.assemble();
    const laplacian = this.laplacian;
    laplacian.setShift(1 / timeStep);
    if (this.problem.averagedRimFlux) {
      // On the rim, ∂u/∂t gains the term (mean − u′)/Δt.
      const rim = this.rim.vertices;
      for (let i = 0; i < rim.length; i++)
        laplacian.matrix.values[laplacian.diagonals[rim[i]]] += laplacian.mass[rim[i]] / timeStep;
    }
    this.solver.prepare();
    this.solver.solve(this.source, this.potential, tolerance);

    const moves = this.motion.moves;
    this.gradient.apply(this.potential, moves);
    const rate = 1 / timeStep;
    for (let i = 0, count = this.potential.length; i < count; i++) {
      const density = this.problem.logarithmic ? 1 : max(this.mean + rate * this.potential[i], LEAST_DENSITY);
      const factor = 1 / (3 * laplacian.mass[i] * density);
      moves[3 * i] *= factor;
      moves[3 * i + 1] *= factor;
      moves[3 * i + 2] *= factor;
    }
    this.rim.constrain(this.problem.spheroid, this.current.directions, moves);
    this.flipped = this.motion.propose(this.current, this.trial);
  }

  /** Proposes half of the last moves. */
  shorten(): void {
    scale(this.motion.moves, 0.5);
    this.flipped = this.motion.propose(this.current, this.trial);
  }

  accept(): void {
    const former = this.current;
    this.current = this.trial;
    this.trial = former;
    this.assembled = false;
  }
}

function inverseValences(triangles: Ints, vertices: i32): Floats {
  const valences = Floats.zeros(vertices);
  for (let corner = 0; corner < triangles.length; corner++) valences[triangles[corner]] += 1;
  for (let vertex = 0; vertex < vertices; vertex++) valences[vertex] = 1 / valences[vertex];
  return valences;
}
