import { RemeshError } from '../../core/errors.js';
import type { Vector3 } from '../../core/geometry.js';
import { type Grains, type Slices, findGrains, watershedBytes } from '../../kernel/grains.js';
import type { Job } from '../../kernel/job.js';
import { whole } from '../../mesh/wording.js';
import { type Grid, longAxes, relativeSpacing, voxelsIn } from './grid.js';

/** The smallest grains that can be meshed. */
const LEAST_VOXELS = 27;
const LEAST_PIXELS = 9;
/** Of WASM's 4 GiB, the rest is left to the tables of basins. */
const MOST_BYTES = 3.25 * 2 ** 30;
/** A slice's scratch must fit the kernel's largest array. */
const MOST_SLICE_VOXELS = 2 ** 25 - 2 ** 14;

/**
 * How far the depth must dip at a neck, at a readiness of 0, 0.5 and 1: in voxels, which is more than their steps
 * give, and as a share of the smaller grain's depth. One stone shows deeper waists in a section than as a body.
 */
const IN_VOLUMES = { dips: [1.2, 0.55, 0.25], shares: [0.6, 0.18, 0.02], leastVoxels: LEAST_VOXELS };
const IN_IMAGES = { dips: [1.6, 0.9, 0.35], shares: [0.65, 0.27, 0.02], leastVoxels: LEAST_PIXELS };
/** And as a share of the larger grain's depth, so that the knobs of a finely resolved stone stay on it. */
const SHARES_OF_LARGER = [0.08, 0.03, 0];
/** Thick slices make higher steps: the dip in voxels grows by this share of their excess over the finest spacing. */
const SHARE_OF_THICKNESS = 0.35;

function atReadiness([least, usual, most]: number[], readiness: number): number {
  return usual + Math.abs(2 * readiness - 1) * ((readiness < 0.5 ? least : most) - usual);
}

/** The same voxels in the same order, with the last long axis as z, so that an image is swept row by row. */
function asSlices(grid: Grid): Slices {
  const axes = longAxes(grid.size);
  const arrange = (vector: Vector3): Vector3 => {
    const long = axes.map((axis) => vector[axis]);
    const last = long.pop() ?? 1;
    return [long[0] ?? 1, long[1] ?? 1, last];
  };
  return { size: arrange(grid.size), spacing: arrange(relativeSpacing(grid)), mask: grid.values as Uint8Array };
}

/**
 * The grains of a mask, not yet painted. Their depths are in units of the finest spacing.
 * @throws RemeshError `too-large`.
 */
export async function measureGrains(job: Job, grid: Grid, readiness: number): Promise<Grains> {
  const slices = asSlices(grid);
  const [nx, ny] = slices.size;
  if (watershedBytes(slices.size) > MOST_BYTES || nx * ny > MOST_SLICE_VOXELS) {
    throw new RemeshError(
      'too-large',
      `A grid of ${grid.size.map(whole).join(' × ')} voxels is too large to separate: the limit is about 1,190³, and 5,790² in a slice.`,
      'Crop or downsample it.',
    );
  }
  const { dips, shares, leastVoxels } = ny > 1 ? IN_VOLUMES : IN_IMAGES;
  return findGrains(job, slices, {
    dip: atReadiness(dips, readiness) * (1 + SHARE_OF_THICKNESS * (Math.max(...slices.spacing) - 1)),
    shareOfLower: atReadiness(shares, readiness),
    shareOfHigher: atReadiness(SHARES_OF_LARGER, readiness),
    leastVoxels,
  });
}

/**
 * Parts the touching grains of a mask, a `Uint8Array` with 1 for solid, by the watershed of its distance map. Every
 * solid voxel gets a label, from 1 in the order of the grains' first voxels, and each grain is connected by faces.
 * `readiness` runs from 0, which parts only the narrowest necks, to 1, which parts at any slight waist.
 * @throws RemeshError `too-large`.
 */
export async function separateGrains(
  job: Job,
  grid: Grid,
  readiness = 0.5,
): Promise<{ labels: Uint16Array | Uint32Array; count: number }> {
  const grains = await measureGrains(job, grid, readiness);
  const count = grains.table.length / 3;
  const labels = new (count < 2 ** 16 ? Uint16Array : Uint32Array)(voxelsIn(grid.size));
  await grains.paint(labels);
  return { labels, count };
}
