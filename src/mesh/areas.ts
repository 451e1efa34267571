import type { Mesh } from '../core/geometry.js';

/** A third of each face's area for each of its vertices. */
export function vertexAreas({ positions: p, triangles }: Mesh): Float64Array {
  const areas = new Float64Array(p.length / 3);
  for (let corner = 0; corner < triangles.length; corner += 3) {
    const [a, b, c] = [3 * triangles[corner], 3 * triangles[corner + 1], 3 * triangles[corner + 2]];
    let square = 0;
    for (let i = 0, j = 1; i < 3; i++, j = (j + 1) % 3) {
      const part = (p[b + i] - p[a + i]) * (p[c + j] - p[a + j]) - (p[b + j] - p[a + j]) * (p[c + i] - p[a + i]);
      square += part * part;
    }
    for (let k = 0; k < 3; k++) areas[triangles[corner + k]] += Math.sqrt(square) / 6;
  }
  return areas;
}

/** The sum of `weights`, or of those whose index passes `test`. */
export const totalOf = (weights: Float64Array, test: (index: number) => boolean = () => true): number =>
  weights.reduce((sum, weight, index) => (test(index) ? sum + weight : sum), 0);
