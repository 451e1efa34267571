// Fills a solid with balls of like size. They swell against each other and the wall, to the least of
// Σ overlap² / 2 − pressure · Σ log radius, and overlap less and less as the pressure falls.
import { Point } from '../halfedge/points';
import { Floats, Ints } from '../memory/arrays';
import { ballAt, countOf, evenShare } from './balls';
import { DepthField } from './depth-field';
import { Lines } from './lines';
import { listNearPairs, PAIRS_PER_BALL } from './pairs';

/** Stable for a ball that a dozen others press on. */
const STEP: f64 = 0.07;
const MOMENTUM: f64 = 0.9;
/** Pairs that are this near, for their radii, are watched until the next list. */
const WATCHED_GAP: f64 = 0.3;
const STEPS_PER_LIST = 20;

/** `count` balls of one radius, spread evenly over the solid's volume. */
export function scatterBalls(lines: Lines, count: i32, radius: f64): Floats {
  const balls = Floats.zeros(4 * count);
  const nx = lines.lattice.nx, lineCount = nx * lines.lattice.ny; // prettier-ignore
  let total: f64 = 0;
  for (let line = 0; line < lineCount; line++) total += lines.lengthWithin(line, -Infinity, Infinity);
  let placed = 0;
  let passed: f64 = 0;
  for (let line = 0; line < lineCount; line++) {
    for (let stretch = lines.starts[line]; stretch < lines.starts[line + 1]; stretch++) {
      const from = lines.ends[2 * stretch], length = lines.ends[2 * stretch + 1] - from; // prettier-ignore
      passed += length;
      for (; placed < count && (placed + evenShare(placed, 0)) * total < passed * count; placed++) {
        const ball = ballAt(balls, placed);
        lines.fromCells(line % nx, line / nx, from + length * evenShare(placed, 1), ball);
        ball.weight = radius;
      }
    }
  }
  balls.shorten(4 * placed);
  return balls;
}

function pushApart(balls: Floats, velocities: Floats, pairs: Ints, count: i32, step: Point): void {
  for (let pair = 0; pair < count; pair++) {
    const a = ballAt(balls, pairs[2 * pair]), b = ballAt(balls, pairs[2 * pair + 1]); // prettier-ignore
    step.setStep(a, b);
    const distance = sqrt(step.dot(step));
    const push = STEP * (a.weight + b.weight - distance);
    if (push <= 0 || distance == 0) continue;
    const first = ballAt(velocities, pairs[2 * pair]), second = ballAt(velocities, pairs[2 * pair + 1]); // prettier-ignore
    first.add(step, -push / distance);
    second.add(step, push / distance);
    first.weight -= push;
    second.weight -= push;
  }
}

@unmanaged
class Swelling {
  readonly velocities: Floats;
  /** For each ball, what is added to the field's depth. */
  private corrections: Floats;
  private slope: Point = new Point();

  constructor(
    private field: DepthField,
    private balls: Floats,
    depths: Floats,
  ) {
    const corrections = Floats.blank(depths.length);
    for (let i = 0; i < depths.length; i++) corrections[i] = depths[i] - field.under(ballAt(balls, i));
    this.corrections = corrections;
    this.velocities = Floats.zeros(balls.length);
  }

  step(leastRadius: f64, pressure: f64): void {
    for (let i = 0; i < this.corrections.length; i++) {
      const ball = ballAt(this.balls, i), velocity = ballAt(this.velocities, i); // prettier-ignore
      const push = STEP * (ball.weight - this.field.under(ball) - this.corrections[i]);
      if (push > 0) {
        this.field.slopeAt(ball, this.slope);
        velocity.add(this.slope, push);
        velocity.weight -= push;
      }
      velocity.weight += STEP * min(pressure / ball.weight, ball.weight);
      ball.add(velocity, 1);
      const radius = ball.weight + velocity.weight;
      ball.weight = max(max(radius, ball.weight / 2), leastRadius);
      velocity.set(MOMENTUM * velocity.x, MOMENTUM * velocity.y, MOMENTUM * velocity.z);
      velocity.weight *= ball.weight == radius ? MOMENTUM : 0;
    }
  }
}

/**
 * Takes `steps` steps at one pressure, which is an overlap times a radius. `depths` says how far the wall is from each
 * centre at the start, and the field how that changes.
 */
export function jamBalls(
  field: DepthField,
  balls: Floats,
  depths: Floats,
  leastRadius: f64,
  pressure: f64,
  steps: i32,
): void {
  const swelling = new Swelling(field, balls, depths);
  const pairs = Ints.blank(2 * PAIRS_PER_BALL * countOf(balls));
  const scratch = new Point();
  let count = 0;
  for (let step = 0; step < steps; step++) {
    if (step % STEPS_PER_LIST == 0) count = listNearPairs(balls, WATCHED_GAP, pairs);
    pushApart(balls, swelling.velocities, pairs, count, scratch);
    swelling.step(leastRadius, pressure);
  }
}
