import { Floats, Ints } from './arrays';

/** A binary heap of items that gives up the highest score first. */
@unmanaged
export class Ranking {
  count: i32 = 0;
  private items!: Ints;
  private scores!: Floats;

  static withRoom(capacity: i32): Ranking {
    const ranking = new Ranking();
    ranking.items = Ints.blank(capacity);
    ranking.scores = Floats.blank(capacity);
    return ranking;
  }

  @inline get topScore(): f64 {
    return this.scores[0];
  }

  add(item: i32, score: f64): void {
    let slot = this.count++;
    for (; slot > 0 && this.scores[(slot - 1) >> 1] < score; slot = (slot - 1) >> 1) this.move((slot - 1) >> 1, slot);
    this.items[slot] = item;
    this.scores[slot] = score;
  }

  take(): i32 {
    const top = this.items[0];
    const last = --this.count;
    let slot = 0;
    for (let child = 1; child < last; child = 2 * slot + 1) {
      if (child + 1 < last && this.scores[child + 1] > this.scores[child]) child++;
      if (this.scores[child] <= this.scores[last]) break;
      this.move(child, slot);
      slot = child;
    }
    this.move(last, slot);
    return top;
  }

  @inline private move(from: i32, to: i32): void {
    this.items[to] = this.items[from];
    this.scores[to] = this.scores[from];
  }
}
