import type { Vector3 } from '../core/geometry.js';
import type { Job } from './job.js';
import type { Kernel, Pointer } from './kernel.js';

interface GrainExports {
  createWatershed(nx: number, ny: number, nz: number, sx: number, sy: number, sz: number): Pointer;
  loadMaskSlices(watershed: Pointer, mask: Pointer, from: number, to: number): void;
  sweepWatershed(watershed: Pointer, sweep: number, from: number, to: number): void;
  mergeBasins(watershed: Pointer, dip: number, shareOfLower: number, shareOfHigher: number): void;
  traceGrainRuns(watershed: Pointer, mask: Pointer, from: number, to: number): void;
  takeGrainRuns(watershed: Pointer): Pointer;
  numberGrains(watershed: Pointer, leastVoxels: number): Pointer;
  describeGrains(watershed: Pointer): Pointer;
  smoothBox(values: Pointer, size: Pointer, widths: Pointer, reaches: Pointer): Pointer;
}

/** A mask as the watershed takes it: an image has ny = 1, and lengths are in units of the finest spacing. */
export interface Slices {
  size: Vector3;
  spacing: Vector3;
  mask: Uint8Array;
}

/** What parts two grains. Depth is the distance to the background. */
export interface Parting {
  /** The lesser of their depths exceeds that of their neck by this length, */
  dip: number;
  /** by this share of itself, */
  shareOfLower: number;
  /** and by this share of the greater. */
  shareOfHigher: number;
  /** A smaller grain joins one that it touches. */
  leastVoxels: number;
}

export interface Grains {
  /** For each grain in turn: its voxels, its depth, and the depth of its widest neck. */
  table: Float64Array;
  /** Writes each solid voxel's grain, counted from 1. */
  paint(labels: Uint16Array | Uint32Array): Promise<void>;
}

/** One call sees about so many voxels, which takes some tens of milliseconds. */
const SLAB_VOXELS = 2 ** 19;
/** The share of the time that is over after loading, each of the kernel's six sweeps, tracing and painting. */
const MILESTONES = [0, 0.02, 0.05, 0.08, 0.1, 0.12, 0.4, 0.72, 0.96, 1];
const SWEEPS = 6;

/** The memory that the watershed takes whatever the mask holds: 2 bytes a cell, and its scratch for one slice. */
export function watershedBytes([nx, ny, nz]: Vector3): number {
  const slice = (nx + 1) * (ny > 1 ? ny + 1 : 1);
  return 2 * slice * (nz + 2) + 64 * slice + 16 * Math.max(nx, ny);
}

/** Parts a mask by the watershed of its distance map. The mask stays as it is, and only slabs of it are copied. */
export function findGrains(job: Job, { size, spacing, mask }: Slices, parting: Parting): Promise<Grains> {
  const { kernel } = job;
  const calls = kernel.exports<GrainExports>();
  const [area, slices] = [size[0] * size[1], size[2]];
  const thickness = Math.min(slices, Math.ceil(SLAB_VOXELS / area));
  const inSlabs = async (step: number, work: (from: number, to: number) => void) => {
    for (let from = 0; from < slices; from += thickness) {
      await job.progress(MILESTONES[step] + ((MILESTONES[step + 1] - MILESTONES[step]) * from) / slices);
      work(from, Math.min(from + thickness, slices));
    }
  };
  return kernel.scopedAsync(async () => {
    const watershed = calls.createWatershed(...size, ...spacing);
    // The kernel's tables grow as it sweeps, so no scope may close around those calls.
    const slab = kernel.bytes(area * thickness);
    const copied = (from: number, to: number) => {
      kernel.writeBytes(slab, mask.subarray(from * area, to * area));
      return slab;
    };
    await inSlabs(0, (from, to) => calls.loadMaskSlices(watershed, copied(from, to), from, to));
    for (let sweep = 0; sweep < SWEEPS; sweep++)
      await inSlabs(1 + sweep, (from, to) => calls.sweepWatershed(watershed, sweep, from, to));
    calls.mergeBasins(watershed, parting.dip, parting.shareOfLower, parting.shareOfHigher);
    const runsOfSlabs: Int32Array[] = [];
    await inSlabs(1 + SWEEPS, (from, to) => {
      calls.traceGrainRuns(watershed, copied(from, to), from, to);
      runsOfSlabs.push(kernel.scoped(() => kernel.readInts(calls.takeGrainRuns(watershed))));
    });
    const labelOf = kernel.readInts(calls.numberGrains(watershed, parting.leastVoxels));
    return {
      table: kernel.readFloats(calls.describeGrains(watershed)),
      paint: (labels) =>
        inSlabs(2 + SWEEPS, (from) => {
          const runs = runsOfSlabs[from / thickness];
          for (let at = 0; at < runs.length; at += 3) labels.fill(labelOf[runs[at + 2]], runs[at], runs[at + 1]);
        }),
    };
  });
}

/**
 * A box of values without lone spikes, under a Gaussian filter with these standard deviations and reaches, in voxels.
 * What is not a number is left out, and stays.
 */
export function smoothBox(
  kernel: Kernel,
  values: Float64Array,
  size: Vector3,
  widths: Vector3,
  reaches: Vector3,
): Float64Array {
  const calls = kernel.exports<GrainExports>();
  return kernel.scoped(() =>
    kernel.readFloats(
      calls.smoothBox(kernel.floats(values), kernel.ints(size), kernel.floats(widths), kernel.ints(reaches)),
    ),
  );
}
