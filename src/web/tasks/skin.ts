// A surface as it is drawn: with the measures of its faces, and with fewer faces if there are too many.
import type { Mesh } from '../../core/geometry.js';
import { boundsOf } from '../../mesh/vectors.js';

export interface Skin extends Mesh {
  /** For each face, from 0 to 255: its place on the scale of areas, and on that of smallest angles. */
  measures: Uint8Array;
  /** Of each vertex from the input. */
  distances?: Float64Array;
  area: number;
}

/** A surface crosses about 1.5 cells of a grid for each cell's side of its area, and has two faces for each vertex. */
const FACES_PER_CELL_SIDE = 3;

export const toByte = (share: number): number => Math.round(255 * Math.min(1, Math.max(0, share)));

export function skinOf({ positions: p, triangles, distances }: Mesh & Pick<Skin, 'distances'>): Skin {
  const squared = (a: number, b: number) =>
    (p[a] - p[b]) ** 2 + (p[a + 1] - p[b + 1]) ** 2 + (p[a + 2] - p[b + 2]) ** 2;
  const areas = new Float64Array(triangles.length / 3);
  const measures = new Uint8Array(2 * areas.length);
  let area = 0;
  for (let face = 0; face < areas.length; face++) {
    const a = 3 * triangles[3 * face], b = 3 * triangles[3 * face + 1], c = 3 * triangles[3 * face + 2]; // prettier-ignore
    const ab = squared(a, b), bc = squared(b, c), ca = squared(c, a); // prettier-ignore
    // Four times the area is the numerator of every angle's tangent; the smallest faces the shortest side.
    area += areas[face] = Math.sqrt(Math.max(0, 4 * ab * bc - (ab + bc - ca) ** 2)) / 4;
    const angle = Math.atan2(4 * areas[face], ab + bc + ca - 2 * Math.min(ab, bc, ca));
    measures[2 * face + 1] = toByte(angle / (Math.PI / 3));
  }
  const mean = area / areas.length || 1;
  // The scale runs from a quarter of the mean to four times it.
  for (let face = 0; face < areas.length; face++) measures[2 * face] = toByte(0.5 + Math.log2(areas[face] / mean) / 4);
  return { positions: p, triangles, measures, distances, area };
}

/** For each vertex the number of its cell, among those cells of a grid that hold any. */
function cellsOf(positions: Float64Array, side: number): { cells: Uint32Array; count: number } {
  const { low, high } = boundsOf(positions);
  const [across, deep] = [0, 1].map((axis) => Math.floor((high[axis] - low[axis]) / side) + 1);
  const step = (at: number, axis: number) => Math.floor((positions[at + axis] - low[axis]) / side);
  const numbers = new Map<number, number>();
  const cells = new Uint32Array(positions.length / 3);
  for (let at = 0; at < positions.length; at += 3) {
    const key = step(at, 0) + across * (step(at, 1) + deep * step(at, 2));
    const known = numbers.get(key);
    cells[at / 3] = known ?? numbers.size;
    if (known === undefined) numbers.set(key, numbers.size);
  }
  return { cells, count: numbers.size };
}

/** With about so many faces, by Rossignac and Borrel's clustering: the vertices in each cell of a grid become one. */
export function thinned(skin: Skin, faces: number): Skin {
  if (skin.triangles.length <= 3 * faces || !(skin.area > 0)) return skin;
  const { cells, count } = cellsOf(skin.positions, Math.sqrt((FACES_PER_CELL_SIDE * skin.area) / faces));
  const [positions, members] = [new Float64Array(3 * count), new Uint32Array(count)];
  const distances = new Float64Array(count);
  for (const cell of cells) members[cell]++;
  cells.forEach((cell, vertex) => {
    for (let axis = 0; axis < 3; axis++)
      positions[3 * cell + axis] += skin.positions[3 * vertex + axis] / members[cell];
    distances[cell] += (skin.distances?.[vertex] ?? 0) / members[cell];
  });
  const [triangles, measures]: number[][] = [[], []];
  for (let face = 0; 3 * face < skin.triangles.length; face++) {
    const a = cells[skin.triangles[3 * face]], b = cells[skin.triangles[3 * face + 1]], c = cells[skin.triangles[3 * face + 2]]; // prettier-ignore
    if (a === b || b === c || c === a) continue;
    triangles.push(a, b, c);
    measures.push(skin.measures[2 * face], skin.measures[2 * face + 1]);
  }
  return {
    positions,
    triangles: Uint32Array.from(triangles),
    measures: Uint8Array.from(measures),
    distances,
    area: skin.area,
  };
}
