import { Point, Points } from '../halfedge/points';
import { Anchor } from '../surface/anchors';
import { GLIDING, SLIDING } from '../surface/places';
import { Fan } from './fan';

/** The gradient and the Hessian of the energy at one vertex, in space, and the step to their minimum. */
@unmanaged
export class NewtonStep {
  /** In the basis that `solve` was given. */
  readonly step: Point = new Point();
  readonly fan: Fan = new Fan();
  readonly gradient: Point = new Point();
  /** Only its Q is used. */
  readonly hessian: Anchor = new Anchor();
  private readonly scratch: Point = new Point();

  addAnchor(anchor: Anchor, position: Point): void {
    const product = this.scratch;
    const weight = 2 * anchor.grip;
    anchor.times(position, product);
    product.set(product.x - anchor.bx, product.y - anchor.by, product.z - anchor.bz);
    this.gradient.add(product, weight);
    this.hessian.add(anchor, weight);
  }

  /** Sets `step` to the minimum within the first `freedom` directions of `basis`. Returns its squared length in space. */
  solve(basis: Points, freedom: i32): f64 {
    const h = this.hessian;
    const g = this.gradient;
    const step = this.step;
    const product = this.scratch;
    const u = basis.at(0);
    const v = basis.at(1);
    if (freedom > GLIDING) {
      // The basis is the axes. Cramer's rule.
      const xx = h.yy * h.zz - h.yz * h.yz, xy = h.xz * h.yz - h.xy * h.zz, xz = h.xy * h.yz - h.xz * h.yy; // prettier-ignore
      const yy = h.xx * h.zz - h.xz * h.xz, yz = h.xy * h.xz - h.xx * h.yz, zz = h.xx * h.yy - h.xy * h.xy; // prettier-ignore
      const scale = -1 / (h.xx * xx + h.xy * xy + h.xz * xz);
      step.x = scale * (xx * g.x + xy * g.y + xz * g.z);
      step.y = scale * (xy * g.x + yy * g.y + yz * g.z);
      step.z = scale * (xz * g.x + yz * g.y + zz * g.z);
      return step.dot(step);
    }
    h.times(u, product);
    const uu = product.dot(u);
    if (freedom == SLIDING) {
      step.set(-g.dot(u) / uu, 0, 0);
      return step.x * step.x * u.dot(u);
    }
    const uv = product.dot(v);
    h.times(v, product);
    const vv = product.dot(v);
    const scale = 1 / (uu * vv - uv * uv);
    step.set(scale * (uv * g.dot(v) - vv * g.dot(u)), scale * (uv * g.dot(u) - uu * g.dot(v)), 0);
    return step.x * step.x * u.dot(u) + 2 * step.x * step.y * u.dot(v) + step.y * step.y * v.dot(v);
  }
}
