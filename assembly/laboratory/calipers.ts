import { Point, Points } from '../halfedge/points';
import { Floats, Ints } from '../memory/arrays';
import { onLattice } from './lattice';

/** Each direction of a spiral is turned by this from the last, which spreads them evenly. */
const GOLDEN_ANGLE: f64 = 2.399963229728653;

/** Makes `direction` one of `count` unit vectors that cover the upper half of the sphere. */
export function setSpiral(direction: Point, index: i32, count: i32): void {
  const z = (index + 0.5) / count;
  const radius = sqrt(1 - z * z);
  direction.set(radius * Math.cos(GOLDEN_ANGLE * index), radius * Math.sin(GOLDEN_ANGLE * index), z);
}

/** Two parallel jaws closed on a body. They walk over its hull from where they last were, so near directions are cheap. */
@unmanaged
export class Calipers {
  /** The step between the points that the jaws last touched. */
  readonly span: Point = new Point();
  private readonly points: Points;
  /** The hull is exactly convex only on these, so they guide the walk. */
  private readonly lattice: Points;
  private readonly firstNeighbour: Ints;
  private readonly neighbours: Ints;
  private top: i32;
  private bottom: i32;

  /** `hull` is from `findConvexHull`, and has a volume. */
  constructor(positions: Floats, hull: Ints) {
    const count = positions.length / 3;
    const first = Ints.zeros(count + 1);
    const neighbours = Ints.blank(hull.length);
    for (let side = 0; side < hull.length; side++) first[hull[side]]++;
    for (let vertex = 0; vertex < count; vertex++) first[vertex + 1] += first[vertex];
    for (let side = 0; side < hull.length; side++) {
      first[hull[side]] -= 1;
      neighbours[first[hull[side]]] = hull[side % 3 == 2 ? side - 2 : side + 1];
    }
    this.points = Points.load(positions, count);
    this.lattice = onLattice(positions);
    this.firstNeighbour = first;
    this.neighbours = neighbours;
    // A walk cannot leave the middle of a flat side that faces straight away, so the jaws start on different sides.
    let lowest = hull[0], highest = hull[0]; // prettier-ignore
    for (let side = 0; side < hull.length; side++) {
      if (positions[3 * hull[side]] < positions[3 * lowest]) lowest = hull[side];
      if (positions[3 * hull[side]] > positions[3 * highest]) highest = hull[side];
    }
    this.top = highest;
    this.bottom = lowest;
  }

  /** The gap between the jaws when they close along a unit vector. */
  width(direction: Point): f64 {
    const isTurned = this.lattice.at(this.top).dot(direction) < this.lattice.at(this.bottom).dot(direction);
    const top = this.climb(isTurned ? this.bottom : this.top, direction, 1);
    this.bottom = this.climb(isTurned ? this.top : this.bottom, direction, -1);
    this.top = top;
    this.span.setStep(this.points.at(this.bottom), this.points.at(top));
    return this.span.dot(direction);
  }

  /** Every step rises, so no vertex is met twice. */
  private climb(start: i32, direction: Point, sense: f64): i32 {
    let best = start;
    let most = sense * this.lattice.at(start).dot(direction);
    for (let vertex = -1; vertex != best;) {
      vertex = best;
      for (let at = this.firstNeighbour[vertex]; at < this.firstNeighbour[vertex + 1]; at++) {
        const height = sense * this.lattice.at(this.neighbours[at]).dot(direction);
        if (height <= most) continue;
        most = height;
        best = this.neighbours[at];
      }
    }
    return best;
  }
}
