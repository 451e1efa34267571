// Paths step across corners and through filled holes, so a set of basins may be several fragments that share no face.
import { Bytes, Ints } from '../memory/arrays';
import { Ascent } from './ascent';
import { Cells } from './cells';
import { GrowingSets, IntList, NONE, PairTable, checkedInts } from './tables';

/** Finds the fragments a slice at a time, and makes grains of them. Fragments are numbered in the voxels' order. */
@unmanaged
export class Fragments {
  /** The first voxel, the end and the fragment of each run that was traced. */
  runs: IntList = new IntList();
  /** After `number`, the voxels and the set of basins of each grain. */
  grainSizes: IntList = new IntList();
  grainSets: IntList = new IntList();
  private wholes: GrowingSets = new GrowingSets();
  private sets: IntList = new IntList();
  private sizes: IntList = new IntList();
  /** The number of faces between fragments of different sets. */
  private contacts: PairTable = new PairTable();
  /** The fragment of each voxel: of this slice as far as it is traced, and beyond that of the slice before. */
  private front: Ints;
  private rowSets: Ints;

  constructor(
    private cells: Cells,
    private ascent: Ascent,
  ) {
    this.front = Ints.filled(cells.nx * cells.ny, NONE);
    this.rowSets = Ints.blank(cells.nx);
  }

  /** Adds the runs of slice `z`, which starts at `first` in `mask`. Slices are taken in order. */
  trace(z: i32, mask: Bytes, first: i32, setOf: Ints): void {
    const cells = this.cells;
    const nx = cells.nx;
    const rowSets = this.rowSets;
    this.ascent.enter(z);
    for (let y = 0; y < cells.ny; y++) {
      const row = cells.rowStart(y, z);
      for (let x = 0; x < nx; x++) rowSets[x] = mask[first + y * nx + x] ? setOf[this.ascent.basinOf(row + x)] : NONE;
      for (let x = 0, end = 1; x < nx; x = end++) {
        while (end < nx && rowSets[end] == rowSets[x]) end++;
        const fragment = rowSets[x] == NONE ? NONE : this.addRun(x, end, y, z);
        for (let at = y * nx + x; at < y * nx + end; at++) this.front[at] = fragment;
      }
    }
  }

  private addRun(x: i32, end: i32, y: i32, z: i32): i32 {
    const nx = this.cells.nx;
    const set = this.rowSets[x];
    const at = y * nx + x;
    const length = end - x;
    let fragment = this.joinOwn(NONE, set, at, length);
    if (y > 0) fragment = this.joinOwn(fragment, set, at - nx, length);
    if (fragment == NONE) {
      fragment = this.wholes.add();
      this.sets.push(set);
      this.sizes.push(0);
    }
    this.sizes[fragment] += length;
    this.touchOthers(fragment, at, length);
    if (y > 0) this.touchOthers(fragment, at - nx, length);
    if (x > 0) this.touchOthers(fragment, at - 1, 1);
    const voxel = z * this.front.length + at;
    this.runs.push(voxel);
    this.runs.push(voxel + length);
    this.runs.push(fragment);
    return fragment;
  }

  /** Joins the fragments of `set` on a stretch of the front to `fragment`, and returns the union. */
  private joinOwn(fragment: i32, set: i32, from: i32, length: i32): i32 {
    for (let at = from, last = NONE; at < from + length; at++) {
      const other = this.front[at];
      if (other != last && other != NONE && this.sets[other] == set)
        fragment = this.wholes.join(other, fragment == NONE ? other : fragment);
      last = other;
    }
    return fragment;
  }

  private touchOthers(fragment: i32, from: i32, length: i32): void {
    const set = this.sets[fragment];
    for (let at = from; at < from + length; at++) {
      const other = this.front[at];
      if (other != NONE && this.sets[other] != set) this.contacts.add(fragment, other, 1);
    }
  }

  /**
   * Each fragment's grain, from 1. The largest whole of a set is a grain's core if it has `leastVoxels`. Any other
   * joins the neighbour with which it shares most faces, if it has one.
   */
  number(setCount: i32, leastVoxels: i32): Ints {
    const wholes = this.wholes;
    const count = this.sets.count;
    const cores = this.findCores(setCount, leastVoxels);
    const borders = new PairTable();
    const contacts = this.contacts;
    for (let k = 0; k < contacts.count; k++)
      borders.add(wholes.find(contacts.firsts[k]), wholes.find(contacts.seconds[k]), contacts.values[k]);
    const order = borders.fallingOrder();
    for (let k = 0; k < order.length; k++) {
      const a = wholes.find(borders.firsts[order[k]]);
      const b = wholes.find(borders.seconds[order[k]]);
      if (cores[a] == NONE || cores[b] == NONE) cores[wholes.join(a, b)] = max(cores[a], cores[b]);
    }
    const labels = checkedInts(count, 0);
    for (let fragment = 0; fragment < count; fragment++) {
      const whole = wholes.find(fragment);
      if (whole == fragment) {
        this.grainSizes.push(0);
        this.grainSets.push(cores[whole] == NONE ? this.sets[whole] : cores[whole]);
      }
      labels[fragment] = whole == fragment ? this.grainSizes.count : labels[whole];
      this.grainSizes[labels[fragment] - 1] += this.sizes[fragment];
    }
    return labels;
  }

  /** For each whole, the set whose core it is, or NONE. */
  private findCores(setCount: i32, leastVoxels: i32): Ints {
    const count = this.sets.count;
    const totals = checkedInts(count, 0);
    for (let fragment = 0; fragment < count; fragment++) {
      const whole = this.wholes.find(fragment);
      totals[whole] += this.sizes[fragment];
    }
    const largest = checkedInts(setCount, NONE);
    for (let whole = 0; whole < count; whole++) {
      const set = this.sets[whole];
      if (totals[whole] >= (largest[set] == NONE ? leastVoxels : totals[largest[set]] + 1)) largest[set] = whole;
    }
    const cores = checkedInts(count, NONE);
    for (let set = 0; set < setCount; set++) if (largest[set] != NONE) cores[largest[set]] = set;
    return cores;
  }
}
