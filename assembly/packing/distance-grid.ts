import { BoxTree } from '../geometry/box-tree';
import { ClosestPoint } from '../geometry/closest-point';
import { nextDistance } from '../geometry/signed-distance';
import { squaredLength } from '../geometry/triangle';
import { Point } from '../halfedge/points';
import { mark, release } from '../memory/arena';
import { allocateArray, Floats, Ints } from '../memory/arrays';

/** Interpolation is off by at most half a cell's diagonal, in cells. */
const MOST_ERROR: f64 = 0.87;

/** The signed distance from a closed mesh, negative inside, interpolated between the nodes of a grid. */
@unmanaged
export class DistanceGrid {
  /** No value is further above the true distance than this. */
  error: f64 = 0;
  private values: usize = 0;
  private low: Point = new Point();
  /** The number of cells along each axis, less a little, so that the last node starts none. */
  private last: Point = new Point();
  private cell: f64 = 0;
  private perCell: f64 = 0;
  private row: i32 = 0;
  private layer: i32 = 0;

  /** A grid of about `nodes` nodes that reaches `border` beyond the mesh. */
  constructor(positions: Floats, triangles: Ints, nodes: i32, border: f64) {
    const low = this.low;
    const high = this.last;
    low.read(positions, 0);
    high.read(positions, 0);
    for (let i = 0; i < positions.length; i += 3) {
      low.set(min(low.x, positions[i]), min(low.y, positions[i + 1]), min(low.z, positions[i + 2]));
      high.set(max(high.x, positions[i]), max(high.y, positions[i + 1]), max(high.z, positions[i + 2]));
    }
    low.set(low.x - border, low.y - border, low.z - border);
    high.set(high.x + border - low.x, high.y + border - low.y, high.z + border - low.z);
    const cell = Math.cbrt((high.x * high.y * high.z) / nodes);
    const across = <i32>ceil(high.x / cell) + 1;
    const along = <i32>ceil(high.y / cell) + 1;
    const up = <i32>ceil(high.z / cell) + 1;
    high.set(across - 1.000001, along - 1.000001, up - 1.000001);
    this.cell = cell;
    this.perCell = 1 / cell;
    this.error = MOST_ERROR * cell;
    this.row = across;
    this.layer = across * along;
    this.values = allocateArray(across * along * up, sizeof<f32>());
    this.fill(positions, triangles, along * up);
  }

  private fill(positions: Floats, triangles: Ints, rows: i32): void {
    const scope = mark();
    const closest = new ClosestPoint(new BoxTree(positions, triangles));
    const along = this.layer / this.row;
    for (let row = 0; row < rows; row++) {
      const y = this.low.y + this.cell * (row % along);
      const z = this.low.z + this.cell * (row / along);
      let before: f64 = Infinity;
      for (let i = 0; i < this.row; i++) {
        before = nextDistance(closest, before, this.cell, this.low.x + this.cell * i, y, z);
        store<f32>(this.values + 4 * <usize>(row * this.row + i), <f32>before);
      }
    }
    release(scope);
  }

  /** Interpolation rounds edges and corners off. This lowers the cells of the surface's points until none sticks out. */
  enclose(points: Floats): void {
    const point = new Point();
    for (let i = 0; 3 * i < points.length; i++) {
      point.read(points, i);
      const excess = this.at(point.x, point.y, point.z, -Infinity, point);
      if (excess <= 0) continue;
      point.setStep(this.low, point);
      const u = point.x * this.perCell, v = point.y * this.perCell, w = point.z * this.perCell; // prettier-ignore
      const s = u - floor(u), t = v - floor(v), r = w - floor(w); // prettier-ignore
      const squares = (1 - 2 * s * (1 - s)) * (1 - 2 * t * (1 - t)) * (1 - 2 * r * (1 - r));
      for (let corner = 0; corner < 8; corner++) {
        const x = corner & 1, y = (corner >> 1) & 1, z = corner >> 2; // prettier-ignore
        const share = (x ? s : 1 - s) * (y ? t : 1 - t) * (z ? r : 1 - r);
        const node = this.values + 4 * <usize>(<i32>u + x + (<i32>v + y) * this.row + (<i32>w + z) * this.layer);
        store<f32>(node, load<f32>(node) - <f32>((excess * share) / squares));
      }
    }
  }

  /** The distance at a point; beyond the grid, a lower bound. If it is under `near`, `slope` becomes its gradient. */
  @inline at(x: f64, y: f64, z: f64, near: f64, slope: Point): f64 {
    const freeU = (x - this.low.x) * this.perCell;
    const freeV = (y - this.low.y) * this.perCell;
    const freeW = (z - this.low.z) * this.perCell;
    const uv = f64x2.pmin(f64x2.pmax(f64x2(freeU, freeV), f64x2.splat(0)), f64x2(this.last.x, this.last.y));
    const ww = f64x2.pmin(f64x2.pmax(f64x2.splat(freeW), f64x2.splat(0)), f64x2.splat(this.last.z));
    const u = f64x2.extract_lane(uv, 0), v = f64x2.extract_lane(uv, 1), w = f64x2.extract_lane(ww, 0); // prettier-ignore
    const i = floor(u), j = floor(v), k = floor(w); // prettier-ignore
    const front = this.values + 4 * <usize>(<i32>(i + j * this.row + k * this.layer));
    const back = front + 4 * <usize>this.row;
    const rise = (<usize>this.layer) << alignof<f32>();
    // Each holds the two ends of a cell's edge along x.
    const a = cellEdge(front), b = cellEdge(back); // prettier-ignore
    const riseA = f64x2.sub(cellEdge(front + rise), a), riseB = f64x2.sub(cellEdge(back + rise), b); // prettier-ignore
    const inFront = f64x2.add(a, f64x2.mul(riseA, f64x2.splat(w - k)));
    const depth = f64x2.sub(f64x2.add(b, f64x2.mul(riseB, f64x2.splat(w - k))), inFront);
    const ends = f64x2.add(inFront, f64x2.mul(depth, f64x2.splat(v - j)));
    let distance = between(ends, u - i);
    const beyond = squaredLength(freeU - u, freeV - v, freeW - w);
    if (beyond > 0) distance = sqrt(distance * distance + beyond * this.cell * this.cell);
    if (distance < near) {
      const rises = f64x2.add(riseA, f64x2.mul(f64x2.sub(riseB, riseA), f64x2.splat(v - j)));
      slope.set(
        f64x2.extract_lane(ends, 1) - f64x2.extract_lane(ends, 0),
        between(depth, u - i),
        between(rises, u - i),
      );
    }
    return distance;
  }
}

function cellEdge(address: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(address));
}

function between(ends: v128, share: f64): f64 {
  const first = f64x2.extract_lane(ends, 0);
  return first + share * (f64x2.extract_lane(ends, 1) - first);
}
