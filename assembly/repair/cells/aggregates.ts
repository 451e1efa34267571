// Decides which shells are cells. A cluster is a set of shells that share faces; an aggregate is one with several cells.
import { Bytes, Floats, Ints } from '../../memory/arrays';
import { DisjointSets } from '../../geometry/disjoint-sets';
import { faceOf, NONE } from '../../geometry/sides';
import { Shells } from './shells';
import { Walls } from './walls';

/** A cell under this share of another's volume is a speck beside it, as a body is. */
const SPECK_SIZE: f64 = 0.01;
/** A cluster is plainly of many cells if this many are no specks, or if the specks add up to this share of the largest. */
const MANY_CELLS = 5;
const MANY_SPECKS: f64 = 0.1;
/** Volume over area^1.5. Less is left between two faces in one plane by the seven digits of a file. */
const SLIVER_FULLNESS: f64 = 1e-4;
/** Loose faces with this share of the mean cell's area are more than rounding, and may be all that is left of a wall. */
const TELLING_AREA: f64 = 1e-6;

@unmanaged
export class Aggregates {
  /** For each shell of an aggregate the cell that it is a part of; NONE for the outside, pores and other clusters. */
  cellOf: Ints;
  cells: i32 = 0;
  pores: i32 = 0;
  /** The number of aggregates with more than a trace of loose faces. */
  leaky: i32 = 0;
  private clusters: DisjointSets;
  /** 1 for the shells that are neither the outside nor a pore. */
  private solid: Bytes;
  private isPore: Bytes;
  /** For each cluster. */
  private isAggregate: Bytes;
  private hasMany: Bytes;

  constructor(
    private walls: Walls,
    private shells: Shells,
  ) {
    this.cellOf = Ints.filled(shells.count, NONE);
    this.clusters = new DisjointSets(shells.count);
    this.solid = Bytes.zeros(shells.count);
    this.isPore = Bytes.zeros(shells.count);
    this.isAggregate = Bytes.zeros(shells.count);
    this.hasMany = Bytes.zeros(shells.count);
    for (let sheet = 0; sheet < shells.shellOf.length; sheet += 2) {
      if (shells.shellOf[sheet] != NONE) this.clusters.join(shells.shellOf[sheet], shells.shellOf[sheet + 1]);
    }
    this.attachFins();
    this.findSolids();
    this.judgeClusters();
    this.formCells();
  }

  /** A shell of nothing but loose faces goes with one cluster that it hangs on. */
  private attachFins(): void {
    const shells = this.shells;
    const ring = this.walls.ring;
    const attached = Bytes.zeros(shells.count);
    for (let side = 0; side < ring.length; side++) {
      if (ring[side] == NONE) continue;
      const fin = shells.shellOf[2 * faceOf(side)];
      const host = shells.shellOf[2 * faceOf(ring[side])];
      if (attached[fin] || shells.areas[fin] > 0 || shells.areas[host] == 0) continue;
      attached[fin] = 1;
      this.clusters.join(fin, host);
    }
  }

  /**
   * Where all of a cluster is the surface of solids, each with all its own faces, every face that is crossed leads into
   * a solid or out of one. What an even number leads to is a pore. Cells with a single wall between them allow no such count.
   */
  private findSolids(): void {
    const shells = this.shells;
    const outsides = Ints.blank(shells.count);
    for (let shell = 0; shell < shells.count; shell++) {
      const cluster = this.clusters.find(shell);
      if (shell == cluster || shells.volumes[shell] < shells.volumes[outsides[cluster]]) outsides[cluster] = shell;
    }
    // Members 2s and 2s + 1 say that shell s is empty and that it is solid.
    const states = new DisjointSets(2 * shells.count);
    for (let face = 0; 2 * face < shells.shellOf.length; face++) {
      const back = shells.shellOf[2 * face];
      const front = shells.shellOf[2 * face + 1];
      if (back == front) continue;
      const isSingle = face >= this.walls.doubled.length || !this.walls.doubled[face];
      states.join(2 * back, 2 * front + i32(isSingle));
      states.join(2 * back + 1, 2 * front + i32(!isSingle));
      // A doubled outer face tells of a file with two-sided faces, in which they cannot be counted.
      const outside = outsides[this.clusters.find(back)];
      if (!isSingle && (back == outside || front == outside)) states.join(2 * outside, 2 * outside + 1);
    }
    for (let shell = 0; shell < shells.count; shell++) {
      const outside = outsides[this.clusters.find(shell)];
      if (shell == outside || shells.areas[shell] == 0) continue;
      const isSolid = states.find(2 * shell + 1) == states.find(2 * outside);
      this.solid[shell] = i32(isSolid);
      this.isPore[shell] = i32(!isSolid);
    }
  }

  private judgeClusters(): void {
    const shells = this.shells;
    const volumes = shells.volumes;
    const largest = Floats.zeros(shells.count);
    const looseAreas = Floats.zeros(shells.count);
    for (let shell = 0; shell < shells.count; shell++) {
      const cluster = this.clusters.find(shell);
      if (this.solid[shell]) largest[cluster] = max(largest[cluster], volumes[shell]);
      looseAreas[cluster] += shells.looseAreas[shell];
    }
    const cells = Ints.zeros(shells.count);
    const specks = Floats.zeros(shells.count);
    const areas = Floats.zeros(shells.count);
    for (let shell = 0; shell < shells.count; shell++) {
      if (!this.solid[shell] || volumes[shell] <= 0) continue;
      const cluster = this.clusters.find(shell);
      areas[cluster] += shells.areas[shell];
      if (volumes[shell] >= SPECK_SIZE * largest[cluster]) cells[cluster] += 1;
      else specks[cluster] += volumes[shell];
    }
    for (let cluster = 0; cluster < shells.count; cluster++) {
      // All of an open scan is loose, and its bubbles are then the only cells.
      if (areas[cluster] <= looseAreas[cluster]) continue;
      const hasMany = cells[cluster] >= MANY_CELLS || specks[cluster] >= MANY_SPECKS * largest[cluster];
      if (!hasMany && cells[cluster] < 2) continue;
      this.hasMany[cluster] = i32(hasMany);
      this.isAggregate[cluster] = 1;
      this.leaky += i32(looseAreas[cluster] * cells[cluster] > TELLING_AREA * areas[cluster]);
    }
  }

  /** A speck joins its largest neighbour. Among many cells only a sliver does, or one that is folded inside out. */
  private formCells(): void {
    const shells = this.shells;
    const volumes = shells.volumes;
    const hosts = Ints.filled(shells.count, NONE);
    for (let sheet = 0; sheet < shells.shellOf.length; sheet++) {
      const shell = shells.shellOf[sheet];
      const other = shells.shellOf[sheet ^ 1];
      if (shell == other || !this.solid[other] || volumes[other] <= 0) continue;
      if (hosts[shell] == NONE || volumes[other] > volumes[hosts[shell]]) hosts[shell] = other;
    }
    const cells = new DisjointSets(shells.count);
    const isCell = Bytes.zeros(shells.count);
    for (let shell = 0; shell < shells.count; shell++) {
      const cluster = this.clusters.find(shell);
      if (!this.isAggregate[cluster]) continue;
      this.pores += this.isPore[shell];
      if (!this.solid[shell]) continue;
      const area = shells.areas[shell];
      const mayJoin = !this.hasMany[cluster] || volumes[shell] < SLIVER_FULLNESS * area * sqrt(area);
      const host = hosts[shell];
      if (mayJoin && host != NONE && volumes[shell] < SPECK_SIZE * volumes[host]) cells.join(shell, host);
      else this.cells++;
      isCell[shell] = 1;
    }
    for (let shell = 0; shell < shells.count; shell++) if (isCell[shell]) this.cellOf[shell] = cells.find(shell);
  }
}
