import { Point } from '../halfedge/points';
import { Floats } from '../memory/arrays';
import { ballAt, countOf, evenShare } from './balls';
import { DepthField } from './depth-field';
import { Lines } from './lines';
import { Survey } from './survey';

/** This many places are tried, and a few more for each ball that is wanted. */
const CANDIDATES = 60;
const CANDIDATES_PER_BALL = 4;
/** Enough half cells to cross any field. */
const MOST_CLIMBS = 200;

/** Moves a ball inward, as deep as it is large, for as long as it holds `point`, or is under the least radius. */
function climb(field: DepthField, point: Point, leastRadius: f64, ball: Point, slope: Point): void {
  const cell = field.lattice.cell;
  ball.copy(point);
  ball.weight = field.under(ball);
  for (let step = 0; step < MOST_CLIMBS; step++) {
    field.slopeAt(ball, slope);
    slope.normalise();
    slope.set(ball.x + (cell / 2) * slope.x, ball.y + (cell / 2) * slope.y, ball.z + (cell / 2) * slope.z);
    slope.weight = field.under(slope);
    const isLost = sqrt(slope.squaredDistance(point)) > slope.weight + cell / 2;
    if (slope.weight <= ball.weight || (isLost && ball.weight >= leastRadius)) return;
    ball.copy(slope);
  }
}

/** The weight of the first `count` of `missed` that a ball holds. With `takes`, they lose it. */
function weightIn(ball: Point, missed: Floats, count: i32, takes: bool): f64 {
  const square = ball.weight * ball.weight;
  let sum: f64 = 0;
  for (let i = 0; i < count; i++) {
    const point = ballAt(missed, i);
    if (point.squaredDistance(ball) >= square) continue;
    sum += point.weight;
    if (takes) point.weight = 0;
  }
  return sum;
}

/** Inscribed balls round points that are drawn from `missed` in proportion to their weights. */
function drawCandidates(field: DepthField, survey: Survey, count: i32, leastRadius: f64, turn: i32): Floats {
  const missed = survey.missed;
  const candidates = Floats.blank(4 * count);
  const slope = new Point();
  let total: f64 = 0;
  for (let i = 0; i < survey.missedCount; i++) total += ballAt(missed, i).weight;
  let index = 0;
  let passed = ballAt(missed, 0).weight;
  for (let drawn = 0; drawn < count; drawn++) {
    const goal = (total * (drawn + evenShare(turn + drawn, 0))) / count;
    while (passed < goal && index + 1 < survey.missedCount) passed += ballAt(missed, ++index).weight;
    climb(field, ballAt(missed, index), leastRadius, ballAt(candidates, drawn), slope);
  }
  return candidates;
}

/** At most `wanted` more balls: one after another, the inscribed ones that cover the most of what `balls` miss. */
export function seedBalls(
  field: DepthField,
  lines: Lines,
  balls: Floats,
  leastRadius: f64,
  isInside: bool,
  turn: i32,
  wanted: i32,
): Floats {
  const survey = new Survey(lines, balls);
  const missed = Floats.blank(8 * lines.ends.length);
  survey.missed = missed;
  survey.run();
  if (survey.missedCount == 0) return Floats.blank(0);
  const candidates = drawCandidates(field, survey, CANDIDATES + CANDIDATES_PER_BALL * wanted, leastRadius, turn);
  const gains = Floats.zeros(countOf(candidates));
  // The field rounds off its peaks, and the first ball must not be refused for that.
  const doubt = balls.length == 0 ? field.lattice.cell : 0;
  for (let i = 0; i < gains.length; i++) {
    const ball = ballAt(candidates, i);
    if (isInside && ball.weight + doubt < leastRadius) continue;
    // A free ball will come to stand out a little.
    ball.weight = max(max(ball.weight, 0) + (isInside ? 0 : field.lattice.cell / 4), leastRadius);
    gains[i] = weightIn(ball, missed, survey.missedCount, false);
  }

  // Gains only fall, so one that is still the highest after it was brought up to date is the best (Minoux 1978).
  const chosen = Floats.blank(4 * wanted);
  let count = 0;
  while (count < wanted) {
    let best = 0;
    for (let i = 1; i < gains.length; i++) if (gains[i] > gains[best]) best = i;
    const known = gains[best];
    if (known == 0) break;
    const ball = ballAt(candidates, best);
    gains[best] = weightIn(ball, missed, survey.missedCount, false);
    if (gains[best] < known) continue;
    weightIn(ball, missed, survey.missedCount, true);
    ballAt(chosen, count++).copy(ball);
  }
  chosen.shorten(4 * count);
  return chosen;
}
