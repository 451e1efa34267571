// Raises the volume that the balls share with the solid. Only a ball's exposed surface changes it: moving the centre by
// c and the radius by r moves a point with the normal n outward by c · n + r, which gains that much if it is in the solid.
import { Point } from '../halfedge/points';
import { Floats } from '../memory/arrays';
import { ballAt, countOf } from './balls';
import { DepthField } from './depth-field';
import { Directions } from './exposure';
import { joinBalls } from './joining';
import { Patch, Patches } from './patches';

/** Of the mean distance between the two surfaces: the width over which a side turns from outside to inside. */
const BLUR: f64 = 0.3;
/** Of that distance: how far a surface that is all on one side moves in a step at full pace. */
const STRIDE: f64 = 0.3;
/** Of a ball's radius: for small balls, that distance counts as no more than this. */
const MOST_DEVIATION: f64 = 0.2;
/** Holds back a change of curvature, of which a small patch tells little. */
const DAMPING: f64 = 0.02;
/** Holds back a ball at the least radius, which must move where it would shrink. */
const HELD_DAMPING: f64 = 0.3;
/** The share of the volume's error that a step takes away. More would pass on the noise of its estimate. */
const SWELLING: f64 = 0.4;

@unmanaged
class Descent {
  private normal: Point = new Point();
  /** The mean distance of the union's surface from the solid's, which is the scale of a step. */
  private deviation: f64 = 0;
  /** Sums over the union's surface. */
  private area: f64 = 0;
  private volume: f64 = 0;
  private sides: f64 = 0;
  private distances: f64 = 0;

  constructor(
    private field: DepthField,
    private patches: Patches,
    private balls: Floats,
    private leastRadius: f64,
  ) {}

  /** Looks at the surface through directions that are new for each `turn`. */
  sample(turn: i32): void {
    this.patches.exposure.axes.tumble(turn);
    this.area = this.volume = this.sides = this.distances = 0;
    for (let i = 0; i < countOf(this.balls); i++) this.samplePatch(ballAt(this.balls, i), this.patches.sample(i));
    if (this.area > 0) this.deviation = this.distances / this.area;
  }

  private samplePatch(ball: Point, patch: Patch): void {
    const pull = patch.pull, squares = patch.squares, products = patch.products, n = this.normal; // prettier-ignore
    pull.set(0, 0, 0);
    pull.weight = 0;
    squares.set(0, 0, 0);
    products.set(0, 0, 0);
    const radius = ball.weight, share = 1.0 / patch.count, blur = BLUR * this.deviation + f64.EPSILON; // prettier-ignore
    for (let i = 0; i < patch.count; i++) {
      n.read(this.patches.exposure.normals, i);
      const depth = this.field.at(ball.x + radius * n.x, ball.y + radius * n.y, ball.z + radius * n.z);
      const side = (share * depth) / sqrt(depth * depth + blur * blur);
      this.distances += share * patch.area * abs(depth);
      pull.add(n, side);
      pull.weight += side;
      squares.set(squares.x + share * n.x * n.x, squares.y + share * n.y * n.y, squares.z + share * n.z * n.z);
      products.set(products.x + share * n.y * n.z, products.y + share * n.z * n.x, products.z + share * n.x * n.y);
    }
    this.area += patch.area;
    this.sides += patch.area * pull.weight;
    // The divergence theorem.
    this.volume += (patch.area * (ball.dot(patch.normal) + radius)) / 3;
  }

  step(pace: f64): void {
    if (this.area == 0) return;
    const swelling = (SWELLING * (1 - this.volume)) / this.area;
    for (let i = 0; i < countOf(this.balls); i++) {
      const ball = ballAt(this.balls, i), patch = this.patches.at(i); // prettier-ignore
      if (patch.count > 0) this.push(ball, patch, pace);
      ball.add(patch.velocity, 1);
      ball.weight = max(max(ball.weight + patch.velocity.weight + swelling, ball.weight / 2), this.leastRadius);
      patch.slowDown();
    }
    joinBalls(this.balls);
  }

  /**
   * The c and r whose c · n + r is nearest, in least squares, to the side less its mean over the union, which keeps
   * the volume. Without r, that is (cov(n, n) + damping) c = cov(side, n).
   */
  private push(ball: Point, patch: Patch, pace: f64): void {
    const m = patch.normal, pull = patch.pull, squares = patch.squares, products = patch.products; // prettier-ignore
    // Balls at the least radius can shed volume only by drawing together, so an excess counts as being outside.
    const level = this.sides / this.area + (this.volume - 1);
    const side = pull.weight - level;
    const free = f64(ball.weight > this.leastRadius || side > 0);
    const damping = free ? DAMPING : HELD_DAMPING;
    const xx = squares.x - free * m.x * m.x + damping, yz = products.x - free * m.y * m.z; // prettier-ignore
    const yy = squares.y - free * m.y * m.y + damping, zx = products.y - free * m.z * m.x; // prettier-ignore
    const zz = squares.z - free * m.z * m.z + damping, xy = products.z - free * m.x * m.y; // prettier-ignore
    const mean = level + free * side;
    const x = pull.x - mean * m.x, y = pull.y - mean * m.y, z = pull.z - mean * m.z; // prettier-ignore
    const a = yy * zz - yz * yz, b = zx * yz - xy * zz, c = xy * yz - zx * yy; // prettier-ignore
    const d = xx * zz - zx * zx, e = xy * zx - xx * yz, f = xx * yy - xy * xy; // prettier-ignore
    const length = pace * STRIDE * min(this.deviation, MOST_DEVIATION * ball.weight);
    const factor = length / (xx * a + xy * b + zx * c);
    const move = this.normal;
    move.set(factor * (a * x + b * y + c * z), factor * (b * x + d * y + e * z), factor * (c * x + e * y + f * z));
    patch.velocity.add(move, 1);
    patch.velocity.weight += free * (length * side - move.dot(m));
  }
}

/**
 * Takes `steps` steps, whose pace runs evenly from `from` to `to`, where 1 is brisk. The balls stay one body, whose
 * volume tends to 1. `turn` says where the sequence of samples starts.
 */
export function descendBalls(
  field: DepthField,
  directions: Directions,
  balls: Floats,
  leastRadius: f64,
  turn: i32,
  steps: i32,
  from: f64,
  to: f64,
): void {
  const descent = new Descent(field, new Patches(directions, balls), balls, leastRadius);
  descent.sample(turn);
  for (let step = 1; step <= steps; step++) {
    descent.sample(turn + step);
    descent.step(from + ((to - from) * step) / steps);
  }
}
