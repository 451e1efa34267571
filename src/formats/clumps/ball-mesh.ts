import type { Mesh } from '../../core/geometry.js';

/** Each face of an octahedron is cut into this many squared: 512 faces look round, and a file stays small. */
const CUTS = 8;

function unitBall(): Mesh {
  const [positions, triangles]: number[][] = [[], []];
  const numbers = new Map<string, number>();
  for (let octant = 0; octant < 8; octant++) {
    const signs = [1, 2, 4].map((bit) => (octant & bit ? -1 : 1));
    const vertex = (i: number, j: number) => {
      const point = [i, j, CUTS - i - j].map((steps, axis) => steps && steps * signs[axis]);
      const length = Math.sqrt(point.reduce((sum, value) => sum + value * value, 0));
      const number = numbers.get(point.join()) ?? positions.push(...point.map((value) => value / length)) / 3 - 1;
      numbers.set(point.join(), number);
      return number;
    };
    const add = (...corners: number[]) =>
      triangles.push(...(signs[0] * signs[1] * signs[2] > 0 ? corners : corners.reverse()));
    for (let i = 0; i < CUTS; i++) {
      for (let j = 0; i + j < CUTS; j++) {
        add(vertex(i, j), vertex(i + 1, j), vertex(i, j + 1));
        if (i + j + 1 < CUTS) add(vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1));
      }
    }
  }
  return { positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) };
}

/** A closed mesh for each x, y, z and radius. */
export function ballMeshes(spheres: ArrayLike<number>): Mesh[] {
  const { positions, triangles } = unitBall();
  return Array.from({ length: spheres.length / 4 }, (_, index) => ({
    positions: positions.map((value, at) => spheres[4 * index + (at % 3)] + spheres[4 * index + 3] * value),
    triangles,
  }));
}
