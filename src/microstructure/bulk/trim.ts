// Boundary-conformal mortar (Shaqfa, arXiv:2509.08855, "Remeshing 3D stone masonry microstructure"): whole matrix
// elements are removed near the box, so that the stones stand out and none of their faces is split.
import { refuse } from '../../core/option-rules.js';
import { DisjointSets } from '../../mesh/disjoint-sets.js';
import { areaVector, dot, meanOf, norm, pointAt } from '../../mesh/vectors.js';
import { nearestSide } from '../container.js';
import { cellOf, type Cells, cornersOf, facetNodes, regionBeyond, REMOVED } from './cells.js';
import type { BulkReport, Microstructure } from '../types.js';

/** Each round peels at most a layer, and only at faults: real meshes need about ten. */
const MOST_ROUNDS = 200;

/** cos 150°: facets whose normals are further apart form a knife edge or a slit, which `inspect` calls a fold. */
const FOLD_COSINE = -Math.sqrt(3) / 2;

function isFold(cells: Cells, facets: number[]): boolean {
  if (cells.dimension === 2) return false;
  const [one, other] = facets.map((facet) => {
    const [a, b, c] = facetNodes(cells, facet).map((node) => pointAt(cells.positions, node));
    return areaVector(a, b, c);
  });
  return dot(one, other) < FOLD_COSINE * norm(one) * norm(other);
}

/** Matrix cells that hang by one facet, and the shallowest at each ridge where the mortar's surface meets itself or folds. */
function findRagged(cells: Cells, neighbours: Int32Array, depths: Float64Array): Set<number> {
  const { dimension, nodes, regions, positions } = cells;
  const nodeCount = positions.length / 3;
  const bared = new Uint8Array(nodeCount);
  for (let at = 0; at < nodes.length; at++) if (regions[cellOf(cells, at)] === REMOVED) bared[nodes[at]] = 1;

  const ragged = new Set<number>();
  const openFacets = new Uint8Array(regions.length);
  const atRidge = new Map<number, number[]>();
  for (let facet = 0; facet < nodes.length; facet++) {
    const [cell, beyond] = [cellOf(cells, facet), regionBeyond(cells, neighbours, facet)];
    if (regions[cell] !== 0 || beyond === 0) continue;
    if (beyond === REMOVED && neighbours[facet] >= 0 && ++openFacets[cell] === dimension) ragged.add(cell);
    facetNodes(cells, facet).forEach((a, k, corners) => {
      const b = dimension === 2 ? a : corners[(k + 1) % 3];
      const ridge = Math.min(a, b) * nodeCount + Math.max(a, b);
      if (bared[a] && bared[b] && !atRidge.get(ridge)?.push(facet)) atRidge.set(ridge, [facet]);
    });
  }
  for (const facets of atRidge.values()) {
    if (facets.length < 2 || (facets.length === 2 && !isFold(cells, facets))) continue;
    const around = facets.map((facet) => cellOf(cells, facet));
    ragged.add(around.reduce((best, cell) => (depths[cell] < depths[best] ? cell : best)));
  }
  return ragged;
}

/** Keeps the largest piece of matrix, the particles that hold to it, and other pieces only where they hold one. */
function removeLoose(cells: Cells, neighbours: Int32Array): void {
  const { regions } = cells;
  const pieces = new DisjointSets(regions.length);
  neighbours.forEach((beyond, facet) => {
    const cell = cellOf(cells, facet);
    if (beyond > cell && regions[cell] === regions[beyond] && regions[cell] !== REMOVED) pieces.join(cell, beyond);
  });
  const sizes = new Uint32Array(regions.length);
  regions.forEach((_, cell) => sizes[pieces.find(cell)]++);
  const touching = new Map<number, Set<number>>();
  neighbours.forEach((beyond, facet) => {
    const cell = cellOf(cells, facet);
    if (beyond < 0 || regions[cell] === regions[beyond] || Math.min(regions[cell], regions[beyond]) === REMOVED) return;
    const piece = pieces.find(cell);
    touching.set(piece, (touching.get(piece) ?? new Set<number>()).add(pieces.find(beyond)));
  });

  const largestFirst = [...touching].sort(([a], [b]) => sizes[b] - sizes[a]);
  const main = largestFirst.find(([piece]) => regions[piece] === 0)?.[0];
  const bodies = new DisjointSets(regions.length);
  for (const [piece, others] of largestFirst) {
    const joined = regions[piece] === 0 ? [...others] : [...others].filter((other) => regions[other] > 0);
    const isNeeded =
      regions[piece] > 0 || piece === main || new Set(joined.map((other) => bodies.find(other))).size > 1;
    if (isNeeded) for (const other of joined) bodies.join(piece, other);
  }
  regions.forEach((_, cell) => {
    if (main === undefined || bodies.find(pieces.find(cell)) !== bodies.find(main)) regions[cell] = REMOVED;
  });
}

/**
 * Marks as `REMOVED` the matrix cells whose centres lie within `depth` of the box, and then all that is left loose.
 * @throws RemeshError `invalid-option` if no matrix is left.
 */
export function trimMatrix(
  model: Microstructure,
  cells: Cells,
  neighbours: Int32Array,
  depth: number,
): NonNullable<BulkReport['trimmed']> {
  const { regions } = cells;
  const removed = () => regions.reduce((sum, region) => sum + Number(region === REMOVED), 0);
  const depths = Float64Array.from(regions, (region, cell) =>
    region === 0 ? nearestSide(model, meanOf(cornersOf(cells, cell))).depth : Infinity,
  );
  depths.forEach((own, cell) => {
    if (own < depth) regions[cell] = REMOVED;
  });
  const elements = removed();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const ragged = findRagged(cells, neighbours, depths);
    if (ragged.size === 0) break;
    for (const cell of ragged) regions[cell] = REMOVED;
  }
  removeLoose(cells, neighbours);
  const left = new Set(regions);
  if (!left.has(0)) refuse(`Trimming to a depth of ${depth} leaves no matrix between the particles.`, 'Trim less.');
  const lost = model.particles.filter((_, index) => !left.has(index + 1)).map(({ name }) => name);
  return { elements, looseElements: removed() - elements, particles: lost };
}
