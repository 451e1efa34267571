// Fills the holes that lie in a grain, which would dent its distance map, and keeps the pores between grains.
import { Floats } from '../memory/arrays';
import { Cells } from './cells';
import { IntList } from './tables';

const OUTSIDE = 0;
export const SOLID = 1;
/** Background. Each of the two sweeps adds 1 to what it leaves open. */
export const VOID = 2;
const QUEUED = 5;

/** Holes up to these sizes are noise, whatever their shape. Between discs of radius 6, a pore has 5 pixels. */
const SPECK_PIXELS = 4;
const SPECK_VOXELS = 27;
/** A flood that gets this large is in the open. */
const LARGEST_HOLE = 1 << 20;
/** A cavity lies in a grain if it is no wider than this share of the solid around it. */
const WIDEST_CAVITY = 0.75;
/** So does a round hole of an image. The pores between small discs look round too, but are wider. */
const WIDEST_BUBBLE = 0.45;
/** In an image, grains enclose pores with corners and cusps. Those are narrower than this only if the grains fuse. */
const WIDEST_FLAW = 0.08;
/** Area over 2π times the variance: 1 for a disc, 0.95 for a square and 0.83 for a triangle. */
const LEAST_ROUNDNESS = 0.87;

@unmanaged
export class Holes {
  private members: IntList = new IntList();
  private isAtBorder: bool = false;
  private walls: Floats = Floats.blank(6);
  /** Of the hole that was last measured along an axis, in voxels. */
  private extent: i32 = 0;
  private variance: f64 = 0;

  constructor(private cells: Cells) {}

  /** Sweep 0 fills the specks that start in slice `z`. Sweep 1, which they would mislead, fills the larger holes. */
  fill(z: i32, sweep: i32): void {
    const cells = this.cells;
    const members = this.members;
    const unseen = VOID + sweep;
    const most = sweep > 0 ? LARGEST_HOLE : cells.isImage ? SPECK_PIXELS : SPECK_VOXELS;
    const end = cells.rowStart(cells.ny, z);
    for (let cell = cells.rowStart(0, z); cell < end; cell++) {
      if (cells[cell] != unseen) continue;
      if (cells[cell - 1] == unseen + 1 || cells[cell - cells.row] == unseen + 1) {
        cells[cell] = unseen + 1;
        continue;
      }
      const isFilled = this.flood(cell, unseen, most) && (sweep == 0 || this.liesInGrain());
      for (let k = 0; k < members.count; k++) cells[members[k]] = isFilled ? SOLID : unseen + 1;
    }
  }

  /** Gathers the background around `seed`, by corners too. False once it meets open space or has over `most` cells. */
  private flood(seed: i32, unseen: i32, most: i32): bool {
    const cells = this.cells;
    const members = this.members;
    const neighbours = cells.neighbours;
    this.isAtBorder = false;
    members.count = 0;
    members.push(seed);
    cells[seed] = QUEUED;
    for (let next = 0; next < members.count; next++) {
      for (let k = 0; k < neighbours.length; k++) {
        const cell = members[next] + neighbours[k];
        const state = cells[cell];
        if (state == unseen + 1) return false;
        if (state == OUTSIDE) this.isAtBorder = true;
        if (state != unseen) continue;
        cells[cell] = QUEUED;
        members.push(cell);
      }
      if (members.count > most) return false;
    }
    return true;
  }

  private liesInGrain(): bool {
    if (this.isAtBorder) return false;
    const cells = this.cells;
    const axes = cells.isImage ? 2 : 3;
    let width: f64 = 0;
    let variance: f64 = 0;
    for (let axis = 0; axis < axes; axis++) {
      const stride = axis == 0 ? 1 : axis == 1 ? cells.slice : cells.row;
      const period = axis == 0 ? cells.row : axis == 1 ? cells.count : cells.slice;
      const spacing = axis == 0 ? cells.sx : axis == 1 ? cells.sz : cells.sy;
      this.measureAlong(axis, stride, period, spacing);
      width = max(width, <f64>this.extent * spacing);
      variance += this.variance * spacing * spacing;
    }
    const area = <f64>this.members.count * cells.sx * cells.sz;
    const isRound = area >= LEAST_ROUNDNESS * 2 * Math.PI * variance;
    const leastWall = width / (!cells.isImage ? WIDEST_CAVITY : isRound ? WIDEST_BUBBLE : WIDEST_FLAW);
    let thickWalls = 0;
    for (let side = 0; side < 2 * axes; side++) thickWalls += <i32>(this.walls[side] >= leastWall);
    return thickWalls >= axes;
  }

  /** The hole's extent and variance along an axis, and the solid's thickness beyond its two ends. */
  private measureAlong(axis: i32, stride: i32, period: i32, spacing: f64): void {
    const members = this.members;
    const origin = this.cells.rowStart(0, 0);
    let lowest = 0;
    let highest = 0;
    let low = i32.MAX_VALUE;
    let high = -1;
    let sum: f64 = 0;
    let squares: f64 = 0;
    for (let k = 0; k < members.count; k++) {
      const place = ((members[k] - origin) % period) / stride;
      if (place < low) lowest = members[k];
      if (place > high) highest = members[k];
      low = min(low, place);
      high = max(high, place);
      sum += <f64>place;
      squares += <f64>place * <f64>place;
    }
    const mean = sum / <f64>members.count;
    this.extent = high - low + 1;
    // A voxel's own variance is 1/12.
    this.variance = squares / <f64>members.count - mean * mean + 1.0 / 12;
    this.walls[2 * axis] = spacing * <f64>this.solidBeyond(lowest, -stride);
    this.walls[2 * axis + 1] = spacing * <f64>this.solidBeyond(highest, stride);
  }

  private solidBeyond(cell: i32, step: i32): i32 {
    let count = 0;
    while (this.cells[cell + (count + 1) * step] == SOLID) count++;
    return count;
  }
}
