import { NONE } from '../geometry/sides';
import { Point } from '../halfedge/points';
import { mark, release } from '../memory/arena';
import { Floats, Ints } from '../memory/arrays';
import { ballAt, countOf, gapBetween } from './balls';

/** Joined balls overlap by this share of the smaller radius, which survives rounding and leaves a neck. */
const LEAST_OVERLAP: f64 = 0.04;

function slackBetween(a: Point, b: Point): f64 {
  return gapBetween(a, b) + LEAST_OVERLAP * min(a.weight, b.weight);
}

/**
 * Makes one body of the balls. Along the tree of the least gaps (Prim 1957), each branch moves as a whole until it meets
 * its parent, and then all move back by their mean move.
 */
export function joinBalls(balls: Floats): void {
  const scope = mark();
  const count = countOf(balls);
  const waiting = Ints.blank(count), parents = Ints.filled(count, NONE); // prettier-ignore
  const slacks = Floats.blank(count), moves = Floats.zeros(4 * count); // prettier-ignore
  const step = new Point(), total = new Point(); // prettier-ignore
  slacks.fill(Infinity);
  for (let i = 0; i < count; i++) waiting[i] = i;
  for (let left = count, next = 0; left > 0;) {
    const index = waiting[next];
    const ball = ballAt(balls, index);
    waiting[next] = waiting[--left];
    if (parents[index] != NONE) {
      const move = ballAt(moves, index);
      move.copy(ballAt(moves, parents[index]));
      step.setStep(ball, ballAt(balls, parents[index]));
      if (slacks[index] > 0) move.add(step, slacks[index] / sqrt(step.dot(step)));
      total.add(move, 1);
    }
    next = 0;
    for (let place = 0; place < left; place++) {
      const other = waiting[place];
      // A ball that is joined needs no better parent.
      const slack = slacks[other] > 0 ? slackBetween(ball, ballAt(balls, other)) : Infinity;
      if (slack < slacks[other]) {
        slacks[other] = slack;
        parents[other] = index;
      }
      if (slacks[other] < slacks[waiting[next]]) next = place;
    }
  }
  for (let i = 0; i < count; i++) {
    ballAt(balls, i).add(ballAt(moves, i), 1);
    ballAt(balls, i).add(total, -1.0 / count);
  }
  release(scope);
}
