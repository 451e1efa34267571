// The sieve size is the least, over all pairs of unit vectors u ⊥ v, of the larger of the body's widths along them.
import { Point, Points } from '../halfedge/points';
import { Floats, Ints } from '../memory/arrays';
import { Ranking } from '../memory/ranking';
import { Calipers, setSpiral } from './calipers';
import { Simplex } from './simplex';

/** The first search tries directions of passage about 10° apart, and turns the opening about each in steps of 7.5°. */
const DIRECTIONS = 200;
const TURNS = 12;
/** The function has many dips, so this many of the best directions are followed downhill. */
const STARTS = 24;
/** A start's first simplex is about as wide as the search's steps, in radians. */
const FIRST_SIZE: f64 = 0.12;
const STEPS = 40;
/** A simplex stalls in a kink. The best few starts go on with new ones, each smaller than the last. */
const FINALISTS = 4;
const RESTARTS = 8;
const SHRINKING: f64 = 0.4;

/** A square opening with sides along u and v. */
@unmanaged
class Opening {
  private u!: Point;
  private v!: Point;
  private turnedU: Point = new Point();
  private turnedV: Point = new Point();
  private across: Point = new Point();
  private turn: Point = new Point();
  private simplex: Simplex = new Simplex();

  constructor(
    private alongU: Calipers,
    private alongV: Calipers,
  ) {}

  /** Takes a pair of `sides` as u and v, and changes them in place from now on. */
  use(sides: Points, pair: i32): Opening {
    this.u = sides.at(2 * pair);
    this.v = sides.at(2 * pair + 1);
    return this;
  }

  /** The side that lets the body through, once the opening is turned by about |turn| radians round `turn`. */
  at(turn: Point): f64 {
    this.rotate(this.u, turn, this.turnedU);
    this.rotate(this.v, turn, this.turnedV);
    return max(this.alongU.width(this.turnedU), this.alongV.width(this.turnedV));
  }

  /** Turns u and v to where the side is less, and returns it. */
  descend(size: f64): f64 {
    const turn = this.turn;
    turn.set(0, 0, 0);
    this.simplex.descend<Opening>(this, turn, size, STEPS);
    return this.keep(turn);
  }

  /** Sets the opening across a direction of passage, at the best of `TURNS` turns, and returns its side. */
  face(direction: Point): f64 {
    const turn = this.turn;
    this.u.setAcross(direction);
    this.v.setCross(direction, this.u);
    let least: f64 = Infinity;
    let best: f64 = 0;
    for (let step = 0; step < TURNS; step++) {
      const amount = 2 * Math.tan((Math.PI * step) / (4 * TURNS));
      turn.set(amount * direction.x, amount * direction.y, amount * direction.z);
      const side = this.at(turn);
      if (side < least) best = amount;
      least = min(least, side);
    }
    turn.set(best * direction.x, best * direction.y, best * direction.z);
    return this.keep(turn);
  }

  private keep(turn: Point): f64 {
    const side = this.at(turn);
    this.u.copy(this.turnedU);
    this.v.copy(this.turnedV);
    return side;
  }

  /** Cayley's rotation: x + (t × x + t × (t × x) / 2) / (1 + |t|² / 4). */
  private rotate(vector: Point, turn: Point, result: Point): void {
    const factor = 1 / (1 + turn.dot(turn) / 4);
    this.across.setCross(turn, vector);
    result.setCross(turn, this.across);
    result.set(result.x * factor * 0.5, result.y * factor * 0.5, result.z * factor * 0.5);
    result.add(this.across, factor);
    result.add(vector, 1);
  }
}

/** The side of the smallest square opening that a body passes straight through. `hull` has a volume. */
export function measureSieveSize(positions: Floats, hull: Ints): f64 {
  const opening = new Opening(new Calipers(positions, hull), new Calipers(positions, hull));
  const sides = Points.zeros(2 * DIRECTIONS);
  const direction = new Point();
  const tried = Ranking.withRoom(DIRECTIONS);
  for (let i = 0; i < DIRECTIONS; i++) {
    setSpiral(direction, i, DIRECTIONS);
    tried.add(i, -opening.use(sides, i).face(direction));
  }
  const followed = Ranking.withRoom(STARTS);
  for (let start = 0; start < STARTS; start++) {
    const i = tried.take();
    opening.use(sides, i).descend(FIRST_SIZE);
    followed.add(i, -opening.descend(FIRST_SIZE * SHRINKING));
  }
  let least: f64 = Infinity;
  for (let finalist = 0; finalist < FINALISTS; finalist++) {
    opening.use(sides, followed.take());
    for (let restart = 0, size = FIRST_SIZE; restart < RESTARTS; restart++, size *= SHRINKING)
      least = min(least, opening.descend(size));
  }
  return least;
}
