import type { Vector3 } from '../../core/geometry.js';
import type { Simplices } from '../../kernel/cells.js';
import { pointAt } from '../../mesh/vectors.js';
import { FACETS } from './elements.js';

/** Linear triangles or tetrahedra. Facet `(dimension + 1) · cell + k` is the one opposite a cell's k-th corner. */
export interface Cells extends Simplices {
  /** For each cell: 0 for the matrix, k + 1 for body k of `bodiesOf`, or `REMOVED`. */
  regions: Int32Array;
}

export const REMOVED = -1;
/** What lies beyond a facet that no second cell has, and beyond one that three have. */
export const OUTSIDE = -1;
export const AMBIGUOUS = -2;

export const cellOf = ({ dimension }: Cells, facet: number): number => Math.floor(facet / (dimension + 1));

/** The region on a facet's other side: `REMOVED` where there is none. */
export const regionBeyond = ({ regions }: Cells, neighbours: Int32Array, facet: number): number =>
  neighbours[facet] < 0 ? REMOVED : regions[neighbours[facet]];

export function facetNodes({ dimension, nodes }: Cells, facet: number): number[] {
  const corner = facet % (dimension + 1);
  return FACETS[dimension][corner].map((k) => nodes[facet - corner + k]);
}

export function cornersOf({ dimension, positions, nodes }: Cells, cell: number): Vector3[] {
  const corners: Vector3[] = [];
  for (let k = 0; k <= dimension; k++) corners.push(pointAt(positions, nodes[(dimension + 1) * cell + k]));
  return corners;
}

/** For each facet the cell beyond it, `OUTSIDE` or `AMBIGUOUS`. */
export function findNeighbours({ dimension, positions, nodes }: Simplices): Int32Array {
  const nodeCount = positions.length / 3;
  const width = dimension + 1;
  const neighbours = new Int32Array(nodes.length).fill(OUTSIDE);
  // Facets are chained by their lowest node, and told apart by the other two.
  const first = new Int32Array(nodeCount).fill(-1);
  const next = new Int32Array(nodes.length);
  const keys = new Float64Array(nodes.length);
  for (let facet = 0; facet < nodes.length; facet++) {
    const start = facet - (facet % width);
    const a = nodes[start + ((facet + 1) % width)];
    const b = nodes[start + ((facet + 2) % width)];
    const c = nodes[start + ((facet + dimension) % width)];
    const low = Math.min(a, b, c);
    const high = Math.max(a, b, c);
    keys[facet] = high * nodeCount + (dimension === 2 ? 0 : a + b + c - low - high);
    let twin = first[low];
    while (twin >= 0 && keys[twin] !== keys[facet]) twin = next[twin];
    if (twin < 0) {
      next[facet] = first[low];
      first[low] = facet;
    } else if (neighbours[twin] !== OUTSIDE) neighbours[facet] = AMBIGUOUS;
    else {
      neighbours[twin] = start / width;
      neighbours[facet] = Math.floor(twin / width);
    }
  }
  return neighbours;
}
