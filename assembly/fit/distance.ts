// How far a mesh is from what it was made of.

import { windingNumber } from '../geometry/containment';
import { SearchableMesh } from '../geometry/searchable-mesh';
import { nextSide } from '../geometry/sides';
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
const TRUST: f64 = 0.05;

/** Whether a point at this squared distance is beyond `reach`, and not in a crack that a closed mesh has bridged. */
function isLost(point: Point, squared: f64, mesh: SearchableMesh, reach: f64): bool {
  return squared > reach * reach && !(mesh.isClosed && windingNumber(mesh.tree, point.x, point.y, point.z) != 0);
}

@unmanaged
class Gauge {
  readonly figures: Floats = Floats.zeros(6);
  squaredTrust: f64 = 0;
  private squaredLargest: f64 = 0;
  private readonly point: Point = new Point();
  private readonly end: Point = new Point();

  /** The squared distance. A walk's result is searched for a better one unless it is within `squaredTrust`. */
  measure(point: Point, target: SearchableMesh): f64 {
    return this.note(point, target.squaredDistance(point, min(this.squaredTrust, this.squaredLargest)));
  }

  /** Only asks whether the point is the furthest so far. */
  @inline probe(point: Point, target: SearchableMesh): void {
    this.note(point, target.isWithin(point, this.squaredLargest) ? 0 : target.squaredDistance(point, this.squaredLargest));
  }

  @inline private note(point: Point, squared: f64): f64 {
    if (squared > this.squaredLargest) {
      this.squaredLargest = squared;
      this.figures[LARGEST] = sqrt(squared);
      for (let axis = 0; axis < 3; axis++) this.figures[PLACE + axis] = axis == 0 ? point.x : axis == 1 ? point.y : point.z;
    }
    return squared;
  }

  /** The mean squared distance over the area of `source`. Sets the share of it that `isLost`. */
  integrate(source: SearchableMesh, target: SearchableMesh, points: i32, reach: f64): f64 {
    const spread = new Spread(source, points);
    let sum: f64 = 0;
    let lost: f64 = 0;
    for (let index = 0; index < spread.count; index++) {
      const squared = this.measure(spread.points.at(index), target);
      sum += squared;
      if (isLost(spread.points.at(index), squared, target, reach)) lost++;
    }
    this.figures[LOST_SHARE] = lost / spread.count;
    return sum / spread.count;
  }

  /** Measures the vertices if their `distances` are wanted, and else probes them. */
  visitVertices(source: SearchableMesh, target: SearchableMesh, distances: Floats | null): void {
    const seen = Bytes.zeros(source.positions.length / 3);
    for (let place = 0; place < source.tree.faces.length; place++) {
      for (let corner = 3 * source.tree.faces[place], k = 0; k < 3; k++) {
        const vertex = source.triangles[corner + k];
        if (!seen[vertex]) this.visitVertex(source, vertex, target, distances);
        seen[vertex] = 1;
      }
    }
  }

  private visitVertex(source: SearchableMesh, vertex: i32, target: SearchableMesh, distances: Floats | null): void {
    this.point.read(source.positions, vertex);
    if (distances) distances[vertex] = sqrt(this.measure(this.point, target));
    else this.probe(this.point, target);
  }

  /** Probes each edge at most `spacing` apart, but for its ends. */
  probeEdges(source: SearchableMesh, target: SearchableMesh, spacing: f64): void {
    for (let place = 0; place < source.tree.faces.length; place++) this.probeSides(source, source.tree.faces[place], target, spacing);
  }

  private probeSides(source: SearchableMesh, face: i32, target: SearchableMesh, spacing: f64): void {
    const point = this.point;
    const end = this.end;
    for (let side = 3 * face; side < 3 * face + 3; side++) {
      if (source.ring[side] > side) continue;
      point.read(source.positions, source.triangles[side]);
      end.read(source.positions, source.triangles[nextSide(side)]);
      for (let parts = <i32>(sqrt(point.squaredDistance(end)) / spacing); parts > 1; parts--) {
        point.setBetween(point, end, 1.0 / parts);
        this.probe(point, target);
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
  const gauge = new Gauge();
  gauge.squaredTrust = TRUST * TRUST * edgeLength * edgeLength;
  gauge.visitVertices(mesh, input, atVertices);
  const sum = gauge.integrate(mesh, input, points, reach) + gauge.integrate(input, mesh, points, reach);
  gauge.figures[RMS] = sqrt(sum / 2);
  gauge.visitVertices(input, mesh, null);
  gauge.probeEdges(mesh, input, edgeLength / PROBES_PER_EDGE);
  gauge.probeEdges(input, mesh, edgeLength / PROBES_PER_EDGE);
  return gauge.figures;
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
  const gauge = new Gauge();
  const figures = gauge.figures;
  const point = new Point();
  const counts = Floats.zeros(atVertices.length);
  let total: f64 = 0;
  for (let index = 0; 3 * index < points.length; index++) {
    point.read(points, index);
    const squared = gauge.measure(point, mesh);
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
      const apex = triangles[nextSide(nextSide(across))];
      if (counts[apex] == 0) sums[apex] = 0.5 * (sums[triangles[side]] + sums[triangles[across]]);
      counts[apex] = 1;
    }
  }
}
