// From the values of an image or a volume to labels on a background.
import { RemeshError } from '../../core/errors.js';
import { refuse } from '../../core/option-rules.js';
import type { SplitOptions } from '../../core/options.js';
import { weighed } from '../../core/repairs.js';
import type { Repair } from '../../core/report.js';
import { option, pass } from '../../core/terms.js';
import type { Job } from '../../kernel/job.js';
import { percent } from '../../mesh/wording.js';
import type { Grid } from '../grains/grid.js';
import { inferBackground, rangeOf } from './background.js';
import { withoutFrame } from './frame.js';
import { refuseGreyScale } from './values.js';
import { wordsFor } from './words.js';

/** Under this contrast the values hardly fall into two classes, and the level that was found is a guess. */
const CLEAR_CONTRAST = 0.5;

export interface Segmentation {
  /** A value that is not a number counts as 0. */
  grid: Grid;
  /** No cell need have it. */
  background: number;
  /** They concern every particle. */
  repairs: Repair[];
}

function maskFrom(grid: Grid, threshold: number, invert: boolean): Uint8Array {
  const { values } = grid;
  const mask = new Uint8Array(values.length);
  if (invert) for (let at = 0; at < mask.length; at++) mask[at] = +(values[at] < threshold);
  else for (let at = 0; at < mask.length; at++) mask[at] = +(values[at] >= threshold);
  if (mask.includes(1)) return mask;
  const { whole, cell } = wordsFor(grid);
  const reason = `The ${whole} is empty: no ${cell} is ${invert ? 'below' : 'at or above'} ${threshold}.`;
  throw new RemeshError('unsupported-input', reason, 'Choose another threshold.');
}

const shown = (value: number): number => Number(value.toPrecision(6));

/** One level parts two neighbours among `phases`. The others join them, on the solid side or the empty one. */
function otherLevels(phases: number[], level: number): Repair[] {
  const others = phases
    .slice(1)
    .flatMap((high, at) => (phases[at] <= level && level <= high ? [] : shown(phases[at] / 2 + high / 2)));
  const message = `The values fall into ${phases.length} phases, at about ${phases.map(shown).join(', ')}, and the threshold ${shown(level)} parts only those under it from those over it.`;
  const remedy = `${pass('threshold', others[0])}${others
    .slice(1)
    .map((level) => ` or ${level}`)
    .join('')} to part them elsewhere.`;
  return weighed('threshold', others.length, 1, message, remedy);
}

async function atFoundLevel(job: Job, grid: Grid, invert: boolean | undefined): Promise<Segmentation> {
  const { autoThreshold } = await import('../grains/threshold.js');
  const { mask, level, smoothing, contrast, phases, missing } = await autoThreshold(job, grid);
  const masked = { ...grid, values: mask };
  const isDarkSolid = invert ?? inferBackground(masked, false).value === 1;
  let solid = 0;
  for (let at = 0; at < mask.length; at++) solid += mask[at] = missing?.[at] ? 0 : mask[at] ^ +isDarkSolid;

  const smoothed =
    smoothing > 0 ? `, after smoothing its noise over ${smoothing.toPrecision(2)} ${wordsFor(grid).cell}s` : '';
  const isClear = contrast >= CLEAR_CONTRAST;
  const message =
    `Found the threshold ${shown(level)}${smoothed}: ${percent(solid / mask.length)} is solid.` +
    (isClear ? '' : ' The values do not fall clearly into two phases.');
  const side = 'Took the dark side as solid, because the bright surrounds it.';
  const repairs = [
    ...weighed('threshold', 1, isClear ? 0 : 1, message),
    ...otherLevels(phases, level),
    ...weighed(
      'background',
      +(isDarkSolid && !invert),
      1,
      side,
      `${pass('invert', false)} if the bright side is solid.`,
    ),
  ];
  return { grid: masked, background: 0, repairs };
}

function inverted(grid: Grid): Segmentation {
  const { dark, bright, isBinary } = rangeOf(grid);
  if (isBinary) return { grid, background: dark === bright ? bright || 1 : bright, repairs: [] };
  const reason = `The ${wordsFor(grid).whole} has several labels, so it cannot be inverted.`;
  return refuse(reason, `Leave out ${option('invert', true)}, or add ${option('threshold')}.`);
}

/**
 * Reads a grid as a mask or as labels. `areNamed`: its file names its labels, and so 0 is its background.
 * @throws RemeshError `unsupported-input` for grey-scale data without `threshold`; `invalid-option` if labels are to be
 * inverted.
 */
export async function segment(job: Job, grid: Grid, options: SplitOptions, areNamed = false): Promise<Segmentation> {
  const { threshold, invert, labels } = options;
  if (threshold === 'auto') return atFoundLevel(job, grid, invert);
  if (threshold !== undefined) {
    return { grid: { ...grid, values: maskFrom(grid, threshold, invert ?? false) }, background: 0, repairs: [] };
  }
  const doubts = areNamed || labels ? [] : refuseGreyScale(grid);
  const found = withBackground(grid, options, areNamed);
  return { ...found, repairs: [...doubts, ...found.repairs] };
}

function withBackground(grid: Grid, { invert, labels, background }: SplitOptions, areNamed: boolean): Segmentation {
  if (invert) return inverted(grid);
  if (background !== undefined) return { grid, background, repairs: [] };
  if (labels || areNamed) return { grid, background: labels?.includes(0) ? NaN : 0, repairs: [] };
  const framed = withoutFrame(grid);
  if (framed) return framed;
  const { value, repairs } = inferBackground(grid, invert === false);
  return { grid, background: value, repairs };
}

/** The error for a segmentation without a label. */
export function blank({ grid, background }: Segmentation): RemeshError {
  const { whole, cell } = wordsFor(grid);
  const reason = `The ${whole} is empty: every ${cell} is ${background}.`;
  return new RemeshError('unsupported-input', reason, 'Check the segmentation.');
}
