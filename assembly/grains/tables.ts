import { mark } from '../memory/arena';
import { Ints } from '../memory/arrays';

export const NONE = -1;
const FIRST_ROOM = 256;
/** The runtime traps at the end of the 4 GiB, so tables stop short of it, with room for what is sized by them. */
const LAST_ADDRESS: u64 = 0xf0000000;
/** `fallingOrder` tells values apart up to here. */
const HIGHEST_RANK = 0xffff;

/** `length` times `value`, where that length is known only from the data. */
export function checkedInts(length: i32, value: i32): Ints {
  if (<u64>mark() + <u64>length * 4 > LAST_ADDRESS) throw new Error('out of memory');
  return Ints.filled(length, value);
}

/** Integers whose number is not known beforehand. */
@unmanaged
export class IntList {
  [key: number]: i32;
  count: i32 = 0;
  private items: Ints = Ints.blank(FIRST_ROOM);

  @inline @operator('[]') read(index: i32): i32 {
    return this.items[index];
  }

  @inline @operator('[]=') write(index: i32, value: i32): void {
    this.items[index] = value;
  }

  @inline push(value: i32): void {
    if (this.count == this.items.length) this.items = this.copy(2 * this.count);
    this.items[this.count++] = value;
  }

  /** Empties the list into an array. */
  drain(): Ints {
    const items = this.copy(this.count);
    this.count = 0;
    return items;
  }

  private copy(room: i32): Ints {
    const items = checkedInts(room, 0);
    items.copyFrom(this.items, this.count);
    return items;
  }
}

/** A value, 0 at first, for each pair of integers that is asked for. Entries are numbered as they come. */
@unmanaged
export class PairTable {
  firsts: IntList = new IntList();
  seconds: IntList = new IntList();
  values: IntList = new IntList();
  private slots: Ints = Ints.filled(FIRST_ROOM, NONE);

  @inline get count(): i32 {
    return this.values.count;
  }

  /** The entry of a pair, given in either order. */
  entry(a: i32, b: i32): i32 {
    const slot = this.slotOf(min(a, b), max(a, b));
    if (this.slots[slot] != NONE) return this.slots[slot];
    this.slots[slot] = this.count;
    this.firsts.push(min(a, b));
    this.seconds.push(max(a, b));
    this.values.push(0);
    if (2 * this.count > this.slots.length) this.grow();
    return this.count - 1;
  }

  add(a: i32, b: i32, amount: i32): void {
    const entry = this.entry(a, b);
    this.values[entry] += amount;
  }

  /** The entries by falling value, and at one value as they came. */
  fallingOrder(): Ints {
    const values = this.values;
    let highest = 0;
    for (let entry = 0; entry < this.count; entry++) highest = max(highest, min(values[entry], HIGHEST_RANK));
    const starts = checkedInts(highest + 2, 0);
    for (let entry = 0; entry < this.count; entry++) starts[highest - min(values[entry], highest) + 1]++;
    for (let rank = 0; rank <= highest; rank++) starts[rank + 1] += starts[rank];
    const order = checkedInts(this.count, 0);
    for (let entry = 0; entry < this.count; entry++) {
      const rank = highest - min(values[entry], highest);
      order[starts[rank]] = entry;
      starts[rank]++;
    }
    return order;
  }

  /** Fibonacci hashing with linear probing. At least half of the slots are free. */
  private slotOf(first: i32, second: i32): i32 {
    const slots = this.slots;
    const last = slots.length - 1;
    let slot = <i32>(((((<u64>first) << 32) | (<u64>second)) * 0x9e3779b97f4a7c15) >> (32 + <u64>clz(last)));
    for (; slots[slot] != NONE; slot = (slot + 1) & last) {
      if (this.firsts[slots[slot]] == first && this.seconds[slots[slot]] == second) break;
    }
    return slot;
  }

  private grow(): void {
    this.slots = checkedInts(2 * this.slots.length, NONE);
    for (let entry = 0; entry < this.count; entry++)
      this.slots[this.slotOf(this.firsts[entry], this.seconds[entry])] = entry;
  }
}

/** Union–find over members that are added one by one. A set is named by its lowest member. */
@unmanaged
export class GrowingSets {
  private parents: IntList = new IntList();

  add(): i32 {
    const member = this.parents.count;
    this.parents.push(member);
    return member;
  }

  find(member: i32): i32 {
    const parents = this.parents;
    for (; parents[member] != member; member = parents[member]) parents[member] = parents[parents[member]];
    return member;
  }

  /** Returns the name of the union. */
  join(a: i32, b: i32): i32 {
    a = this.find(a);
    b = this.find(b);
    this.parents[max(a, b)] = min(a, b);
    return min(a, b);
  }
}
