// Closes the gaps that are far narrower than the faces beside them: unwelded seams, cracks and T-junctions.
import type { Mesh, Vector3 } from '../core/geometry.js';
import type { Repair } from '../core/report.js';
import { MeshProbe } from '../kernel/geometry.js';
import type { Kernel } from '../kernel/kernel.js';
import { tidyMesh, type TidyMesh } from '../kernel/repair.js';
import { boundarySides, faceOf, nextSide } from '../mesh/boundary.js';
import { DisjointSets } from '../mesh/disjoint-sets.js';
import { centreOf, cornersOf, extendMesh } from '../mesh/pieces.js';
import { areaVector, boundsOf, diagonalOf, dot, minus, norm, pointAt, vertexDistance } from '../mesh/vectors.js';
import { counted, percent } from '../mesh/wording.js';
import { noted, vertices } from './log.js';

/** Of the mesh's diagonal: under the fit error of most scans, so that closing such a gap changes no result. */
const WIDEST_GAP = 2e-3;
/** Two edges are one if their ends are within this share of their length; more would match neighbouring edges. */
const SEAM_GAP = 0.25;
/** A vertex lies on an edge if it is within this share of the edge's length, as on an arc of 23° over it. */
const JUNCTION_GAP = 0.05;
/** cos 25°: only a blade has faces that meet at less. */
const STACKED_COSINE = 0.9;
/** More boundary edges than this meet at one place only in a tangle. */
const MOST_CANDIDATES = 8;
/** A weld brings further edges together, but few after the first rounds. */
const MOST_ROUNDS = 3;

/** The boundary edges of a mesh, and the welds found between their ends. */
class Boundary {
  readonly from: Uint32Array;
  readonly to: Uint32Array;
  readonly sides: Uint32Array;
  private readonly welds: DisjointSets;
  welded = 0;
  /** The vertices that are to be put into an edge, with their places along it. */
  readonly junctions = new Map<number, { vertex: number; share: number }[]>();
  widest = 0;

  constructor(
    readonly kernel: Kernel,
    readonly mesh: Mesh,
    readonly reach: number,
  ) {
    this.sides = boundarySides(kernel, mesh);
    this.from = this.sides.map((side) => mesh.triangles[side]);
    this.to = this.sides.map((side) => mesh.triangles[nextSide(side)]);
    this.welds = new DisjointSets(mesh.positions.length / 3);
  }

  distance(a: number, b: number): number {
    return vertexDistance(this.mesh.positions, a, b);
  }

  /** The gap that is allowed at an edge, given as a share of its length. */
  allowed(edge: number, share: number): number {
    return Math.min(this.reach, share * this.distance(this.from[edge], this.to[edge]));
  }

  /** Whether the faces at two edges lie alike on the same side of them, as in two copies of a sheet. */
  areStacked(edge: number, other: number): boolean {
    const { mesh, from, to, sides } = this;
    const step = (of: number) => minus(pointAt(mesh.positions, to[of]), pointAt(mesh.positions, from[of]));
    const normal = (of: number) => areaVector(...cornersOf(mesh, faceOf(sides[of])));
    const align = (a: Vector3, b: Vector3) => dot(a, b) > STACKED_COSINE * norm(a) * norm(b);
    return align(step(edge), step(other)) && align(normal(edge), normal(other));
  }

  weld(a: number, b: number): void {
    if (this.welds.join(a, b)) this.welded++;
    this.widest = Math.max(this.widest, this.distance(a, b));
  }

  /** Calls `visit` for the other edges that pass within `radius` of the point `along` each edge. */
  forNearEdges(along: number, radius: (edge: number) => number, visit: (edge: number, other: number) => void): void {
    const { from, to, mesh } = this;
    const { positions } = mesh;
    const segments = new Uint32Array(3 * from.length);
    const balls = new Float64Array(4 * from.length);
    const skips = new Uint32Array(2 * from.length);
    for (let edge = 0; edge < from.length; edge++) {
      for (let axis = 0; axis < 3; axis++) {
        const start = positions[3 * from[edge] + axis];
        segments[3 * edge + axis] = axis === 0 ? from[edge] : to[edge];
        balls[4 * edge + axis] = start + along * (positions[3 * to[edge] + axis] - start);
      }
      balls[4 * edge + 3] = radius(edge);
      skips[2 * edge] = edge;
      skips[2 * edge + 1] = edge + 1;
    }
    const near = MeshProbe.with(this.kernel, { positions, triangles: segments }, (probe) =>
      probe.facesInBalls(balls, skips, MOST_CANDIDATES),
    );
    for (let at = 0; at < near.length; at++) if (near[at] >= 0) visit(Math.floor(at / MOST_CANDIDATES), near[at]);
  }

  /** The mesh with the welds made, and each face that got a junction replaced by a fan round its centre. */
  stitched(): Mesh {
    const { mesh, junctions } = this;
    const triangles = mesh.triangles.slice();
    const centres: number[] = [];
    const fans: number[] = [];
    for (const face of new Set([...junctions.keys()].map(faceOf))) {
      const outline = [3 * face, 3 * face + 1, 3 * face + 2].flatMap((side) => [
        triangles[side],
        ...(junctions.get(side) ?? []).sort((a, b) => a.share - b.share).map(({ vertex }) => vertex),
      ]);
      const centre = (mesh.positions.length + centres.length) / 3;
      centres.push(...centreOf(mesh, face));
      triangles.set([centre, outline[outline.length - 1], outline[0]], 3 * face);
      for (let k = 1; k < outline.length; k++) fans.push(centre, outline[k - 1], outline[k]);
    }
    const result = extendMesh({ positions: mesh.positions, triangles }, centres, fans);
    const known = mesh.positions.length / 3;
    return {
      ...result,
      triangles: result.triangles.map((vertex) => (vertex < known ? this.welds.find(vertex) : vertex)),
    };
  }
}

/** Welds the edges that are each other's best match, whichever way they run. */
function matchEdges(boundary: Boundary): void {
  const { from, to, sides } = boundary;
  const gaps = new Float64Array(from.length).fill(Infinity);
  const matches = new Int32Array(from.length).fill(-1);
  const against = (a: number, b: number) =>
    Math.max(boundary.distance(from[a], to[b]), boundary.distance(to[a], from[b]));
  const along = (a: number, b: number) =>
    Math.max(boundary.distance(from[a], from[b]), boundary.distance(to[a], to[b]));
  const weld = (a: number, b: number) => {
    const opposed = against(a, b) <= along(a, b);
    boundary.weld(from[a], opposed ? to[b] : from[b]);
    boundary.weld(to[a], opposed ? from[b] : to[b]);
  };
  const allowed = (edge: number) => boundary.allowed(edge, SEAM_GAP);
  boundary.forNearEdges(0.5, allowed, (edge, other) => {
    const gap = Math.min(against(edge, other), along(edge, other));
    if (gap > allowed(edge) || faceOf(sides[edge]) === faceOf(sides[other])) return;
    if (gap === 0) weld(edge, other);
    else if (gap < against(edge, other) && boundary.areStacked(edge, other)) return;
    if (gap < gaps[edge]) [gaps[edge], matches[edge]] = [gap, other];
  });
  matches.forEach((other, edge) => other > edge && matches[other] === edge && weld(edge, other));
}

/** Joins each boundary vertex to the nearest boundary edge that it lies on: to one of its ends, or into it. */
function matchVerticesToEdges(boundary: Boundary): void {
  const { from, to, sides, mesh } = boundary;
  const nearest = new Map<number, { gap: number; other: number; share: number }>();
  boundary.forNearEdges(
    0,
    (edge) => boundary.allowed(edge, 1),
    (edge, other) => {
      const face = faceOf(sides[other]);
      if (mesh.triangles.subarray(3 * face, 3 * face + 3).includes(from[edge])) return;
      if (boundary.areStacked(edge, other)) return;
      const start = pointAt(mesh.positions, from[other]);
      const step = minus(pointAt(mesh.positions, to[other]), start);
      const offset = minus(pointAt(mesh.positions, from[edge]), start);
      const share = Math.min(1, Math.max(0, dot(offset, step) / dot(step, step)));
      const across = minus(offset, [share * step[0], share * step[1], share * step[2]]);
      const gap = norm(across);
      const allowed = boundary.allowed(share > 0 && share < 1 ? other : edge, JUNCTION_GAP);
      if (gap <= allowed && gap < (nearest.get(edge)?.gap ?? Infinity)) nearest.set(edge, { gap, other, share });
    },
  );
  for (const [edge, { gap, other, share }] of nearest) {
    const vertex = from[edge];
    const end = share < 0.5 ? from[other] : to[other];
    const allowed = Math.min(boundary.allowed(edge, JUNCTION_GAP), boundary.allowed(other, JUNCTION_GAP));
    if (boundary.distance(vertex, end) <= allowed) {
      boundary.weld(vertex, end);
    } else if (share > 0 && share < 1) {
      const known = boundary.junctions.get(sides[other]) ?? [];
      known.push({ vertex, share });
      boundary.junctions.set(sides[other], known);
      boundary.widest = Math.max(boundary.widest, gap);
    }
  }
}

/** Stitches a tidy mesh. The counts of the result include those of `tidy`. A step that closes nothing is undone. */
export function closeSeams(kernel: Kernel, tidy: TidyMesh): { tidy: TidyMesh; repairs: Repair[] } {
  const diagonal = diagonalOf(boundsOf(tidy.mesh.positions));
  let [welded, junctions, widest] = [0, 0, 0];
  for (const match of [matchEdges, matchVerticesToEdges]) {
    for (let round = 0; round < MOST_ROUNDS && tidy.boundaryEdges > 0; round++) {
      const boundary = new Boundary(kernel, tidy.mesh, WIDEST_GAP * diagonal);
      match(boundary);
      if (boundary.welded + boundary.junctions.size === 0) break;
      const stitched = tidyMesh(kernel, boundary.stitched());
      if (stitched.boundaryEdges >= tidy.boundaryEdges) break;
      // A weld that only pinches the surface is undone by the tidying, and is no repair.
      const undone = Math.min(boundary.welded, stitched.counts.splitVertices);
      stitched.counts.splitVertices -= undone;
      addCounts(stitched.counts, tidy.counts);
      stitched.reversedFaces += tidy.reversedFaces;
      tidy = stitched;
      welded += boundary.welded - undone;
      for (const onEdge of boundary.junctions.values()) junctions += onEdge.length;
      widest = Math.max(widest, boundary.widest);
    }
  }
  const width = widest > 0 ? `the widest gap was ${percent(widest / diagonal)} of the diagonal` : 'no vertex moved';
  const repairs = [
    ...noted('welded-seams', welded, `Welded ${vertices(welded)} along seams; ${width}.`),
    ...noted('t-junctions', junctions, `Closed ${counted(junctions, 'T-junction')}; ${width}.`),
  ];
  return { tidy, repairs };
}

function addCounts(later: TidyMesh['counts'], earlier: TidyMesh['counts']): void {
  // The vertices that a weld leaves unused are already reported as welded.
  later.unusedVertices = 0;
  for (const name of Object.keys(earlier) as (keyof typeof earlier)[]) later[name] += earlier[name];
}
