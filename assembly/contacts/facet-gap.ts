import { clampedShare } from '../geometry/foot';
import { squaredLength, Triangle } from '../geometry/triangle';
import { Floats, Ints } from '../memory/arrays';

/**
 * The shortest line between two facets, which are triangles or segments (a, b, b). It joins two sides, or a corner
 * and a triangle's interior, unless a side pierces a triangle. The fields hold the last result.
 */
@unmanaged
export class FacetGap {
  distance: f64 = 0;
  /** The line, from the second facet to the first. */
  x: f64 = 0;
  y: f64 = 0;
  z: f64 = 0;
  /** The barycentric coordinates of its ends: three in the first facet, three in the second. */
  weights: Floats = Floats.zeros(6);
  /** The vertices that the weights belong to. */
  corners: Ints = Ints.zeros(6);
  private squared: f64 = 0;
  private triangle: Triangle;

  constructor(
    private positions: Floats,
    private triangles: Ints,
  ) {
    this.triangle = new Triangle(positions, triangles);
  }

  /** The facets' distance along the line between their centres, which is quick and never too long. */
  lowerBound(first: i32, second: i32): f64 {
    this.take(first, second);
    const x = this.step(0, 3, 0) + this.step(1, 4, 0) + this.step(2, 5, 0);
    const y = this.step(0, 3, 1) + this.step(1, 4, 1) + this.step(2, 5, 1);
    const z = this.step(0, 3, 2) + this.step(1, 4, 2) + this.step(2, 5, 2);
    let end: f64 = 0;
    let start: f64 = Infinity;
    for (let k = 1; k < 6; k++) {
      const along = x * this.step(0, k, 0) + y * this.step(0, k, 1) + z * this.step(0, k, 2);
      if (k < 3) end = max(end, along);
      else start = min(start, along);
    }
    return start > end ? (start - end) / sqrt(squaredLength(x, y, z)) : 0;
  }

  measure(first: i32, second: i32): f64 {
    const corners = this.corners;
    this.take(first, second);
    this.squared = Infinity;
    if (corners[1] == corners[2]) {
      this.trySides(0, 1, 3, 4);
    } else {
      for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) this.trySides(i, (i + 1) % 3, 3 + j, 3 + ((j + 1) % 3));
      this.tryCorners(0, 3, 1);
      this.tryCorners(3, 0, -1);
    }
    this.distance = sqrt(this.squared);
    return this.distance;
  }

  @inline private take(first: i32, second: i32): void {
    for (let k = 0; k < 3; k++) {
      this.corners[k] = this.triangles[3 * first + k];
      this.corners[3 + k] = this.triangles[3 * second + k];
    }
  }

  @inline private step(from: i32, to: i32, axis: i32): f64 {
    return this.positions[3 * this.corners[to] + axis] - this.positions[3 * this.corners[from] + axis];
  }

  /** Side ab of the first facet against side cd of the second. */
  private trySides(a: i32, b: i32, c: i32, d: i32): void {
    const ux = this.step(a, b, 0);
    const uy = this.step(a, b, 1);
    const uz = this.step(a, b, 2);
    const vx = this.step(c, d, 0);
    const vy = this.step(c, d, 1);
    const vz = this.step(c, d, 2);
    const wx = this.step(c, a, 0);
    const wy = this.step(c, a, 1);
    const wz = this.step(c, a, 2);
    const uu = squaredLength(ux, uy, uz);
    const vv = squaredLength(vx, vy, vz);
    const uv = ux * vx + uy * vy + uz * vz;
    const uw = ux * wx + uy * wy + uz * wz;
    const vw = vx * wx + vy * wy + vz * wz;
    // The nearest point of the lines, held to ab; the nearest of cd to that; and the nearest of ab to that again.
    const t = clampedShare(uv * clampedShare(uv * vw - vv * uw, uu * vv - uv * uv) + vw, vv);
    const s = clampedShare(uv * t - uw, uu);
    if (!this.improves(wx + s * ux - t * vx, wy + s * uy - t * vy, wz + s * uz - t * vz)) return;
    this.weights[a] = 1 - s;
    this.weights[b] = s;
    this.weights[c] = 1 - t;
    this.weights[d] = t;
  }

  /** The corners from place `own` on against the interior of the triangle at place `other`. */
  private tryCorners(own: i32, other: i32, sense: f64): void {
    const t = this.triangle;
    t.loadCorners(this.corners[other], this.corners[other + 1], this.corners[other + 2]);
    const whole = squaredLength(t.nx, t.ny, t.nz);
    for (let corner = own; corner < own + 3; corner++) {
      const x = this.step(other, corner, 0);
      const y = this.step(other, corner, 1);
      const z = this.step(other, corner, 2);
      const s = ((y * t.vz - z * t.vy) * t.nx + (z * t.vx - x * t.vz) * t.ny + (x * t.vy - y * t.vx) * t.nz) / whole;
      const r = ((t.uy * z - t.uz * y) * t.nx + (t.uz * x - t.ux * z) * t.ny + (t.ux * y - t.uy * x) * t.nz) / whole;
      if (!(s >= 0 && r >= 0 && s + r <= 1)) continue;
      const height = (sense * (x * t.nx + y * t.ny + z * t.nz)) / whole;
      if (!this.improves(height * t.nx, height * t.ny, height * t.nz)) continue;
      this.weights[corner] = 1;
      this.weights[other] = 1 - s - r;
      this.weights[other + 1] = s;
      this.weights[other + 2] = r;
    }
  }

  /** Takes a line if it is the shortest so far, and then clears the weights. */
  private improves(x: f64, y: f64, z: f64): bool {
    const squared = squaredLength(x, y, z);
    if (!(squared < this.squared)) return false;
    this.squared = squared;
    this.x = x;
    this.y = y;
    this.z = z;
    for (let k = 0; k < 6; k++) this.weights[k] = 0;
    return true;
  }
}
