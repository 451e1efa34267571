// Raises the volume of balls that are each as large as its centre is deep. That volume grows along a ball's mean exposed
// normal plus the slope of the depth.
import { ClosestPoint } from '../geometry/closest-point';
import { Point } from '../halfedge/points';
import { Floats } from '../memory/arrays';
import { ballAt, countOf } from './balls';
import { DepthField } from './depth-field';
import { Directions } from './exposure';
import { joinBalls } from './joining';
import { Patches } from './patches';

/** Of the radius: the push on a ball in a step at full pace. */
const STRIDE: f64 = 0.03;
/** In strides: how far a ball moves to join the others. With its momentum the slope does five, so no wall is crossed. */
const JOINING: f64 = 3;
/** Under this pace the mesh itself gives the depth. The field rounds off its ridges, on which the best balls lie. */
const EXACT_PACE: f64 = 0.3;

@unmanaged
class Inscribing {
  private joined: Floats;
  private closest: ClosestPoint;
  private slope: Point = new Point();

  constructor(
    private field: DepthField,
    private patches: Patches,
    private balls: Floats,
    private leastRadius: f64,
  ) {
    this.joined = Floats.blank(balls.length);
    this.closest = new ClosestPoint(field.tree);
  }

  step(turn: i32, pace: f64): void {
    const joined = this.joined, way = this.slope; // prettier-ignore
    joined.copyFrom(this.balls, joined.length);
    joinBalls(joined);
    this.patches.exposure.axes.tumble(turn);
    for (let i = 0; i < countOf(joined); i++) this.patches.sample(i);
    for (let i = 0; i < countOf(joined); i++) {
      const ball = ballAt(this.balls, i), patch = this.patches.at(i); // prettier-ignore
      const stride = pace * STRIDE * max(ball.weight, this.field.lattice.cell);
      way.setStep(ball, ballAt(joined, i));
      const distance = way.normalise();
      ball.add(way, min(distance, JOINING * stride));
      ball.add(patch.velocity, 1);
      const depth = this.measure(ball, pace < EXACT_PACE);
      ball.weight = max(max(depth, ball.weight / 2), this.leastRadius);
      patch.slowDown();
      patch.velocity.add(this.slope, stride);
      if (depth > this.leastRadius) patch.velocity.add(patch.normal, stride);
    }
  }

  /** The depth of a point. It sets `slope`. */
  private measure(point: Point, isExact: bool): f64 {
    const closest = this.closest;
    const depth = this.field.under(point);
    if (isExact && depth > 0 && closest.find(point.x, point.y, point.z, depth + this.field.lattice.cell)) {
      this.slope.set(point.x - closest.x, point.y - closest.y, point.z - closest.z);
      return this.slope.normalise();
    }
    this.field.slopeAt(point, this.slope);
    return depth;
  }
}

/** Like `descendBalls`, for balls that stay in the solid. They draw together, but a thin neck may keep them apart. */
export function inscribeBalls(
  field: DepthField,
  directions: Directions,
  balls: Floats,
  leastRadius: f64,
  turn: i32,
  steps: i32,
  from: f64,
  to: f64,
): void {
  const inscribing = new Inscribing(field, new Patches(directions, balls), balls, leastRadius);
  for (let step = 1; step <= steps; step++) inscribing.step(turn + step, from + ((to - from) * step) / steps);
}
