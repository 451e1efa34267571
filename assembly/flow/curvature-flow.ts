import { Laplacian } from '../diffusion/operators';
import { Triangle } from '../geometry/triangle';
import { mark, release } from '../memory/arena';
import { Floats, Ints } from '../memory/arrays';
import { Method, Solver } from '../sparse/solver';
import { dot, scale, sum } from '../sparse/vectors';
import { lumpAreas } from './moments';

/**
 * Each face's squared sides grow by this share of their mean, and of the mesh's. That bounds the cotangents of slivers
 * and zero-area faces, which would make the stiffness singular, and hardly changes the others.
 */
const THICKENING: f64 = 0.005;
/** Parts that the flow shrinks a hundredfold must keep their digits. */
const TOLERANCE: f64 = 1e-6;

/**
 * Conformalised mean curvature flow (Kazhdan, Solomon and Ben-Chen 2012): (M + Δt·K)·x′ = M·x, with the stiffness K of
 * the first surface and the mass M of the present one, which is kept centred and at unit area.
 */
@unmanaged
export class CurvatureFlow {
  private readonly laplacian: Laplacian;
  private readonly solver: Solver;
  private readonly coordinate: Floats;
  private readonly source: Floats;

  constructor(
    private readonly positions: Floats,
    private readonly triangles: Ints,
    method: Method,
  ) {
    const laplacian = new Laplacian(triangles, positions.length / 3);
    this.laplacian = laplacian;
    this.solver = new Solver(laplacian.matrix, method);
    this.coordinate = Floats.blank(positions.length / 3);
    this.source = Floats.blank(positions.length / 3);
    this.assemble();
  }

  private assemble(): void {
    const triangle = new Triangle(this.positions, this.triangles);
    const faces = this.triangles.length / 3;
    const typical = 4 / (sqrt(3.0) * faces);
    this.laplacian.clear();
    for (let face = 0; face < faces; face++) {
      triangle.load(face);
      const extra =
        THICKENING * ((triangle.squaredAB + triangle.squaredAC + triangle.squaredBC) / 3 + THICKENING * typical);
      const uu = triangle.squaredAB + extra;
      const vv = triangle.squaredAC + extra;
      const uv = (uu + vv - triangle.squaredBC - extra) / 2;
      const weight = 0.5 / sqrt(uu * vv - uv * uv);
      this.laplacian.addFace(face, weight * uu, weight * uv, weight * vv, triangle.twiceArea / 2);
    }
  }

  /** False if a system could not be solved. */
  step(timeStep: f64): bool {
    const positions = this.positions;
    const mass = this.laplacian.mass;
    const x = this.coordinate;
    this.laplacian.setShift(1 / timeStep);
    this.solver.prepare();
    for (let axis = 0; axis < 3; axis++) {
      for (let i = 0; i < x.length; i++) {
        x[i] = positions[3 * i + axis];
        this.source[i] = (mass[i] * x[i]) / timeStep;
      }
      this.solver.solve(this.source, x, TOLERANCE);
      if (!this.solver.outcome.converged) return false;
      for (let i = 0; i < x.length; i++) positions[3 * i + axis] = x[i];
    }
    return this.normalise();
  }

  private normalise(): bool {
    const positions = this.positions;
    const mass = this.laplacian.mass;
    const x = this.coordinate;
    const scope = mark();
    lumpAreas(positions, this.triangles, mass);
    release(scope);
    const area = sum(mass);
    scale(mass, 1 / area);
    for (let axis = 0; axis < 3; axis++) {
      for (let i = 0; i < x.length; i++) x[i] = positions[3 * i + axis];
      const centre = dot(mass, x);
      for (let i = 0; i < x.length; i++) positions[3 * i + axis] = (x[i] - centre) / sqrt(area);
    }
    return area > 0 && isFinite(area);
  }
}

/** The flow changes `positions`, a closed manifold that is centred and of unit area, in place. */
export function startCurvatureFlow(positions: Floats, triangles: Ints, method: Method): CurvatureFlow {
  return new CurvatureFlow(positions, triangles, method);
}

export function stepCurvatureFlow(flow: CurvatureFlow, timeStep: f64): bool {
  return flow.step(timeStep);
}
