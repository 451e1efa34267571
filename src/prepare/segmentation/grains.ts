// Grains that touch: parting them when that is asked for, and saying so when it is not.
import type { Vector3 } from '../../core/geometry.js';
import { DEFAULTS } from '../../core/options.js';
import { weighed } from '../../core/repairs.js';
import type { Repair } from '../../core/report.js';
import type { Job } from '../../kernel/job.js';
import { boxAround, minus, type Box } from '../../mesh/vectors.js';
import { counted } from '../../mesh/wording.js';
import type { Grid } from '../grains/grid.js';
import { heldWhole } from '../grains/rows.js';
import { findPieces } from '../volumetric/voxel-pieces.js';
import { everyRow } from './border.js';
import type { Segmentation } from './segment.js';

/** A piece of fewer plain grains may well be one body with a waist. */
const MANY_GRAINS = 3;
/** Data with more labels than this has been divided into its grains. */
const MOST_PHASES = 8;
/** If grains touch, they do in the largest pieces. */
const PIECES_LOOKED_AT = 8;

/** A segmentation in which each grain has a value of its own, on a background of 0. */
export interface Separated {
  grid: Grid;
  /** The label that each grain had, by its value. */
  labelOf: number[];
  repairs: Repair[];
}

/** The box of each of `labels`, with a cell to spare where the grid has one. */
function boxesOf({ grid, background }: Segmentation, labels: number[]): Map<number, Box> {
  const parts = new Map(labels.map((label) => [label, [] as Box[]]));
  for (const piece of findPieces(grid, background)) parts.get(piece.label)?.push(piece);
  const widened = ({ low, high }: Box) => ({
    low: low.map((at) => Math.max(0, at - 1)) as Vector3,
    high: high.map((at, axis) => Math.min(grid.size[axis], at + 1)) as Vector3,
  });
  return new Map(Array.from(parts, ([label, boxes]) => [label, widened(boxAround(boxes))]));
}

/** Calls `visit` with the place of each cell of `box` in the grid and in the box. */
function forCells({ size }: Grid, box: Box, visit: (inGrid: number, inBox: number) => void): void {
  let inBox = 0;
  everyRow(size, box, (start, end) => {
    for (let at = start; at < end; at++) visit(at, inBox++);
    return true;
  });
}

function maskOf(grid: Grid, label: number, box: Box): Grid {
  const size = minus(box.high, box.low);
  const mask = new Uint8Array(size[0] * size[1] * size[2]);
  const { values } = grid;
  forCells(grid, box, (at, inBox) => (mask[inBox] = +((values[at] || 0) === label)));
  return { size, values: mask, spacing: grid.spacing };
}

/** Parts the grains of each of `labels`, which are all present. Cells of other labels become background. */
export async function separateLabels(
  job: Job,
  segmentation: Segmentation,
  labels: number[],
  separate: number | true,
): Promise<Separated> {
  const { separateGrains } = await import('../grains/separate.js');
  const grid = heldWhole(segmentation.grid);
  const readiness = separate === true ? DEFAULTS.separate : separate;
  const labelOf = [NaN];
  let values: Grid['values'];
  if (labels.length === 1) {
    const grains = await separateGrains(job, maskOf(grid, labels[0], { low: [0, 0, 0], high: grid.size }), readiness);
    values = grains.labels;
    for (let grain = 0; grain < grains.count; grain++) labelOf.push(labels[0]);
  } else {
    const all = (values = new Uint32Array(grid.values.length));
    for (const [label, box] of boxesOf(segmentation, labels)) {
      const grains = await separateGrains(job, maskOf(grid, label, box), readiness);
      const before = labelOf.length - 1;
      forCells(grid, box, (at, inBox) => grains.labels[inBox] > 0 && (all[at] = before + grains.labels[inBox]));
      for (let grain = 0; grain < grains.count; grain++) labelOf.push(label);
    }
  }
  const count = labelOf.length - 1;
  const message = `Parted the solid into ${counted(count, 'grain')}, at a readiness of ${readiness}.`;
  return { grid: { ...grid, values }, labelOf, repairs: [{ kind: 'separated-grains', count, message }] };
}

/** For those of the largest `pieces` that are plainly many grains, the repair that says so. */
export async function findTouching<Piece>(
  job: Job,
  phases: number,
  pieces: Piece[],
  sizeOf: (piece: Piece) => number,
  maskOfPiece: (piece: Piece) => Grid,
): Promise<Map<Piece, Repair[]>> {
  const found = new Map<Piece, Repair[]>();
  if (phases > MOST_PHASES) return found;
  const { countTouchingGrains } = await import('../grains/touching.js');
  for (const piece of pieces.toSorted((a, b) => sizeOf(b) - sizeOf(a)).slice(0, PIECES_LOOKED_AT)) {
    const grains = await countTouchingGrains(job, maskOfPiece(piece));
    const message = `Took as one body what looks like about ${counted(grains, 'touching grain')}.`;
    if (grains >= MANY_GRAINS) found.set(piece, weighed('touching-grains', grains, 1, message));
  }
  return found;
}
