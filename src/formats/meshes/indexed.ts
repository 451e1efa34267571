// What the readers of formats with arrays of points and of indices share.
import type { Source } from '../../core/source.js';
import { malformed } from '../basics/refusals.js';
import type { FaceList } from './faces.js';

/** Throws `invalid-input` unless each of `indices` is that of one of `count` vertices. */
export function checkIndices(indices: ArrayLike<number>, count: number): void {
  for (let i = 0; i < indices.length; i++) {
    if (Number.isInteger(indices[i]) && indices[i] >= 0 && indices[i] < count) continue;
    throw malformed(`It uses the vertex index ${indices[i]}, but the last vertex is ${count - 1}.`);
  }
}

/** The triangles of a strip, all wound like the first. Those with a corner twice only join strips, and are no faces. */
export function eachOfStrip(strip: ArrayLike<number>, add: (a: number, b: number, c: number) => void): void {
  for (let i = 2; i < strip.length; i++) {
    const [a, b, c] = [strip[i - 2 + (i % 2)], strip[i - 1 - (i % 2)], strip[i]];
    if (a !== b && b !== c && c !== a) add(a, b, c);
  }
}

/** `faces.toSource`, for positions that are not yet known to be finite. Throws `invalid-input`. */
export function toCheckedSource(faces: FaceList, positions: Float64Array, normals?: Float64Array): Promise<Source> {
  const bad = positions.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0 && faces.count > 0) {
    throw malformed(`Vertex ${Math.floor(bad / 3)} (counted from 0) has a coordinate that is not finite.`);
  }
  return faces.toSource(positions, normals);
}
