import { expect, it } from 'vitest';
import { align, analyze, describe, exampleStone, remesh, shapeDistance } from '../../src/index.js';
import { mapPoints, seededRandom } from '../support/meshes.js';
import { relativeError, turnAbout } from './support.js';

const SCALE = 3.7;

/** The same surface with its vertices and faces in another order. */
function shuffled({ positions, triangles }) {
  const random = seededRandom(3);
  const order = (count) =>
    Array.from({ length: count }, (_, i) => [random(), i])
      .sort(([a], [b]) => a - b)
      .map(([, i]) => i);
  const places = order(positions.length / 3);
  const moved = new Float64Array(positions.length);
  places.forEach((place, vertex) => moved.set(positions.subarray(3 * vertex, 3 * vertex + 3), 3 * place));
  const faces = order(triangles.length / 3).flatMap((face) => [1, 2, 0].map((k) => places[triangles[3 * face + k]]));
  return { positions: moved, triangles: Uint32Array.from(faces) };
}

it('finds the same spectrum and corresponding vertices in a turned, scaled and shuffled copy', async () => {
  const stone = await exampleStone();
  const turn = turnAbout([0.6, 0, 0.8], 2);
  const copy = shuffled(mapPoints(stone, (...point) => turn(...point).map((value) => SCALE * value + 900)));
  const shapes = [await analyze(stone, { degree: 40 }), await analyze(copy, { degree: 40 })];
  const [first, second] = await Promise.all(shapes.map((shape) => describe(shape)));
  for (let n = 2; n <= 20; n++)
    expect(relativeError(second.spectrum.relativePower[n], first.spectrum.relativePower[n])).toBeLessThan(0.02);
  expect(await shapeDistance(...shapes)).toBeLessThan(0.005);

  const reference = await align(shapes[0]);
  const options = { connectivity: 'fixed', faces: 1280 };
  const [a, b] = [await remesh(reference, options), await remesh(await align(shapes[1], reference), options)];
  expect(b.triangles).toEqual(a.triangles);
  const squares = a.positions.reduce((sum, value, i) => sum + (value - b.positions[i] / SCALE) ** 2, 0);
  expect(Math.sqrt((3 * squares) / a.positions.length) / first.diameter).toBeLessThan(0.01);
});

it('settles the map, so that a change in the last digits leaves the spectrum', async () => {
  const mesh = await exampleStone();
  // That gives the map another hierarchy, and so another start.
  const random = seededRandom(5);
  const size = 1e-5 * Math.max(...mesh.positions.subarray(0, 300).map(Math.abs));
  const copy = { ...mesh, positions: mesh.positions.map((value) => value + size * (random() - 0.5)) };
  const [first, second] = await Promise.all(
    [mesh, copy].map(async (one) => describe(await analyze(one, { degree: 30 }))),
  );
  for (let n = 2; n <= 12; n++)
    expect(relativeError(second.spectrum.relativePower[n], first.spectrum.relativePower[n])).toBeLessThan(0.003);
});
