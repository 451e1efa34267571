import { Point } from '../halfedge/points';
import { Floats, Ints } from '../memory/arrays';
import { squaredLength } from './triangle';

/** Below this squared sine of its first corner, a face's normal is mostly rounding, and only its sides count. */
const FLAT: f64 = 1e-24;

/** A side is near within this many times the distance. That finds the other flank of a wedge of over 35°. */
const REACH: f64 = 1.5;

/** The cosine beyond which two normals are opposed: 115°. */
const OPPOSED: f64 = -0.42;

export function clampedShare(part: f64, whole: f64): f64 {
  return part <= 0 ? 0 : part >= whole ? 1 : part / whole;
}

/** The point of one face of a mesh that is nearest to a given point. The fields hold the last result. */
@unmanaged
export class Foot {
  /** The step from the given point to the foot. */
  x: f64 = 0;
  y: f64 = 0;
  z: f64 = 0;
  /** The foot is a + toB · (b − a) + toC · (c − a). */
  toB: f64 = 0;
  toC: f64 = 0;
  /** The face's normal, at twice its area. */
  nx: f64 = 0;
  ny: f64 = 0;
  nz: f64 = 0;
  /** Bit k is set if the foot lies on the face's k-th side, or so near it that the face beyond may be nearer. */
  sides: i32 = 0;

  constructor(
    private positions: Floats,
    private triangles: Ints,
  ) {}

  @inline get squaredLength(): f64 {
    return squaredLength(this.x, this.y, this.z);
  }

  /** Whether the face looks away from a unit normal, as the other side of a thin part does. */
  @inline opposes(normal: Point): bool {
    const cosine = this.nx * normal.x + this.ny * normal.y + this.nz * normal.z;
    return cosine < 0 && cosine * cosine > OPPOSED * OPPOSED * squaredLength(this.nx, this.ny, this.nz);
  }

  /** Returns the squared distance. */
  drop(face: i32, px: f64, py: f64, pz: f64): f64 {
    const p = this.positions;
    const a = 3 * this.triangles[3 * face];
    const b = 3 * this.triangles[3 * face + 1];
    const c = 3 * this.triangles[3 * face + 2];
    const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2]; // prettier-ignore
    const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2]; // prettier-ignore
    const x = px - p[a], y = py - p[a + 1], z = pz - p[a + 2]; // prettier-ignore
    const nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx; // prettier-ignore
    // With w = (p − a) × n, the perpendicular ends at a + (−w·v u + w·u v) / |n|².
    const wx = y * nz - z * ny, wy = z * nx - x * nz, wz = x * ny - y * nx; // prettier-ignore
    const whole = squaredLength(nx, ny, nz);
    const uu = squaredLength(ux, uy, uz);
    const vv = squaredLength(vx, vy, vz);
    let s = -(wx * vx + wy * vy + wz * vz);
    let r = wx * ux + wy * uy + wz * uz;
    const beyond = whole > FLAT * uu * vv ? i32(r < 0) | (i32(s + r > whole) << 1) | (i32(s < 0) << 2) : 7;
    if (beyond == 0) {
      const perWhole = 1 / whole;
      s *= perWhole;
      r *= perWhole;
      // The foot is its share for a corner, times twice the area, over the opposite side's length, from that side.
      const height = x * nx + y * ny + z * nz;
      const reach = REACH * REACH * height * height * perWhole * perWhole;
      const ww = squaredLength(vx - ux, vy - uy, vz - uz);
      this.sides =
        i32(r * r < reach * uu) | (i32((1 - s - r) * (1 - s - r) < reach * ww) << 1) | (i32(s * s < reach * vv) << 2);
    } else {
      let least: f64 = Infinity;
      if (beyond & 1) {
        s = clampedShare(x * ux + y * uy + z * uz, uu);
        r = 0;
        least = squaredLength(s * ux - x, s * uy - y, s * uz - z);
        this.sides = s == 0 ? 5 : s == 1 ? 3 : 1;
      }
      if (beyond & 4) {
        const share = clampedShare(x * vx + y * vy + z * vz, vv);
        const squared = squaredLength(share * vx - x, share * vy - y, share * vz - z);
        if (squared < least) {
          least = squared;
          s = 0;
          r = share;
          this.sides = share == 0 ? 5 : share == 1 ? 6 : 4;
        }
      }
      if (beyond & 2) {
        const ex = vx - ux, ey = vy - uy, ez = vz - uz; // prettier-ignore
        const share = clampedShare((x - ux) * ex + (y - uy) * ey + (z - uz) * ez, squaredLength(ex, ey, ez));
        if (squaredLength(ux + share * ex - x, uy + share * ey - y, uz + share * ez - z) < least) {
          s = 1 - share;
          r = share;
          this.sides = share == 0 ? 3 : share == 1 ? 6 : 2;
        }
      }
    }
    this.toB = s;
    this.toC = r;
    this.nx = nx;
    this.ny = ny;
    this.nz = nz;
    this.x = s * ux + r * vx - x;
    this.y = s * uy + r * vy - y;
    this.z = s * uz + r * vz - z;
    return this.squaredLength;
  }
}
