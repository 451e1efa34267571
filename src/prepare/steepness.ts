import { RemeshError } from '../core/errors.js';
import type { Mesh, Vector3 } from '../core/geometry.js';
import { option } from '../core/terms.js';
import { cornersOf } from '../mesh/pieces.js';
import { areaVector, dot, norm, plus } from '../mesh/vectors.js';
import { whole } from '../mesh/wording.js';

/** A mean slope of 88°. From about 45 on, a map is pleats that lie far closer than a mesh's edges are long. */
const MOST_AREA_RATIO = 30;
/** Seen from above, a map shows one side of its faces, but for this share of rounding and slivers. */
const ONE_SIDED = 0.99;

/** The area of a mesh, and of its largest shadow in which no part covers another: along an axis or its mean normal. */
function areasOf(mesh: Mesh): { area: number; ground: number } {
  const faces = mesh.triangles.length / 3;
  const vectorOf = (face: number) => areaVector(...cornersOf(mesh, face));
  let [area, sum]: [number, Vector3] = [0, [0, 0, 0]];
  for (let face = 0; face < faces; face++) {
    const vector = vectorOf(face);
    [area, sum] = [area + norm(vector), plus(sum, vector)];
  }
  const shadows = [0, 0, 0, 0];
  for (let face = 0; face < faces; face++) {
    const vector = vectorOf(face);
    [...vector, dot(vector, sum) / norm(sum)].forEach((part, view) => (shadows[view] += Math.abs(part)));
  }
  const signed = [...sum, norm(sum)];
  return {
    area,
    ground: Math.max(0, ...shadows.filter((shadow, view) => Math.abs(signed[view]) >= ONE_SIDED * shadow)),
  };
}

/** @throws RemeshError `unsupported-input` for a height map with many times the area of the ground that it covers. */
export function checkSteepness(mesh: Mesh): void {
  const { area, ground } = areasOf(mesh);
  if (ground === 0 || area <= MOST_AREA_RATIO * ground) return;
  throw new RemeshError(
    'unsupported-input',
    `The surface has ${whole(area / ground)} times the area of the ground under it, as when heights are in a smaller unit than x and y.`,
    `Give all three in one unit. For an image or a matrix, the third number of ${option('spacing')} scales the heights.`,
  );
}
