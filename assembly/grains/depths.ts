// The exact Euclidean distance to the background, slightly blurred. The distances along z are counted in the cells;
// each slice then needs nothing but itself. The grid's border is no background.
import { Floats, Ints } from '../memory/arrays';
import { Cells, HIGHEST_CODE, codeOf } from './cells';
import { SOLID } from './holes';

/** The weight of each neighbour along the finest axis. This blur, of 0.58 voxels, evens out the voxels' steps. */
const BLUR: f64 = 1.0 / 6;

/** Turns the states of slice `z` into the number of slices back to the background. Slices are taken in order. */
export function countFromBelow(cells: Cells, z: i32): void {
  const end = cells.rowStart(cells.ny, z);
  for (let cell = cells.rowStart(0, z); cell < end; cell++) {
    const count = z == 0 ? HIGHEST_CODE : min(cells[cell - cells.slice] + 1, HIGHEST_CODE);
    cells[cell] = cells[cell] == SOLID ? count : 0;
  }
}

/** Lowers those numbers where the background is nearer ahead. Slices are taken from the last to the first. */
export function countFromAbove(cells: Cells, z: i32): void {
  if (z == cells.nz - 1) return;
  const end = cells.rowStart(cells.ny, z);
  for (let cell = cells.rowStart(0, z); cell < end; cell++)
    cells[cell] = min(cells[cell], cells[cell + cells.slice] + 1);
}

/** Blurs by the same length along every axis. */
function blurLine(values: Floats, first: i32, stride: i32, length: i32, spacing: f64): void {
  const weight = BLUR / (spacing * spacing);
  const last = first + (length - 1) * stride;
  let before = values[first];
  for (let at = first; at <= last; at += stride) {
    const here = values[at];
    values[at] = here + weight * (before + values[min(at + stride, last)] - 2 * here);
    before = here;
  }
}

@unmanaged
export class Depths {
  /** The last three slices, in turn. */
  private recent: Floats;
  private sites: Ints;
  private lifted: Floats;

  constructor(private cells: Cells) {
    this.recent = Floats.blank(3 * cells.nx * cells.ny);
    this.sites = Ints.blank(max(cells.nx, cells.ny));
    this.lifted = Floats.blank(max(cells.nx, cells.ny));
  }

  /** Measures slice `z`, and stores the codes of the slices that this completes. Slices are taken in order. */
  measure(z: i32): void {
    const cells = this.cells;
    const nx = cells.nx;
    const ny = cells.ny;
    const recent = this.recent;
    const start = this.startOf(z);
    for (let y = 0; y < ny; y++) {
      const row = cells.rowStart(y, z);
      for (let x = 0; x < nx; x++) {
        const height = <f64>cells[row + x] * cells.sz;
        recent[start + y * nx + x] = height * height;
      }
      this.spreadAlong(start + y * nx, 1, nx, cells.sx);
    }
    if (ny > 1) for (let x = 0; x < nx; x++) this.spreadAlong(start + x, nx, ny, cells.sy);
    for (let at = start; at < start + nx * ny; at++) recent[at] = sqrt(recent[at]);
    for (let y = 0; y < ny; y++) blurLine(recent, start + y * nx, 1, nx, cells.sx);
    if (ny > 1) for (let x = 0; x < nx; x++) blurLine(recent, start + x, nx, ny, cells.sy);
    if (z > 0) this.store(z - 1);
    if (z == cells.nz - 1) this.store(z);
  }

  @inline private startOf(z: i32): i32 {
    return (z % 3) * this.cells.nx * this.cells.ny;
  }

  private store(z: i32): void {
    const cells = this.cells;
    const recent = this.recent;
    const weight = BLUR / (cells.sz * cells.sz);
    const start = this.startOf(z);
    const below = this.startOf(max(z - 1, 0)) - start;
    const above = this.startOf(min(z + 1, cells.nz - 1)) - start;
    for (let y = 0, at = start; y < cells.ny; y++) {
      const row = cells.rowStart(y, z);
      for (let cell = row; cell < row + cells.nx; cell++, at++) {
        if (cells[cell] == 0) continue;
        cells[cell] = codeOf(recent[at] + weight * (recent[at + below] + recent[at + above] - 2 * recent[at]));
      }
    }
  }

  /** Each run of solid on a line is a problem of its own, with the background voxel at either end. */
  private spreadAlong(first: i32, stride: i32, length: i32, spacing: f64): void {
    for (let at = 0; at < length; at++) {
      if (this.recent[first + at * stride] == 0) continue;
      const from = max(at - 1, 0);
      while (at < length - 1 && this.recent[first + at * stride] != 0) at++;
      this.spreadOverRun(first + from * stride, stride, at - from + 1, spacing * spacing);
    }
  }

  /**
   * f(i) ← min over j of f(j) + w (i − j)². The j that can win are the lower convex hull of the points
   * (j, f(j) + w j²), which takes no division to find (Maurer, Qi and Raghavan 2003).
   */
  private spreadOverRun(first: i32, stride: i32, length: i32, w: f64): void {
    const squares = this.recent;
    const sites = this.sites;
    const lifted = this.lifted;
    let top = -1;
    for (let j = 0; j < length; j++) {
      const lift = squares[first + j * stride] + w * <f64>j * <f64>j;
      for (; top > 0; top--) {
        const rise = (lifted[top] - lifted[top - 1]) * <f64>(j - sites[top]);
        if (rise < (lift - lifted[top]) * <f64>(sites[top] - sites[top - 1])) break;
      }
      top++;
      sites[top] = j;
      lifted[top] = lift;
    }
    for (let i = 0, k = 0; i < length; i++) {
      const slope = 2 * w * <f64>i;
      while (k < top && lifted[k + 1] - lifted[k] <= slope * <f64>(sites[k + 1] - sites[k])) k++;
      const at = first + i * stride;
      if (squares[at] != 0) squares[at] = lifted[k] - slope * <f64>sites[k] + w * <f64>i * <f64>i;
    }
  }
}
