import { BoxTree } from '../geometry/box-tree';
import { windingNumber } from '../geometry/containment';
import { clampedShare, Foot } from '../geometry/foot';
import { TrianglePair } from '../geometry/separation';
import { Point, Points } from '../halfedge/points';
import { Floats, Ints } from '../memory/arrays';
import { Placement } from './body';
import { Template } from './template';

/** The exact distance between the meshes of two templates, in the host's frame. It lives in a scope of its own. */
@unmanaged
export class Clearance {
  private least: f64 = 0;
  private tree: BoxTree | null;
  /** A face of the guest and one of the host, as a mesh of two faces and as six points. */
  private two: Floats = Floats.blank(18);
  private corners: Points = Points.blank(6);
  private foot!: Foot;
  private pair!: TrianglePair;
  private u: Point = new Point();
  private v: Point = new Point();
  private w: Point = new Point();

  constructor(private host: Template) {
    this.tree = host.tree;
    const faces = Ints.blank(6);
    for (let i = 0; i < 6; i++) faces[i] = i;
    this.foot = new Foot(this.two, faces);
    this.pair = new TrianglePair(this.two);
  }

  /** The distance to a guest that `map` places and scales by `ratio`, up to `enough`; 0 if they cross or nest. */
  measure(guest: Template, map: Placement, ratio: f64, enough: f64): f64 {
    const grid = this.host.grid;
    const count = guest.positions.length / 3;
    const placed = Points.blank(count);
    for (let i = 0; i < count; i++) {
      const point = placed.at(i);
      point.read(guest.positions, i);
      map.place(point, point);
      point.weight = grid.at(point.x, point.y, point.z, -Infinity, this.u) - grid.error;
    }
    const one = placed.at(0);
    if (one.weight <= 0 && windingNumber(this.hostTree(), one.x, one.y, one.z) != 0) return 0;

    // No point of a face is further from the nearest corner than its longest edge over √3.
    const spread = (ratio * guest.longestEdge) / sqrt(3.0);
    const triangles = guest.triangles;
    this.least = enough;
    for (let at = 0; at < triangles.length && this.least > 0; at += 3) {
      const a = placed.at(triangles[at]), b = placed.at(triangles[at + 1]), c = placed.at(triangles[at + 2]); // prettier-ignore
      const far = this.least + spread;
      if (a.weight >= far && b.weight >= far && c.weight >= far) continue;
      this.setCorner(0, a);
      this.setCorner(1, b);
      this.setCorner(2, c);
      const d = this.least;
      const tree = this.hostTree();
      const low = tree.toFrame(least(a.x, b.x, c.x) - d, least(a.y, b.y, c.y) - d, least(a.z, b.z, c.z) - d);
      const high = tree.toFrame(most(a.x, b.x, c.x) + d, most(a.y, b.y, c.y) + d, most(a.z, b.z, c.z) + d);
      this.visit(tree, 0, low, high);
    }
    return this.least;
  }

  /** The host's own, or else one that is built when it is first needed. */
  private hostTree(): BoxTree {
    const kept = this.tree;
    const tree = kept ? kept : new BoxTree(this.host.positions, this.host.triangles);
    this.tree = tree;
    return tree;
  }

  @inline private setCorner(corner: i32, point: Point): void {
    this.corners.at(corner).copy(point);
    point.write(this.two, corner);
  }

  private visit(tree: BoxTree, node: i32, low: v128, high: v128): void {
    if (!tree.nodeBoxes.meets(node, low, high)) return;
    const first = tree.first[node];
    for (let child = first; tree.size[node] == 0 && child < first + 2; child++) this.visit(tree, child, low, high);
    for (let place = first; place < first + tree.size[node]; place++) {
      if (!tree.faceBoxes.meets(place, low, high)) continue;
      for (let k = 0; k < 3; k++) {
        this.u.read(tree.positions, tree.triangles[3 * tree.faces[place] + k]);
        this.setCorner(3 + k, this.u);
      }
      if (!this.isBeyondPlane(3, 0) && !this.isBeyondPlane(0, 3)) this.measureFaces();
    }
  }

  /** Whether the corners from `other` on are all further than `least` in front of the face at `own`. */
  private isBeyondPlane(own: i32, other: i32): bool {
    const corners = this.corners;
    const normal = this.u;
    normal.setNormal(corners.at(own), corners.at(own + 1), corners.at(own + 2));
    normal.normalise();
    const nearest = least(
      normal.dot(corners.at(other)),
      normal.dot(corners.at(other + 1)),
      normal.dot(corners.at(other + 2)),
    );
    return nearest - normal.dot(corners.at(own)) >= this.least;
  }

  /** Faces that do not meet are nearest at a corner of one, or between two sides. */
  private measureFaces(): void {
    let squared = this.pair.meet(0, 1, 2, 3, 4, 5) ? 0 : Infinity;
    for (let i = 0; i < 6 && squared > 0; i++) {
      const corner = this.corners.at(i);
      squared = min(squared, this.foot.drop(i32(i < 3), corner.x, corner.y, corner.z));
    }
    for (let i = 0; i < 9 && squared > 0; i++) squared = min(squared, this.betweenSides(i / 3, i % 3));
    this.least = min(this.least, sqrt(squared));
  }

  /** The squared length of a line between two sides, which is the shortest if that ends at no corner. */
  private betweenSides(own: i32, other: i32): f64 {
    const u = this.u, v = this.v, w = this.w; // prettier-ignore
    const corners = this.corners;
    u.setStep(corners.at(own), corners.at((own + 1) % 3));
    v.setStep(corners.at(3 + other), corners.at(3 + ((other + 1) % 3)));
    w.setStep(corners.at(3 + other), corners.at(own));
    const uv = u.dot(v);
    w.add(u, clampedShare(uv * v.dot(w) - v.dot(v) * u.dot(w), u.dot(u) * v.dot(v) - uv * uv));
    w.add(v, -clampedShare(v.dot(w), v.dot(v)));
    return w.dot(w);
  }
}

function least(a: f64, b: f64, c: f64): f64 {
  return min(a, min(b, c));
}

function most(a: f64, b: f64, c: f64): f64 {
  return max(a, max(b, c));
}
