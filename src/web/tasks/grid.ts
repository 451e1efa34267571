// An image or a volume, slice by slice. The worker keeps the last one that it loaded, so that the page need not.
import { RemeshError } from '../../core/errors.js';
import type { Samples, Vector3 } from '../../core/geometry.js';
import type { Control } from '../../core/options.js';
import type { Histogram } from '../../core/report.js';
import type { Source } from '../../core/source.js';
import { runJob } from '../../kernel/job.js';
import { norm } from '../../mesh/vectors.js';
import { binValues } from '../../plot/histogram-chart.js';
import { perAxis, type Grid } from '../../prepare/grains/grid.js';
import { numbersOf } from '../../prepare/segmentation/label-map.js';
import { columnOf, IDENTITY } from '../../prepare/volumetric/affine.js';
import type { OpenOptions } from '../open-options.js';
import { sourceOf, split, type Opening } from './open.js';

export interface GridSummary extends Pick<Grid, 'size' | 'spacing'> {
  unit?: string;
  /** What is shown as black and as white. */
  range: [number, number];
  areWhole: boolean;
  histogram: Histogram;
  /** As it was given or found. */
  threshold?: number;
  /** Of the particles, by their labels. There are none if the grid cannot be divided as it is set. */
  names: Map<number, string>;
}

export interface Slice {
  /** The axes of the grid that run across and down. */
  axes: [number, number];
  width: number;
  height: number;
  values: Float64Array;
  labels: Uint32Array;
}

/** Enough for a histogram, and quick to sort. */
const SAMPLED_CELLS = 200_000;
/** So that a few extreme values do not turn all others grey. */
const CLIPPED_SHARE = 0.001;
/** Its multiples fall evenly between 0 and 1, and never in step with the rows of a grid. */
const GOLDEN_RATIO = 0.618033988749895;
/** A larger slice is shown with only some of its cells. */
const MOST_SIDE = 2048;

let loaded: { grid: Grid; labels?: Samples } | undefined;

function gridOf(source: Source, given?: number | number[]): Grid {
  const sizes = given === undefined ? undefined : [given].flat();
  const spacingOr = (own: (axis: number) => number) => perAxis((axis) => sizes?.[axis % sizes.length] ?? own(axis));
  if (source.kind === 'image') {
    const { size, pixels, spacing } = source.image;
    return { size: [...size, 1], values: pixels, spacing: spacingOr((axis) => spacing?.[axis] ?? 1) };
  }
  if (source.kind !== 'volume') throw new RemeshError('unsupported-input', 'It is no image and no volume.', '');
  const { size, voxels, transform = IDENTITY } = source.volume;
  return { size, values: voxels, spacing: spacingOr((axis) => norm(columnOf(transform, axis)) || 1) };
}

function spreadOf({ values }: Grid): Pick<GridSummary, 'range' | 'areWhole' | 'histogram'> {
  const sample = Float64Array.from({ length: Math.min(values.length, SAMPLED_CELLS) }, (_, at) =>
    values.length <= SAMPLED_CELLS ? values[at] : values[Math.floor(((at * GOLDEN_RATIO) % 1) * values.length)],
  )
    .filter(Number.isFinite)
    .sort();
  const clipped = Math.floor(CLIPPED_SHARE * sample.length);
  const inner = sample.subarray(clipped, sample.length - clipped);
  const shown = inner[0] === inner.at(-1) ? sample : inner;
  return {
    range: [shown[0] ?? 0, shown.at(-1) ?? 0],
    areWhole: sample.every(Number.isInteger),
    histogram: binValues([...shown]),
  };
}

/** What is refused here is refused in the list too, which says why. */
const unlessRefused = <Value>(work: Promise<Value>) =>
  work.catch((thrown) => {
    if (!(thrown instanceof RemeshError) || ['internal', 'too-large'].includes(thrown.code)) throw thrown;
    return undefined;
  });

export async function loadGrid(opening: Opening, options: OpenOptions & Control): Promise<GridSummary> {
  loaded = undefined;
  const source = await sourceOf(opening, options);
  const grid = gridOf(source, options.spacing);
  const particles = await unlessRefused(split(source, options));
  const labelMap = particles?.labelMap?.();
  loaded = { grid, labels: labelMap && gridOf(labelMap).values };
  const { autoThreshold } = await import('../../prepare/grains/threshold.js');
  const found = () => unlessRefused(runJob({}, (job) => job.phase('repair', () => autoThreshold(job, grid))));
  const names = particles?.names ?? [];
  return {
    size: grid.size,
    spacing: grid.spacing,
    unit: options.spacing === undefined ? source.unit : undefined,
    ...spreadOf(grid),
    threshold: options.threshold === 'auto' ? (await found())?.level : options.threshold,
    names: new Map(numbersOf(names).map((number, at) => [number, names[at]])),
  };
}

/** Of the grid that was loaded last. */
export function sliceGrid({ axis, index }: { axis: number; index: number }): Slice {
  if (!loaded) throw new RemeshError('worker-died', 'Its worker has lost the volume.', 'Turn the slices off and on.');
  const { size, values: all } = loaded.grid;
  const strides: Vector3 = [1, size[0], size[0] * size[1]];
  const [across, down] = [0, 1, 2].filter((other) => other !== axis);
  const [width, height] = [across, down].map((along) => Math.min(size[along], MOST_SIDE));
  const [values, labels] = [new Float64Array(width * height), new Uint32Array(width * height)];
  for (let row = 0; row < height; row++) {
    const start = index * strides[axis] + Math.floor((row * size[down]) / height) * strides[down];
    for (let column = 0; column < width; column++) {
      const cell = start + Math.floor((column * size[across]) / width) * strides[across];
      values[row * width + column] = all[cell];
      labels[row * width + column] = loaded.labels?.[cell] ?? 0;
    }
  }
  return { axes: [across, down], width, height, values, labels };
}
