// Tells a heap of grains from one body, from a few small views of it.
import type { Vector3 } from '../../core/geometry.js';
import type { Job } from '../../kernel/job.js';
import { type Grid, longAxes, perAxis, relativeSpacing, voxelsIn } from './grid.js';
import { measureGrains } from './separate.js';

/** A view of so many voxels is separated in some tens of milliseconds. */
const VIEW_VOXELS = 2 ** 19;
/** Each further view is this many times finer, and shows only the middle of the piece. */
const ZOOM = 3;
/** A part that is cut out of a body may look like a few grains, but not like this many. */
const LEAST_GRAINS_IN_PART = 12;
const READINESS = 0.4;
/** A plain grain is at least this deep, in voxels of the view, */
const LEAST_DEPTH = 2;
/** has no neck wider than this share of its depth, */
const WIDEST_NECK = 0.75;
/** and is at most this many times its inscribed ball or disc: an ellipsoid of 3 : 2 : 1, an ellipse of 3.5 : 1. */
const MOST_BALLS = 6;
const MOST_DISCS = 3.5;
/** A few lobes prove less than many, and may be only this share of that. */
const FEW_GRAINS = 8;
const SHARE_FOR_FEW = 0.6;
/** Plain grains make up this share of a heap, besides the largest, which could be a trunk. */
const LEAST_PLAIN_SHARE = 0.35;

/** Every `strides`th voxel around the middle, at most `VIEW_VOXELS` of them, in a frame of background. */
function viewOf(grid: Grid, strides: Vector3): { view: Grid; shareShown: number } {
  const all = perAxis((axis) => Math.ceil(grid.size[axis] / strides[axis]));
  let shown = all;
  for (let side = Math.max(...all); voxelsIn(shown) > VIEW_VOXELS; side = Math.floor(0.95 * side))
    shown = perAxis((axis) => Math.min(all[axis], side));
  const frame = perAxis((axis) => Number(grid.size[axis] > 1));
  const first = perAxis((axis) => (grid.size[axis] - 1 - (shown[axis] - 1) * strides[axis]) >> 1);
  const size = perAxis((axis) => shown[axis] + 2 * frame[axis]);
  const values = new Uint8Array(voxelsIn(size));
  for (let z = 0; z < shown[2]; z++) {
    for (let y = 0; y < shown[1]; y++) {
      const from = first[0] + grid.size[0] * (first[1] + y * strides[1] + grid.size[1] * (first[2] + z * strides[2]));
      const to = frame[0] + size[0] * (frame[1] + y + size[1] * (frame[2] + z));
      for (let x = 0; x < shown[0]; x++) values[to + x] = grid.values[from + x * strides[0]];
    }
  }
  const spacing = perAxis((axis) => grid.spacing[axis] * strides[axis]);
  return { view: { size, values, spacing }, shareShown: voxelsIn(shown) / voxelsIn(all) };
}

/** The number of grains in a view, or 0 unless it is made of plain ones. */
async function countInView(job: Job, view: Grid): Promise<number> {
  const { table } = await measureGrains(job, view, READINESS);
  const grains = Array.from({ length: table.length / 3 }, (_, grain) => table.subarray(3 * grain, 3 * grain + 3));
  const deep = grains.filter(([, depth]) => depth >= LEAST_DEPTH);
  const isVolume = longAxes(view.size).length === 3;
  const scale = (deep.length < FEW_GRAINS ? SHARE_FOR_FEW : 1) / voxelsIn(relativeSpacing(view));
  let [plain, largest] = [0, 0];
  for (const [voxels, depth, neck] of deep) {
    const most = scale * Math.PI * depth * depth * (isVolume ? (MOST_BALLS * 4 * depth) / 3 : MOST_DISCS);
    if (neck > WIDEST_NECK * depth || voxels > most) continue;
    plain += voxels;
    largest = Math.max(largest, voxels);
  }
  const total = grains.reduce((sum, [voxels]) => sum + voxels, 0);
  return plain - largest >= LEAST_PLAIN_SHARE * total ? deep.length : 0;
}

/**
 * A cautious estimate of how many grains a connected piece plainly is: 1 for whatever may be one body. `grid` is its
 * mask of 0 and 1 in its bounding box, and stays as it is.
 */
export async function countTouchingGrains(job: Job, grid: Grid): Promise<number> {
  if (longAxes(grid.size).length < 2) return 1;
  const spacing = relativeSpacing(grid);
  const stridesAt = (step: number) => perAxis((axis) => Math.max(1, Math.round(step / spacing[axis])));
  const voxelsAt = (step: number) => voxelsIn(perAxis((axis) => Math.ceil(grid.size[axis] / stridesAt(step)[axis])));
  let step = 1;
  while (voxelsAt(step) > VIEW_VOXELS) step = Math.ceil(1.1 * step);
  for (; step >= 1; step = Math.round(step / ZOOM)) {
    const { view, shareShown } = viewOf(grid, stridesAt(step));
    const count = await countInView(job, view);
    if (count >= (shareShown === 1 ? 2 : LEAST_GRAINS_IN_PART)) return Math.round(count / shareShown);
  }
  return 1;
}
