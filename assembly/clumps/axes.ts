import { Point } from '../halfedge/points';
import { evenShare } from './balls';

/** Three unit vectors at right angles, right-handed. */
@unmanaged
export class Axes {
  readonly u: Point = new Point();
  readonly v: Point = new Point();
  readonly w: Point = new Point();

  /** Turns `w` along a vector, and `u` as near to the x axis as it can be. */
  aim(x: f64, y: f64, z: f64): void {
    this.w.setUnit(x, y, z);
    this.v.setUnit(0, z, -y);
    this.u.setCross(this.v, this.w);
  }

  /** Becomes term `index` of a sequence that spreads evenly over all rotations (Shoemake 1992). */
  tumble(index: i32): void {
    const share = evenShare(index, 0);
    const first = 2 * Math.PI * evenShare(index, 1), second = 2 * Math.PI * evenShare(index, 2); // prettier-ignore
    const a = sqrt(share) * Math.cos(first), b = sqrt(share) * Math.sin(first); // prettier-ignore
    const c = sqrt(1 - share) * Math.cos(second), d = sqrt(1 - share) * Math.sin(second); // prettier-ignore
    this.u.set(1 - 2 * (c * c + d * d), 2 * (b * c - a * d), 2 * (b * d + a * c));
    this.v.set(2 * (b * c + a * d), 1 - 2 * (b * b + d * d), 2 * (c * d - a * b));
    this.w.setCross(this.u, this.v);
  }

  /** Sets `parts` to those of `vector` along the axes. The two may be one. */
  @inline resolve(vector: Point, parts: Point): void {
    parts.set(this.u.dot(vector), this.v.dot(vector), this.w.dot(vector));
  }

  /** Sets `vector` to the one that has these parts. */
  @inline compose(a: f64, b: f64, c: f64, vector: Point): void {
    const u = this.u, v = this.v, w = this.w; // prettier-ignore
    vector.set(a * u.x + b * v.x + c * w.x, a * u.y + b * v.y + c * w.y, a * u.z + b * v.z + c * w.z);
  }
}
