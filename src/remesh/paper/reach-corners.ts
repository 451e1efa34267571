import type { Corner } from '../../core/shape.js';
import { minus, norm, pointAt } from '../../mesh/vectors.js';

/** The surface follows a corner to this many times the length of its move, so no edge stretches by over a quarter. */
const REACH = 8;

/** The vertex whose direction is nearest to the point of the equator at `angle`. */
function vertexAt(directions: Float64Array, angle: number): number {
  const [x, y] = [Math.cos(angle), Math.sin(angle)];
  const nearness = (vertex: number) => x * directions[3 * vertex] + y * directions[3 * vertex + 1];
  let best = 0;
  for (let vertex = 1; 3 * vertex < directions.length; vertex++) if (nearness(vertex) > nearness(best)) best = vertex;
  return best;
}

/**
 * A series rounds the rim's corners off. This draws each corner's vertex out to the input's corner, in place, and its
 * surroundings with it. The mesh needs a rim vertex at each corner's azimuth.
 */
export function reachCorners(positions: Float64Array, directions: Float64Array, corners: Corner[]): void {
  const reached: number[] = [];
  for (const { angle, position } of corners) {
    const tip = vertexAt(directions, angle);
    const from = pointAt(positions, tip);
    const move = minus(position, from);
    const distanceTo = (vertex: number) => norm(minus(pointAt(positions, vertex), from));
    const reach = Math.min(REACH * norm(move), ...reached.map(distanceTo));
    for (let vertex = 0; 3 * vertex < positions.length; vertex++) {
      const nearness = 1 - distanceTo(vertex) / reach;
      if (nearness > 0) for (let axis = 0; axis < 3; axis++) positions[3 * vertex + axis] += nearness ** 2 * move[axis];
    }
    reached.push(tip);
  }
}
