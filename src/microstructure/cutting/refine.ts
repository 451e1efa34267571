import type { Mesh } from '../../core/geometry.js';
import { minus, norm } from '../../mesh/vectors.js';
import { EditableSkin } from './editable.js';

const MOST_ROUNDS = 3;

/** The same surface, with every edge that is over `longest` halved, the longest first. */
export function withShortEdges(skin: Mesh, longest: number): Mesh {
  const editable = new EditableSkin(skin);
  const { points } = editable;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const edges = editable.vertices().flatMap((a) =>
      editable
        .neighbours(a)
        .filter((b) => a < b)
        .map((b) => ({ a, b, length: norm(minus(points[a], points[b])) })),
    );
    const long = edges.filter(({ length }) => length > longest).sort((one, other) => other.length - one.length);
    if (long.length === 0) break;
    for (const { a, b } of long) editable.split(a, b, 0.5);
  }
  return points.length === editable.firstNew ? skin : editable.toMesh();
}
