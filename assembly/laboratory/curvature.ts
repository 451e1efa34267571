// Curvature at a scale: the least-squares slope of the normal against position, over the surface within that distance.
// It is exact on a sphere and on a cylinder.
import { Point } from '../halfedge/points';
import { Neighbours } from './neighbours';
import { Patches } from './patches';

/** Points whose spread has a determinant under this share of its squared trace lie on a line, and fix no slope. */
const ON_A_LINE: f64 = 1e-9;

@unmanaged
export class Curvature {
  private mean: Point = new Point();
  private normal: Point = new Point();
  private u: Point = new Point();
  private v: Point = new Point();
  private step: Point = new Point();

  constructor(
    private patches: Patches,
    private near: Neighbours,
    private scale: f64,
    private isPlanar: bool,
  ) {}

  /** The larger principal curvature, positive where convex. */
  at(centre: Point): f64 {
    const near = this.near, step = this.step, u = this.u, v = this.v; // prettier-ignore
    near.gather(centre, this.scale);
    if (!this.setFrame(centre)) return 0;
    // The spread of the positions, and the sums of a part of the normal times a part of the position.
    let uu: f64 = 0, uv: f64 = 0, vv: f64 = 0, nuU: f64 = 0, nuV: f64 = 0, nvU: f64 = 0, nvV: f64 = 0; // prettier-ignore
    for (let i = 0; i < near.count; i++) {
      const other = this.patches.centres.at(near.found[i]);
      const normal = this.patches.normals.at(near.found[i]);
      const weight = this.weightOf(other, centre);
      step.setStep(this.mean, other);
      const x = step.dot(u), y = step.dot(v), nu = weight * normal.dot(u), nv = weight * normal.dot(v); // prettier-ignore
      uu += weight * x * x;
      uv += weight * x * y;
      vv += weight * y * y;
      nuU += nu * x;
      nuV += nu * y;
      nvU += nv * x;
      nvV += nv * y;
    }
    if (this.isPlanar) return uu > 0 ? nuU / uu : 0;
    const determinant = uu * vv - uv * uv;
    if (determinant <= ON_A_LINE * (uu + vv) * (uu + vv)) return 0;
    const alongU = nuU * vv - nuV * uv;
    const alongV = nvV * uu - nvU * uv;
    const twist = nuV * uu - nuU * uv + nvU * vv - nvV * uv;
    return (alongU + alongV + sqrt((alongU - alongV) * (alongU - alongV) + twist * twist)) / (2 * determinant);
  }

  @inline private weightOf(other: Point, centre: Point): f64 {
    return other.weight * (1 - other.squaredDistance(centre) / (this.scale * this.scale));
  }

  /** Finds the neighbours' centroid and two tangents, unless their normals cancel. */
  private setFrame(centre: Point): bool {
    let total: f64 = 0;
    this.mean.copy(centre);
    this.normal.set(0, 0, 0);
    for (let i = 0; i < this.near.count; i++) {
      const other = this.patches.centres.at(this.near.found[i]);
      const weight = this.weightOf(other, centre);
      total += weight;
      if (total > 0) this.mean.setBetween(this.mean, other, weight / total);
      this.normal.add(this.patches.normals.at(this.near.found[i]), weight);
    }
    if (this.normal.normalise() == 0) return false;
    if (this.isPlanar) this.u.set(-this.normal.y, this.normal.x, 0);
    else this.u.setAcross(this.normal);
    this.v.setCross(this.normal, this.u);
    return true;
  }
}
