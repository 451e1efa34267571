import { Floats, Ints } from '../memory/arrays';
import { Foot } from './foot';
import { faceOf, nextSide, previousSide } from './sides';
import { squaredLength } from './triangle';

/** Faces that share the nearest point differ in their distance by no more than this rounding. */
const TIE: f64 = 1 + 1e-9;
/** A point is far from a face, and worth strides, from about this many times its edge to the fourth power. */
const FAR: f64 = 0.5;
/** More faces than this wait only at a vertex of that valence. */
const MOST_WAITING: i32 = 64;

/**
 * Finds a mesh's nearest point by walking downhill from a face. It may stop short of the nearest of all, but it never
 * jumps to another sheet, and from a good start it looks at one or two faces.
 */
@unmanaged
export class Walker {
  /** The last result, on `face`. Each walk may put it in another object. */
  foot: Foot;
  private trial: Foot;
  face: i32 = 0;
  private readonly seenIn: Ints;
  private readonly waiting: Ints = Ints.blank(MOST_WAITING);
  private walks: i32 = 0;

  /** `ring` is as from `linkSides`. The walker refers to the arrays. */
  constructor(
    private readonly positions: Floats,
    private readonly triangles: Ints,
    private readonly ring: Ints,
  ) {
    this.foot = new Foot(positions, triangles);
    this.trial = new Foot(positions, triangles);
    this.seenIn = Ints.zeros(triangles.length / 3);
  }

  /** Returns the squared distance. */
  @inline walk(start: i32, x: f64, y: f64, z: f64): f64 {
    this.face = start;
    return this.walkOn(this.foot.drop(start, x, y, z), x, y, z);
  }

  /** Goes on from `foot`, which is the point's on `face` at this squared distance. It may stop under `enough`. */
  @inline walkOn(squared: f64, x: f64, y: f64, z: f64, enough: f64 = 0): f64 {
    return this.foot.sides == 0 || squared < enough ? squared : this.descend(squared, x, y, z, enough);
  }

  /** The usual walk, across one side at a time. Each step comes nearer, so this ends. */
  private descend(least: f64, x: f64, y: f64, z: f64, enough: f64): f64 {
    const foot = this.foot;
    if (least * least > FAR * squaredLength(foot.nx, foot.ny, foot.nz)) {
      const face = this.stride(this.face, x, y, z);
      const squared = face == this.face ? least : this.trial.drop(face, x, y, z);
      if (squared < least) {
        least = squared;
        this.takeTrial(face);
      }
    }
    for (let sides = this.foot.sides; sides != 0 && !(least < enough);) {
      if (popcnt(this.foot.sides) > 1) return this.spread(least, x, y, z, enough);
      const across = this.ring[3 * this.face + ctz(sides)];
      if (across < 0) break;
      const face = faceOf(across);
      const squared = this.trial.drop(face, x, y, z);
      if (!(squared * TIE < least))
        return squared <= least * TIE && popcnt(this.trial.sides) > 1 ? this.spread(least, x, y, z, enough) : least;
      least = squared;
      this.takeTrial(face);
      sides = this.foot.sides & ~(1 << (across - 3 * face));
    }
    return least;
  }

  /**
   * A face near the point, at a fraction of a walk's cost: each step swaps the furthest corner for the one beyond the
   * other two, while that is nearer.
   */
  private stride(face: i32, x: f64, y: f64, z: f64): i32 {
    const ring = this.ring;
    let side = 3 * face;
    let toStart = this.cornerSquare(side, x, y, z);
    let toEnd = this.cornerSquare(side + 1, x, y, z);
    let toApex = this.cornerSquare(side + 2, x, y, z);
    for (let steps = this.seenIn.length; steps > 0; steps--) {
      if (toStart > toApex || toEnd > toApex) {
        // Of the two other sides, the one that leaves out the further end.
        const isNext = toStart > toEnd;
        const furthest = select(toStart, toEnd, isNext);
        side = select(nextSide(side), previousSide(side), isNext);
        const start = select(toEnd, toApex, isNext);
        toEnd = select(toApex, toStart, isNext);
        toStart = start;
        toApex = furthest;
      } else if (faceOf(side) != face) {
        break;
      }
      const across = ring[side];
      if (across < 0) break;
      const beyond = this.cornerSquare(previousSide(across), x, y, z);
      if (!(beyond < toApex)) break;
      side = across;
      const start = toEnd;
      toEnd = toStart;
      toStart = start;
      toApex = beyond;
    }
    return faceOf(side);
  }

  @inline private cornerSquare(corner: i32, x: f64, y: f64, z: f64): f64 {
    const at = 3 * this.triangles[corner];
    return squaredLength(this.positions[at] - x, this.positions[at + 1] - y, this.positions[at + 2] - z);
  }

  @inline private takeTrial(face: i32): void {
    const trial = this.trial;
    this.face = face;
    this.trial = this.foot;
    this.foot = trial;
  }

  /** Round a vertex, and among faces without area. No face is looked at twice, so this ends. */
  private spread(least: f64, x: f64, y: f64, z: f64, enough: f64): f64 {
    const walk = ++this.walks;
    const seenIn = this.seenIn;
    const waiting = this.waiting;
    let count = 0;
    seenIn[this.face] = walk;
    for (let sides = this.foot.sides; (sides != 0 || count > 0) && !(least < enough);) {
      for (; sides != 0 && count < MOST_WAITING; sides &= sides - 1) {
        const across = this.ring[3 * this.face + ctz(sides)];
        if (across >= 0) waiting[count++] = faceOf(across);
      }
      while (count > 0 && seenIn[waiting[count - 1]] == walk) count--;
      if (count == 0) break;
      const face = waiting[--count];
      const trial = this.trial;
      const squared = trial.drop(face, x, y, z);
      seenIn[face] = walk;
      if (!(squared <= least * TIE)) continue;
      if (squared * TIE < least) count = 0;
      least = squared;
      sides = trial.sides;
      this.takeTrial(face);
    }
    return least;
  }
}
