import { Point } from '../halfedge/points';
import { allocateArray } from '../memory/arrays';

/**
 * What ties a floating vertex to the input: a sum of weighted squared distances from planes, which but for a constant
 * is x·Qx − 2 b·x (Garland and Heckbert 1997).
 */
@unmanaged
@final
export class Anchor {
  xx: f64 = 0;
  xy: f64 = 0;
  xz: f64 = 0;
  yy: f64 = 0;
  yz: f64 = 0;
  zz: f64 = 0;
  bx: f64 = 0;
  by: f64 = 0;
  bz: f64 = 0;
  /** The share of the quadric that counts. It is lowered where the faces need room to become well shaped. */
  grip: f64 = 1;

  /** Adds the plane n·x = offset, where n is a unit vector. */
  @inline addPlane(nx: f64, ny: f64, nz: f64, offset: f64, weight: f64): void {
    const x = weight * nx;
    const y = weight * ny;
    const z = weight * nz;
    this.xx += x * nx;
    this.xy += x * ny;
    this.xz += x * nz;
    this.yy += y * ny;
    this.yz += y * nz;
    this.zz += z * nz;
    this.bx += x * offset;
    this.by += y * offset;
    this.bz += z * offset;
  }

  /** Adds the squared distance from a point. */
  @inline addPoint(point: Point, weight: f64): void {
    this.xx += weight;
    this.yy += weight;
    this.zz += weight;
    this.bx += weight * point.x;
    this.by += weight * point.y;
    this.bz += weight * point.z;
  }

  @inline energy(p: Point): f64 {
    const alongX = p.x * (this.xx * p.x + 2 * (this.xy * p.y + this.xz * p.z - this.bx));
    const alongY = p.y * (this.yy * p.y + 2 * (this.yz * p.z - this.by));
    return this.grip * (alongX + alongY + p.z * (this.zz * p.z - 2 * this.bz));
  }

  /** Sets `product` to Q v. */
  @inline times(v: Point, product: Point): void {
    const x = this.xx * v.x + this.xy * v.y + this.xz * v.z;
    const y = this.xy * v.x + this.yy * v.y + this.yz * v.z;
    product.set(x, y, this.xz * v.x + this.yz * v.y + this.zz * v.z);
  }

  /** Moves all planes by `step`. */
  shift(step: Point, scratch: Point): void {
    this.times(step, scratch);
    this.bx += scratch.x;
    this.by += scratch.y;
    this.bz += scratch.z;
  }

  /** Adds `weight` times the Q of another. */
  @inline add(other: Anchor, weight: f64): void {
    this.xx += weight * other.xx;
    this.xy += weight * other.xy;
    this.xz += weight * other.xz;
    this.yy += weight * other.yy;
    this.yz += weight * other.yz;
    this.zz += weight * other.zz;
  }

  scale(factor: f64): void {
    this.add(this, factor - 1);
    this.bx *= factor;
    this.by *= factor;
    this.bz *= factor;
  }

  /** Drops the planes and keeps the grip. */
  @inline clear(): void {
    this.xx = this.xy = this.xz = this.yy = this.yz = this.zz = this.bx = this.by = this.bz = 0;
  }
}

@unmanaged
@final
export class Anchors {
  static blank(count: i32): Anchors {
    return changetype<Anchors>(allocateArray(count, offsetof<Anchor>()));
  }

  @inline at(vertex: i32): Anchor {
    return changetype<Anchor>(changetype<usize>(this) + <usize>vertex * offsetof<Anchor>());
  }
}
