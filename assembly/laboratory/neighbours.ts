import { NONE } from '../geometry/sides';
import { Point } from '../halfedge/points';
import { Ints } from '../memory/arrays';
import { Cells } from './cells';
import { Patches } from './patches';

/** Finds the patches near a point. */
@unmanaged
export class Neighbours {
  found: Ints;
  count: i32 = 0;
  private cells: Cells;
  private first: Ints;
  private next: Ints;

  constructor(
    private patches: Patches,
    side: f64,
  ) {
    this.found = Ints.blank(patches.count);
    this.cells = new Cells(side, patches.count);
    this.first = Ints.filled(patches.count, NONE);
    this.next = Ints.blank(patches.count);
    for (let patch = 0; patch < patches.count; patch++) {
      const cell = this.cells.enter(patches.centres.at(patch));
      this.next[patch] = this.first[cell];
      this.first[cell] = patch;
    }
  }

  gather(centre: Point, reach: f64): void {
    const cells = this.cells;
    this.count = 0;
    for (let i = cells.place(centre.x - reach); i <= cells.place(centre.x + reach); i++) {
      for (let j = cells.place(centre.y - reach); j <= cells.place(centre.y + reach); j++) {
        for (let k = cells.place(centre.z - reach); k <= cells.place(centre.z + reach); k++) {
          const cell = cells.find(i, j, k);
          for (let patch = cell == NONE ? NONE : this.first[cell]; patch != NONE; patch = this.next[patch]) {
            if (this.patches.centres.at(patch).squaredDistance(centre) < reach * reach)
              this.found[this.count++] = patch;
          }
        }
      }
    }
  }
}
