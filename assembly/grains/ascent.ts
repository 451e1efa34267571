import { Ints } from '../memory/arrays';
import { Cells, depthOf } from './cells';
import { IntList, NONE, PairTable } from './tables';

/** So many cells remember their basin, or four slices if that is more. Paths seldom leave such a window. */
const WINDOW_CELLS = 1 << 24;
/** The low bits of a slope name its neighbour, so that one maximum finds both. */
const TAG_MASK = 63;

/**
 * Finds each voxel's basin: the peak of the depth to which the steepest path leads. On a level, paths lead to the
 * earlier voxel, so that none is a loop. Basins are numbered as they are met, and alike in every sweep.
 */
@unmanaged
export class Ascent {
  /** One entry for each basin, with its peak's code. */
  peaks: PairTable = new PairTable();
  /** The basins of the cells from `windowStart` on, in a ring. */
  private known: Ints;
  private windowStart: i32 = 0;
  private path: IntList = new IntList();
  /** The neighbourhood as rows of four lanes, of which the last is idle. */
  private rowOffsets: Ints;
  private inverseLengths: Ints = Ints.zeros(36);
  private tags: Ints = Ints.zeros(36);
  private offsetOfTag: Ints = Ints.zeros(TAG_MASK + 1);

  constructor(private cells: Cells) {
    const room = min(cells.count, max(WINDOW_CELLS, 4 * cells.slice));
    this.known = Ints.blank(1 << (32 - clz(room - 1)));
    this.rowOffsets = Ints.blank(cells.isImage ? 3 : 9);
    for (let row = 0; row < this.rowOffsets.length; row++) {
      const dy = cells.isImage ? 0 : (row % 3) - 1;
      const dz = (cells.isImage ? row : row / 3) - 1;
      this.rowOffsets[row] = dy * cells.row + dz * cells.slice - 1;
      for (let dx = -1; dx <= 1; dx++) {
        const lane = 4 * row + dx + 1;
        const length = Math.hypot(Math.hypot(<f64>dx * cells.sx, <f64>dy * cells.sy), <f64>dz * cells.sz);
        this.inverseLengths[lane] = length > 0 ? reinterpret<i32>(<f32>(1 / length)) : 0;
        this.tags[lane] = TAG_MASK - lane;
        this.offsetOfTag[TAG_MASK - lane] = this.rowOffsets[row] + dx + 1;
      }
    }
  }

  /** Moves the window on to slice `z` and its neighbours. Slices are taken in order, from 0 in each sweep. */
  enter(z: i32): void {
    const known = this.known;
    const start = z * this.cells.slice;
    if (z == 0) memory.fill(known.address(0), 0xff, <usize>known.length * 4);
    else for (let cell = this.windowStart; cell < start; cell++) known[cell & (known.length - 1)] = NONE;
    this.windowStart = start;
  }

  /** NONE for the background. The cell is in the window, and `basinOf` has seen it if it is solid. */
  @inline knownBasin(cell: i32): i32 {
    return this.known[cell & (this.known.length - 1)];
  }

  /** Of a solid cell of the current slice. */
  @inline basinOf(cell: i32): i32 {
    const basin = this.knownBasin(cell);
    return basin == NONE ? this.climb(cell) : basin;
  }

  private climb(cell: i32): i32 {
    const known = this.known;
    const path = this.path;
    let basin = NONE;
    path.count = 0;
    while (basin == NONE) {
      if (this.isInWindow(cell)) path.push(cell);
      const step = this.steepestStep(cell);
      cell += step;
      if (step == 0) {
        basin = this.peaks.entry(0, cell);
        this.peaks.values[basin] = this.cells[cell];
      } else if (this.isInWindow(cell)) basin = this.knownBasin(cell);
    }
    for (let k = 0; k < path.count; k++) known[path[k] & (known.length - 1)] = basin;
    return basin;
  }

  @inline private isInWindow(cell: i32): bool {
    return <u32>(cell - this.windowStart) < <u32>this.known.length;
  }

  /** 0 at a peak. Floats that are not negative are ordered like their bits. */
  @inline private steepestStep(cell: i32): i32 {
    const cells = this.cells;
    const here = f32x4.splat(depthOf(cells[cell]));
    let best = i32x4.splat(0);
    for (let row = 0; row < this.rowOffsets.length; row++) {
      const rises = f32x4.sub(cells.fourDepths(cell + this.rowOffsets[row]), here);
      const slopes = f32x4.mul(rises, v128.load(this.inverseLengths.address(4 * row)));
      best = i32x4.max_s(
        best,
        v128.or(v128.andnot(slopes, i32x4.splat(TAG_MASK)), v128.load(this.tags.address(4 * row))),
      );
    }
    best = i32x4.max_s(best, i32x4.shuffle(best, best, 2, 3, 0, 1));
    return this.offsetOfTag[max(i32x4.extract_lane(best, 0), i32x4.extract_lane(best, 1)) & TAG_MASK];
  }
}
