// Triangles and tetrahedra, and their facets, by their own dimension. Nodes are in the order of VTK and Abaqus.

/** The ends of each edge, in the order of the nodes that quadratic elements have there. */
export const EDGES: Record<number, number[][]> = {
  1: [[0, 1]],
  2: [
    [0, 1],
    [1, 2],
    [2, 0],
  ],
  3: [
    [0, 1],
    [1, 2],
    [2, 0],
    [0, 3],
    [1, 3],
    [2, 3],
  ],
};

/** The facet opposite each corner, facing outward. */
export const FACETS: Record<number, number[][]> = {
  2: [
    [1, 2],
    [2, 0],
    [0, 1],
  ],
  3: [
    [1, 2, 3],
    [0, 3, 2],
    [0, 1, 3],
    [0, 2, 1],
  ],
};

export const nodesPerElement = (dimension: number, order: number): number =>
  dimension + 1 + (order - 1) * EDGES[dimension].length;
