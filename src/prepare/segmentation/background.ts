// Which value of a segmentation is its background.
import { weighed } from '../../core/repairs.js';
import type { Repair } from '../../core/report.js';
import { option, pass } from '../../core/terms.js';
import { largestOf } from '../../mesh/pieces.js';
import type { Grid } from '../grains/grid.js';
import { findPieces, type VoxelPiece } from '../volumetric/voxel-pieces.js';
import { cornerValues, surveyBorder } from './border.js';
import { wordsFor } from './words.js';

/** A piece that holds so much of the border is the background even beside another that reaches every side. */
const NEARLY_ALL = 0.9;
/**
 * 0 is like a grain among so many other labels, if it is at most so many times as large as the largest. In a periodic
 * volume, a grain at a corner is in eight pieces.
 */
const LIKE_A_GRAIN = { leastOthers: 3, mostSize: 2, mostPieces: 8 };

export interface Background {
  value: number;
  repairs: Repair[];
}

/** Whether a piece reaches every side of its grid. */
export const spans = ({ size }: Pick<Grid, 'size'>, { low, high }: VoxelPiece): boolean =>
  size.every((extent, axis) => low[axis] === 0 && high[axis] === extent);

/** The lowest and the highest value, and whether there is none between them. */
export function rangeOf({ values }: Grid): { dark: number; bright: number; isBinary: boolean } {
  let [dark, bright, isBinary] = [values[0] || 0, values[0] || 0, true];
  for (let at = 1; at < values.length; at++) {
    const value = values[at] || 0;
    if (value === dark || value === bright) continue;
    if (dark !== bright) isBinary = false;
    if (value < dark) dark = value;
    else if (value > bright) bright = value;
  }
  return { dark, bright, isBinary };
}

/** The value of the piece that surrounds the rest: it reaches every side and holds most of the border. */
function surroundingValue(grid: Grid): number | undefined {
  const pieces = findPieces(grid, NaN);
  const outer = largestOf(pieces, ({ border }) => border);
  if (!spans(grid, outer) || outer.border <= 0.5) return undefined;
  // A particle that is cropped closely holds much of the border too, but leaves the corners.
  if (!cornerValues(grid).includes(outer.label)) return undefined;
  // In a porous solid both phases run through the whole volume.
  const hasRival = pieces.some((piece) => piece !== outer && spans(grid, piece));
  return hasRival && outer.border < NEARLY_ALL ? undefined : outer.label;
}

/** The warning for labels that fill the grid and are counted from 0. */
function grainZero(grid: Grid): Repair[] {
  const pieces = findPieces(grid, NaN);
  const sizes = new Map<number, number>();
  for (const { label, count } of pieces) sizes.set(label, (sizes.get(label) ?? 0) + count);
  const size = sizes.get(0) ?? 0;
  sizes.delete(0);
  const own = pieces.filter(({ label }) => label === 0);
  const isGrain =
    sizes.size >= LIKE_A_GRAIN.leastOthers &&
    own.length <= LIKE_A_GRAIN.mostPieces &&
    !own.some((piece) => spans(grid, piece)) &&
    [...sizes.values()].some((other) => size <= LIKE_A_GRAIN.mostSize * other);
  const message = `Took 0 as the background, though it looks like one more grain among labels that fill the ${wordsFor(grid).whole}.`;
  return weighed(
    'background',
    +isGrain,
    1,
    message,
    `${pass('background', -1)} to make it a label, or ${option('background', 0)} if it is none.`,
  );
}

const inferred = (value: number, message: string, remedy?: string): Background => ({
  value,
  repairs: value === 0 ? [] : weighed('background', 1, 1, message, remedy),
});

/**
 * 0, unless another value surrounds the rest, is the darker of two, or alone among the labels reaches every side.
 * With `isBrightSolid`, the brighter of two values is never taken.
 */
export function inferBackground(grid: Grid, isBrightSolid: boolean): Background {
  const border = surveyBorder(grid);
  const [commonest, { share }] = largestOf([...border], ([, entry]) => entry.share);
  if (commonest === 0 && share >= 0.5) return { value: 0, repairs: [] };
  const { dark, bright, isBinary } = rangeOf(grid);
  if (dark === bright) return { value: wordsFor(grid).whole === 'image' ? dark : 0, repairs: [] };
  const mayBeOuter = share > 0.5 && !(isBinary && (isBrightSolid || commonest === dark));
  const outer = mayBeOuter ? surroundingValue(grid) : undefined;
  if (isBinary) {
    if (outer === bright) {
      const message = `Took the bright side, ${bright}, as the background, because it surrounds the dark.`;
      return inferred(bright, message, `${pass('background', dark)} if it is the particle.`);
    }
    return inferred(dark, `Took ${dark} as the background: it is the darker of the two values.`);
  }
  if (outer !== undefined)
    return inferred(outer, `Took ${outer} as the background, because it surrounds the other labels.`);
  const [only, other] = [...border].filter(([, { isOnAllSides }]) => isOnAllSides).map(([value]) => value);
  const isExtreme = other === undefined && (only === dark || only === bright) && cornerValues(grid).includes(only);
  if (isExtreme) return inferred(only, `Took ${only} as the background, because it alone reaches every side.`);
  if (dark === -1) return inferred(-1, 'Took -1 as the background, because no other value is negative.');
  return { value: 0, repairs: dark === 0 ? grainZero(grid) : [] };
}
