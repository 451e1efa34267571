import type { Mesh } from '../../core/geometry.js';
import { weighed } from '../../core/repairs.js';
import type { Source } from '../../core/source.js';
import { counted } from '../../mesh/wording.js';
import { GrowingList } from '../basics/bytes.js';
import { empty, malformed } from '../basics/refusals.js';

/** Two million faces: more than a mesh is made with, and still quick to fit to. */
const MOST_NODES = 2 ** 20;

/** Heights over a grid, row by row. One that is not finite is missing. */
export interface HeightGrid {
  size: [columns: number, rows: number];
  heights: ArrayLike<number>;
  /** From one column to the next along x, from one row to the next along y, and the factor of the heights. */
  steps: [number, number, number];
  /** x and y of the first node. */
  origin: [number, number];
}

/** Every `stride`-th of `count` places, and the last, so that the map keeps its extent. */
function everyNth(count: number, stride: number): number[] {
  const steps = Math.ceil((count - 1) / stride);
  return Array.from({ length: steps + 1 }, (_, step) => Math.round((step * (count - 1)) / steps));
}

function triangulate({ size, heights, steps, origin }: HeightGrid, columns: number[], rows: number[]): Mesh {
  const positions = new GrowingList(Float64Array);
  const triangles = new GrowingList(Uint32Array);
  const vertexOf = new Int32Array(columns.length * rows.length).fill(-1);
  const [columnOf, rowOf] = [
    (node: number) => columns[node % columns.length],
    (node: number) => rows[Math.floor(node / columns.length)],
  ];
  const heightOf = (node: number) => heights[columnOf(node) + size[0] * rowOf(node)];
  const addCorner = (node: number) => {
    if (vertexOf[node] < 0) {
      vertexOf[node] = positions.length / 3;
      positions.push(origin[0] + steps[0] * columnOf(node));
      positions.push(origin[1] + steps[1] * rowOf(node));
      positions.push(steps[2] * heightOf(node));
    }
    triangles.push(vertexOf[node]);
  };
  const facesUp = steps[0] > 0 === steps[1] > 0;
  for (let row = 1; row < rows.length; row++) {
    for (let node = row * columns.length + 1; node < (row + 1) * columns.length; node++) {
      const cell = [node - columns.length - 1, node - columns.length, node, node - 1];
      const corners = (facesUp ? cell : cell.reverse()).filter((corner) => Number.isFinite(heightOf(corner)));
      // The diagonal that rises less follows a ridge or a step, and does not cut across it.
      const rise = (first: number) => Math.abs(heightOf(corners[first]) - heightOf(corners[first + 2]));
      const first = corners.length === 4 && rise(1) < rise(0) ? 1 : 0;
      for (let k = 2; k < corners.length; k++) for (const at of [0, k - 1, k]) addCorner(corners[(first + at) % 4]);
    }
  }
  return { positions: positions.finish(), triangles: triangles.finish() };
}

/**
 * A height map as an open mesh that faces up, with a hole where heights are missing.
 * @throws RemeshError `invalid-input` if no three neighbouring nodes have a height, or the steps give it no extent.
 */
export function heightsToSource(grid: HeightGrid): Source & { kind: 'mesh' } {
  const [width, height] = grid.size;
  if (![...grid.steps, ...grid.origin].every(Number.isFinite) || grid.steps.includes(0)) {
    throw malformed("The height map's spacing or origin is zero or not finite.");
  }
  const stride = Math.ceil(Math.sqrt((width * height) / MOST_NODES));
  const [columns, rows] = [everyNth(width, stride), everyNth(height, stride)];
  const mesh = triangulate(grid, columns, rows);
  if (mesh.triangles.length === 0) throw empty('three neighbouring heights');
  if (!mesh.positions.every(Number.isFinite)) throw malformed('The height map reaches past the range of numbers.');
  const left = width * height - columns.length * rows.length;
  const message = `Used one in ${stride} rows and columns of the ${counted(width * height, 'height')}.`;
  return { kind: 'mesh', mesh, open: true, repairs: weighed('thinned-points', left, 0, message) };
}
