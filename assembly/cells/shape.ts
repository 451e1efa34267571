import { squaredLength } from '../geometry/triangle';
import { Floats, Ints } from '../memory/arrays';

/** An angle of 170° then counts like one of 8°. */
const BLUNT_WEIGHT: f64 = 0.8;

/**
 * One triangle at z = 0, or one tetrahedron, at a time. The gradient of corner k's barycentric coordinate, times
 * dimension! · measure, is normal k: it points inward, and is as long as (dimension − 1)! times the facet is large.
 */
@unmanaged
export class CellShape {
  /** dimension! · measure; negative if the cell is inverted. */
  determinant: f64 = 0;
  /** The largest and the least cosine of the angles between facets. */
  sharpest: f64 = 0;
  bluntest: f64 = 0;
  normals: Floats = Floats.zeros(12);
  private sizes: Floats = Floats.zeros(4);
  private squares: Floats = Floats.zeros(4);

  constructor(
    public positions: Floats,
    public dimension: i32,
  ) {}

  /** In the plane, `d` is ignored. */
  load(a: i32, b: i32, c: i32, d: i32): void {
    const p = this.positions;
    const n = this.normals;
    const isPlane = this.dimension == 2;
    const ux = p[3 * b] - p[3 * a];
    const uy = p[3 * b + 1] - p[3 * a + 1];
    const uz = p[3 * b + 2] - p[3 * a + 2];
    const vx = p[3 * c] - p[3 * a];
    const vy = p[3 * c + 1] - p[3 * a + 1];
    const vz = p[3 * c + 2] - p[3 * a + 2];
    const wx = isPlane ? 0 : p[3 * d] - p[3 * a];
    const wy = isPlane ? 0 : p[3 * d + 1] - p[3 * a + 1];
    const wz = isPlane ? 1 : p[3 * d + 2] - p[3 * a + 2];
    this.setNormal(1, vy * wz - vz * wy, vz * wx - vx * wz, vx * wy - vy * wx);
    this.setNormal(2, wy * uz - wz * uy, wz * ux - wx * uz, wx * uy - wy * ux);
    if (isPlane) this.setNormal(3, 0, 0, 0);
    else this.setNormal(3, uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx);
    this.setNormal(0, -n[3] - n[6] - n[9], -n[4] - n[7] - n[10], -n[5] - n[8] - n[11]);
    this.determinant = ux * n[3] + uy * n[4] + uz * n[5];
    this.squares[1] = squaredLength(ux, uy, uz);
    this.squares[2] = squaredLength(vx, vy, vz);
    this.squares[3] = squaredLength(wx, wy, wz);
    this.sharpest = -1;
    this.bluntest = 1;
    for (let k = 1; k <= this.dimension; k++) {
      for (let other = 0; other < k; other++) {
        const product = n[3 * k] * n[3 * other] + n[3 * k + 1] * n[3 * other + 1] + n[3 * k + 2] * n[3 * other + 2];
        const cosine = -product / (this.sizes[k] * this.sizes[other]);
        this.sharpest = max(this.sharpest, cosine);
        this.bluntest = min(this.bluntest, cosine);
      }
    }
  }

  /** Dimension × inradius / circumradius. The circumcentre is Σ |edge k|² · normal k / (2 · determinant) from corner 0. */
  quality(): f64 {
    const n = this.normals;
    const s = this.squares;
    const x = s[1] * n[3] + s[2] * n[6] + s[3] * n[9];
    const y = s[1] * n[4] + s[2] * n[7] + s[3] * n[10];
    const z = s[1] * n[5] + s[2] * n[8] + s[3] * n[11];
    const inradius = this.determinant / (this.sizes[0] + this.sizes[1] + this.sizes[2] + this.sizes[3]);
    return (this.dimension * inradius) / (sqrt(squaredLength(x, y, z)) / (2 * this.determinant));
  }

  /** The least sine of a cell's angles, the obtuse ones weighted (Klingner and Shewchuk 2007). Negative if it is inverted. */
  grade(a: i32, b: i32, c: i32, d: i32): f64 {
    this.load(a, b, c, d);
    const sharp = sqrt(1 - this.sharpest * this.sharpest);
    const sine = this.bluntest < 0 ? min(sharp, BLUNT_WEIGHT * sqrt(1 - this.bluntest * this.bluntest)) : sharp;
    return sine > 0 ? (this.determinant > 0 ? sine : -sine) : 0;
  }

  @inline private setNormal(k: i32, x: f64, y: f64, z: f64): void {
    this.normals[3 * k] = x;
    this.normals[3 * k + 1] = y;
    this.normals[3 * k + 2] = z;
    this.sizes[k] = sqrt(squaredLength(x, y, z));
  }
}

/** For each cell: its signed measure, `quality`, `sharpest` and `bluntest`. */
export function measureCells(positions: Floats, nodes: Ints, dimension: i32): Floats {
  const shape = new CellShape(positions, dimension);
  const width = dimension + 1;
  const figures = Floats.blank((4 * nodes.length) / width);
  for (let at = 0, cell = 0; at < nodes.length; at += width, cell++) {
    shape.load(nodes[at], nodes[at + 1], nodes[at + 2], nodes[at + dimension]);
    figures[4 * cell] = shape.determinant / (dimension == 2 ? 2 : 6);
    figures[4 * cell + 1] = shape.quality();
    figures[4 * cell + 2] = shape.sharpest;
    figures[4 * cell + 3] = shape.bluntest;
  }
  return figures;
}
