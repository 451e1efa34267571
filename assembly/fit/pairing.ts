// Ties a floating mesh to the input. Points of each surface are paired with their nearest on the other, and each pair
// costs its squared length. By Jensen's inequality that is at most the mean of what it would cost if it moved with each
// corner of its face, so the pairs become one anchor for each vertex, and vertices can move one at a time.

import { greater, lesser } from '../geometry/order';
import { Foot } from '../geometry/foot';
import { SearchableMesh } from '../geometry/searchable-mesh';
import { faceOf } from '../geometry/sides';
import { Spread } from '../geometry/spread';
import { Triangle } from '../geometry/triangle';
import { Walker } from '../geometry/walker';
import { NONE } from '../halfedge/halfedge-mesh';
import { Point } from '../halfedge/points';
import { mark, release } from '../memory/arena';
import { Bytes, Floats, Ints } from '../memory/arrays';
import { CHANGED, Polish } from '../polish/polish';
import { Anchors } from '../surface/anchors';
import { InputSurface } from '../surface/input-surface';
import { Snapshot } from './snapshot';

/** In edges: a walk that ends further off may have been caught, and is tried again from another start. */
const ASTRAY: f64 = 0.4;
/** In energy for each edge of length: no pair pulls harder. What the mesh cannot follow would else ruin its faces. */
const MOST_FORCE: f64 = 70;
/** A plane stands for the surface less well the further off it is, so this much of a pair for each edge of its length resists any move. */
const DAMPING: f64 = 0.7;
/** The weight of a face's furthest point of the input, beside that of all its area. */
const PEAK_WEIGHT: f64 = 0.6;
/** A pair this share of `far` long is made anew in the local rounds. */
const STRAINING: f64 = 0.8;
/** A loosened anchor regains its grip by this factor in each pairing. */
const GRIP_RECOVERY: f64 = 1.5;
/** In edges: a pair this short has no direction of its own, and its surfaces coincide. */
const EXACT: f64 = 1e-7;

/** Bits of a vertex's state: its anchor is being made anew; it has a far pair. */
const DUE = 1;
const STRAINED = 2;

@unmanaged
export class Pairing {
  private readonly input: SearchableMesh;
  private readonly anchors: Anchors;
  private readonly snapshot: Snapshot;
  private readonly walker: Walker;
  private readonly spread: Spread;
  /** The mesh's face at each of `spread`, and near each face of the input. */
  private readonly hints: Ints;
  private readonly labels: Ints;
  /** The input's face at the middle of each half-edge. */
  private readonly edgeHints: Ints;
  private readonly states: Bytes;
  /** The mesh's face slots at the last pairing. */
  private slotsThen: i32 = NONE;
  /** A face at each vertex of the input, and the mesh's face there. The first is NONE once the vertex is known to be near. */
  private readonly inputFaces: Ints;
  private readonly vertexHints: Ints;
  /** For each face of the mesh, the furthest of those vertices and its squared distance. */
  private readonly peaks: Ints;
  private readonly peakSquares: Floats;
  private readonly triangle: Triangle;
  private readonly point: Point = new Point();
  private readonly normal: Point = new Point();
  /** Over the pairs: the sums of the weighted lengths and of the weights. */
  private lengths: f64 = 0;
  private weights: f64 = 0;
  /** Of the mesh. */
  edgeLength: f64 = 0;
  /** Shorter pairs than `near` are sound without a second look, and longer ones than `far` weigh more and more. */
  near: f64 = 0;
  far: f64 = Infinity;
  /** Each vertex is asked to make up this many times its pairs' lengths. */
  overshoot: f64 = 1;

  constructor(
    readonly polish: Polish,
    private readonly surface: InputSurface,
    points: i32,
  ) {
    const input = surface.input;
    const snapshot = new Snapshot(polish);
    const inputFaces = Ints.blank(input.positions.length / 3);
    for (let side = 0; side < input.triangles.length; side++) inputFaces[input.triangles[side]] = faceOf(side);
    this.input = input;
    this.triangle = new Triangle(input.positions, input.triangles);
    this.anchors = surface.letFloat();
    this.snapshot = snapshot;
    this.walker = new Walker(snapshot.positions, snapshot.triangles, snapshot.ring);
    this.spread = new Spread(input, points);
    this.hints = Ints.filled(points, NONE);
    this.labels = Ints.blank(input.triangles.length / 3);
    this.edgeHints = Ints.filled(polish.mesh.origins.length, NONE);
    this.states = Bytes.zeros(polish.mesh.vertexCapacity);
    this.inputFaces = inputFaces;
    this.vertexHints = Ints.filled(inputFaces.length, NONE);
    this.peaks = Ints.blank(snapshot.triangles.length / 3);
    this.peakSquares = Floats.blank(snapshot.triangles.length / 3);
  }

  /**
   * Makes the anchors anew, or if `locally` only those at the last pairing's far pairs. `stiffness` is the cost of a
   * squared distance over the area of one face. Returns the mean length of the pairs.
   */
  pair(stiffness: f64, locally: bool): f64 {
    const mesh = this.polish.mesh;
    // Only splits add slots, and each collapse has been made up for by one.
    const isEdited = this.slotsThen != mesh.faceSlots;
    this.snapshot.renew();
    this.surface.stiffness = stiffness;
    this.lengths = this.weights = 0;
    for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) {
      const isDue = !locally || isEdited || (this.states[vertex] & STRAINED) != 0;
      this.states[vertex] = isDue ? DUE : 0;
      if (isDue) this.release(vertex, isEdited && this.slotsThen != NONE);
      else this.polish.stale[vertex] = 0;
    }
    if (this.slotsThen == NONE) this.label();
    this.slotsThen = mesh.faceSlots;
    for (let edge = 0; edge < 4 * mesh.faceSlots; edge += 4) if (this.isDue(edge >> 2)) this.pairSides(edge, stiffness);
    const weight = (0.5 * stiffness * mesh.countRealFaces()) / this.spread.count;
    for (let index = 0; index < this.spread.count; index++) {
      if (!locally || isEdited || this.isDue(this.hints[index])) this.pairPoint(index, weight);
    }
    const meanLength = this.lengths / this.weights;
    if (this.far < Infinity) this.pairPeaks(PEAK_WEIGHT * stiffness, locally && !isEdited);
    return meanLength;
  }

  @inline private isDue(face: i32): bool {
    const mesh = this.polish.mesh;
    const states = this.states;
    return (
      mesh.isReal(4 * face) &&
      ((states[mesh.from(4 * face)] | states[mesh.from(4 * face + 1)] | states[mesh.from(4 * face + 2)]) & DUE) != 0
    );
  }

  private release(vertex: i32, hasMoved: bool): void {
    const anchor = this.anchors.at(vertex);
    anchor.clear();
    anchor.grip = lesser(1, GRIP_RECOVERY * anchor.grip);
    if (hasMoved && this.polish.mesh.hasVertex(vertex)) this.renewSite(vertex);
  }

  private renewSite(vertex: i32): void {
    const places = this.polish.places;
    this.land(places.positions.at(vertex), places.normals.at(vertex), this.surface.faceOf(vertex));
    places.sites.at(vertex).x = this.input.walker.face;
  }

  /** The squared distance from a point of the mesh to the input, on a sheet that faces the same way if one is near. */
  @inline private land(point: Point, normal: Point, start: i32): f64 {
    const walker = this.input.walker;
    const squared = walker.walk(start, point.x, point.y, point.z);
    if (!walker.foot.opposes(normal)) return squared;
    this.input.jumpTo(point, normal, sqrt(squared) + ASTRAY * this.edgeLength);
    return walker.foot.squaredLength;
  }

  /** Floods the input from the sites of the mesh's vertices. */
  private label(): void {
    const mesh = this.polish.mesh;
    const labels = this.labels;
    const scope = mark();
    const queue = Ints.blank(labels.length);
    let end = 0;
    labels.fill(NONE);
    for (let edge = 0; edge < 4 * mesh.faceSlots; edge++) {
      if ((edge & 3) == 3 || !mesh.isReal(edge)) continue;
      const face = this.surface.faceOf(mesh.from(edge));
      if (labels[face] == NONE) queue[end++] = face;
      labels[face] = edge >> 2;
    }
    for (let next = 0; next < end; next++) {
      for (let side = 3 * queue[next]; side < 3 * queue[next] + 3; side++) {
        const face = faceOf(this.input.ring[side]);
        if (labels[face] != NONE) continue;
        labels[face] = labels[queue[next]];
        queue[end++] = face;
      }
    }
    release(scope);
  }

  /** Pairs the middles of a face's edges, which integrate a quadratic exactly. Each is shared with the face beyond. */
  private pairSides(first: i32, stiffness: f64): void {
    const mesh = this.polish.mesh;
    const positions = this.polish.positions;
    const point = this.point;
    for (let edge = first; edge < first + 3; edge++) {
      if (!mesh.standsForEdge(edge)) continue;
      point.setBetween(positions.at(mesh.from(edge)), positions.at(mesh.to(edge)), 0.5);
      const hint = this.edgeHints[edge];
      const squared = this.land(
        point,
        this.polish.normal(edge),
        hint == NONE ? this.surface.faceOf(mesh.from(edge)) : hint,
      );
      this.edgeHints[edge] = this.input.walker.face;
      const toB = edge == first + 2 ? 0 : 0.5;
      const toC = edge == first ? 0 : 0.5;
      this.tie(first, toB, toC, this.input.walker.foot, squared, 1, stiffness / 3);
    }
  }

  /** Walks to `point`, which is on a face of the input. Returns its squared distance, or −1 if only the back of the mesh is near. */
  @inline private find(point: Point, inputFace: i32, hint: i32): f64 {
    const start = this.polish.mesh.heirOf(hint == NONE ? this.labels[inputFace] : hint);
    const squared = this.walker.walk(start, point.x, point.y, point.z);
    return squared > this.near * this.near ? this.doubt(point, inputFace, squared) : squared;
  }

  /** A long pair may be on the wrong side of a thin part, or its walk may have been caught. */
  private doubt(point: Point, inputFace: i32, squared: f64): f64 {
    const walker = this.walker;
    const normal = this.normal;
    this.triangle.load(inputFace);
    normal.set(this.triangle.nx, this.triangle.ny, this.triangle.nz);
    normal.normalise();
    const opposed = walker.foot.opposes(normal);
    if (!opposed && squared < ASTRAY * ASTRAY * this.edgeLength * this.edgeLength) return squared;
    const face = walker.face;
    const again = walker.walk(this.polish.mesh.heirOf(this.labels[inputFace]), point.x, point.y, point.z);
    if (!walker.foot.opposes(normal) && (opposed || again < squared)) return again;
    return opposed ? -1 : walker.walk(face, point.x, point.y, point.z);
  }

  private pairPoint(index: i32, weight: f64): void {
    const point = this.spread.points.at(index);
    const walker = this.walker;
    const follows = this.hints[index] == NONE && index > 0 && this.spread.points.at(index - 1).weight == point.weight;
    const squared = this.find(point, <i32>point.weight, this.hints[index - i32(follows)]);
    this.hints[index] = walker.face;
    if (squared >= 0) this.tie(4 * walker.face, walker.foot.toB, walker.foot.toC, walker.foot, squared, -1, weight);
  }

  /** A tip has too little area to pull, so each face is also paired with the furthest vertex of the input. */
  private pairPeaks(weight: f64, locally: bool): void {
    const walker = this.walker;
    const point = this.point;
    this.peakSquares.fill(0);
    for (let vertex = 0; vertex < this.inputFaces.length; vertex++) {
      if (this.inputFaces[vertex] == NONE || (locally && !this.isDue(this.vertexHints[vertex]))) continue;
      point.read(this.input.positions, vertex);
      const squared = this.find(point, this.inputFaces[vertex], this.vertexHints[vertex]);
      this.vertexHints[vertex] = walker.face;
      if (squared >= 0 && squared < this.near * this.near) this.inputFaces[vertex] = NONE;
      if (squared <= greater(this.far * this.far, this.peakSquares[walker.face])) continue;
      this.peakSquares[walker.face] = squared;
      this.peaks[walker.face] = vertex;
    }
    for (let face = 0; face < this.polish.mesh.faceSlots; face++) {
      if (this.peakSquares[face] == 0) continue;
      point.read(this.input.positions, this.peaks[face]);
      const squared = walker.walk(face, point.x, point.y, point.z);
      this.tie(
        4 * face,
        walker.foot.toB,
        walker.foot.toC,
        walker.foot,
        squared,
        -1,
        weight * (1 - this.far / sqrt(squared)),
      );
    }
  }

  /** Adds a pair to the anchors of a face. Its point there should move by `sign` times the foot's step. */
  private tie(edge: i32, toB: f64, toC: f64, foot: Foot, squared: f64, sign: f64, weight: f64): void {
    const normal = this.normal;
    const length = sqrt(squared);
    const exact = length < EXACT * this.edgeLength;
    if (exact) {
      normal.set(foot.nx, foot.ny, foot.nz);
      normal.normalise();
    } else {
      const scale = sign / length;
      normal.set(scale * foot.x, scale * foot.y, scale * foot.z);
    }
    this.weights += weight;
    this.lengths += weight * length;
    const excess = length / this.far;
    const firmness = lesser(1 + excess * excess, MOST_FORCE / (this.surface.stiffness * length * this.edgeLength));
    const share = (weight * firmness) / this.overshoot;
    const damping = DAMPING * lesser(1, length / this.edgeLength);
    for (let k = 0; k < 3; k++) {
      const part = k == 0 ? 1 - toB - toC : k == 1 ? toB : toC;
      if (part == 0) continue;
      const vertex = this.polish.mesh.from(edge + k);
      if (length > STRAINING * this.far) this.states[vertex] |= STRAINED;
      if (!(this.states[vertex] & DUE)) continue;
      const offset = normal.dot(this.polish.positions.at(vertex)) + this.overshoot * length;
      this.anchors.at(vertex).addPlane(normal.x, normal.y, normal.z, offset, share * part);
      this.anchors.at(vertex).addPoint(this.polish.positions.at(vertex), share * part * damping);
      if (!exact) this.polish.stale[vertex] = CHANGED;
    }
  }
}

/** Lets the vertices of a polish on the input float. The input will be paired at this many points. */
export function startPairing(polish: Polish, points: i32): Pairing {
  const surface = polish.surface.input;
  if (!surface) throw new Error('the polish is not on the input');
  return new Pairing(polish, surface, points);
}

/** See `Pairing`. */
export function pairWithInput(
  pairing: Pairing,
  stiffness: f64,
  edgeLength: f64,
  far: f64,
  near: f64,
  overshoot: f64,
  locally: bool,
): f64 {
  pairing.edgeLength = edgeLength;
  pairing.far = far;
  pairing.near = near;
  pairing.overshoot = overshoot;
  return pairing.pair(stiffness, locally);
}

/** Makes the anchors `factor` times as stiff. */
export function stiffenAnchors(polish: Polish, factor: f64): void {
  const surface = polish.surface.input;
  const anchors = polish.surface.anchors;
  if (!surface || !anchors) return;
  surface.stiffness *= factor;
  for (let vertex = 0; vertex < polish.mesh.vertexSlots; vertex++) {
    anchors.at(vertex).scale(factor);
  }
}
