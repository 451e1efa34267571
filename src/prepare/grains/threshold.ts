import { RemeshError } from '../../core/errors.js';
import type { Job } from '../../kernel/job.js';
import { describeTiles } from './grey-sample.js';
import { type Grid, longAxes } from './grid.js';
import { levelBetween } from './level.js';
import { findNotFinite, findPadding } from './missing.js';
import { type Phases, findPhases } from './phases.js';
import { type Scan, type Tile, boxesOf, forRows, readTile, sampleBoxes } from './tiles.js';

export interface AutoThreshold {
  /** 1 where the smoothed value is at or above the level. */
  mask: Uint8Array;
  level: number;
  /** The standard deviation of the Gaussian filter, in voxels of the finest spacing. 0 if none was needed. */
  smoothing: number;
  /** From 0, for one peak in the histogram, to 1, for two with nothing between them. */
  contrast: number;
  /** The values of the phases in rising order, if there are more than two. */
  phases: number[];
  /** 1 where a value is not finite or is padding. Those voxels are 0 in the mask. */
  missing: Uint8Array | undefined;
}

/** The filters that are tried in turn. In a volume, each takes about a third off white noise. */
const WIDTHS = [0, 0.45, 0.55, 0.7, 0.9, 1.2, 1.6, 2.2, 3];
/** One of them, which shows whether noise hides two common phases. Beside those, a rare one is a few extreme voxels. */
const PROBE_WIDTH = 1.2;
/** Phases this many standard deviations of the noise apart leave one voxel in three million on the wrong side. */
const CLEAR_DISTANCE = 10;
/** A wider filter must part the phases this much better, or what it smooths is not noise. */
const LEAST_GAIN = 1.05;
/** Padding lies beyond both phases, by this share of their difference. Nearer, it is the foot of a blurred edge. */
const LEAST_PADDING_STEP = 0.03;
/** And those phases have a clear valley, which a mere tail of the histogram never has. */
const LEAST_CONTRAST_IN_VIEW = 0.5;
/** The sides of the boxes in which the mask is made, in a volume and in an image. */
const MASK_SIDES = [80, 700];

interface Reading {
  phases: Phases;
  width: number;
  tiles: Tile[];
}

/** How far apart the phases are, in standard deviations of the noise. */
const distanceOf = ({ dark, bright, noise }: Phases) => (bright - dark) / noise;

/** The phases under the narrowest filter that parts them clearly, or else under the best. */
async function readPhases(job: Job, scan: Scan): Promise<Reading | undefined> {
  const boxes = await sampleBoxes(job, scan);
  const readAt = (width: number): Reading | undefined => {
    const tiles = boxes.map((box) => readTile(job, scan, box, width));
    const alike = longAxes(scan.size).reduce((voxels) => voxels * Math.max(1, 2 * width), 1);
    const phases = findPhases(describeTiles(tiles, width), alike);
    return phases && { phases, width, tiles };
  };
  let best: Reading | undefined;
  let hidden: Reading | undefined;
  for (const [step, width] of WIDTHS.entries()) {
    await job.progress((0.5 * step) / WIDTHS.length);
    const reading = readAt(width);
    if (!reading) break;
    const { phases } = reading;
    if (step === 0 && phases.isRare && phases.noise > 0) hidden = readAt(PROBE_WIDTH);
    if (phases.isRare && hidden && !hidden.phases.isRare) continue;
    const hasValley = phases.peaks > 1;
    if (best && best.phases.peaks > 1) {
      if (!hasValley) break;
      if (phases.peaks === best.phases.peaks && distanceOf(phases) < LEAST_GAIN * distanceOf(best.phases)) break;
    }
    const isClear = phases.contrast > 0 && distanceOf(phases) >= CLEAR_DISTANCE;
    if (!best || hasValley || isClear) best = reading;
    if (isClear || phases.noise === 0) break;
  }
  return best;
}

/** The scan without its padding, if what that leaves is two phases. */
async function readInView(job: Job, scan: Scan): Promise<[Scan, Reading] | undefined> {
  const padding = findPadding(scan, scan.missing);
  if (!padding) return undefined;
  const inView = { ...scan, missing: padding.missing };
  const reading = await readPhases(job, inView);
  if (!reading || reading.phases.contrast <= LEAST_CONTRAST_IN_VIEW) return undefined;
  const { dark, bright } = reading.phases;
  const step = Math.max(dark - padding.value, padding.value - bright);
  return step > LEAST_PADDING_STEP * (bright - dark) ? [inView, reading] : undefined;
}

/**
 * Finds the level between two phases of grey values, after as much smoothing as their noise needs. Of more phases, it
 * parts the two neighbours that Otsu's criterion prefers.
 * @throws RemeshError `unsupported-input` if the grid is constant.
 */
export async function autoThreshold(job: Job, grid: Grid): Promise<AutoThreshold> {
  const whole = { ...grid, missing: findNotFinite(grid) };
  const [scan, reading] = (await readInView(job, whole)) ?? [whole, await readPhases(job, whole)];
  if (!reading) {
    const value = grid.values.find(Number.isFinite);
    const cause = value === undefined ? 'no value is a finite number' : `every value is ${value}`;
    throw new RemeshError(
      'unsupported-input',
      `There is no threshold to find: ${cause}.`,
      'Check the scan and its export.',
    );
  }
  const level = levelBetween(reading.phases, reading.tiles);
  const mask = new Uint8Array(grid.values.length);
  const boxes = boxesOf(grid.size, MASK_SIDES);
  for (const [index, box] of boxes.entries()) {
    await job.progress(0.5 + (0.5 * index) / boxes.length);
    const { values, size } = readTile(job, scan, box, reading.width);
    forRows(grid.size, box, (to, from) => {
      for (let x = 0; x < size[0]; x++) mask[to + x] = Number(values[from + x] >= level);
    });
  }
  const { contrast, all: phases = [] } = reading.phases;
  return { mask, level, smoothing: reading.width, contrast, phases, missing: scan.missing };
}
