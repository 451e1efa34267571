// How far a mesh is from what it was made of.

import { lesser } from '../geometry/order';
import { windingNumber } from '../geometry/containment';
import { SearchableMesh } from '../geometry/searchable-mesh';
import { nextSide, NONE, previousSide } from '../geometry/sides';
import { Spread } from '../geometry/spread';
import { Point } from '../halfedge/points';
import { Bytes, Floats, Ints } from '../memory/arrays';

/** The entries of the result. The place of the largest distance takes three. */
const RMS = 0;
const LARGEST = 1;
const PLACE = 2;
const LOST_SHARE = 5;
/** The largest distance between two surfaces is often on an edge, which is probed this often for each edge of the mesh. */
const PROBES_PER_EDGE: f64 = 2.5;
/** In edges. Within this, a walk could have missed only the far side of a part that is too thin for the mesh. */
const TRUST: f64 = 0.12;

/** Whether a point at this squared distance is beyond `reach`, and not in a crack that a closed mesh has bridged. */
function isLost(point: Point, squared: f64, mesh: SearchableMesh, reach: f64): bool {
  return squared > reach * reach && !(mesh.isClosed && windingNumber(mesh.tree, point.x, point.y, point.z) != 0);
}

/** Keeps the largest distance so far, and its place. */
@unmanaged
class Record {
  readonly figures: Floats = Floats.zeros(6);
  squared: f64 = 0;

  @inline note(point: Point, squared: f64): f64 {
    if (squared > this.squared) {
      this.squared = squared;
      this.figures[LARGEST] = sqrt(squared);
      this.figures[PLACE] = point.x;
      this.figures[PLACE + 1] = point.y;
      this.figures[PLACE + 2] = point.z;
    }
    return squared;
  }
}

/** Measures from one surface to another. Its vertices come first, and tell all later walks where to start. */
@unmanaged
class Gauge {
  /** A face of the target at each vertex of the source. */
  private readonly hints: Ints;
  private readonly point: Point = new Point();
  private readonly end: Point = new Point();

  constructor(
    private readonly source: SearchableMesh,
    private readonly target: SearchableMesh,
    private readonly record: Record,
    private readonly edgeLength: f64,
  ) {
    this.hints = Ints.filled(source.positions.length / 3, NONE);
  }

  /** The squared distance, from a walk that starts at the target's last result. */
  @inline private measure(point: Point): f64 {
    const trust = TRUST * this.edgeLength;
    return this.record.note(point, this.target.squaredDistance(point, lesser(trust * trust, this.record.squared)));
  }

  /** Only asks whether the point is the furthest so far. */
  @inline private probe(point: Point): void {
    const record = this.record;
    record.note(point, this.target.squaredDistance(point, record.squared, record.squared));
  }

  /** Measures the vertices exactly if their `distances` are wanted, and else probes them. */
  visitVertices(distances: Floats | null): void {
    const faces = this.source.tree.faces;
    for (let place = 0; place < faces.length; place++) this.visitCorners(faces[place], distances);
  }

  private visitCorners(face: i32, distances: Floats | null): void {
    const triangles = this.source.triangles;
    const walker = this.target.walker;
    for (let corner = 3 * face; corner < 3 * face + 3; corner++) {
      const vertex = triangles[corner];
      if (this.hints[vertex] != NONE) continue;
      const hint = max(this.hints[triangles[nextSide(corner)]], this.hints[triangles[previousSide(corner)]]);
      if (hint != NONE) walker.face = hint;
      this.point.read(this.source.positions, vertex);
      if (distances) distances[vertex] = sqrt(this.record.note(this.point, this.target.squaredDistance(this.point, 0)));
      else this.probe(this.point);
      this.hints[vertex] = walker.face;
    }
  }

  /** The mean squared distance over the source's area. Sets the share of it that `isLost`. */
  integrate(points: i32, reach: f64): f64 {
    const spread = new Spread(this.source, points);
    let sum: f64 = 0;
    let lost: f64 = 0;
    for (let index = 0, face = NONE; index < spread.count; index++) {
      const point = spread.points.at(index);
      if (point.weight != face) this.target.walker.face = this.hints[this.source.triangles[3 * <i32>point.weight]];
      face = <i32>point.weight;
      const squared = this.measure(point);
      sum += squared;
      if (isLost(point, squared, this.target, reach)) lost++;
    }
    this.record.figures[LOST_SHARE] = lost / spread.count;
    return sum / spread.count;
  }

  probeEdges(): void {
    for (let face = 0; 3 * face < this.source.triangles.length; face++) this.probeSides(face);
  }

  private probeSides(face: i32): void {
    const source = this.source;
    const point = this.point;
    const spacing = this.edgeLength / PROBES_PER_EDGE;
    for (let side = 3 * face; side < 3 * face + 3; side++) {
      if (source.ring[side] > side) continue;
      point.read(source.positions, source.triangles[side]);
      this.end.read(source.positions, source.triangles[nextSide(side)]);
      this.target.walker.face = this.hints[source.triangles[side]];
      for (let parts = <i32>(sqrt(point.squaredDistance(this.end)) / spacing); parts > 1; parts--) {
        point.setBetween(point, this.end, 1.0 / parts);
        this.probe(point);
      }
    }
  }
}

/**
 * The distance between two surfaces, both ways: its RMS over `points` points of each, its largest value, the place of
 * that, and the share of the input's area that `isLost`. `atVertices` gets that of the mesh's vertices.
 */
export function measureSurfaceDistance(
  mesh: SearchableMesh,
  input: SearchableMesh,
  points: i32,
  edgeLength: f64,
  reach: f64,
  atVertices: Floats,
): Floats {
  const record = new Record();
  const there = new Gauge(mesh, input, record, edgeLength);
  const back = new Gauge(input, mesh, record, edgeLength);
  there.visitVertices(atVertices);
  back.visitVertices(null);
  const sum = there.integrate(points, Infinity) + back.integrate(points, reach);
  record.figures[RMS] = sqrt(sum / 2);
  there.probeEdges();
  back.probeEdges();
  return record.figures;
}

/**
 * The same figures from points to a mesh. `weights` are their shares of the surface, or empty if those are equal. A
 * vertex gets the mean distance of the points on its faces, or of those on the nearest faces that have any.
 */
export function measurePointDistance(
  mesh: SearchableMesh,
  points: Floats,
  weights: Floats,
  reach: f64,
  atVertices: Floats,
): Floats {
  const record = new Record();
  const figures = record.figures;
  const point = new Point();
  const counts = Floats.zeros(atVertices.length);
  let total: f64 = 0;
  for (let index = 0; 3 * index < points.length; index++) {
    point.read(points, index);
    const squared = record.note(point, mesh.squaredDistance(point, 0));
    const weight = weights.length > 0 ? weights[index] : 1;
    total += weight;
    figures[RMS] += weight * squared;
    if (isLost(point, squared, mesh, reach)) figures[LOST_SHARE] += weight;
    for (let corner = 3 * mesh.walker.face; corner < 3 * mesh.walker.face + 3; corner++) {
      atVertices[mesh.triangles[corner]] += sqrt(squared);
      counts[mesh.triangles[corner]] += 1;
    }
  }
  figures[RMS] = sqrt(figures[RMS] / total);
  figures[LOST_SHARE] /= total;
  spreadMeans(mesh, atVertices, counts);
  return figures;
}

/** Turns sums into means, and hands them on, ring by ring, to the vertices that have no count. */
function spreadMeans(mesh: SearchableMesh, sums: Floats, counts: Floats): void {
  const triangles = mesh.triangles;
  const queue = Ints.blank(triangles.length / 3);
  const queued = Bytes.zeros(queue.length);
  let end = 0;
  for (let vertex = 0; vertex < sums.length; vertex++) if (counts[vertex] > 0) sums[vertex] /= counts[vertex];
  for (let face = 0; face < queue.length; face++) {
    if (counts[triangles[3 * face]] * counts[triangles[3 * face + 1]] * counts[triangles[3 * face + 2]] == 0) continue;
    queued[face] = 1;
    queue[end++] = face;
  }
  for (let next = 0; next < end; next++) {
    for (let side = 3 * queue[next]; side < 3 * queue[next] + 3; side++) {
      const across = mesh.ring[side];
      if (across < 0 || queued[across / 3]) continue;
      queued[across / 3] = 1;
      queue[end++] = across / 3;
      const apex = triangles[previousSide(across)];
      if (counts[apex] == 0) sums[apex] = 0.5 * (sums[triangles[side]] + sums[triangles[across]]);
      counts[apex] = 1;
    }
  }
}
