import { HalfedgeMesh } from '../halfedge/halfedge-mesh';
import { Point, Points } from '../halfedge/points';
import { Bytes } from '../memory/arrays';
import { Places } from '../surface/places';
import { Surface } from '../surface/surface';
import { FaceEnergy } from './face-energy';
import { MOST_VALENCE } from './fan';
import { Guard } from './guard';
import { NewtonStep } from './newton-step';

/** Bits of `Polish.stale`: something near the vertex changed since it was last moved, or its edges tried. */
export const MAY_MOVE: i32 = 1;
export const MAY_FLIP: i32 = 2;
export const CHANGED: i32 = MAY_MOVE | MAY_FLIP;

/** A face that is tilted against the normals at its corners costs steeply, which keeps pockets from folding over. */
const TILT_STIFFNESS: f64 = 120;
/** The cost of an inverted face. It is finite so that one born so can be mended. */
const INVERTED: f64 = 1e6;

/** A mesh on a surface, with what the polish keeps about it. */
@unmanaged
export class Polish {
  readonly mesh: HalfedgeMesh;
  readonly places: Places;
  /** Those of `places`, which inner loops reach in one step here. */
  readonly positions: Points;
  readonly roles: Bytes;
  readonly energy: FaceEnergy = new FaceEnergy();
  readonly newton: NewtonStep = new NewtonStep();
  /** For each face, its unit normal, with its energy as `weight`. */
  readonly normals: Points;
  readonly stale: Bytes;
  /** Room for the normals of a trial fan. */
  readonly trialNormals: Points = Points.blank(MOST_VALENCE);
  guard: Guard | null = null;

  /** The vertices are placed on the surface. The faces are yet to be measured. */
  constructor(readonly surface: Surface) {
    const places = surface.places;
    const mesh = places.mesh;
    const stale = Bytes.zeros(mesh.vertexCapacity);
    for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) stale[vertex] = CHANGED;
    this.mesh = mesh;
    this.places = places;
    this.positions = places.positions;
    this.roles = places.roles;
    this.normals = Points.blank(mesh.origins.length / 4);
    this.stale = stale;
  }

  @inline normal(edge: i32): Point {
    return this.normals.at(edge >> 2);
  }

  @inline squaredLength(edge: i32): f64 {
    return this.positions.at(this.mesh.from(edge)).squaredDistance(this.positions.at(this.mesh.to(edge)));
  }

  /** Puts `vertex`, which has its role, over the middle of an edge whose faces are measured. */
  placeBetween(edge: i32, vertex: i32): void {
    const normal = this.trialNormals.at(0);
    normal.setBetween(this.normal(edge), this.normal(this.mesh.twin(edge)), 0.5);
    normal.normalise();
    this.surface.placeBetween(edge, normal, vertex);
  }

  /** The energy of the face a, b, c, which `normal` gets too. */
  @inline faceEnergy(a: i32, b: i32, c: i32, normal: Point): f64 {
    const positions = this.positions;
    this.energy.of(positions.at(a), positions.at(b), positions.at(c), normal);
    const normals = this.places.normals;
    const trusted = normals.at(a).weight + normals.at(b).weight + normals.at(c).weight;
    const agreement = trusted + normal.dot(normals.at(a)) + normal.dot(normals.at(b)) + normal.dot(normals.at(c));
    if (!(agreement > 3 * this.surface.tilted)) this.chargeTilt(a, b, c, agreement / 3, normal);
    return normal.weight;
  }

  private chargeTilt(a: i32, b: i32, c: i32, agreement: f64, normal: Point): void {
    const tilt = this.surface.tilted - agreement;
    normal.weight += TILT_STIFFNESS * tilt * tilt + (this.surface.isInverted(a, b, c, agreement) ? INVERTED : 0);
    if (normal.weight < INVERTED * INVERTED) return;
    // A face without area has no normal, and any change is for the better.
    normal.set(0, 0, 0);
    normal.weight = INVERTED * INVERTED;
  }

  /** Whether a face of this energy is inverted, or has no area. */
  @inline static isInverted(energy: f64): bool {
    return !(energy < 0.5 * INVERTED);
  }

  /** Renews the normal and energy of a real face. */
  measureFace(edge: i32): void {
    const mesh = this.mesh;
    this.faceEnergy(mesh.from(edge), mesh.to(edge), mesh.apex(edge), this.normal(edge));
  }

  /** Renews all faces, and on the input the normals that they should agree with. */
  measureAll(): void {
    const mesh = this.mesh;
    const input = this.surface.input;
    for (let vertex = 0; input && vertex < mesh.vertexSlots; vertex++) {
      if (mesh.hasVertex(vertex)) input.renewNormal(vertex);
    }
    for (let edge = 0; edge < 4 * mesh.faceSlots; edge += 4) if (mesh.isReal(edge)) this.measureFace(edge);
  }

  /** Renews the faces around a vertex, and has its neighbours looked at again. */
  measureFan(vertex: i32): void {
    const mesh = this.mesh;
    const first = mesh.outgoing[vertex];
    let edge = first;
    do {
      if (mesh.isReal(edge)) this.measureFace(edge);
      this.stale[mesh.to(edge)] = CHANGED;
      edge = mesh.turn(edge);
    } while (edge != first);
    this.stale[vertex] = CHANGED;
  }

  /** Until the next pairing, ties a new or merged vertex of a floating mesh to the planes of its measured faces. */
  anchorInPlace(vertex: i32, a: i32, b: i32): void {
    const input = this.surface.input;
    const anchors = this.surface.anchors;
    if (!input || !anchors) return;
    const anchor = anchors.at(vertex);
    const first = this.mesh.outgoing[vertex];
    anchor.grip = min(anchors.at(a).grip, anchors.at(b).grip);
    anchor.clear();
    let edge = first;
    do {
      const normal = this.normal(edge);
      const offset = normal.dot(this.positions.at(vertex));
      if (this.mesh.isReal(edge)) anchor.addPlane(normal.x, normal.y, normal.z, offset, input.stiffness / 3);
      edge = this.mesh.turn(edge);
    } while (edge != first);
  }

  /** The fold cost between a face with `normal` and the one across `edge`. */
  @inline foldAcross(edge: i32, normal: Point): f64 {
    const twin = this.mesh.twin(edge);
    return this.mesh.isReal(twin) ? FaceEnergy.fold(normal, this.normal(twin)) : 0;
  }
}
