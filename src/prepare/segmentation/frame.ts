// A frame that a figure, a screenshot or padding has left round a mask.
import { weighed } from '../../core/repairs.js';
import type { Repair } from '../../core/report.js';
import { option, pass } from '../../core/terms.js';
import { largestOf, sumOf } from '../../mesh/pieces.js';
import type { Box } from '../../mesh/vectors.js';
import { counted } from '../../mesh/wording.js';
import type { Grid } from '../grains/grid.js';
import { findPieces } from '../volumetric/voxel-pieces.js';
import { spans } from './background.js';
import { cornerValues, cropGrid, everyRow, sideOf, sidesOf, wholeBox } from './border.js';
import { wordsFor } from './words.js';

/** In cells. A frame that is no wider is a line, and need not run all round. */
const LINE_WIDTH = 3;
/** Where particles lie against a frame, at least so many others, with this share of all, must lie free of it. */
const FREE_PARTICLES = { count: 3, share: 0.1 };

/** What is left of the grid once every layer that is all `value` is peeled from its sides. */
function peel(grid: Grid, value: number): Box {
  const box = wholeBox(grid);
  const isUniform = (start: number, end: number) => grid.values.subarray(start, end).every((own) => own === value);
  for (const side of sidesOf(grid)) {
    const axis = side >> 1;
    while (box.high[axis] - box.low[axis] > LINE_WIDTH && everyRow(grid.size, sideOf(box, side), isUniform)) {
      if (side % 2) box.high[axis]--;
      else box.low[axis]++;
    }
  }
  return box;
}

/** The background that `value` frames. Dark particles on a bright ground have margins too, but none of them is that. */
function framedBackground(inner: Grid, value: number, isLine: boolean): number | undefined {
  const pieces = findPieces(inner, NaN);
  const ground = pieces.find((piece) => piece.label !== value && spans(inner, piece));
  const others = pieces.filter((piece) => piece !== ground);
  if (!ground || others.length === 0 || others.some((piece) => spans(inner, piece))) return undefined;
  const free = others.filter(({ border }) => border === 0);
  if (ground.border > 0.5 && cornerValues(inner).includes(ground.label))
    return free.length > 0 ? ground.label : undefined;
  const [freeCells, allCells] = [free, others].map((some) => sumOf(some, ({ count }) => count));
  const holdsMany = free.length >= FREE_PARTICLES.count && freeCells >= FREE_PARTICLES.share * allCells;
  return isLine && holdsMany ? ground.label : undefined;
}

/** The grid with its frame turned into the background that lies within, if it has a frame. */
export function withoutFrame(grid: Grid): { grid: Grid; background: number; repairs: Repair[] } | undefined {
  const corners = cornerValues(grid);
  const value = largestOf(corners, (corner) => corners.filter((other) => other === corner).length);
  if (value === 0) return undefined;
  const box = peel(grid, value);
  const widths = sidesOf(grid).map((side) =>
    side % 2 ? grid.size[side >> 1] - box.high[side >> 1] : box.low[side >> 1],
  );
  const isLine = Math.max(...widths) <= LINE_WIDTH;
  // A volume may be framed slice by slice.
  const runsRound = widths.slice(0, 4).every((width) => width > 0);
  if (!runsRound && !(isLine && widths.filter((width) => width > 0).length >= 2)) return undefined;
  const inner = cropGrid(grid, box);
  const background = framedBackground(inner, value, isLine);
  if (background === undefined || (value > 0 && background > value)) return undefined;

  const values = grid.values.slice().fill(background);
  const width = inner.size[0];
  let from = 0;
  everyRow(grid.size, box, (start) => {
    values.set(inner.values.subarray(from, (from += width)), start);
    return true;
  });
  const wide = counted(Math.max(...widths), wordsFor(grid).cell);
  const message = `Took the border of value ${value}, up to ${wide} wide, as a frame and no particle.`;
  const remedy = `${pass('background', background)} if it is one, or ${option('background', value)} if it is the background.`;
  return { grid: { ...grid, values }, background, repairs: weighed('frame', 1, 1, message, remedy) };
}
