// A judge of clumps that shares nothing with the fit.
import { expect } from 'vitest';
import { seededRandom } from '../support/meshes.js';

export const ballsOf = ({ spheres }) =>
  Array.from({ length: spheres.length / 4 }, (_, i) => [...spheres.subarray(4 * i, 4 * i + 4)]);

/** Over the sum of the radii. */
export const gapOf = ([x, y, z, r], [a, b, c, s]) => Math.hypot(x - a, y - b, z - c) / (r + s) - 1;

export function expectOneBody(clump) {
  const balls = ballsOf(clump);
  const reached = new Set([balls[0]]);
  for (const ball of reached) for (const other of balls) if (gapOf(ball, other) < 1e-9) reached.add(other);
  expect(reached.size).toBe(balls.length);
}

/** Volumes by random points in the cube from −`reach` to `reach`. `own` is what each sphere alone covers of the solid. */
export function sampled(clump, holds, reach, count = 300_000) {
  const [balls, random, each] = [ballsOf(clump), seededRandom(7), (2 * reach) ** 3 / count];
  const sums = { union: 0, shared: 0, either: 0, own: balls.map(() => 0) };
  for (let i = 0; i < count; i++) {
    const [x, y, z] = [0, 1, 2].map(() => reach * (2 * random() - 1));
    const within = balls.filter((ball) => (x - ball[0]) ** 2 + (y - ball[1]) ** 2 + (z - ball[2]) ** 2 < ball[3] ** 2);
    const [inClump, inSolid] = [within.length > 0, holds(x, y, z)];
    if (inClump) sums.union += each;
    if (inClump && inSolid) sums.shared += each;
    if (inClump || inSolid) sums.either += each;
    if (inSolid && within.length === 1) sums.own[balls.indexOf(within[0])] += each;
  }
  return { ...sums, iou: sums.shared / sums.either };
}
