import type { Image } from '../../core/geometry.js';
import { DisjointSets } from '../../mesh/disjoint-sets.js';

/** Connected pixels of one value. */
export interface Region {
  value: number;
  /** The index of its first pixel, row by row. */
  first: number;
  pixels: number;
  holes: number;
  /** Its first column and row, and those past its last. */
  low: [number, number];
  high: [number, number];
}

/** Runs of equal pixels within rows: where each starts, and after the last, the end of the image. */
function findRuns({ size: [width], pixels }: Image): Uint32Array {
  let starts = new Uint32Array(1024);
  let count = 0;
  for (let row = 0; row < pixels.length; row += width) {
    for (let at = row; at < row + width; at++) {
      if (at > row && pixels[at] === pixels[at - 1]) continue;
      if (count + 1 === starts.length) {
        const full = starts;
        starts = new Uint32Array(2 * full.length);
        starts.set(full);
      }
      starts[count++] = at;
    }
  }
  starts[count] = pixels.length;
  return starts.subarray(0, count + 1);
}

/**
 * The regions of every value but `background`, in the order of their first pixels. With `diagonal`, pixels that meet at
 * a corner are connected. The pixels must not be NaN.
 */
export function findRegions(image: Image, background: number | undefined, diagonal: boolean): Region[] {
  const { size, pixels } = image;
  const [width] = size;
  const starts = findRuns(image);
  const runs = starts.length - 1;
  const sets = new DisjointSets(runs);
  // A link between two runs that are already connected closes a ring around a hole.
  const rings = new Uint32Array(runs);
  for (let run = 0, above = 0; run < runs; run++) {
    const value = pixels[starts[run]];
    if (starts[run] < width || value === background) continue;
    const from = starts[run] - width - Number(diagonal && starts[run] % width > 0);
    const to = starts[run + 1] - width + Number(diagonal && starts[run + 1] % width > 0);
    while (starts[above + 1] <= from) above++;
    for (let other = above; starts[other] < to; other++) {
      if (pixels[starts[other]] === value && !sets.join(other, run)) rings[run]++;
    }
  }

  const regions: Region[] = [];
  const regionOfRun = new Uint32Array(runs);
  for (let run = 0; run < runs; run++) {
    const [first, end] = [starts[run], starts[run + 1]];
    const value = pixels[first];
    if (value === background) continue;
    const root = sets.find(run);
    const [column, row] = [first % width, Math.floor(first / width)];
    if (root === run)
      regionOfRun[run] = regions.push({ value, first, pixels: 0, holes: 0, low: [column, row], high: [0, 0] }) - 1;
    const region = regions[regionOfRun[root]];
    region.pixels += end - first;
    region.holes += rings[run];
    region.low[0] = Math.min(region.low[0], column);
    region.high[0] = Math.max(region.high[0], column + end - first);
    region.high[1] = row + 1;
  }
  return regions;
}
