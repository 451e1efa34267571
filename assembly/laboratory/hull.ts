// Quickhull (Barber, Dobkin and Huhdanpaa 1996). Its tests are exact, so flat sides and repeated points need no care.
import { NONE } from '../geometry/sides';
import { Point, Points } from '../halfedge/points';
import { Bytes, Floats, Ints } from '../memory/arrays';
import { heightAbove, onLattice } from './lattice';

@unmanaged
class Quickhull {
  /** A free face's first corner is NONE. Side 3·face + k runs from the face's k-th corner to the next. */
  private corners: Ints;
  private twins: Ints;
  private normals: Points;
  /** Each face lists the points above it, through `nextPoint`. */
  private firstPoint: Ints;
  private nextPoint: Ints;
  private faceCount: i32 = 0;
  private free: Ints;
  private freeCount: i32 = 0;
  /** A stack of the faces that have points above them. */
  private pending: Ints;
  private pendingCount: i32 = 0;
  private isPending: Bytes;
  /** The edge of what a new vertex sees, as sides of the faces that stay. */
  private horizon: Ints;
  /** The new faces, and for each vertex of the horizon the one that starts there. */
  private fan: Ints;
  private faceFrom: Ints;

  constructor(
    private points: Points,
    private count: i32,
  ) {
    const mostFaces = 2 * count;
    this.corners = Ints.blank(3 * mostFaces);
    this.twins = Ints.blank(3 * mostFaces);
    this.normals = Points.blank(mostFaces);
    this.firstPoint = Ints.blank(mostFaces);
    this.nextPoint = Ints.blank(count);
    this.free = Ints.blank(mostFaces);
    this.pending = Ints.blank(mostFaces);
    this.isPending = Bytes.zeros(mostFaces);
    this.horizon = Ints.blank(count);
    this.fan = Ints.blank(count);
    this.faceFrom = Ints.blank(count);
  }

  /** Begins with a large triangle, seen from both sides, and raises a tetrahedron on it if any point is off its plane. */
  start(): void {
    const points = this.points;
    const normal = new Point();
    let a = 0, b = 0, c = 0; // prettier-ignore
    for (let i = 1; i < this.count; i++) if (points.at(i).x < points.at(a).x) a = i;
    for (let i = 1; i < this.count; i++) {
      if (points.at(i).squaredDistance(points.at(a)) > points.at(b).squaredDistance(points.at(a))) b = i;
    }
    let largest: f64 = 0;
    for (let i = 0; i < this.count; i++) {
      normal.setNormal(points.at(a), points.at(b), points.at(i));
      if (normal.dot(normal) > largest) c = i;
      largest = max(largest, normal.dot(normal));
    }
    this.addFace(a, b, c);
    this.addFace(a, c, b);
    for (let side = 0; side < 3; side++) this.join(side, 5 - side);
    let apex = a;
    for (let i = 0; i < this.count; i++) if (abs(this.height(0, i)) > abs(this.height(0, apex))) apex = i;
    if (apex == a) return;
    this.addVertex(apex, i32(this.height(0, apex) < 0));
    for (let face = 0; face < 4; face++) this.fan[face] = face;
    for (let i = 0; i < this.count; i++) this.assign(i, 4);
  }

  /** Each round takes a face off the stack, and only the use of a point puts any on. */
  grow(): void {
    while (this.pendingCount > 0) {
      const face = this.pending[--this.pendingCount];
      this.isPending[face] = 0;
      if (this.firstPoint[face] != NONE) this.addVertex(this.highestAbove(face), face);
    }
  }

  triangles(): Ints {
    const triangles = Ints.blank(3 * (this.faceCount - this.freeCount));
    for (let side = 0, next = 0; side < 3 * this.faceCount; side++) {
      if (this.corners[side - (side % 3)] != NONE) triangles[next++] = this.corners[side];
    }
    return triangles;
  }

  @inline private height(face: i32, point: i32): f64 {
    return heightAbove(this.normals.at(face), this.points.at(this.corners[3 * face]), this.points.at(point));
  }

  private highestAbove(face: i32): i32 {
    let highest = NONE;
    let most: f64 = 0;
    for (let point = this.firstPoint[face]; point != NONE; point = this.nextPoint[point]) {
      const height = this.height(face, point);
      if (height > most) highest = point;
      most = max(most, height);
    }
    return highest;
  }

  /** Replaces the faces that see `apex`, of which `seen` is one, by a fan round it. */
  private addVertex(apex: i32, seen: i32): void {
    let orphans = NONE;
    let sides = 0;
    for (let next = this.remove(seen); next < this.freeCount; next++) {
      const face = this.free[next];
      while (this.firstPoint[face] != NONE) {
        const point = this.firstPoint[face];
        this.firstPoint[face] = this.nextPoint[point];
        this.nextPoint[point] = orphans;
        orphans = point;
      }
      for (let k = 0; k < 3; k++) {
        const twin = this.twins[3 * face + k];
        if (this.corners[twin - (twin % 3)] == NONE) continue;
        if (this.height(twin / 3, apex) > 0) this.remove(twin / 3);
        else this.horizon[sides++] = twin;
      }
    }
    for (let i = 0; i < sides; i++) {
      const twin = this.horizon[i];
      const from = this.corners[twin % 3 == 2 ? twin - 2 : twin + 1];
      this.fan[i] = this.addFace(from, this.corners[twin], apex);
      this.faceFrom[from] = this.fan[i];
      this.join(3 * this.fan[i], twin);
    }
    for (let i = 0; i < sides; i++) {
      const side = 3 * this.fan[i] + 1;
      this.join(side, 3 * this.faceFrom[this.corners[side]] + 2);
    }
    while (orphans != NONE) {
      const point = orphans;
      orphans = this.nextPoint[point];
      this.assign(point, sides);
    }
  }

  /** Returns the face's place among the free ones. */
  private remove(face: i32): i32 {
    this.corners[3 * face] = NONE;
    this.free[this.freeCount] = face;
    return this.freeCount++;
  }

  private addFace(a: i32, b: i32, c: i32): i32 {
    const face = this.freeCount > 0 ? this.free[--this.freeCount] : this.faceCount++;
    this.corners[3 * face] = a;
    this.corners[3 * face + 1] = b;
    this.corners[3 * face + 2] = c;
    this.normals.at(face).setNormal(this.points.at(a), this.points.at(b), this.points.at(c));
    this.firstPoint[face] = NONE;
    return face;
  }

  @inline private join(side: i32, twin: i32): void {
    this.twins[side] = twin;
    this.twins[twin] = side;
  }

  /** Lists a point with the first of the fan's faces that it is above. If there is none, it is inside. */
  private assign(point: i32, fanFaces: i32): void {
    for (let i = 0; i < fanFaces; i++) {
      const face = this.fan[i];
      if (this.height(face, point) <= 0) continue;
      this.nextPoint[point] = this.firstPoint[face];
      this.firstPoint[face] = point;
      if (!this.isPending[face]) this.pending[this.pendingCount++] = face;
      this.isPending[face] = 1;
      return;
    }
  }
}

/**
 * The faces of the convex hull of four or more points, which is right to a millionth of their extent. Of points in
 * one plane it gives only two faces.
 */
export function findConvexHull(positions: Floats): Ints {
  const hull = new Quickhull(onLattice(positions), positions.length / 3);
  hull.start();
  hull.grow();
  return hull.triangles();
}
