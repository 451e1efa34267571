import { Point, Points } from '../halfedge/points';
import { sum } from '../sparse/vectors';
import { SearchableMesh } from './searchable-mesh';
import { Triangle } from './triangle';

/** Steps of the R2 sequence, which fills a square evenly. */
const STEP_UP: f64 = 0.7548776662466927;
const STEP_ALONG: f64 = 0.5698402909980532;

/**
 * Points that each stand for the same area of a mesh, with their faces as `weight`. They follow the box tree, and run
 * in rows to and fro over a large face, so each is near the one before.
 */
@unmanaged
export class Spread {
  readonly points: Points;
  count: i32 = 0;
  /** The area that one point stands for. */
  share: f64 = 0;
  private readonly face: Triangle;
  /** The area, in shares, that has been passed and has no point yet. */
  private owed: f64 = 0.5;

  constructor(
    mesh: SearchableMesh,
    private readonly most: i32,
  ) {
    const area = sum(mesh.areas);
    this.points = Points.blank(most);
    this.face = new Triangle(mesh.positions, mesh.triangles);
    this.share = area / most;
    for (let place = 0; place < mesh.areas.length && area > 0; place++) {
      const shares = mesh.areas[place] / this.share;
      if (this.owed + shares < 1) this.owed += shares;
      else this.cover(mesh.tree.faces[place], shares);
    }
  }

  private cover(index: i32, shares: f64): void {
    const face = this.face;
    face.load(index);
    if (shares < 2) {
      this.addRow(index, shares, 0, 1, false);
      return;
    }
    // Rows are parallel to the longest side, which becomes the one opposite the first corner.
    const triangles = face.triangles;
    const apex = face.squaredBC >= max(face.squaredAB, face.squaredAC) ? 0 : face.squaredAC >= face.squaredAB ? 1 : 2;
    const first = 3 * index;
    face.loadCorners(triangles[first + apex], triangles[first + ((apex + 1) % 3)], triangles[first + ((apex + 2) % 3)]);
    const rows = <i32>ceil(face.twiceArea / sqrt(face.squaredBC * this.share));
    for (let row = 0; row < rows; row++) {
      const from = <f64>row / rows;
      const to = <f64>(row + 1) / rows;
      this.addRow(index, shares * (to * to - from * from), from * from, to * to, (row & 1) == 1);
    }
  }

  /** The row covers the face between two shares of its area, counted from the first corner. */
  private addRow(index: i32, shares: f64, from: f64, to: f64, backwards: bool): void {
    const face = this.face;
    this.owed += shares;
    const count = min(<i32>this.owed, this.most - this.count);
    this.owed -= count;
    for (let place = 0; place < count; place++) {
      const depth = sqrt(from + (to - from) * fraction(0.5 + this.count * STEP_UP));
      const along = ((backwards ? count - 1 - place : place) + fraction(0.5 + this.count * STEP_ALONG)) / count;
      const toB = depth * (1 - along);
      const toC = depth * along;
      const point: Point = this.points.at(this.count++);
      point.x = face.ax + toB * face.ux + toC * face.vx;
      point.y = face.ay + toB * face.uy + toC * face.vy;
      point.z = face.az + toB * face.uz + toC * face.vz;
      point.weight = index;
    }
  }
}

function fraction(value: f64): f64 {
  return value - floor(value);
}
