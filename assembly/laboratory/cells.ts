import { NONE } from '../geometry/sides';
import { Point } from '../halfedge/points';
import { Ints } from '../memory/arrays';

/** Numbers the cubes of a grid in the order in which they are first met, by hashing. */
@unmanaged
export class Cells {
  count: i32 = 0;
  private slots: Ints;
  private keys: Ints;

  constructor(
    private side: f64,
    most: i32,
  ) {
    this.slots = Ints.filled(1 << (33 - clz(most)), NONE);
    this.keys = Ints.blank(3 * most);
  }

  /** The place along an axis of the cubes that hold this coordinate. The origin is in the middle of one. */
  @inline place(coordinate: f64): i32 {
    return <i32>nearest(coordinate / this.side);
  }

  /** A cube's number, or NONE. */
  @inline find(i: i32, j: i32, k: i32): i32 {
    return this.slots[this.slotOf(i, j, k)];
  }

  /** The number of the cube that holds a point. */
  enter(point: Point): i32 {
    const i = this.place(point.x), j = this.place(point.y), k = this.place(point.z); // prettier-ignore
    const slot = this.slotOf(i, j, k);
    if (this.slots[slot] != NONE) return this.slots[slot];
    this.keys[3 * this.count] = i;
    this.keys[3 * this.count + 1] = j;
    this.keys[3 * this.count + 2] = k;
    this.slots[slot] = this.count;
    return this.count++;
  }

  /** Over half of the slots are free, so the search ends. */
  private slotOf(i: i32, j: i32, k: i32): i32 {
    const mask = this.slots.length - 1;
    let slot = ((i * 73856093) ^ (j * 19349663) ^ (k * 83492791)) & mask;
    for (let cell = this.slots[slot]; cell != NONE; cell = this.slots[slot]) {
      if (this.keys[3 * cell] == i && this.keys[3 * cell + 1] == j && this.keys[3 * cell + 2] == k) break;
      slot = (slot + 1) & mask;
    }
    return slot;
  }
}
