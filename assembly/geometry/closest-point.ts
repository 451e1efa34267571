import { Point } from '../halfedge/points';
import { Floats, Ints } from '../memory/arrays';
import { Boxes, BoxTree } from './box-tree';
import { Foot } from './foot';
import { NONE } from './sides';

/** Covers the single-precision rounding of a box, of a query point and of their distance, in the tree's frame. */
const SLACK: f64 = 1e-6;

/** Finds the point of a mesh that is nearest to a given one. The fields hold the last result. */
@unmanaged
export class ClosestPoint {
  /** NONE if nothing was within reach. */
  face: i32 = NONE;
  distance: f64 = 0;
  x: f64 = 0;
  y: f64 = 0;
  z: f64 = 0;
  /** If set, only faces count whose normals point to this side. */
  side: Point | null = null;
  private foot: Foot;
  private queryX: f64 = 0;
  private queryY: f64 = 0;
  private queryZ: f64 = 0;
  /** The square of `distance` in the tree's frame, with slack. */
  private bound: f32 = 0;
  /** Where `collect` writes. */
  private found: Ints | null = null;
  private next: i32 = 0;
  private end: i32 = 0;

  constructor(public tree: BoxTree) {
    this.foot = new Foot(tree.positions, tree.triangles);
  }

  /** Returns whether the mesh comes nearer than `reach`, which may be Infinity. */
  find(x: f64, y: f64, z: f64, reach: f64): bool {
    return this.findExcept(x, y, z, reach, 0, 0);
  }

  /** `find` that ignores the faces from `skipFrom` up to `skipTo`. */
  findExcept(x: f64, y: f64, z: f64, reach: f64, skipFrom: i32, skipTo: i32): bool {
    this.queryX = x;
    this.queryY = y;
    this.queryZ = z;
    this.face = NONE;
    this.shrinkTo(reach);
    this.visit(0, this.tree.toFrame(x, y, z), skipFrom, skipTo);
    return this.face != NONE;
  }

  /** Writes faces that come nearer than `reach` to `found`, from `start` to at most `end`. Skips as `findExcept`. */
  collect(x: f64, y: f64, z: f64, reach: f64, skipFrom: i32, skipTo: i32, found: Ints, start: i32, end: i32): void {
    this.found = found;
    this.next = start;
    this.end = end;
    this.findExcept(x, y, z, reach, skipFrom, skipTo);
    this.found = null;
  }

  private shrinkTo(distance: f64): void {
    const inFrame = distance * this.tree.scale * (1 + SLACK) + SLACK;
    this.distance = distance;
    this.bound = <f32>(inFrame * inFrame);
  }

  private visit(node: i32, point: v128, skipFrom: i32, skipTo: i32): void {
    const tree = this.tree;
    const first = tree.first[node];
    for (let place = first; place < first + tree.size[node]; place++) {
      const face = tree.faces[place];
      if ((face < skipFrom || face >= skipTo) && squaredGap(tree.faceBoxes, place, point) <= this.bound)
        this.tryFace(face);
    }
    if (tree.size[node] > 0) return;
    const left = squaredGap(tree.nodeBoxes, first, point);
    const right = squaredGap(tree.nodeBoxes, first + 1, point);
    if (min(left, right) <= this.bound) this.visit(first + i32(right < left), point, skipFrom, skipTo);
    if (max(left, right) <= this.bound) this.visit(first + i32(right >= left), point, skipFrom, skipTo);
  }

  private tryFace(face: i32): void {
    const foot = this.foot;
    const distance = sqrt(foot.drop(face, this.queryX, this.queryY, this.queryZ));
    if (!(distance < this.distance)) return;
    const side = this.side;
    if (side && foot.nx * side.x + foot.ny * side.y + foot.nz * side.z <= 0) return;
    const found = this.found;
    if (found) {
      if (this.next < this.end) found[this.next++] = face;
      if (this.next == this.end) this.bound = -1;
    } else {
      this.shrinkTo(distance);
    }
    this.face = face;
    this.x = this.queryX + foot.x;
    this.y = this.queryY + foot.y;
    this.z = this.queryZ + foot.z;
  }
}

function squaredGap(boxes: Boxes, box: i32, point: v128): f32 {
  const gap = f32x4.sub(point, f32x4.pmin(f32x4.pmax(point, boxes.low(box)), boxes.high(box)));
  const squares = f32x4.mul(gap, gap);
  return f32x4.extract_lane(squares, 0) + f32x4.extract_lane(squares, 1) + f32x4.extract_lane(squares, 2);
}

/** Replaces each of `points` by the mesh's nearest point, and gives that point's face and distance. */
export function projectOntoMesh(
  positions: Floats,
  triangles: Ints,
  points: Floats,
  faces: Ints,
  distances: Floats,
): void {
  const closest = new ClosestPoint(new BoxTree(positions, triangles));
  for (let i = 0; i < faces.length; i++) {
    closest.find(points[3 * i], points[3 * i + 1], points[3 * i + 2], Infinity);
    points[3 * i] = closest.x;
    points[3 * i + 1] = closest.y;
    points[3 * i + 2] = closest.z;
    faces[i] = closest.face;
    distances[i] = closest.distance;
  }
}

/**
 * `most` entries for each ball (x, y, z, radius): faces that reach into it, then NONE.
 * Ball i ignores the faces from skips[2i] up to skips[2i + 1].
 */
export function findFacesInBalls(positions: Floats, triangles: Ints, balls: Floats, skips: Ints, most: i32): Ints {
  const found = Ints.filled((balls.length / 4) * most, NONE);
  const closest = new ClosestPoint(new BoxTree(positions, triangles));
  for (let i = 0; 4 * i < balls.length; i++) {
    const at = 4 * i;
    const start = most * i;
    closest.collect(
      balls[at],
      balls[at + 1],
      balls[at + 2],
      balls[at + 3],
      skips[2 * i],
      skips[2 * i + 1],
      found,
      start,
      start + most,
    );
  }
  return found;
}
