import { Point, Points } from '../halfedge/points';
import { Floats, Ints } from '../memory/arrays';
import { Cells } from './cells';

/** A surface in patches of one size, whatever the size of its faces: one for each cube of a grid that it meets. */
@unmanaged
export class Patches {
  count: i32 = 0;
  /** Each patch's centroid, with its area as `weight`, and the mean of its unit normals. */
  centres!: Points;
  normals!: Points;
  /** Absent while the crumbs are only counted. */
  private cells: Cells | null = null;
  /** Faces are broken into crumbs of at most this length, and each goes to one patch. */
  private crumb: f64 = 0;
  private normal: Point = new Point();
  private foot: Point = new Point();
  private left: Point = new Point();
  private right: Point = new Point();
  private place: Point = new Point();

  static of(positions: Floats, triangles: Ints, side: f64): Patches {
    const patches = new Patches();
    const points = Points.load(positions, positions.length / 3);
    patches.crumb = side / 2;
    patches.addFaces(points, triangles);
    const cells = new Cells(side, patches.count);
    patches.cells = cells;
    patches.centres = Points.blank(patches.count);
    patches.normals = Points.blank(patches.count);
    patches.count = 0;
    patches.addFaces(points, triangles);
    return patches;
  }

  private addFaces(points: Points, triangles: Ints): void {
    for (let at = 0; at < triangles.length; at += 3) {
      const a = points.at(triangles[at]), b = points.at(triangles[at + 1]), c = points.at(triangles[at + 2]); // prettier-ignore
      const ab = a.squaredDistance(b), bc = b.squaredDistance(c), ca = c.squaredDistance(a); // prettier-ignore
      if (ab >= max(bc, ca)) this.addFace(a, b, c);
      else if (bc >= ca) this.addFace(b, c, a);
      else this.addFace(c, a, b);
    }
  }

  /** The longest side is from a to b. Parted at its height, even a sliver makes few crumbs. */
  private addFace(a: Point, b: Point, c: Point): void {
    this.normal.setNormal(a, b, c);
    const area = this.normal.normalise() / 2;
    const base = a.squaredDistance(b);
    if (area == 0) return;
    if (base <= this.crumb * this.crumb) {
      this.addRows(a, b, c, area);
      return;
    }
    const share = (base + a.squaredDistance(c) - b.squaredDistance(c)) / (2 * base);
    this.foot.setBetween(a, b, share);
    if (share > 0) this.addRows(a, this.foot, c, share * area);
    if (share < 1) this.addRows(b, this.foot, c, (1 - share) * area);
  }

  /** Breaks a triangle in rows along the side from b to c. */
  private addRows(apex: Point, b: Point, c: Point, area: f64): void {
    const rows = ceil(sqrt(max(apex.squaredDistance(b), apex.squaredDistance(c))) / this.crumb);
    for (let row: f64 = 0; row < rows; row++) {
      const toCentroid = (2 * (3 * row * (row + 1) + 1)) / (3 * (2 * row + 1) * rows);
      this.left.setBetween(apex, b, toCentroid);
      this.right.setBetween(apex, c, toCentroid);
      const crumbs = max(1, ceil(sqrt(this.left.squaredDistance(this.right)) / this.crumb));
      for (let crumb: f64 = 0; crumb < crumbs; crumb++) {
        this.place.setBetween(this.left, this.right, (crumb + 0.5) / crumbs);
        this.addCrumb((area * (2 * row + 1)) / (rows * rows * crumbs));
      }
    }
  }

  private addCrumb(area: f64): void {
    const cells = this.cells;
    if (!cells) {
      this.count++;
      return;
    }
    const patch = cells.enter(this.place);
    const centre = this.centres.at(patch);
    const normal = this.normals.at(patch);
    if (patch == this.count) {
      this.count++;
      centre.copy(this.place);
      normal.copy(this.normal);
    }
    centre.weight += area;
    centre.setBetween(centre, this.place, area / centre.weight);
    normal.setBetween(normal, this.normal, area / centre.weight);
  }
}
