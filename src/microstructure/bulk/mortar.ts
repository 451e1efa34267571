import { refuse } from '../../core/option-rules.js';
import type { Mesh } from '../../core/geometry.js';
import { type Cells, facetNodes, findNeighbours, OUTSIDE } from './cells.js';
import { nodesPerElement } from './elements.js';
import { compacted } from '../skin.js';
import type { BulkMesh } from '../types.js';

/** The given facets of tetrahedra as a mesh with only the vertices that they use. */
export function surfaceOf(cells: Cells, facets: number[]): Mesh {
  return compacted({ positions: cells.positions, triangles: facets.flatMap((facet) => facetNodes(cells, facet)) });
}

/**
 * The closed surface of the matrix, facing out of it: its exposed faces, and those that it shares with particles.
 * @throws RemeshError `invalid-option` for a mesh in the plane.
 */
export function mortarSurface({ dimension, order, positions, regions }: BulkMesh): Mesh {
  if (dimension === 2)
    refuse('A mesh in the plane has no mortar surface.', 'Its sides and interfaces bound the matrix.');
  const width = nodesPerElement(dimension, order);
  const nodes = regions[0].nodes.filter((_, at) => at % width <= dimension);
  const cells = { dimension, positions, nodes, regions: new Int32Array(nodes.length / 4) };
  const facets: number[] = [];
  findNeighbours(cells).forEach((beyond, facet) => beyond === OUTSIDE && facets.push(facet));
  return surfaceOf(cells, facets);
}
