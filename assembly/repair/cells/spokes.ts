// Sheet 2f is the back of face f and sheet 2f + 1 its front: a face is outward for the cell that its back bounds.
import { Floats, Ints } from '../../memory/arrays';
import { faceOf, nextSide, previousSide } from '../../geometry/sides';
import { squaredLength } from '../../geometry/triangle';
import { Draft } from '../draft';
import { isNonManifold } from '../non-manifold';

/** The work at an edge is quadratic in its faces. No cell is told apart at one with more than this. */
export const MOST_SPOKES = 512;

/** Whether `side` is the last of a non-manifold edge, by which that edge is named. */
export function namesJunction(ring: Ints, side: i32): bool {
  return <u32>ring[side] < <u32>side && isNonManifold(ring, side);
}

/** 1 if `side` runs from the lower vertex of its edge to the higher. */
export function rises(triangles: Ints, side: i32): i32 {
  return i32(triangles[side] < triangles[nextSide(side)]);
}

/** The faces at one edge at a time, in the order of their angles round it. */
@unmanaged
export class Spokes {
  count: i32 = 0;
  sides: Ints;
  angles: Floats;
  /** How far a vertex must move to change the order, roughly. */
  clearance: f64 = 0;
  /** The direction of the edge, then two at right angles to it. */
  private frame: Floats = Floats.blank(9);

  constructor(
    private draft: Draft,
    private ring: Ints,
    room: i32 = MOST_SPOKES,
  ) {
    this.sides = Ints.blank(room);
    this.angles = Floats.blank(room);
  }

  /** Takes the edge of `first`. Returns false if there is no room for its faces. */
  load(first: i32): bool {
    const triangles = this.draft.triangles;
    const from = min(triangles[first], triangles[nextSide(first)]);
    this.setFrame(from, max(triangles[first], triangles[nextSide(first)]));
    this.count = 0;
    let lowest: f64 = Infinity;
    let side = first;
    do {
      if (this.count == this.sides.length) return false;
      side = this.ring[side];
      const x = this.along(1, from, triangles[previousSide(side)]);
      const y = this.along(2, from, triangles[previousSide(side)]);
      const height = sqrt(x * x + y * y);
      lowest = min(lowest, height > 0 ? height : 0);
      this.insert(side, height > 0 ? Math.atan2(y, x) : 0);
    } while (side != first);
    let narrowest = this.angles[0] + 2 * Math.PI - this.angles[this.count - 1];
    for (let k = 1; k < this.count; k++) narrowest = min(narrowest, this.angles[k] - this.angles[k - 1]);
    this.clearance = narrowest * lowest;
    return true;
  }

  /** The sheet of spoke `k` that looks to the next spoke. */
  ahead(k: i32): i32 {
    return 2 * faceOf(this.sides[k]) + rises(this.draft.triangles, this.sides[k]);
  }

  next(k: i32): i32 {
    return k + 1 < this.count ? k + 1 : 0;
  }

  private insert(side: i32, angle: f64): void {
    let place = this.count++;
    for (; place > 0 && this.angles[place - 1] > angle; place--) {
      this.sides[place] = this.sides[place - 1];
      this.angles[place] = this.angles[place - 1];
    }
    this.sides[place] = side;
    this.angles[place] = angle;
  }

  private along(direction: i32, from: i32, to: i32): f64 {
    const p = this.draft.positions;
    let sum: f64 = 0;
    for (let axis = 0; axis < 3; axis++)
      sum += this.frame[3 * direction + axis] * (p[3 * to + axis] - p[3 * from + axis]);
    return sum;
  }

  private setFrame(from: i32, to: i32): void {
    const p = this.draft.positions;
    const frame = this.frame;
    let least = 0;
    for (let axis = 0; axis < 3; axis++) {
      frame[axis] = p[3 * to + axis] - p[3 * from + axis];
      if (abs(frame[axis]) < abs(frame[least])) least = axis;
    }
    frame[3 + least] = 0;
    frame[3 + ((least + 1) % 3)] = frame[(least + 2) % 3];
    frame[3 + ((least + 2) % 3)] = -frame[(least + 1) % 3];
    this.normalise(0);
    this.normalise(3);
    for (let axis = 0; axis < 3; axis++) {
      const u = (axis + 1) % 3;
      const v = (axis + 2) % 3;
      frame[6 + axis] = frame[u] * frame[3 + v] - frame[v] * frame[3 + u];
    }
  }

  private normalise(at: i32): void {
    const frame = this.frame;
    const length = sqrt(squaredLength(frame[at], frame[at + 1], frame[at + 2]));
    for (let axis = 0; axis < 3; axis++) frame[at + axis] /= length;
  }
}
