import { Bytes, Floats, Ints } from '../memory/arrays';
import { CellShape } from './shape';

/** More cells at one node mean a mesh that no local change will mend. */
export const MOST_AROUND = 512;
/** Room for new cells and nodes, as a share of those there are and as a number. */
const SPARE_SHARE = 4;
const SPARE = 4096;
export const GONE = -2;

/**
 * Triangles or tetrahedra that can be replaced. Every cell has four corners, of which a triangle's last is unused.
 * The corners at a node form a chain, from which those of removed cells drop out when it is next read.
 */
@unmanaged
export class CellMesh {
  positions: Floats;
  nodes: Ints;
  regions: Ints;
  grades: Floats;
  shape: CellShape;
  cellCount: i32 = 0;
  nodeCount: i32;
  /** A cell at the node was made or changed since the node was last tried. */
  stirred: Bytes;
  private firstCorner: Ints;
  private nextCorner: Ints;

  constructor(
    positions: Floats,
    nodes: Ints,
    regions: Ints,
    public dimension: i32,
  ) {
    const cellRoom = regions.length + regions.length / SPARE_SHARE + SPARE;
    const nodeCount = positions.length / 3;
    const nodeRoom = nodeCount + nodeCount / SPARE_SHARE + SPARE;
    const own = Floats.blank(3 * nodeRoom);
    own.copyFrom(positions, positions.length);
    this.nodeCount = nodeCount;
    this.positions = own;
    this.nodes = Ints.blank(4 * cellRoom);
    this.regions = Ints.blank(cellRoom);
    this.grades = Floats.blank(cellRoom);
    this.shape = new CellShape(own, dimension);
    this.stirred = Bytes.zeros(nodeRoom);
    this.firstCorner = Ints.filled(nodeRoom, -1);
    this.nextCorner = Ints.blank(4 * cellRoom);
    for (let cell = 0, at = 0; cell < regions.length; cell++, at += dimension + 1) {
      this.add(nodes[at], nodes[at + 1], nodes[at + 2], nodes[at + dimension], regions[cell]);
    }
  }

  /** Whether any one change will fit. */
  get hasRoom(): bool {
    return this.cellCount + 2 * MOST_AROUND < this.regions.length && this.nodeCount < this.stirred.length - 1;
  }

  add(a: i32, b: i32, c: i32, d: i32, region: i32): void {
    const cell = this.cellCount++;
    this.nodes[4 * cell] = a;
    this.nodes[4 * cell + 1] = b;
    this.nodes[4 * cell + 2] = c;
    this.nodes[4 * cell + 3] = d;
    this.regions[cell] = region;
    for (let corner = 4 * cell; corner <= 4 * cell + this.dimension; corner++) {
      this.nextCorner[corner] = this.firstCorner[this.nodes[corner]];
      this.firstCorner[this.nodes[corner]] = corner;
    }
    this.regrade(cell);
  }

  regrade(cell: i32): void {
    this.grades[cell] = this.gradeWith(cell, -1, -1);
    for (let k = 0; k <= this.dimension; k++) this.stirred[this.nodes[4 * cell + k]] = 1;
  }

  /** A cell's corner k, with the node `to` in the place of `from`. */
  @inline cornerWith(cell: i32, k: i32, from: i32, to: i32): i32 {
    const node = this.nodes[4 * cell + k];
    return node == from ? to : node;
  }

  gradeWith(cell: i32, from: i32, to: i32): f64 {
    const a = this.cornerWith(cell, 0, from, to);
    return this.shape.grade(
      a,
      this.cornerWith(cell, 1, from, to),
      this.cornerWith(cell, 2, from, to),
      this.cornerWith(cell, 3, from, to),
    );
  }

  /** Adds a copy of a cell, which may have been removed, with the node `to` in the place of `from`. */
  addWith(cell: i32, from: i32, to: i32, region: i32): void {
    const a = this.cornerWith(cell, 0, from, to);
    this.add(
      a,
      this.cornerWith(cell, 1, from, to),
      this.cornerWith(cell, 2, from, to),
      this.cornerWith(cell, 3, from, to),
      region,
    );
  }

  /** The place of a node among a cell's corners, or −1. */
  placeOf(cell: i32, node: i32): i32 {
    for (let k = 0; k <= this.dimension; k++) if (this.nodes[4 * cell + k] == node) return k;
    return -1;
  }

  /** Lists the cells at a node that also have the nodes `second` and `third`, unless those are −1. Returns their number. */
  gather(node: i32, second: i32, third: i32, cells: Ints): i32 {
    let count = 0;
    for (let corner = this.firstCorner[node], before = -1; corner >= 0; corner = this.nextCorner[corner]) {
      const cell = corner >> 2;
      if (this.regions[cell] == GONE) {
        if (before < 0) this.firstCorner[node] = this.nextCorner[corner];
        else this.nextCorner[before] = this.nextCorner[corner];
        continue;
      }
      before = corner;
      if ((second >= 0 && this.placeOf(cell, second) < 0) || (third >= 0 && this.placeOf(cell, third) < 0)) continue;
      if (count == cells.length) return 0;
      cells[count++] = cell;
    }
    return count;
  }

  /** The cell of the same region beyond the facet opposite a cell's corner k, or −1. `scratch` has room for two. */
  beyond(cell: i32, k: i32, scratch: Ints): i32 {
    const width = this.dimension + 1;
    const third = width == 4 ? this.nodes[4 * cell + ((k + 3) % 4)] : -1;
    if (
      this.gather(this.nodes[4 * cell + ((k + 1) % width)], this.nodes[4 * cell + ((k + 2) % width)], third, scratch) !=
      2
    )
      return -1;
    const other = scratch[0] + scratch[1] - cell;
    return this.regions[other] == this.regions[cell] ? other : -1;
  }

  worstOf(cells: Ints, count: i32): f64 {
    let worst: f64 = 1;
    for (let at = 0; at < count; at++) worst = min(worst, this.grades[cells[at]]);
    return worst;
  }
}
