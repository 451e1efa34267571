import { BoxTree } from '../geometry/box-tree';
import { Floats, Ints } from '../memory/arrays';

export { findCornerRadii } from './corners';
export { findEnclosingBall } from './enclosing';
export { findLongestChord, measureLeastWidth } from './feret';
export { findConvexHull } from './hull';
export { findInscribedBall } from './inscribed';
export { measureSieveSize } from './sieve';
export { measureLongestUpright } from './thickness';
export { findLongestChordAcross } from './width';

export function createBoxTree(positions: Floats, triangles: Ints): BoxTree {
  return new BoxTree(positions, triangles);
}
