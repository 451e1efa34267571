// Decides which open pieces of a mesh belong together, and which are debris.
import { MeshProbe } from '../kernel/geometry.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Piece, TidyMesh } from '../kernel/repair.js';
import { boundaryLoops, type Loop } from '../mesh/boundary.js';
import { DisjointSets } from '../mesh/disjoint-sets.js';
import { largestOf, sumOf } from '../mesh/pieces.js';
import { boxAround, diagonalOf, norm, plus, pointAt } from '../mesh/vectors.js';
import { bodyOf, type Body } from './body.js';
import { findEnclosed } from './enclosed.js';
import { Holes, SMALL_HOLE } from './holes.js';

/** A sheet belongs with what is within this share of its own diagonal from its rim. */
const NEAR_FOR_SHEET = 0.03;
/** A small sheet reaches further, for two of its edges, but not beyond this share of the whole mesh's diagonal. */
const NEAR_FOR_MESH = 0.02;
/** The faces noted for each rim vertex: a few more than meet at a vertex. */
const MOST_NEIGHBOURS = 8;
/** Among more sheets than this, as in a soup, nearly all of the rim is near another piece even on an open patch. */
const MOST_PARTIAL_SCANS = 16;

/** A piece, as far as its boundary is concerned. */
interface Part {
  piece: Piece;
  loops: Loop[];
  isSolid: boolean;
  /** The mean length of its boundary edges. */
  meanEdge: number;
  /** The length of its boundary that is near no other piece. */
  freeRim: number;
  /** It hangs on a watertight piece that is larger. */
  isFin: boolean;
}

/** The bodies that the pieces form. Fins and scraps are in none of them. */
export function groupPieces(kernel: Kernel, tidy: TidyMesh): Body[] {
  const { mesh, pieces } = tidy;
  const pieceOfFace = new Uint32Array(mesh.triangles.length / 3);
  pieces.forEach(({ firstFace, faces }, index) => pieceOfFace.fill(index, firstFace, firstFace + faces));
  const holes = new Holes(mesh, boundaryLoops(kernel, mesh));
  const parts = pieces.map((piece): Part => ({
    piece,
    loops: [],
    isSolid: true,
    meanEdge: 0,
    freeRim: 0,
    isFin: false,
  }));
  for (const loop of holes.loops) {
    const part = parts[pieceOfFace[loop.faces[0]]];
    part.loops.push(loop);
    part.meanEdge += loop.length / part.piece.boundaryEdges;
    part.isSolid &&= holes.isSmall(loop, part.piece.area);
  }

  return linkNeighbours(kernel, tidy, parts, pieceOfFace).flatMap((group) => {
    // A copy of a sheet lies near it, but completes nothing. As a body of its own it is dropped later.
    const area = sumOf(group, ({ piece }) => piece.area);
    const large = group
      .filter(({ piece }) => piece.area > SMALL_HOLE * area)
      .map(({ piece }) => bodyOf([piece], false));
    const copies = [...findEnclosed(kernel, mesh, large)]
      .filter(([, { kind }]) => kind === 'copy')
      .map(([body]) => body);
    return [...bodiesIn(group.filter(({ piece }) => !copies.some((copy) => copy.pieces[0] === piece))), ...copies];
  });
}

/** Sheets count only where they are needed to make up a surface. */
function bodiesIn(group: Part[]): Body[] {
  const area = sumOf(group, ({ piece }) => piece.area);
  const main = largestOf(group, ({ piece }) => piece.area);
  const solids = group.filter((part) => part.isSolid);
  if (main.isSolid) return solids.map(({ piece }) => bodyOf([piece], true));
  const isSolid = group.length > 1 && closesUp(group, area);
  if (!isSolid && group.some((part) => part.isFin && part.piece.area > SMALL_HOLE * area)) return [];
  const members = main.piece.area >= (1 - SMALL_HOLE) * area ? [main] : group;
  return [
    bodyOf(
      members.map(({ piece }) => piece),
      members.length > 1 && isSolid,
    ),
  ];
}

/** Whether sheets leave no more than a small hole between them. Their windings need not agree for the second test. */
function closesUp(group: Part[], area: number): boolean {
  const span = group.flatMap(({ loops }) => loops.map((loop) => loop.span)).reduce(plus);
  const freeRim = group.length <= MOST_PARTIAL_SCANS ? sumOf(group, (part) => part.freeRim) : Infinity;
  return Math.min(norm(span), (freeRim * freeRim) / (4 * Math.PI)) <= SMALL_HOLE * area;
}

/** Groups each sheet with the open pieces near its rim, and sets its `freeRim` and `isFin`. */
function linkNeighbours(kernel: Kernel, { mesh, pieces }: TidyMesh, parts: Part[], pieceOfFace: Uint32Array): Part[][] {
  const widest = NEAR_FOR_MESH * diagonalOf(boxAround(pieces));
  const balls: number[] = [];
  const skips: number[] = [];
  for (const { piece, loops, isSolid, meanEdge } of parts) {
    if (isSolid || parts.length === 1) continue;
    const radius = Math.min(widest, Math.max(2 * meanEdge, NEAR_FOR_SHEET * diagonalOf(piece)));
    for (const vertex of loops.flatMap((loop) => loop.vertices)) {
      balls.push(...pointAt(mesh.positions, vertex), radius);
      skips.push(piece.firstFace, piece.firstFace + piece.faces);
    }
  }
  if (balls.length === 0) return parts.map((part) => [part]);

  const near = MeshProbe.with(kernel, mesh, (probe) => probe.facesInBalls(balls, skips, MOST_NEIGHBOURS));
  const sets = new DisjointSets(parts.length);
  for (let ball = 0; 2 * ball < skips.length; ball++) {
    const index = pieceOfFace[skips[2 * ball]];
    const part = parts[index];
    const faces = near.subarray(MOST_NEIGHBOURS * ball, MOST_NEIGHBOURS * (ball + 1));
    if (faces[0] < 0) part.freeRim += part.meanEdge;
    for (const face of faces) {
      if (face < 0) break;
      const other = pieces[pieceOfFace[face]];
      if (other.boundaryEdges > 0) sets.join(index, pieceOfFace[face]);
      else part.isFin ||= other.area > part.piece.area;
    }
  }
  const groups = parts.map((): Part[] => []);
  parts.forEach((part, index) => groups[sets.find(index)].push(part));
  return groups.filter((group) => group.length > 0);
}
