// The lengths that follow from the particles' edges: the gap, the margin, and the elements on the box.
import type { Mesh, Vector3 } from '../core/geometry.js';
import { refuse } from '../core/option-rules.js';
import { boundsOf, type Box, boxAround } from '../mesh/vectors.js';
import { boxMeasure, extentsOf } from './box.js';
import type { Space } from './container.js';
import { dimensionOf, facetCount, meanEdgeOf, radiusOf } from './skin.js';
import type { MicrostructureOptions } from './types.js';

/** A particle's default gap in its edges: an element across it then has angles of 14° or more. */
const GAP_IN_EDGES = 0.25;
/** The default gap is also at most this share of its radius. */
const GAP_IN_RADII = 0.5;
/** Room for two layers of elements around the particles. */
const MARGIN_IN_EDGES = 2;

/** The mean edge of the particle that the median facet belongs to. */
function typicalEdge(all: Mesh[]): number {
  const sizes = all.map((skin) => ({ edge: meanEdgeOf(skin), facets: facetCount(skin) }));
  let left = sizes.reduce((sum, { facets }) => sum + facets, 0) / 2;
  return sizes.sort((a, b) => a.edge - b.edge).filter(({ facets }) => (left -= facets) <= 0)[0].edge;
}

export const defaultGap = (skin: Mesh): number =>
  Math.min(GAP_IN_EDGES * meanEdgeOf(skin), GAP_IN_RADII * radiusOf(skin));

export const defaultMargin = (all: Mesh[], gap: number): number =>
  Math.max(MARGIN_IN_EDGES * typicalEdge(all), 2 * gap);

/** The typical edge, unless the box would then get more facets than all particles have. A cylinder's are not graded. */
export function elementSizeOf(all: Mesh[], { box, dimension, container }: Space): number {
  if (container === 'cylinder') return typicalEdge(all);
  const facets = all.reduce((sum, skin) => sum + facetCount(skin), 0);
  const sides = extentsOf(box, dimension).reduce((sum, extent) => sum + (2 * boxMeasure(box, dimension)) / extent, 0);
  return Math.max(
    typicalEdge(all),
    dimension === 2 ? sides / facets : Math.sqrt(((4 / Math.sqrt(3)) * sides) / facets),
  );
}

/** @throws RemeshError `invalid-option` for a box that is not finite, or too narrow. */
export function boxOf(all: Mesh[], given: MicrostructureOptions['box'], margin: number, gap: number): Box {
  const dimension = dimensionOf(all[0]);
  const { low, high } = given ?? boxAround(all.map(({ positions }) => boundsOf(positions)));
  const corner = (at: ArrayLike<number>, shift: number) =>
    [0, 1, 2].map((axis) => (axis < dimension ? at?.[axis] + shift : 0)) as Vector3;
  const box = { low: corner(low, -margin), high: corner(high, margin) };
  const extents = extentsOf(box, dimension);
  if (!extents.every(Number.isFinite))
    refuse('The box is not finite.', `Give ${dimension} numbers in low and in high.`);
  if (extents.every((extent) => extent > 2 * gap)) return box;
  return refuse(
    `The box is not wider than two gaps of ${Number(gap.toPrecision(3))} along each axis.`,
    'Give a smaller gap, a finer mesh or a larger box.',
  );
}
