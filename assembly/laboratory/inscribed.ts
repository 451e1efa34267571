// The largest ball inside a body, by branch and bound: no point of a cell is deeper than its middle by more than half
// its diagonal.
import { BoxTree } from '../geometry/box-tree';
import { ClosestPoint } from '../geometry/closest-point';
import { windingNumber } from '../geometry/containment';
import { Point, Points } from '../halfedge/points';
import { Floats } from '../memory/arrays';
import { Ranking } from '../memory/ranking';
import { Simplex } from './simplex';

/** The search ends when no cell can beat the best by this share. In a plate or a ring, many always can. */
const SETTLED: f64 = 0.02;
const MOST_CELLS = 2000;
/** If it has not ended by then, this many of the most promising cells are followed uphill. */
const STARTS = 8;
const RESTARTS = 3;
const SHRINKING: f64 = 0.25;
const STEPS = 30;

@unmanaged
class Depth {
  private closest: ClosestPoint;

  constructor(
    private tree: BoxTree,
    private isPlanar: bool,
  ) {
    this.closest = new ClosestPoint(tree);
  }

  /** The distance from the surface, negative inside. */
  at(point: Point): f64 {
    const z = this.isPlanar ? 0 : point.z;
    this.closest.find(point.x, point.y, z, Infinity);
    return windingNumber(this.tree, point.x, point.y, z) != 0 ? -this.closest.distance : this.closest.distance;
  }
}

/**
 * The ball's x, y, z and radius. `box` holds the mesh's least x, y and z, then its greatest. The mesh is closed, or
 * a wall round a planar body in z = 0.
 */
export function findInscribedBall(tree: BoxTree, box: Floats, isPlanar: bool): Floats {
  const depth = new Depth(tree, isPlanar);
  const middles = Points.blank(MOST_CELLS);
  const halves = Points.blank(MOST_CELLS);
  const open = Ranking.withRoom(MOST_CELLS);
  const best = new Point();
  const step = new Point();
  middles.at(0).set((box[0] + box[3]) / 2, (box[1] + box[4]) / 2, (box[2] + box[5]) / 2);
  halves.at(0).set((box[3] - box[0]) / 2, (box[4] - box[1]) / 2, isPlanar ? 0 : (box[5] - box[2]) / 2);
  best.weight = Infinity;
  open.add(0, Infinity);
  let count = 1;
  while (count + 2 <= MOST_CELLS && (count == 1 || open.topScore > -best.weight * (1 + SETTLED))) {
    const cell = open.take();
    const half = halves.at(cell);
    if (half.x >= max(half.y, half.z)) step.set(half.x / 2, 0, 0);
    else if (half.y >= half.z) step.set(0, half.y / 2, 0);
    else step.set(0, 0, half.z / 2);
    for (let side = -1; side <= 1; side += 2, count++) {
      const middle = middles.at(count);
      middle.copy(middles.at(cell));
      middle.add(step, side);
      middle.weight = depth.at(middle);
      if (middle.weight < best.weight) best.copy(middle);
      halves.at(count).setStep(step, half);
      open.add(count, sqrt(halves.at(count).dot(halves.at(count))) - middle.weight);
    }
  }

  const simplex = new Simplex();
  let size = open.topScore + best.weight;
  for (let start = 0; start < STARTS && count + 2 > MOST_CELLS; start++) {
    const middle = middles.at(open.take());
    simplex.descend<Depth>(depth, middle, size, STEPS);
    if (middle.weight < best.weight) best.copy(middle);
  }
  for (let restart = 0; restart < RESTARTS; restart++, size *= SHRINKING)
    simplex.descend<Depth>(depth, best, size, STEPS);
  const ball = Floats.blank(4);
  if (isPlanar) best.z = 0;
  best.write(ball, 0);
  ball[3] = max(0, -best.weight);
  return ball;
}
