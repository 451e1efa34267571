// Grey values a box at a time, so that no smoothed copy of a whole grid is ever held.
import type { Vector3 } from '../../core/geometry.js';
import { smoothBox } from '../../kernel/grains.js';
import type { Job } from '../../kernel/job.js';
import { type Grid, longAxes, perAxis, relativeSpacing, voxelsIn } from './grid.js';

export interface Box {
  low: Vector3;
  size: Vector3;
}

/** The values of a box, with NaN for what is missing. */
export interface Tile {
  size: Vector3;
  values: Float64Array;
}

/** A grid with 1 in `missing` for each voxel that has no say. */
export interface Scan extends Grid {
  missing?: Uint8Array;
}

/** The sides of the boxes that are sampled, in a volume and in an image. */
const SAMPLE_SIDES = [32, 180];
/** The sample has so many boxes spread over the grid, and so many of the darkest and of the brightest. */
const SPREAD_BOXES = 24;
const EXTREME_BOXES = 3;
/** Steps of this share of a list never fall into step with its rows. */
const GOLDEN_SHARE = 0.6180339887498949;
/** The filter is cut off where its weight falls under 4% of that in the middle. */
const REACH_IN_WIDTHS = 2.5;

/** Boxes of about equal size that cover the grid, with sides of at most `inVolume`, or `inImage`. */
export function boxesOf(size: Vector3, [inVolume, inImage]: number[]): Box[] {
  const side = longAxes(size).length === 3 ? inVolume : inImage;
  const counts = perAxis((axis) => Math.ceil(size[axis] / side));
  return Array.from({ length: voxelsIn(counts) }, (_, index) => {
    const place = [index, index / counts[0], index / (counts[0] * counts[1])].map(Math.floor);
    const edge = (axis: number, end: number) =>
      Math.floor((((place[axis] % counts[axis]) + end) * size[axis]) / counts[axis]);
    return { low: perAxis((axis) => edge(axis, 0)), size: perAxis((axis) => edge(axis, 1) - edge(axis, 0)) };
  });
}

/** Visits each row of a box with its start in the grid and in the box. */
export function forRows([nx, ny]: Vector3, { low, size }: Box, visit: (inGrid: number, inBox: number) => void): void {
  for (let z = 0; z < size[2]; z++)
    for (let y = 0; y < size[1]; y++)
      visit(low[0] + nx * (low[1] + y + ny * (low[2] + z)), size[0] * (y + size[1] * z));
}

function cut({ size, values, missing }: Scan, box: Box): Float64Array {
  const part = new Float64Array(voxelsIn(box.size));
  const length = box.size[0];
  forRows(size, box, (from, to) => {
    part.set(values.subarray(from, from + length), to);
    if (missing) for (let x = 0; x < length; x++) if (missing[from + x]) part[to + x] = NaN;
  });
  return part;
}

/** A box under a Gaussian filter of `width` voxels of the finest spacing. It does not depend on where the box ends. */
export function readTile(job: Job, scan: Scan, box: Box, width: number): Tile {
  if (width === 0) return { size: box.size, values: cut(scan, box) };
  const spacing = relativeSpacing(scan);
  const widths = perAxis((axis) => width / spacing[axis]);
  const reaches = perAxis((axis) => (scan.size[axis] > 1 ? Math.floor(REACH_IN_WIDTHS * widths[axis]) : 0));
  // Finding spikes takes one more voxel.
  const low = perAxis((axis) => Math.max(0, box.low[axis] - reaches[axis] - 1));
  const size = perAxis(
    (axis) => Math.min(scan.size[axis], box.low[axis] + box.size[axis] + reaches[axis] + 1) - low[axis],
  );
  const values = smoothBox(job.kernel, cut(scan, { low, size }), size, widths, reaches);
  const inner = { low: perAxis((axis) => box.low[axis] - low[axis]), size: box.size };
  return { size: box.size, values: cut({ size, values, spacing }, inner) };
}

/** NaN if all of the box is missing. */
function meanOf({ size, values, missing }: Scan, box: Box): number {
  const length = box.size[0];
  let [sum, count] = [0, 0];
  forRows(size, box, (from) => {
    let [rowSum, rowCount] = [0, 0];
    for (let at = from; at < from + length; at++) {
      if (missing?.[at]) continue;
      rowSum += values[at];
      rowCount++;
    }
    sum += rowSum;
    count += rowCount;
  });
  return sum / count;
}

/** Boxes that stand for the grid, with about a million voxels. The extreme ones hold a rare phase, if there is one. */
export async function sampleBoxes(job: Job, scan: Scan): Promise<Box[]> {
  const boxes: (Box & { mean: number })[] = [];
  for (const box of boxesOf(scan.size, SAMPLE_SIDES)) {
    await job.progress(0);
    const mean = meanOf(scan, box);
    if (!Number.isNaN(mean)) boxes.push({ ...box, mean });
  }
  if (boxes.length <= SPREAD_BOXES + 2 * EXTREME_BOXES) return boxes;
  const spread = Array.from(
    { length: SPREAD_BOXES },
    (_, k) => boxes[Math.floor(((k * GOLDEN_SHARE) % 1) * boxes.length)],
  );
  boxes.sort((a, b) => a.mean - b.mean);
  return [...new Set([...spread, ...boxes.slice(0, EXTREME_BOXES), ...boxes.slice(-EXTREME_BOXES)])];
}
