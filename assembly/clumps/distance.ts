// How far a union of balls and a body are apart. Each result is a point, with its distance as the weight.
import { BoxTree } from '../geometry/box-tree';
import { ClosestPoint } from '../geometry/closest-point';
import { windingNumber } from '../geometry/containment';
import { Point, Points } from '../halfedge/points';
import { Floats, Ints } from '../memory/arrays';
import { ballAt, countOf } from './balls';
import { Directions, Exposure, FEWEST, LEVELS } from './exposure';

/** A face is halved at most this often, which takes one as large as the body down to a thousandth of it. */
const MOST_HALVINGS = 20;
/** The search ends when nothing can be this many times further than what was found. */
const CERTAINTY: f64 = 1.02;

/** Each centre's distance from a closed mesh, negative outside. */
export function measureDepths(tree: BoxTree, balls: Floats): Floats {
  const closest = new ClosestPoint(tree);
  const depths = Floats.blank(countOf(balls));
  for (let i = 0; i < depths.length; i++) {
    const ball = ballAt(balls, i);
    closest.find(ball.x, ball.y, ball.z, Infinity);
    depths[i] = windingNumber(tree, ball.x, ball.y, ball.z) > 0 ? closest.distance : -closest.distance;
  }
  return depths;
}

/** The point of the union that stands furthest out of a closed mesh, among points about `spacing` apart. */
export function findFurthestOut(tree: BoxTree, directions: Directions, balls: Floats, spacing: f64): Floats {
  const result = Floats.zeros(4);
  const furthest = ballAt(result, 0), point = new Point(); // prettier-ignore
  const exposure = new Exposure(directions, balls), closest = new ClosestPoint(tree); // prettier-ignore
  for (let index = 0; index < countOf(balls); index++) {
    const ball = ballAt(balls, index);
    const radius = ball.weight;
    let level = 0;
    while (level < LEVELS - 1 && (FEWEST << level) * spacing * spacing < 4 * Math.PI * radius * radius) level++;
    exposure.axes.tumble(-1 - index);
    for (let i = exposure.find(index, level) - 1; i >= 0; i--) {
      point.read(exposure.normals, i);
      point.set(ball.x + radius * point.x, ball.y + radius * point.y, ball.z + radius * point.z);
      if (closest.find(point.x, point.y, point.z, furthest.weight)) continue;
      if (windingNumber(tree, point.x, point.y, point.z) > 0) continue;
      closest.find(point.x, point.y, point.z, Infinity);
      point.weight = closest.distance;
      furthest.copy(point);
    }
  }
  return result;
}

/** Branch and bound for the point of a surface that is furthest outside all balls. */
@unmanaged
class Shortfall {
  readonly result: Floats = Floats.zeros(4);
  private middles: Points = Points.blank(MOST_HALVINGS);
  private nearest: i32 = 0;

  constructor(
    private balls: Floats,
    private tolerance: f64,
  ) {}

  /** Leaves in `nearest` a ball that is the nearest, or no further than the result. */
  visitPoint(point: Point): void {
    const furthest = ballAt(this.result, 0);
    let least = this.distanceOf(point);
    let best = this.nearest;
    for (let i = 0; i < countOf(this.balls) && least > furthest.weight; i++) {
      this.nearest = i;
      const distance = this.distanceOf(point);
      if (distance < least) best = i;
      least = min(least, distance);
    }
    this.nearest = best;
    if (least <= furthest.weight) return;
    furthest.copy(point);
    furthest.weight = least;
  }

  /** The distance from one ball is convex, so no point of a face is further from it than all corners. */
  visitFace(a: Point, b: Point, c: Point, halvings: i32): void {
    const ab = a.squaredDistance(b);
    if (ab < b.squaredDistance(c) || ab < c.squaredDistance(a)) return this.visitFace(b, c, a, halvings);
    const middle = this.middles.at(halvings);
    middle.setBetween(a, b, 0.5);
    this.visitPoint(middle);
    const bound = max(this.distanceOf(a), max(this.distanceOf(b), this.distanceOf(c)));
    if (bound <= CERTAINTY * this.result[3] + this.tolerance || halvings + 1 == MOST_HALVINGS) return;
    this.visitFace(a, middle, c, halvings + 1);
    this.visitFace(middle, b, c, halvings + 1);
  }

  @inline private distanceOf(point: Point): f64 {
    const ball = ballAt(this.balls, this.nearest);
    return sqrt(point.squaredDistance(ball)) - ball.weight;
  }
}

/** The point of a mesh, or of a cloud if it has no faces, that the union falls furthest short of. */
export function findFurthestShort(positions: Floats, triangles: Ints, balls: Floats, tolerance: f64): Floats {
  const count = positions.length / 3;
  const points = Points.load(positions, count);
  const search = new Shortfall(balls, tolerance);
  if (triangles.length == 0) for (let i = 0; i < count; i++) search.visitPoint(points.at(i));
  for (let corner = 0; corner < triangles.length; corner++) search.visitPoint(points.at(triangles[corner]));
  for (let at = 0; at < triangles.length; at += 3) {
    search.visitFace(points.at(triangles[at]), points.at(triangles[at + 1]), points.at(triangles[at + 2]), 0);
  }
  return search.result;
}
