// Whether the first row and column of a matrix hold its coordinates, or the numbers that pandas gives them.
import { weighed } from '../../core/repairs.js';
import type { Repair } from '../../core/report.js';

/** Coordinates that are printed with few digits are this even. */
const EVEN_STEPS = 0.05;
/** Fewer values can step evenly by chance. */
const LEAST_PLACES = 4;
/** A line goes on from the next two if their slope predicts it to within this share of its distance. */
const CONTINUED = 0.5;
/** It stands apart if it is this many times as far from the next as that is from the third. */
const APART = 3;

/** The step between `places`, if they are evenly spaced. */
function stepOf(places: number[]): number | undefined {
  const step = (places[places.length - 1] - places[0]) / (places.length - 1);
  return step !== 0 && places.every((place, i) => Math.abs((place - places[0]) / step - i) <= EVEN_STEPS)
    ? Math.abs(step)
    : undefined;
}

function rootMeanSquare(values: number[]): number {
  const known = values.filter(Number.isFinite);
  return Math.sqrt(known.reduce((sum, value) => sum + value * value, 0) / known.length);
}

/** From the outermost three rows or columns, without their first cells: the outer one's step, if it is an axis. */
function judgeLine([line, next = [], third = []]: number[][]): { step?: number; isAxis: boolean; isUneven: boolean } {
  const places = line.slice(0, line.findLastIndex(Number.isFinite) + 1);
  const step = stepOf(places);
  const distance = rootMeanSquare(places.map((place, at) => place - next[at]));
  const bend = rootMeanSquare(places.map((place, at) => place - 2 * next[at] + third[at]));
  const isApart = distance > APART * rootMeanSquare(next.map((value, at) => value - third[at]));
  const mayBeAxis = places.length >= LEAST_PLACES && !(bend <= CONTINUED * distance);
  const runsOneWay = [1, -1].some((way) => places.slice(1).every((place, at) => way * (place - places[at]) > 0));
  return {
    step,
    isAxis: mayBeAxis && step !== undefined && (isApart || stepOf(next.slice(0, places.length)) === undefined),
    isUneven: mayBeAxis && step === undefined && isApart && runsOneWay,
  };
}

export interface MatrixAxes {
  /** How many columns and rows to leave out: 0 or 1. */
  skipped: [number, number];
  spacing?: [number, number];
  repairs: Repair[];
}

/** `cells` run row by row. With `hasCorner`, the first is empty or a word. */
export function findAxes(cells: Float64Array, width: number, hasCorner: boolean): MatrixAxes {
  const height = cells.length / width;
  const rows = [0, 1, 2].map((row) => [...cells.subarray(row * width + 1, (row + 1) * width)]);
  const columns = [0, 1, 2].map((at) => Array.from({ length: height - 1 }, (_, row) => cells[(row + 1) * width + at]));
  const [top, left] = [rows, columns].map(judgeLine);
  const isSure = hasCorner && top.step !== undefined && left.step !== undefined;
  const [hasTop, hasLeft] = [top, left].map(({ isAxis }) => isSure || isAxis);
  const steps = [top.step, left.step] as [number, number];
  const spacing = hasTop && hasLeft && steps.some((step) => step !== 1) ? steps : undefined;
  const named = (isRow: boolean, isColumn: boolean) =>
    [isRow && 'row', isColumn && 'column'].filter(Boolean).join(' and ');
  const taken = `Took the even steps in the first ${named(hasTop, hasLeft)} of the matrix as numbering or coordinates, not as values.`;
  const kept = `Took the first ${named(top.isUneven, left.isUneven)} of the matrix as values, though they look like uneven coordinates.`;
  return {
    skipped: [+hasLeft, +hasTop],
    spacing,
    repairs: [
      ...weighed('matrix-axes', isSure ? 0 : +hasTop + +hasLeft, 1, taken),
      ...weighed('matrix-axes', +top.isUneven + +left.isUneven, 1, kept, 'If they are, save the points as x,y,z rows.'),
    ],
  };
}
