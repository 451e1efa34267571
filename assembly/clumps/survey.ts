import { greater, lesser } from '../geometry/order';
import { Point } from '../halfedge/points';
import { Floats, Ints } from '../memory/arrays';
import { ballAt, countOf } from './balls';
import { Lines } from './lines';

/** Compares the union of some balls with a solid. It is exact along each of the solid's lines. */
@unmanaged
export class Survey {
  /** Volumes: of the solid, of the union, and of what they share. */
  solid: f64 = 0;
  union: f64 = 0;
  shared: f64 = 0;
  /** For each ball, the volume of the solid that it alone covers. */
  readonly own: Floats;
  /** It gets the middle and the length of each stretch that no ball covers, while it has room. */
  missed: Floats = Floats.blank(0);
  missedCount: i32 = 0;
  /** If set, it gets ∫ x dV and ∫ x xᵀ dV over the union. */
  moments: Floats | null = null;
  private local: Floats;
  /** The balls that reach the present row, in the order in which the present line enters them. */
  private order: Ints;
  private entries: Floats;
  private point: Point = new Point();
  private i: i32 = 0;
  private j: i32 = 0;

  constructor(
    private lines: Lines,
    balls: Floats,
  ) {
    const count = countOf(balls);
    const local = Floats.blank(balls.length);
    for (let ball = 0; ball < count; ball++) lines.toCells(ballAt(balls, ball), ballAt(local, ball));
    this.local = local;
    this.own = Floats.zeros(count);
    this.order = Ints.blank(count);
    this.entries = Floats.blank(count);
  }

  run(): void {
    const lattice = this.lines.lattice;
    let first = 0, last = lattice.ny - 1; // prettier-ignore
    for (let index = 0; index < this.own.length; index++) {
      const ball = ballAt(this.local, index);
      first = min(first, <i32>ceil(ball.y - ball.weight));
      last = max(last, <i32>floor(ball.y + ball.weight));
    }
    for (this.j = first; this.j <= last; this.j++) this.passRow();
    const cube = lattice.cell * lattice.cell * lattice.cell;
    this.solid *= cube;
    this.union *= cube;
    this.shared *= cube;
    for (let index = 0; index < this.own.length; index++) this.own[index] *= cube;
  }

  private passRow(): void {
    let first = 0, last = this.lines.lattice.nx - 1, count = 0; // prettier-ignore
    for (let index = 0; index < this.own.length; index++) {
      const ball = ballAt(this.local, index);
      if (abs(ball.y - this.j) >= ball.weight) continue;
      this.order[count++] = index;
      first = min(first, <i32>ceil(ball.x - ball.weight));
      last = max(last, <i32>floor(ball.x + ball.weight));
    }
    for (this.i = first; this.i <= last; this.i++) {
      this.sortEntries(count);
      this.passLine(count);
    }
  }

  /** A ball that is missed counts as entered at its centre, so that the order changes little from line to line. */
  private sortEntries(count: i32): void {
    const order = this.order, entries = this.entries; // prettier-ignore
    for (let place = 0; place < count; place++) {
      const index = order[place];
      const ball = ballAt(this.local, index);
      const across = ball.x - this.i, along = ball.y - this.j; // prettier-ignore
      const square = ball.weight * ball.weight - across * across - along * along;
      const entry = ball.z - sqrt(greater(square, 0));
      let to = place;
      for (; to > 0 && entries[to - 1] > entry; to--) {
        entries[to] = entries[to - 1];
        order[to] = order[to - 1];
      }
      entries[to] = entry;
      order[to] = index;
    }
  }

  /** The union runs unbroken from `start` to `reach`, and `owner` is alone in it from `alone` on. */
  private passLine(count: i32): void {
    const lines = this.lines;
    const line = lines.lineAt(this.i, this.j);
    this.solid += lines.lengthWithin(line, -Infinity, Infinity);
    let start = -Infinity, reach = -Infinity, alone = -Infinity, owner = 0; // prettier-ignore
    for (let place = 0; place <= count; place++) {
      const entry = place < count ? this.entries[place] : Infinity;
      const exit = place < count ? 2 * ballAt(this.local, this.order[place]).z - entry : Infinity;
      if (place < count && exit <= entry) continue;
      if (alone < entry && alone < reach) this.own[owner] += lines.lengthWithin(line, alone, lesser(entry, reach));
      if (entry > reach) {
        if (reach > start) this.addCovered(line, start, reach);
        if (this.missed.length > 0) this.addMissed(line, reach, entry);
        start = entry;
      }
      alone = greater(greater(alone, entry), lesser(exit, reach));
      if (exit <= reach || place == count) continue;
      reach = exit;
      owner = this.order[place];
    }
  }

  private addCovered(line: i32, from: f64, to: f64): void {
    this.union += to - from;
    this.shared += this.lines.lengthWithin(line, from, to);
    const sums = this.moments;
    if (!sums) return;
    const cell = this.lines.lattice.cell;
    const length = cell * (to - from);
    const volume = cell * cell * length;
    this.lines.fromCells(this.i, this.j, (from + to) / 2, this.point);
    for (let row = 0; row < 3; row++) {
      const middle = partOf(this.point, row), span = partOf(this.lines.axes.w, row) * length; // prettier-ignore
      sums[row] += volume * middle;
      for (let column = 0; column < 3; column++) {
        const spread = (span * partOf(this.lines.axes.w, column) * length) / 12;
        sums[3 + 3 * row + column] += volume * (middle * partOf(this.point, column) + spread);
      }
    }
  }

  private addMissed(line: i32, from: f64, to: f64): void {
    const lines = this.lines, missed = this.missed; // prettier-ignore
    for (let stretch = lines.starts[line]; stretch < lines.starts[line + 1]; stretch++) {
      const low = greater(from, lines.ends[2 * stretch]), high = lesser(to, lines.ends[2 * stretch + 1]); // prettier-ignore
      if (high <= low || this.missedCount == countOf(missed)) continue;
      const middle = ballAt(missed, this.missedCount++);
      lines.fromCells(this.i, this.j, (low + high) / 2, middle);
      middle.weight = high - low;
    }
  }
}

function partOf(point: Point, axis: i32): f64 {
  return axis == 0 ? point.x : axis == 1 ? point.y : point.z;
}

/** The volumes of the solid, the union and what they share, then what each ball alone covers. `moments` may be empty. */
export function surveyBalls(lines: Lines, balls: Floats, moments: Floats): Floats {
  const survey = new Survey(lines, balls);
  if (moments.length > 0) survey.moments = moments;
  survey.run();
  const figures = Floats.blank(3 + survey.own.length);
  figures[0] = survey.solid;
  figures[1] = survey.union;
  figures[2] = survey.shared;
  for (let ball = 0; ball < survey.own.length; ball++) figures[3 + ball] = survey.own[ball];
  return figures;
}
