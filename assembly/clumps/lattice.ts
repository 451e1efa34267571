import { Point } from '../halfedge/points';
import { Floats } from '../memory/arrays';

/** No round number, so that no line of a lattice runs through the edges of a made body. */
const BORDER: f64 = 2.3819660113;

/** Nodes that are `cell` apart, and reach a little beyond some points. */
@unmanaged
export class Lattice {
  /** The first node. */
  readonly low: Point = new Point();
  nx: i32 = 0;
  ny: i32 = 0;
  nz: i32 = 0;

  /** The cell is widened until there are at most `most` nodes or, if `isFlat`, that many in one layer. */
  constructor(
    positions: Floats,
    public cell: f64,
    most: f64,
    isFlat: bool,
  ) {
    const low = this.low;
    const size = new Point();
    low.read(positions, 0);
    size.read(positions, 0);
    for (let i = 0; i < positions.length; i += 3) {
      low.set(min(low.x, positions[i]), min(low.y, positions[i + 1]), min(low.z, positions[i + 2]));
      size.set(max(size.x, positions[i]), max(size.y, positions[i + 1]), max(size.z, positions[i + 2]));
    }
    size.setStep(low, size);
    while (nodesAlong(size.x, cell) * nodesAlong(size.y, cell) * (isFlat ? 1 : nodesAlong(size.z, cell)) > most) {
      cell *= 1.05;
    }
    this.cell = cell;
    this.nx = <i32>nodesAlong(size.x, cell);
    this.ny = <i32>nodesAlong(size.y, cell);
    this.nz = isFlat ? 1 : <i32>nodesAlong(size.z, cell);
    low.set(low.x - BORDER * cell, low.y - (BORDER + 0.1 * Math.SQRT2) * cell, low.z - (BORDER + 0.1 * Math.PI) * cell);
  }

  /** The points in cells from the first node. */
  toCells(positions: Floats): Floats {
    const moved = Floats.blank(positions.length);
    for (let i = 0; i < positions.length; i += 3) {
      moved[i] = (positions[i] - this.low.x) / this.cell;
      moved[i + 1] = (positions[i + 1] - this.low.y) / this.cell;
      moved[i + 2] = (positions[i + 2] - this.low.z) / this.cell;
    }
    return moved;
  }
}

function nodesAlong(length: f64, cell: f64): f64 {
  return ceil(length / cell + 2 * BORDER) + 1;
}
