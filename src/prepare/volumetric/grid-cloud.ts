// A cloud with one height at each node of a grid is a height field, however rough or steep it is.
import type { PointCloud, Vector3 } from '../../core/geometry.js';
import { largestOf } from '../../mesh/pieces.js';
import { findPieces } from './voxel-pieces.js';

/** Points fill at least this share of the nodes. So many of a closed surface would never all miss each other. */
const LEAST_FILLED = 0.4;
/** Fewer lines along an axis are a profile or two. */
const LEAST_LINES = 3;
/** A grid is one body if this share of its points hang together, and no step between lines is so many usual ones. */
const WHOLE = { share: 0.99, widestStep: 8 };
/** Steps in height up to this quantile are the surface's own, and no outliers. */
const USUAL_RISE = 0.9;

export interface HeightAxis {
  axis: number;
  /** At most 1: the factor of the heights that makes their usual steps no longer than those of the grid. */
  flattening: number;
}

const quantile = (values: number[], share: number): number =>
  Float64Array.from(values).sort()[Math.floor(share * values.length)];

/** The places that points have along an axis, numbered in rising order, if they can be the lines of one grid. */
function linesAlong(positions: ArrayLike<number>, axis: number) {
  const sorted = Float64Array.from({ length: positions.length / 3 }, (_, point) => positions[3 * point + axis]).sort();
  const places = sorted.filter((place, at) => place !== sorted[at - 1]);
  if (places.length < LEAST_LINES || places.length * LEAST_LINES * LEAST_FILLED > sorted.length) return undefined;
  const steps = Array.from(places.subarray(1), (place, at) => place - places[at]);
  const step = quantile(steps, 0.5);
  if (!steps.every((one) => one <= WHOLE.widestStep * step)) return undefined;
  return { axis, step, numberOf: new Map(Array.from(places, (place, at) => [place, at])) };
}

type Lines = NonNullable<ReturnType<typeof linesAlong>>;

function heightsOver(positions: ArrayLike<number>, across: Lines, up: Lines, axis: number): HeightAxis | undefined {
  const size: Vector3 = [across.numberOf.size, up.numberOf.size, 1];
  const [width, nodes] = [size[0], size[0] * size[1]];
  if (LEAST_FILLED * nodes > positions.length / 3) return undefined;
  const heights = new Float64Array(nodes).fill(NaN);
  let filled = 0;
  for (let at = 0; at < positions.length; at += 3) {
    const [column, row] = [across, up].map((lines) => lines.numberOf.get(positions[at + lines.axis]) ?? 0);
    const node = column + width * row;
    if (Number.isNaN(heights[node])) filled++;
    else if (heights[node] !== positions[at + axis]) return undefined;
    heights[node] = positions[at + axis];
  }
  if (filled < LEAST_FILLED * nodes) return undefined;
  const values = Uint8Array.from(heights, (height) => +!Number.isNaN(height));
  if (largestOf(findPieces({ size, values }, 0), ({ count }) => count).count < WHOLE.share * filled) return undefined;
  const rises: number[] = [];
  heights.forEach((height, node) => {
    const beside = node % width > 0 ? heights[node - 1] : NaN;
    for (const other of [beside, heights[node - width]])
      if (Number.isFinite(height - other)) rises.push(Math.abs(height - other));
  });
  return { axis, flattening: Math.min(1, Math.min(across.step, up.step) / quantile(rises, USUAL_RISE)) };
}

/** The axis of the heights, if the other two coordinates are the nodes of a grid and no node has two heights. */
export function findHeightAxis({ positions }: PointCloud): HeightAxis | undefined {
  if (typeof positions?.[0] !== 'number' || positions.length % 3 !== 0) return undefined;
  if (!Array.prototype.every.call(positions, Number.isFinite)) return undefined;
  const lines = [0, 1, 2].map((axis) => linesAlong(positions, axis));
  for (const axis of [2, 1, 0]) {
    const [across, up] = lines.toSpliced(axis, 1);
    const found = across && up && heightsOver(positions, across, up, axis);
    if (found) return found;
  }
  return undefined;
}
