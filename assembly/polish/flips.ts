import { CORNER, FREE } from '../surface/places';
import { FaceEnergy } from './face-energy';
import { CHANGED, MAY_FLIP, Polish } from './polish';

/** Two fair faces are not bettered by a flip that lengthens their squared edge by this factor. */
const LONGER_DIAGONAL: f64 = 1.5;
/** But such a flip may bring a floating mesh so much nearer to the input that it pays. */
const LONGER_DIAGONAL_AFLOAT: f64 = 2.2;
const FAIR_PAIR: f64 = 1.5;
/** A corner under 80° is better off with one face. */
const SHARP_COSINE: f64 = 0.17;
/** A flip that does the faces more harm than this is not worth a look at how near it comes to the input. */
const MOST_HARM: f64 = 3;
/** In edges of the output, the most that a flip may move the surface. Only the input's own long edges come near it. */
const MOST_SHIFT: f64 = 0.5;

/** Whether two curves meet at a corner that is too sharp to be shared by two faces. Both half-edges leave it. */
function isSharpCorner(polish: Polish, one: i32, other: i32): bool {
  const mesh = polish.mesh;
  if (polish.roles[mesh.from(one)] != CORNER || !mesh.isHeld(one) || !mesh.isHeld(other)) return false;
  const toA = polish.squaredLength(one);
  const toB = polish.squaredLength(other);
  const across = polish.positions.at(mesh.to(one)).squaredDistance(polish.positions.at(mesh.to(other)));
  return toA + toB - across > 2 * SHARP_COSINE * sqrt(toA * toB);
}

/** Whether the half-edge is the only one within a sharp corner at its origin. */
function dividesSharpCorner(polish: Polish, edge: i32): bool {
  return isSharpCorner(polish, polish.mesh.turn(edge), polish.mesh.next(polish.mesh.twin(edge)));
}

/** Whether the half-edge's face is alone in a sharp corner at its apex. */
function closesSharpCorner(polish: Polish, edge: i32): bool {
  return isSharpCorner(polish, polish.mesh.previous(edge), polish.mesh.twin(polish.mesh.next(edge)));
}

/** Whether the edge and the one that a flip would make pass each other at more than `MOST_SHIFT`. */
function shiftsSurface(polish: Polish, a: i32, b: i32, left: i32, right: i32): bool {
  const positions = polish.positions;
  const one = polish.trialNormals.at(2);
  const other = polish.trialNormals.at(3);
  one.setStep(positions.at(a), positions.at(b));
  other.setStep(positions.at(left), positions.at(right));
  one.setCross(one, other);
  other.setStep(positions.at(a), positions.at(left));
  const height = one.dot(other);
  const squared = polish.energy.relativeSquaredLength(height * height, positions.at(a), positions.at(b));
  return squared > MOST_SHIFT * MOST_SHIFT * one.dot(one);
}

/** Flips the edge if that lowers the energy. `cornerFaces` lets a sharp corner keep a single face. */
function tryFlip(polish: Polish, edge: i32, cornerFaces: bool): bool {
  const mesh = polish.mesh;
  const twin = mesh.twin(edge);
  const leftNormal = polish.normal(edge);
  const rightNormal = polish.normal(twin);
  let before = leftNormal.weight + rightNormal.weight + FaceEnergy.fold(leftNormal, rightNormal);

  const a = mesh.from(edge);
  const b = mesh.to(edge);
  const left = mesh.apex(edge);
  const right = mesh.apex(twin);
  const joinsCurves = polish.roles[left] != FREE && polish.roles[right] != FREE;
  const givesCorner =
    joinsCurves && cornerFaces && (dividesSharpCorner(polish, edge) || dividesSharpCorner(polish, twin));
  if (joinsCurves && !givesCorner && polish.surface.avoidsChords) return false;
  if (polish.roles[a] != FREE && polish.roles[b] != FREE) {
    if (closesSharpCorner(polish, edge) || closesSharpCorner(polish, twin)) return false;
  } else if (before < FAIR_PAIR && !givesCorner) {
    const span = polish.positions.at(left).squaredDistance(polish.positions.at(right));
    if (span > (polish.surface.anchors ? LONGER_DIAGONAL_AFLOAT : LONGER_DIAGONAL) * polish.squaredLength(edge))
      return false;
  }

  const normalAtA = polish.trialNormals.at(0);
  const normalAtB = polish.trialNormals.at(1);
  let after =
    polish.faceEnergy(right, left, a, normalAtA) +
    polish.faceEnergy(left, right, b, normalAtB) +
    FaceEnergy.fold(normalAtA, normalAtB) +
    polish.foldAcross(mesh.previous(edge), normalAtA) +
    polish.foldAcross(mesh.next(twin), normalAtA) +
    polish.foldAcross(mesh.next(edge), normalAtB) +
    polish.foldAcross(mesh.previous(twin), normalAtB);
  before +=
    polish.foldAcross(mesh.previous(edge), leftNormal) +
    polish.foldAcross(mesh.next(edge), leftNormal) +
    polish.foldAcross(mesh.next(twin), rightNormal) +
    polish.foldAcross(mesh.previous(twin), rightNormal);
  const input = polish.surface.input;
  if (input && after < before + MOST_HARM) {
    const perSquaredEdge = polish.energy.relativeSquaredLength(1, polish.positions.at(a), polish.positions.at(b));
    before += input.gapEnergy(a, b, perSquaredEdge);
    if (after < before) after += input.gapEnergy(left, right, perSquaredEdge);
  }
  // Giving a corner its one face pays only after the moves that follow.
  if (!(after < before || (givesCorner && !(input && Polish.isInverted(after))))) return false;
  if (mesh.areNeighbours(left, right) || (input && shiftsSurface(polish, a, b, left, right))) return false;
  const guard = polish.guard;
  if (guard) {
    guard.begin();
    guard.remove(edge);
    guard.remove(twin);
    guard.add(right, left, a);
    guard.add(left, right, b);
    if (!guard.admits()) return false;
  }

  mesh.flip(edge);
  if (guard) guard.noteFan(left, 0);
  leftNormal.copy(normalAtA);
  rightNormal.copy(normalAtB);
  polish.stale[a] = polish.stale[b] = polish.stale[left] = polish.stale[right] = CHANGED;
  return true;
}

function flipAround(polish: Polish, vertex: i32, cornerFaces: bool): bool {
  const mesh = polish.mesh;
  const first = mesh.outgoing[vertex];
  let edge = first;
  do {
    // An edge whose other end is still to come is tried from there.
    const other = mesh.to(edge);
    const due = other < vertex || !(polish.stale[other] & MAY_FLIP);
    if (due && mesh.isReal(edge) && !mesh.isHeld(edge) && tryFlip(polish, edge, cornerFaces)) return true;
    edge = mesh.turn(edge);
  } while (edge != first);
  return false;
}

/** Tries the edges of each vertex whose surroundings changed. Returns how many flipped. */
export function flipEdges(polish: Polish, cornerFaces: bool): i32 {
  const mesh = polish.mesh;
  let flips = 0;
  for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) {
    if (!(polish.stale[vertex] & MAY_FLIP) || !mesh.hasVertex(vertex)) continue;
    // Each flip takes an edge from the vertex, so this ends.
    while (flipAround(polish, vertex, cornerFaces)) flips++;
    polish.stale[vertex] &= ~MAY_FLIP;
  }
  return flips;
}
