// Raises the volume that the balls share with the solid. Only a ball's exposed surface S changes it: moving the centre
// by c and the radius by r moves a point of S outward by c · n + r, and gains that much where the point is in the solid.
import { Point } from '../halfedge/points';
import { Floats, Ints } from '../memory/arrays';
import { ballAt, countOf } from './balls';
import { DepthField } from './depth-field';
import { Directions, Exposure, FEWEST, LEVELS } from './exposure';
import { joinBalls } from './joining';

export const TUNE = memory.data(128);
export function tune(i: i32, v: f64): void {
  store<f64>(TUNE + 8 * i, v);
}
function T(i: i32, d: f64): f64 {
  const v = load<f64>(TUNE + 8 * i);
  return v != 0 ? v : d;
}

/** What is known of one ball's exposed surface. Means are over its area, and n is its normal. */
@unmanaged
class Patch {
  area: f64 = 0;
  /** The mean of n. */
  normal: Point = new Point();
  /** The mean of side · n, and as its weight the mean side, which runs from −1 outside to 1 in the solid. */
  pull: Point = new Point();
  /** The mean of n nᵀ: its diagonal, and yz, zx, xy. */
  squares: Point = new Point();
  products: Point = new Point();
  /** Of the centre, and as its weight of the radius. */
  velocity: Point = new Point();
  level: i32 = 2;
}

@unmanaged
class Descent {
  private exposure: Exposure;
  private patches: Ints;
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
    directions: Directions,
    private balls: Floats,
    private leastRadius: f64,
    private isInside: bool,
  ) {
    this.exposure = new Exposure(directions, balls);
    const patches = Ints.blank(countOf(balls));
    for (let i = 0; i < patches.length; i++) patches[i] = changetype<i32>(new Patch());
    this.patches = patches;
  }

  /** Looks at the surface through directions that are new for each `turn`. */
  sample(turn: i32): void {
    this.exposure.axes.tumble(turn);
    this.area = this.volume = this.sides = this.distances = 0;
    for (let i = 0; i < this.patches.length; i++) this.samplePatch(i);
    if (this.area > 0) this.deviation = this.distances / this.area;
  }

  private samplePatch(index: i32): void {
    const ball = ballAt(this.balls, index), patch = changetype<Patch>(this.patches[index]); // prettier-ignore
    const count = this.exposure.find(index, patch.level);
    const radius = ball.weight, n = this.normal; // prettier-ignore
    const each = (4 * Math.PI * radius * radius) / (FEWEST << patch.level);
    if (count < T(0, 24)) patch.level = min(patch.level + 1, LEVELS - 1);
    if (count > 3 * T(0, 24)) patch.level = max(patch.level - 1, 0);
    patch.area = each * count;
    const normal = patch.normal, pull = patch.pull, squares = patch.squares, products = patch.products; // prettier-ignore
    normal.set(0, 0, 0);
    pull.set(0, 0, 0);
    squares.set(0, 0, 0);
    products.set(0, 0, 0);
    pull.weight = 0;
    const share = 1.0 / count, blur = T(1, 0.4) * this.deviation + 1e-12; // prettier-ignore
    for (let i = 0; i < count; i++) {
      n.read(this.exposure.normals, i);
      normal.add(n, share);
      if (this.isInside) continue;
      const depth = this.field.at(ball.x + radius * n.x, ball.y + radius * n.y, ball.z + radius * n.z);
      const side = (share * depth) / sqrt(depth * depth + blur * blur);
      this.distances += each * abs(depth);
      pull.add(n, side);
      pull.weight += side;
      squares.set(squares.x + share * n.x * n.x, squares.y + share * n.y * n.y, squares.z + share * n.z * n.z);
      products.set(products.x + share * n.y * n.z, products.y + share * n.z * n.x, products.z + share * n.x * n.y);
    }
    this.area += patch.area;
    this.sides += patch.area * pull.weight;
    this.volume += (patch.area * (ball.dot(normal) + radius)) / 3;
  }

  step(pace: f64): void {
    if (this.area == 0) return;
    for (let i = 0; i < this.patches.length; i++) {
      const ball = ballAt(this.balls, i), patch = changetype<Patch>(this.patches[i]); // prettier-ignore
      const velocity = patch.velocity;
      const keep = T(2, 0.8);
      velocity.set(keep * velocity.x, keep * velocity.y, keep * velocity.z);
      velocity.weight *= keep;
      if (this.isInside) this.pushInside(ball, patch, pace);
      else if (patch.area > 0) this.pushFreely(ball, patch, pace);
      ball.add(velocity, 1);
      const swelling = this.isInside ? 0 : (T(3, 0.2) * (1 - this.volume)) / this.area;
      const radius = this.isInside ? this.field.under(ball) : ball.weight + velocity.weight + swelling;
      ball.weight = max(max(radius, ball.weight / 2), this.leastRadius);
    }
    joinBalls(this.balls);
  }

  /**
   * The c and r whose c · n + r is nearest, in least squares, to the side less its mean over the union, which keeps
   * the volume. Without r, that is (cov(n, n) + damping) c = cov(side, n).
   */
  private pushFreely(ball: Point, patch: Patch, pace: f64): void {
    const m = patch.normal, pull = patch.pull, squares = patch.squares, products = patch.products; // prettier-ignore
    const level = this.sides / this.area + (this.volume - 1) * T(6, 1);
    const side = pull.weight - level;
    // A ball at the least radius cannot shrink, and must move instead.
    const free = f64(ball.weight > this.leastRadius || side > 0);
    const damping = T(4, 0.03) + (1 - free) * 0.3;
    const xx = squares.x - free * m.x * m.x + damping, yz = products.x - free * m.y * m.z; // prettier-ignore
    const yy = squares.y - free * m.y * m.y + damping, zx = products.y - free * m.z * m.x; // prettier-ignore
    const zz = squares.z - free * m.z * m.z + damping, xy = products.z - free * m.x * m.y; // prettier-ignore
    const mean = level + free * side;
    const x = pull.x - mean * m.x, y = pull.y - mean * m.y, z = pull.z - mean * m.z; // prettier-ignore
    const a = yy * zz - yz * yz, b = zx * yz - xy * zz, c = xy * yz - zx * yy; // prettier-ignore
    const d = xx * zz - zx * zx, e = xy * zx - xx * yz, f = xx * yy - xy * xy; // prettier-ignore
    const length = pace * T(5, 0.3) * min(this.deviation, 0.2 * ball.weight);
    const factor = length / (xx * a + xy * b + zx * c);
    const move = this.normal;
    move.set(factor * (a * x + b * y + c * z), factor * (b * x + d * y + e * z), factor * (c * x + e * y + f * z));
    patch.velocity.add(move, 1);
    patch.velocity.weight += free * (length * side - move.dot(m));
  }

  /** The radius is the centre's depth, so the volume grows along the mean normal plus the slope of the depth. */
  private pushInside(ball: Point, patch: Patch, pace: f64): void {
    const slope = this.normal;
    const length = pace * T(7, 0.03) * ball.weight;
    this.field.slopeAt(ball, slope);
    patch.velocity.add(slope, length);
    if (this.field.under(ball) > this.leastRadius) patch.velocity.add(patch.normal, length);
  }
}

/**
 * Takes `steps` steps, whose pace runs evenly from `from` to `to`, where 1 is brisk. The balls stay one body. Unless
 * they are to stay inside, their union tends to a volume of 1. `turn` says where the sequence of samples starts.
 */
export function descendBalls(
  field: DepthField,
  directions: Directions,
  balls: Floats,
  leastRadius: f64,
  isInside: bool,
  turn: i32,
  steps: i32,
  from: f64,
  to: f64,
): void {
  const descent = new Descent(field, directions, balls, leastRadius, isInside);
  descent.sample(turn);
  for (let step = 0; step < steps; step++) {
    descent.sample(turn + step + 1);
    descent.step(from + ((to - from) * (step + 1)) / steps);
  }
}
