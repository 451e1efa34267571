import { Point, Points } from '../halfedge/points';
import { Anchor } from '../surface/anchors';
import { GLIDING, SLIDING } from '../surface/places';
import { FADING, FAIR_SHAPE, FaceEnergy, FULL_SIZE, SHAPE_SCALE, SHAPE_STIFFNESS } from './face-energy';

/** The gradient and the Hessian of the energy at one vertex, in space, and the step to their minimum. */
@unmanaged
export class NewtonStep {
  /** In the basis that `solve` was given. */
  readonly step: Point = new Point();
  /** Of the edges that were added. */
  squaredEdges: f64 = 0;
  faces: f64 = 0;
  private readonly gradient: Point = new Point();
  /** Only its Q is used. */
  private readonly hessian: Anchor = new Anchor();
  private readonly scratch: Point = new Point();

  @inline clear(): void {
    this.gradient.set(0, 0, 0);
    this.hessian.clear();
    this.squaredEdges = 0;
    this.faces = 0;
  }

  /**
   * Adds the face with edges a and b from `centre`. Its area A has G = ∇log A = ((a·b − b·b) a + (a·b − a·a) b) / |a × b|²,
   * and its shape κ has S = ∇κ = −2 (κ / Σ edge²)(a + b) − κ G. For an energy f(κ) + g(r) with r ∝ A, the gradient is
   * f′ S + r g′ G. The Hessian is f″ S Sᵀ − f′ (S Gᵀ + G Sᵀ) + 4 f′ (κ / Σ edge²) I + r² g″ G Gᵀ, which is exact for
   * moves within the face's plane.
   */
  @inline addFace(energy: FaceEnergy, centre: Point, a: Point, b: Point): void {
    const ax = a.x - centre.x, ay = a.y - centre.y, az = a.z - centre.z; // prettier-ignore
    const bx = b.x - centre.x, by = b.y - centre.y, bz = b.z - centre.z; // prettier-ignore
    const aa = ax * ax + ay * ay + az * az;
    const bb = bx * bx + by * by + bz * bz;
    const ab = ax * bx + ay * by + az * bz;
    const gram = aa * bb - ab * ab;
    const perGram = 1 / gram;
    const doubleArea = sqrt(gram);
    const shapePerEdges = SHAPE_SCALE * doubleArea * perGram;
    const shape = 2 * shapePerEdges * (aa + bb - ab);
    const size = doubleArea * (centre.weight + a.weight + b.weight) * energy.perMeanSize;
    const perSize = 1 / size;
    const ofA = (ab - bb) * perGram;
    const ofB = (ab - aa) * perGram;
    const gx = ofA * ax + ofB * bx, gy = ofA * ay + ofB * by, gz = ofA * az + ofB * bz; // prettier-ignore
    const sx = -2 * shapePerEdges * (ax + bx) - shape * gx;
    const sy = -2 * shapePerEdges * (ay + by) - shape * gy;
    const sz = -2 * shapePerEdges * (az + bz) - shape * gz;
    const shapeSlope = 1 + 2 * SHAPE_STIFFNESS * (shape - 1);
    const fading = size > FULL_SIZE ? 2 * FADING * energy.reward * size : 0;
    const sizeSlope = energy.areaWeight * (size - perSize) - energy.reward * size + fading * (size - FULL_SIZE);
    const sizeCurvature = 2 * energy.areaWeight * perSize + fading * size;
    const gradient = this.gradient;
    gradient.x += shapeSlope * sx + sizeSlope * gx;
    gradient.y += shapeSlope * sy + sizeSlope * gy;
    gradient.z += shapeSlope * sz + sizeSlope * gz;
    // The Hessian less its multiple of I is m Sᵀ + n Gᵀ.
    const mx = 2 * SHAPE_STIFFNESS * sx - shapeSlope * gx, nx = sizeCurvature * gx - shapeSlope * sx; // prettier-ignore
    const my = 2 * SHAPE_STIFFNESS * sy - shapeSlope * gy, ny = sizeCurvature * gy - shapeSlope * sy; // prettier-ignore
    const mz = 2 * SHAPE_STIFFNESS * sz - shapeSlope * gz, nz = sizeCurvature * gz - shapeSlope * sz; // prettier-ignore
    const even = 4 * shapeSlope * shapePerEdges;
    const hessian = this.hessian;
    hessian.xx += mx * sx + nx * gx + even;
    hessian.xy += mx * sy + nx * gy;
    hessian.xz += mx * sz + nx * gz;
    hessian.yy += my * sy + ny * gy + even;
    hessian.yz += my * sz + ny * gz;
    hessian.zz += mz * sz + nz * gz + even;
    this.squaredEdges += aa;
    this.faces++;
    if (!(shape > FAIR_SHAPE)) return;

    // The sine of the smallest angle is the double area over the two edges that are not the shortest.
    const opposite = aa + bb - 2 * ab;
    const sine = FaceEnergy.smallestSine(doubleArea, aa, bb, opposite);
    if (!(sine < energy.angleSine)) return;
    const perA = aa < bb && aa < opposite ? 0 : 1 / aa;
    const perB = bb <= aa && bb < opposite ? 0 : 1 / bb;
    const slope = this.scratch;
    slope.set(gx + perA * ax + perB * bx, gy + perA * ay + perB * by, gz + perA * az + perB * bz);
    gradient.add(slope, 2 * energy.angleWeight * (sine - energy.angleSine) * sine);
    hessian.addPlane(slope.x, slope.y, slope.z, 0, 2 * energy.angleWeight * sine * sine);
  }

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
