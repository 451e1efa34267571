// What glTF and 3MF share: parts that a tree of transforms places, each any number of times.
import { RemeshError } from '../../core/errors.js';
import type { Source } from '../../core/source.js';
import { compose, IDENTITY, mapNormals, mapPoints, mirrors, type Affine } from '../basics/affine.js';
import { checkLimit } from '../basics/limits.js';
import { empty, malformed } from '../basics/refusals.js';
import { leftOut, withRepairs } from '../basics/unread.js';
import { FaceList } from './faces.js';
import { toCheckedSource } from './indexed.js';

/** No exporter nests so deep: a node that does holds itself. */
const DEEPEST = 1000;
/** Nested copies multiply, so that a small file could list more than any memory holds. */
const MOST_PLACEMENTS = 1_000_000;

/** A mesh whose indices are in range, or points if it has no triangles. */
export interface Part {
  positions: Float64Array;
  triangles: Uint32Array;
  normals?: Float64Array;
}

export interface SceneNode<Key> {
  transform: Affine;
  parts: Part[];
  children: Key[];
}

interface Placed {
  part: Part;
  transform: Affine;
}

/** Throws `too-large` if a scene cannot have so many objects. */
export function checkPlacements(count: number): void {
  if (count <= MOST_PLACEMENTS) return;
  throw new RemeshError('too-large', 'It places more than a million objects.', 'Export fewer of them.');
}

async function place<Key>(roots: Key[], open: (key: Key) => SceneNode<Key> | Promise<SceneNode<Key>>) {
  const placed: Placed[] = [];
  const waiting = roots.map((key) => ({ key, outer: IDENTITY, depth: 0 })).reverse();
  let met = roots.length;
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    if (next.depth > DEEPEST) throw malformed('One of its objects is a part of itself.');
    const { transform: own, parts, children } = await open(next.key);
    const transform = compose(next.outer, own);
    checkPlacements((met += children.length + parts.length));
    for (const part of parts) placed.push({ part, transform });
    for (const key of children.toReversed()) waiting.push({ key, outer: transform, depth: next.depth + 1 });
  }
  return placed;
}

const sizeOf = (placed: Placed[], array: 'positions' | 'triangles') =>
  placed.reduce((count, { part }) => count + part[array].length / 3, 0);

/**
 * All that hangs from `roots` as one mesh, or as one cloud if nothing has faces. `open` gives the node for a key.
 * Throws `invalid-input` or `too-large`.
 */
export async function sceneToSource<Key>(
  roots: Key[],
  open: (key: Key) => SceneNode<Key> | Promise<SceneNode<Key>>,
): Promise<Source> {
  const all = await place(roots, open);
  if (all.length === 0) throw empty('faces and no points');
  const faceCount = sizeOf(all, 'triangles');
  const placed = faceCount > 0 ? all.filter(({ part }) => part.triangles.length > 0) : all;
  const [count, allCount] = [sizeOf(placed, 'positions'), sizeOf(all, 'positions')];
  checkLimit('faces', faceCount);
  checkLimit('vertices', count);

  const positions = new Float64Array(3 * count);
  const normals = placed.every(({ part }) => part.normals) ? new Float64Array(3 * count) : undefined;
  const faces = new FaceList(faceCount);
  let first = 0;
  for (const { part, transform } of placed) {
    const [start, end] = [3 * first, 3 * first + part.positions.length];
    positions.set(part.positions, start);
    mapPoints(transform, positions.subarray(start, end));
    if (normals && part.normals) {
      normals.set(part.normals, start);
      mapNormals(transform, normals.subarray(start, end));
    }
    const { triangles } = part;
    const [second, third] = mirrors(transform) ? [2, 1] : [1, 2];
    for (let i = 0; i < triangles.length; i += 3) {
      faces.addTriangle(first + triangles[i], first + triangles[i + second], first + triangles[i + third]);
    }
    first = end / 3;
  }
  const loose = leftOut(allCount - count, 'point', 'that came with no faces', 1 - count / allCount);
  return withRepairs(await toCheckedSource(faces, positions, normals), loose);
}
