// Makes balls that nearly touch do so exactly, by projecting onto one condition after another (Kaczmarz 1937).
import { Point } from '../halfedge/points';
import { Floats, Ints } from '../memory/arrays';
import { ballAt, countOf } from './balls';
import { listNearPairs, PAIRS_PER_BALL } from './pairs';

/** Over-relaxation, which speeds up the slow modes of a stiff network. */
const RELAXATION: f64 = 1.7;
/** Pairs that are this near, for their radii, could come to overlap. */
const WATCHED_GAP: f64 = 0.1;

@unmanaged
class Touching {
  private step: Point = new Point();

  constructor(
    private balls: Floats,
    private rooms: Floats,
    private leastRadius: f64,
    private gap: f64,
  ) {}

  /** Moves and resizes two balls towards their gap, or only apart. Returns by how much it was off, for their radii. */
  setGap(first: i32, second: i32, pulls: bool): f64 {
    const a = ballAt(this.balls, first), b = ballAt(this.balls, second), step = this.step; // prettier-ignore
    step.setStep(a, b);
    const distance = sqrt(step.dot(step)), radii = a.weight + b.weight; // prettier-ignore
    const excess = distance - radii * (1 + this.gap);
    if (excess > 0 && !pulls) return 0;
    const move = (RELAXATION * excess) / 4;
    a.add(step, move / distance);
    b.add(step, -move / distance);
    a.weight = max(a.weight + move, this.leastRadius);
    b.weight = max(b.weight + move, this.leastRadius);
    return excess / radii;
  }

  /** Moves and shrinks a ball into its room. Returns how far it stood out, for its radius. */
  confine(index: i32): f64 {
    const ball = ballAt(this.balls, index), room = ballAt(this.rooms, index), step = this.step; // prettier-ignore
    step.setStep(ball, room);
    const distance = sqrt(step.dot(step));
    const excess = distance + ball.weight * (1 + this.gap) - room.weight;
    if (excess <= 0) return 0;
    const move = min(excess / 2, distance);
    if (move > 0) ball.add(step, move / distance);
    ball.weight = max(ball.weight - (excess - move), this.leastRadius);
    return excess / ball.weight;
  }

  sweep(bonds: Ints, tensions: Floats, pairs: Ints, pairCount: i32): f64 {
    let worst: f64 = 0;
    for (let bond = 0; bond < tensions.length; bond++) {
      const excess = this.setGap(bonds[2 * bond], bonds[2 * bond + 1], true);
      tensions[bond] += excess;
      worst = max(worst, abs(excess));
    }
    for (let pair = 0; pair < pairCount; pair++) {
      worst = max(worst, -this.setGap(pairs[2 * pair], pairs[2 * pair + 1], false));
    }
    for (let i = 0; i < countOf(this.balls); i++) worst = max(worst, this.confine(i));
    return worst;
  }
}

/**
 * Brings the pairs of `bonds` to a gap of `gap` times their radii, keeps other pairs at least as far apart, and keeps
 * each ball in its ball of `rooms`. It stops once nothing is off by half that gap, and returns what is off the most.
 * `tensions` gets how hard each bond has pulled.
 */
export function touchBalls(
  balls: Floats,
  rooms: Floats,
  bonds: Ints,
  tensions: Floats,
  leastRadius: f64,
  gap: f64,
  sweeps: i32,
): f64 {
  const touching = new Touching(balls, rooms, leastRadius, gap);
  const pairs = Ints.blank(2 * PAIRS_PER_BALL * countOf(balls));
  const pairCount = listNearPairs(balls, WATCHED_GAP, pairs);
  let worst = Infinity;
  for (let sweep = 0; sweep < sweeps && worst > gap / 2; sweep++) {
    worst = touching.sweep(bonds, tensions, pairs, pairCount);
  }
  return worst;
}
