import { SearchableMesh } from '../geometry/searchable-mesh';
import { NONE } from '../halfedge/halfedge-mesh';
import { Point } from '../halfedge/points';
import { Anchors } from './anchors';
import { Curves } from './curves';
import { FLOATING, FREE, GLIDING, ON_CURVE, Places, SLIDING } from './places';

/** A vertex whose faces' mean normal is shorter than this is a tip, which a move along the surface would wear down. */
const TIP_FLATNESS: f64 = 0.45;
/** In its lengths. An edge whose middle is further from the input spans a gap, and halves that landed would be no shorter. */
const FURTHEST_LANDING: f64 = 0.25;
/** What a gap of one edge costs under an edge on the surface; and once the mesh floats, over how many faces it counts. */
const GAP_WEIGHT: f64 = 20;
const GAP_FACES: f64 = 5;
/** Of two vertices that merge, one that is less flat by this much keeps its place. */
const SHARPER: f64 = 0.15;

/**
 * A triangle mesh as a `Surface`. A vertex's site is its face (x), its curve or NONE (y), and its arc length along
 * that (z). Once the surface has anchors, vertices float beside it, and a site is only where searches start.
 */
@unmanaged
export class InputSurface {
  anchors: Anchors | null = null;
  /** What a squared distance from the input costs over the area of one face, once there are anchors. */
  stiffness: f64 = 0;
  private readonly scratch: Point = new Point();

  constructor(
    private readonly places: Places,
    readonly input: SearchableMesh,
    readonly curves: Curves,
  ) {}

  @inline faceOf(vertex: i32): i32 {
    return <i32>this.places.sites.at(vertex).x;
  }

  /** How far along a curve the vertex is. One that is not within that curve is at the given end. */
  private arcOf(vertex: i32, curve: i32, atEnd: bool): f64 {
    const site = this.places.sites.at(vertex);
    return site.y == curve ? site.z : atEnd ? this.curves.lengthOf(curve) : 0;
  }

  /** The arc length of the half-edge's end, or of its origin, along the curve that it follows. */
  @inline private arcAt(edge: i32, end: bool): f64 {
    const mesh = this.places.mesh;
    const mark = mesh.markOf(edge);
    return this.arcOf(end ? mesh.to(edge) : mesh.from(edge), mark >> 1, end != ((mark & 1) == 1));
  }

  /** The arc length of the vertex's neighbour on its curve, or of the curve's end if there is none. */
  private neighbourArc(vertex: i32, ahead: bool): f64 {
    const mesh = this.places.mesh;
    const curve = <i32>this.places.sites.at(vertex).y;
    const first = mesh.outgoing[vertex];
    let edge = first;
    do {
      if (mesh.markOf(edge) == 2 * curve + i32(!ahead)) return this.arcAt(edge, true);
      edge = mesh.turn(edge);
    } while (edge != first);
    return ahead ? this.curves.lengthOf(curve) : 0;
  }

  /** Takes the vertex's normal from its own faces: the input's is that of detail which the mesh may not see. */
  renewNormal(vertex: i32): void {
    const normal = this.places.normals.at(vertex);
    this.places.meanNormal(vertex, normal);
    normal.weight = normal.normalise() > 0 ? 0 : 1;
  }

  private flatness(vertex: i32): f64 {
    this.places.meanNormal(vertex, this.scratch);
    return this.scratch.normalise();
  }

  /** Returns whether the vertex can move. */
  takeUp(vertex: i32): bool {
    const places = this.places;
    const u = places.basis.at(0);
    const v = places.basis.at(1);
    const freedom = places.freedoms[vertex];
    if (freedom == FLOATING) {
      u.set(1, 0, 0);
      v.set(0, 1, 0);
      places.basis.at(2).set(0, 0, 1);
    } else if (freedom == SLIDING) {
      // The chord between the neighbours is the curve's direction at the mesh's scale.
      const curve = <i32>places.sites.at(vertex).y;
      const behind = this.neighbourArc(vertex, false);
      const ahead = this.neighbourArc(vertex, true);
      this.curves.locate(curve, behind, v);
      this.curves.locate(curve, ahead, u);
      u.set((u.x - v.x) / (ahead - behind), (u.y - v.y) / (ahead - behind), (u.z - v.z) / (ahead - behind));
    } else {
      if (this.flatness(vertex) < TIP_FLATNESS) return false;
      u.setAcross(this.scratch);
      v.setCross(this.scratch, u);
    }
    return true;
  }

  headFor(vertex: i32, neighbour: i32, step: Point): void {
    const places = this.places;
    const way = this.scratch;
    way.setStep(places.positions.at(vertex), places.positions.at(neighbour));
    const freedom = places.freedoms[vertex];
    const u = places.basis.at(0);
    const across = freedom >= GLIDING ? way.dot(places.basis.at(1)) : 0;
    step.set(way.dot(u) / u.dot(u), across, freedom == FLOATING ? way.z : 0);
  }

  step(vertex: i32, first: f64, second: f64, third: f64): bool {
    const places = this.places;
    const position = places.positions.at(vertex);
    const freedom = places.freedoms[vertex];
    if (freedom == FLOATING) {
      position.set(position.x + first, position.y + second, position.z + third);
    } else if (freedom == GLIDING) {
      position.add(places.basis.at(0), first);
      position.add(places.basis.at(1), second);
      this.land(vertex, this.faceOf(vertex));
    } else {
      const site = places.sites.at(vertex);
      site.z += first;
      if (!(site.z > this.neighbourArc(vertex, false) && site.z < this.neighbourArc(vertex, true))) return false;
      site.x = this.curves.locate(<i32>site.y, site.z, position);
    }
    return true;
  }

  /** Moves the vertex to the nearest point that a walk from `face` finds. */
  private land(vertex: i32, face: i32): void {
    const walker = this.input.walker;
    const position = this.places.positions.at(vertex);
    walker.walk(face, position.x, position.y, position.z);
    position.set(position.x + walker.foot.x, position.y + walker.foot.y, position.z + walker.foot.z);
    this.places.sites.at(vertex).x = walker.face;
  }

  /** The squared distance of a point between two vertices, by the better of the walks from them. */
  private walkBetween(a: i32, b: i32, point: Point): f64 {
    const walker = this.input.walker;
    const fromA = walker.walk(this.faceOf(a), point.x, point.y, point.z);
    const face = walker.face;
    const fromB = walker.walk(this.faceOf(b), point.x, point.y, point.z);
    return fromA < fromB ? walker.walk(face, point.x, point.y, point.z) : fromB;
  }

  /** Puts `vertex`, which may be one of the edge's ends, over the edge's middle, or unless it `lands` at it. */
  placeBetween(edge: i32, vertex: i32, lands: bool): void {
    const places = this.places;
    const mesh = places.mesh;
    const a = mesh.from(edge);
    const b = mesh.to(edge);
    const mark = mesh.markOf(edge);
    const arc = mark >= 0 ? 0.5 * (this.arcAt(edge, false) + this.arcAt(edge, true)) : 0;
    const floats = max(places.freedoms[a], places.freedoms[b]) == FLOATING || (this.anchors != null && mark < 0);
    const squaredLength = places.positions.at(a).squaredDistance(places.positions.at(b));
    const position = places.positions.at(vertex);
    position.weight = 0.5 * (places.positions.at(a).weight + places.positions.at(b).weight);
    position.setBetween(places.positions.at(a), places.positions.at(b), 0.5);
    const normal = places.normals.at(vertex);
    normal.setBetween(places.normals.at(a), places.normals.at(b), 0.5);
    normal.weight = normal.normalise() > 0 ? 0 : 1;
    if (floats) places.freedoms[vertex] = FLOATING;
    if (mark >= 0 && !floats) {
      places.sites.at(vertex).set(this.curves.locate(mark >> 1, arc, position), mark >> 1, arc);
      return;
    }
    const isNear = this.walkBetween(a, b, position) < FURTHEST_LANDING * FURTHEST_LANDING * squaredLength;
    places.sites.at(vertex).set(this.input.walker.face, mark >= 0 ? mark >> 1 : NONE, arc);
    if (lands && isNear && !floats) this.land(vertex, this.faceOf(vertex));
  }

  /** 1 if `vertex` marks a tip or a ridge that would be lost if it met `other` halfway; −1 if `other` does; else 0. */
  leadInSharpness(vertex: i32, other: i32): i32 {
    const lead = this.flatness(other) - this.flatness(vertex);
    return i32(lead > SHARPER) - i32(lead < -SHARPER);
  }

  /** What the gap between the input and the middle of an edge from a to b costs. */
  gapEnergy(a: i32, b: i32, perSquaredEdge: f64): f64 {
    const anchors = this.anchors;
    const middle = this.scratch;
    middle.setBetween(this.places.positions.at(a), this.places.positions.at(b), 0.5);
    const squared = this.input.walker.walk(this.faceOf(a), middle.x, middle.y, middle.z);
    if (!anchors) return GAP_WEIGHT * perSquaredEdge * squared;
    return GAP_FACES * this.stiffness * min(anchors.at(a).grip, anchors.at(b).grip) * squared;
  }

  /** Lets all vertices but those of rims leave the surface. Their anchors are empty. */
  letFloat(): Anchors {
    const places = this.places;
    const anchors = Anchors.blank(places.mesh.vertexCapacity);
    for (let vertex = 0; vertex < places.mesh.vertexSlots; vertex++) {
      anchors.at(vertex).clear();
      anchors.at(vertex).grip = 1;
      if (places.mesh.hasVertex(vertex) && !places.mesh.isOnRim(vertex)) places.freedoms[vertex] = FLOATING;
    }
    this.anchors = anchors;
    return anchors;
  }

  /** Frees a floating mesh's vertex of its creases, and lets it leave its rim. */
  loosen(vertex: i32): void {
    const places = this.places;
    const mesh = places.mesh;
    const first = mesh.outgoing[vertex];
    let edge = first;
    do {
      if (!mesh.isRimEdge(edge)) mesh.setMark(edge, NONE);
      edge = mesh.turn(edge);
    } while (edge != first);
    places.roles[vertex] = mesh.isOnRim(vertex) ? ON_CURVE : FREE;
    places.freedoms[vertex] = FLOATING;
  }
}
