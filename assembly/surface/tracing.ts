// From the creases and rims of a mesh to its curves, with the corners that divide them.

import { HalfedgeMesh, NONE } from '../halfedge/halfedge-mesh';
import { Point } from '../halfedge/points';
import { mark, release } from '../memory/arena';
import { Bytes } from '../memory/arrays';
import { Ranking } from '../memory/ranking';
import { countMarked, Curves, markedAfter } from './curves';
import { CORNER, FREE, ON_CURVE, Places } from './places';

/** The mark of an edge that belongs to a curve which is yet to be traced. It is even, so its twin's is one more. */
const UNTRACED: i32 = 1 << 30;
/** A curve that turns by more than 35° has a corner, if it does so over an edge of the output and over a fifth of one. */
const CORNER_COSINE: f64 = 0.82;
const CLOSE_SHARE: f64 = 0.2;
/** Between straight stretches this many edges of the output long, any visible turn is a corner: 1°. */
const STRAIGHT_EDGES: f64 = 2;
const STRAIGHT_COSINE: f64 = 0.99985;
/** Of two corners within this many edges of the output, only the sharper is kept. */
const CORNER_GAP: f64 = 0.7;

@unmanaged
class Tracer {
  private readonly mesh: HalfedgeMesh;
  private readonly ahead: Point = new Point();
  private readonly behind: Point = new Point();
  /** Whether the latest `follow` passed a corner, and how long its chord is beside its way. */
  private metCorner: bool = false;
  private straightness: f64 = 1;

  constructor(
    private readonly places: Places,
    private readonly edgeLength: f64,
  ) {
    this.mesh = places.mesh;
  }

  /** Sets `direction` to that of the chord from the half-edge's origin to `reach` along its curve, or to a corner. */
  private follow(start: i32, reach: f64, direction: Point): void {
    const mesh = this.mesh;
    const positions = this.places.positions;
    let left = reach;
    let edge = start;
    this.metCorner = false;
    do {
      const length = sqrt(positions.at(mesh.from(edge)).squaredDistance(positions.at(mesh.to(edge))));
      direction.setBetween(positions.at(mesh.from(edge)), positions.at(mesh.to(edge)), min(1, left / length));
      left -= length;
      if (left <= 0) break;
      this.metCorner = this.places.roles[mesh.to(edge)] == CORNER;
      edge = markedAfter(mesh, edge);
    } while (!this.metCorner && edge != start);
    direction.setStep(positions.at(mesh.from(start)), direction);
    this.straightness = direction.normalise() / (reach - max(left, 0));
  }

  /** The cosine of the turn at the origin of a half-edge of a curve, seen over `reach` to either side. */
  private turnAt(edge: i32, reach: f64): f64 {
    this.follow(edge, reach, this.ahead);
    const metCorner = this.metCorner;
    const straightness = this.straightness;
    this.follow(markedAfter(this.mesh, this.mesh.twin(edge)), reach, this.behind);
    this.metCorner = this.metCorner || metCorner;
    this.straightness = min(this.straightness, straightness);
    return -this.ahead.dot(this.behind);
  }

  /** Positive if the origin of the half-edge is a corner, and the more so the sharper it is. */
  private sharpness(edge: i32): f64 {
    const close = this.turnAt(edge, CLOSE_SHARE * this.edgeLength);
    if (!(close < STRAIGHT_COSINE)) return 0;
    const wide = this.turnAt(edge, this.edgeLength);
    if (max(close, wide) < CORNER_COSINE) return 2 - close - wide;
    this.turnAt(edge, STRAIGHT_EDGES * this.edgeLength);
    return this.straightness > 1 - 1e-9 ? 2 - close - wide : 0;
  }

  private markedAt(vertex: i32): i32 {
    const first = this.mesh.outgoing[vertex];
    return this.mesh.markOf(first) >= 0 ? first : markedAfter(this.mesh, this.mesh.twin(first));
  }

  castVertices(): void {
    const mesh = this.mesh;
    const places = this.places;
    const scope = mark();
    for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) {
      const marked = mesh.hasVertex(vertex) ? countMarked(mesh, vertex) : 0;
      places.cast(vertex, marked == 0 ? FREE : marked == 2 ? ON_CURVE : CORNER);
    }
    const candidates = Ranking.withRoom(mesh.vertexSlots);
    for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) {
      const sharpness = places.roles[vertex] == ON_CURVE ? this.sharpness(this.markedAt(vertex)) : 0;
      if (sharpness > 0) candidates.add(vertex, sharpness);
    }
    while (candidates.count > 0) {
      const vertex = candidates.take();
      this.turnAt(this.markedAt(vertex), CORNER_GAP * this.edgeLength);
      if (!this.metCorner) places.cast(vertex, CORNER);
    }
    release(scope);
  }

  /** Traces the untraced curves that leave a corner. */
  traceFrom(corner: i32, curves: Curves): void {
    const mesh = this.mesh;
    const places = this.places;
    const first = mesh.outgoing[corner];
    let spoke = first;
    do {
      if (mesh.markOf(spoke) >= UNTRACED) {
        curves.begin(places.positions.at(corner));
        for (let edge = spoke; ; edge = markedAfter(mesh, edge)) {
          const end = mesh.to(edge);
          const arc = curves.extend(mesh, edge, places.positions.at(end));
          if (places.roles[end] == CORNER) break;
          places.sites.at(end).y = curves.count - 1;
          places.sites.at(end).z = arc;
        }
      }
      spoke = mesh.turn(spoke);
    } while (spoke != first);
  }
}

/**
 * Marks the curves of a mesh that is still the input, and gives each vertex its role and its site. `creases` has 1 for
 * both sides of each crease, or is empty. Corners are judged for an output of `edgeLength`.
 */
export function traceCurves(places: Places, creases: Bytes, edgeLength: f64): Curves {
  const mesh = places.mesh;
  let edges = 0;
  for (let edge = 0; edge < 4 * mesh.faceSlots; edge++) {
    if ((edge & 3) == 3 || !mesh.isReal(edge)) continue;
    places.sites.at(mesh.from(edge)).set(edge >> 2, NONE, 0);
    const isCrease = creases.length > 0 && creases[3 * (edge >> 2) + (edge & 3)] != 0;
    if (!mesh.standsForEdge(edge) || !(isCrease || mesh.isRimEdge(edge))) continue;
    mesh.setMark(edge, UNTRACED);
    edges++;
  }
  const curves = new Curves(edges);
  const tracer = new Tracer(places, edgeLength);
  tracer.castVertices();
  for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) {
    if (places.roles[vertex] == CORNER) tracer.traceFrom(vertex, curves);
  }
  // What is left are loops without a corner.
  for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) {
    if (places.roles[vertex] != ON_CURVE || places.sites.at(vertex).y != NONE) continue;
    places.cast(vertex, CORNER);
    tracer.traceFrom(vertex, curves);
  }
  return curves;
}
