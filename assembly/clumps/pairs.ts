import { Floats, Ints } from '../memory/arrays';
import { ballAt, countOf } from './balls';

/** Room in a list of pairs. Balls of like size that hardly overlap have far fewer near neighbours. */
export const PAIRS_PER_BALL = 40;

/** Lists the pairs whose gap is under `share` of their two radii, while there is room. Returns their number. */
export function listNearPairs(balls: Floats, share: f64, pairs: Ints): i32 {
  let count = 0;
  for (let second = 1; second < countOf(balls); second++) {
    const ball = ballAt(balls, second);
    for (let first = 0; first < second; first++) {
      const other = ballAt(balls, first);
      const reach = (1 + share) * (ball.weight + other.weight);
      if (ball.squaredDistance(other) > reach * reach || 2 * count == pairs.length) continue;
      pairs[2 * count] = first;
      pairs[2 * count++ + 1] = second;
    }
  }
  return count;
}

export function findNearPairs(balls: Floats, share: f64): Ints {
  const pairs = Ints.blank(2 * PAIRS_PER_BALL * countOf(balls));
  pairs.shorten(2 * listNearPairs(balls, share, pairs));
  return pairs;
}
