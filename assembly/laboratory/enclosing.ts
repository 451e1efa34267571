// The smallest ball round some points. It rests on at most four, and grows by taking in the point farthest outside.
import { Point, Points } from '../halfedge/points';
import { Floats } from '../memory/arrays';

/** A few dozen rounds are usual. */
const MOST_ROUNDS = 500;
/** The share of a squared length that is put down to rounding. */
const ROUNDING: f64 = 1e-12;

/** Balls through some of the `held` points, with their centres in the span of those. `weight` is the squared radius. */
@unmanaged
class Support {
  readonly ball: Point = new Point();
  private held: Points = Points.blank(4);
  private count: i32 = 0;
  private trial: Point = new Point();
  /** Steps from the newest point to the others, made orthogonal. */
  private steps: Points = Points.blank(4);

  /** Becomes the smallest ball round the points held and one outside it, and lets go of those that it does not touch. */
  add(point: Point): void {
    let best = 0;
    let least: f64 = Infinity;
    for (let chosen = 0; chosen < 1 << this.count; chosen++) {
      if (!this.passThrough(point, chosen)) continue;
      let reach = this.trial.weight;
      for (let i = 0; i < this.count; i++) reach = max(reach, this.trial.squaredDistance(this.held.at(i)));
      if (reach >= least) continue;
      least = reach;
      best = chosen;
      this.ball.copy(this.trial);
    }
    let kept = 0;
    for (let i = 0; i < this.count; i++) if (best & (1 << i)) this.held.at(kept++).copy(this.held.at(i));
    this.held.at(kept).copy(point);
    this.count = kept + 1;
  }

  /** Sets `trial` through a point and the held ones whose bits are set, unless they are not independent. */
  private passThrough(point: Point, chosen: i32): bool {
    const trial = this.trial;
    trial.copy(point);
    trial.weight = 0;
    for (let i = 0, found = 0; i < this.count; i++) {
      if (!(chosen & (1 << i))) continue;
      const other = this.held.at(i);
      const step = this.steps.at(found);
      step.setStep(point, other);
      for (let k = 0; k < found; k++) step.add(this.steps.at(k), -step.dot(this.steps.at(k)) / this.steps.at(k).weight);
      step.weight = step.dot(step);
      if (++found > 3 || step.weight <= ROUNDING * point.squaredDistance(other)) return false;
      trial.add(step, (trial.squaredDistance(other) - trial.weight) / (2 * step.weight));
      trial.weight = trial.squaredDistance(point);
    }
    return true;
  }
}

/** The ball's x, y, z and radius. */
export function findEnclosingBall(positions: Floats): Floats {
  const support = new Support();
  const ball = support.ball;
  const point = new Point();
  const result = Floats.blank(4);
  result[3] = Infinity;
  for (let round = 0, farthest = 0; round < MOST_ROUNDS; round++) {
    point.read(positions, farthest);
    support.add(point);
    let most: f64 = 0;
    for (let i = 0; 3 * i < positions.length; i++) {
      point.read(positions, i);
      if (point.squaredDistance(ball) <= most) continue;
      most = point.squaredDistance(ball);
      farthest = i;
    }
    if (sqrt(most) < result[3]) {
      ball.write(result, 0);
      result[3] = sqrt(most);
    }
    if (most <= ball.weight * (1 + ROUNDING)) break;
  }
  return result;
}
