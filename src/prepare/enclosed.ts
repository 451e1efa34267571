// Finds the bodies that add nothing to the outside of a larger one: cavities, and second copies of a shell.
import type { Mesh } from '../core/geometry.js';
import { MeshProbe } from '../kernel/geometry.js';
import type { Kernel } from '../kernel/kernel.js';
import { boundaryLoops } from '../mesh/boundary.js';
import { centreOf, cornersOf, extendMesh, extractPieces, largestOf } from '../mesh/pieces.js';
import { areaVector, boxHolds, diagonalOf, norm } from '../mesh/vectors.js';
import { relativeSize, SPECK_SIZE, type Body } from './body.js';

/** Points tested on a body. One that is to be dropped as a speck anyway gets few. */
const SAMPLES = 32;
const SPECK_SAMPLES = 4;
/** Holes and gaps blur the inside, so this share of the points within such a body is enough. */
const INSIDE_LEAKY = 0.75;
/** A copy is everywhere within this share of the diagonal from the original. */
const COPY_GAP = 0.01;
/** A point on a wall that two bodies share is in both or in neither. This share of its face's size below, it is in one. */
const SAMPLE_DEPTH = 1e-4;

/** Points under some faces of a body, by `depth` times their size. */
function samplesOf(mesh: Mesh, body: Body, count: number, depth = 0): number[] {
  const { firstFace, faces } = largestOf(body.pieces, (piece) => piece.area);
  return Array.from({ length: count }, (_, k) => {
    const face = firstFace + Math.floor(((k + 0.5) * faces) / count);
    const normal = areaVector(...cornersOf(mesh, face));
    const scale = depth / (Math.sqrt(norm(normal)) || 1);
    return centreOf(mesh, face).map((value, axis) => value - scale * normal[axis]);
  }).flat();
}

/** The first place in `sorted` whose box starts at or after x. */
function firstFrom(sorted: Body[], x: number): number {
  let [from, to] = [0, sorted.length];
  while (from < to) {
    const middle = (from + to) >> 1;
    if (sorted[middle].low[0] < x) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** For each enclosed body, what it is and the body that it lies in or on. */
export type Enclosed = Map<Body, { kind: 'cavity' | 'copy'; host: Body }>;

export function findEnclosed(kernel: Kernel, mesh: Mesh, bodies: Body[]): Enclosed {
  const enclosed: Enclosed = new Map();
  if (bodies.length < 2) return enclosed;
  const alongX = bodies.toSorted((a, b) => a.low[0] - b.low[0]);
  for (const outer of bodies.toSorted((a, b) => diagonalOf(b) - diagonalOf(a))) {
    if (enclosed.has(outer)) continue;
    const gap = COPY_GAP * diagonalOf(outer);
    const candidates = alongX
      .slice(firstFrom(alongX, outer.low[0] - gap), firstFrom(alongX, outer.high[0] + gap))
      .filter((body) => body !== outer && boxHolds(outer, body, gap) && !enclosed.has(body));
    if (candidates.length === 0) continue;

    const shell = extractPieces(mesh, outer.pieces);
    const alike = candidates.filter((body) => boxHolds(body, outer, gap));
    for (const body of alike)
      if (isCopy(kernel, shell, outer, samplesOf(mesh, body, SAMPLES)))
        enclosed.set(body, { kind: 'copy', host: outer });
    const inner = candidates.filter((body) => boxHolds(outer, body, 0) && !enclosed.has(body));
    for (const body of cavitiesAmong(kernel, mesh, inner, shell, outer))
      enclosed.set(body, { kind: 'cavity', host: outer });
  }
  return enclosed;
}

function isCopy(kernel: Kernel, shell: Mesh, outer: Body, samples: number[]): boolean {
  // Two flakes in a stack are near each other too, but not for their thickness.
  const gap = Math.min(COPY_GAP * diagonalOf(outer), (outer.volume ?? Infinity) / outer.area);
  return MeshProbe.with(kernel, shell, (probe) =>
    probe.closestPoints(samples).distances.every((distance) => distance <= gap),
  );
}

/** Those of `inner`, which are bodies of `mesh`, that lie in `outer`, whose own mesh is `shell`. */
function cavitiesAmong(kernel: Kernel, mesh: Mesh, inner: Body[], shell: Mesh, outer: Body): Body[] {
  if (inner.length === 0) return [];
  const counts = inner.map((body) => (relativeSize(body, outer) < SPECK_SIZE ? SPECK_SAMPLES : SAMPLES));
  const samples = inner.flatMap((body, k) => samplesOf(mesh, body, counts[k], SAMPLE_DEPTH));
  const closed = outer.pieces.length === 1 && outer.volume === undefined ? withCones(kernel, shell) : shell;
  const windings = MeshProbe.with(kernel, closed, (probe) => probe.windingNumbers(samples));
  let next = 0;
  return inner.filter(({ pieces: [piece] }, k) => {
    // What lies in an open bowl is its cavity only if the file wound it the other way.
    const sense = 2 * piece.reversedFaces > piece.faces ? -1 : 1;
    const own = windings.subarray(next, (next += counts[k]));
    const inside = own.filter((winding) => (outer.isSolid ? winding !== 0 : winding * sense < 0)).length;
    return inside >= (outer.volume === undefined ? INSIDE_LEAKY : 1) * counts[k];
  });
}

/** A manifold closed roughly, by a cone on each boundary loop. */
function withCones(kernel: Kernel, mesh: Mesh): Mesh {
  const triangles = boundaryLoops(kernel, mesh).flatMap(({ vertices }) =>
    vertices.slice(2).flatMap((vertex, k) => [vertices[0], vertex, vertices[k + 1]]),
  );
  return extendMesh(mesh, [], triangles);
}
