// VTK's cells by their numbers, with their nodes in its order.

export const [POLY_VERTEX, POLY_LINE, TRIANGLE_STRIP, POLYGON] = [2, 4, 6, 7];
/** The empty cell, and vertices. */
export const POINT_CELLS = [0, 1, POLY_VERTEX];
/** Straight, quadratic, cubic, Lagrange and Bézier. */
export const LINE_CELLS = [3, POLY_LINE, 21, 35, 68, 75];

/** "012 23" for [[0, 1, 2], [2, 3]]. */
const lists = (digits: string) => digits.split(' ').map((list) => [...list].map(Number));

interface Facets {
  /** They come first among its nodes. */
  corners: number;
  nodes: number;
  /** Flat faces through all its nodes. */
  facets: number[][];
}

const flat = (corners: number, nodes: number, facets: string): Facets => ({ corners, nodes, facets: lists(facets) });
const [TRIANGLE, QUAD] = [flat(3, 3, '012'), flat(4, 4, '0123')];
const [TRIANGLE_6, QUAD_8, QUAD_9] = [
  flat(3, 6, '035 314 542 345'),
  flat(4, 8, '047 154 265 376 4567'),
  flat(4, 9, '0487 1584 2685 3786'),
];

/** Those with a fixed number of nodes. 8 is the pixel. */
export const SURFACE_CELLS = new Map([
  [5, TRIANGLE],
  [8, flat(4, 4, '0132')],
  [9, QUAD],
  [22, TRIANGLE_6],
  [23, QUAD_8],
  [28, QUAD_9],
  [30, flat(4, 6, '0453 4125')],
  [34, flat(3, 7, '036 316 146 426 256 506')],
]);

export interface Solid {
  nodes: number;
  /** All wound the same way. */
  sides: { corners: number[]; facets: number[][] }[];
}

/** The nodes after the corners lie on `edges`, and then, with `centred`, in the middle of each side and of the cell. */
function solid(sides: string, edges?: string, centred = false): Solid {
  const [rings, pairs] = [lists(sides), edges ? lists(edges) : []];
  const cornerCount = Math.max(...rings.flat()) + 1;
  const between = (a: number, b: number) =>
    cornerCount + pairs.findIndex((pair) => pair.includes(a) && pair.includes(b));
  const toSide = (corners: number[], side: number) => {
    if (!edges) return { corners, facets: [corners] };
    const middles = corners.map((corner, i) => between(corner, corners[(i + 1) % corners.length]));
    const nodes = [...corners, ...middles, cornerCount + pairs.length + side];
    const { facets } = corners.length === 3 ? TRIANGLE_6 : centred ? QUAD_9 : QUAD_8;
    return { corners, facets: facets.map((facet) => facet.map((node) => nodes[node])) };
  };
  return { nodes: cornerCount + pairs.length + (centred ? rings.length + 1 : 0), sides: rings.map(toSide) };
}

const TETRAHEDRON = '013 123 203 021';
const HEXAHEDRON = '0473 1265 0154 3762 0321 4567';
const HEXAHEDRON_EDGES = '01 12 23 30 45 56 67 74 04 15 26 37';
const WEDGE = '012 354 0341 1452 2530';
const PYRAMID = '0321 014 124 234 304';

/** 11 is the voxel. */
export const VOLUME_CELLS = new Map([
  [10, solid(TETRAHEDRON)],
  [11, solid('0462 1375 0154 2673 0231 4576')],
  [12, solid(HEXAHEDRON)],
  [13, solid(WEDGE)],
  [14, solid(PYRAMID)],
  [24, solid(TETRAHEDRON, '01 12 20 03 13 23')],
  [25, solid(HEXAHEDRON, HEXAHEDRON_EDGES)],
  [26, solid(WEDGE, '01 12 20 34 45 53 03 14 25')],
  [27, solid(PYRAMID, '01 12 23 30 04 14 24 34')],
  [29, solid(HEXAHEDRON, HEXAHEDRON_EDGES, true)],
]);
