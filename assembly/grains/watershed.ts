// The steps of the distance-map watershed, in the order in which the host calls them.
import { Bytes, Floats, Ints } from '../memory/arrays';
import { Ascent } from './ascent';
import { Basins } from './basins';
import { Cells, depthOf } from './cells';
import { Depths, countFromAbove, countFromBelow } from './depths';
import { Fragments } from './fragments';
import { Holes, SOLID, VOID } from './holes';

enum Sweep {
  Specks,
  Holes,
  FromBelow,
  FromAbove,
  Depths,
  Saddles,
}

@unmanaged
class Watershed {
  cells!: Cells;
  holes!: Holes;
  depths!: Depths;
  basins!: Basins;
  fragments!: Fragments;
}

/** The finest spacing is 1. An image has ny = 1. */
export function createWatershed(nx: i32, ny: i32, nz: i32, sx: f64, sy: f64, sz: f64): Watershed {
  const cells = new Cells(nx, ny, nz, sx, sy, sz);
  const ascent = new Ascent(cells);
  const watershed = new Watershed();
  watershed.cells = cells;
  watershed.holes = new Holes(cells);
  watershed.depths = new Depths(cells);
  watershed.basins = new Basins(cells, ascent);
  watershed.fragments = new Fragments(cells, ascent);
  return watershed;
}

/** `mask` holds the slices from `from` up to `to`. */
export function loadMaskSlices(watershed: Watershed, mask: Bytes, from: i32, to: i32): void {
  const cells = watershed.cells;
  for (let z = from, voxel = 0; z < to; z++) {
    for (let y = 0; y < cells.ny; y++) {
      const row = cells.rowStart(y, z);
      for (let x = 0; x < cells.nx; x++) cells[row + x] = mask[voxel++] ? SOLID : VOID;
    }
  }
}

/** Takes a sweep on by some slices. Each must be through before the next starts. */
export function sweepWatershed(watershed: Watershed, sweep: Sweep, from: i32, to: i32): void {
  const cells = watershed.cells;
  for (let z = from; z < to; z++) {
    if (sweep <= Sweep.Holes) watershed.holes.fill(z, sweep);
    else if (sweep == Sweep.FromBelow) countFromBelow(cells, z);
    else if (sweep == Sweep.FromAbove) countFromAbove(cells, cells.nz - 1 - z);
    else if (sweep == Sweep.Depths) watershed.depths.measure(z);
    else watershed.basins.survey(z);
  }
}

export function mergeBasins(watershed: Watershed, dip: f64, shareOfLower: f64, shareOfHigher: f64): void {
  watershed.basins.merge(dip, shareOfLower, shareOfHigher);
}

export function traceGrainRuns(watershed: Watershed, mask: Bytes, from: i32, to: i32): void {
  const area = watershed.cells.nx * watershed.cells.ny;
  for (let z = from; z < to; z++) watershed.fragments.trace(z, mask, (z - from) * area, watershed.basins.setOf);
}

/** The first voxel, the end and the fragment of each solid run that was traced since the last call. */
export function takeGrainRuns(watershed: Watershed): Ints {
  return watershed.fragments.runs.drain();
}

/** Each fragment's label. */
export function numberGrains(watershed: Watershed, leastVoxels: i32): Ints {
  return watershed.fragments.number(watershed.basins.setOf.length, leastVoxels);
}

/** Each grain's voxels, its depth, and the depth of its widest neck. */
export function describeGrains(watershed: Watershed): Floats {
  const fragments = watershed.fragments;
  const basins = watershed.basins;
  const table = Floats.blank(3 * fragments.grainSets.count);
  for (let grain = 0; grain < fragments.grainSets.count; grain++) {
    const set = fragments.grainSets[grain];
    table[3 * grain] = <f64>fragments.grainSizes[grain];
    table[3 * grain + 1] = <f64>depthOf(basins.peaks[set]);
    table[3 * grain + 2] = basins.necks[set] > 0 ? <f64>depthOf(basins.necks[set]) : 0;
  }
  return table;
}
