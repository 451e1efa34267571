// Sweeps leave a few faces in local minima: pockets folded over, and thin faces on sharp ridges.

import { mark, release } from '../memory/arena';
import { Bytes } from '../memory/arrays';
import { FREE } from '../surface/places';
import { FaceEnergy } from './face-energy';
import { moveBySearch } from './moves';
import { collapseEitherWay, roomForCollapses } from './relocation';
import { CHANGED, Polish } from './polish';

/** Normals further apart than 140° are too near a fold to be left. */
const SHARP_COSINE: f64 = -0.766;

/** At a rim or a crease a face has less room, and its smallest angle's sine may be lower by this factor. */
const CURVE_ALLOWANCE: f64 = 0.86;

function isPoor(polish: Polish, edge: i32, leastSine: f64): bool {
  const mesh = polish.mesh;
  const normal = polish.normal(edge);
  for (let side = edge; side < edge + 3; side++) {
    const twin = mesh.twin(side);
    if (mesh.isReal(twin) && normal.dot(polish.normal(twin)) < SHARP_COSINE) return true;
  }
  const a = polish.positions.at(mesh.from(edge));
  const b = polish.positions.at(mesh.from(edge + 1));
  const c = polish.positions.at(mesh.from(edge + 2));
  const ab = a.squaredDistance(b);
  const bc = b.squaredDistance(c);
  const ca = c.squaredDistance(a);
  const sine = FaceEnergy.smallestSine(FaceEnergy.doubleArea(ab, bc, ca), ab, bc, ca);
  if (!(sine < leastSine) || polish.surface.anchors == null) return sine < leastSine;
  const roles = polish.roles;
  const isAtCurve = (roles[mesh.from(edge)] | roles[mesh.from(edge + 1)] | roles[mesh.from(edge + 2)]) != FREE;
  return !isAtCurve || sine < CURVE_ALLOWANCE * leastSine;
}

function sineOfDegrees(angle: f64): f64 {
  return Math.sin((angle * Math.PI) / 180);
}

/** Searches for better places for the corners of sharp edges' faces and those with an angle under `leastAngle`. Counts them. */
export function shiftPoorFaces(polish: Polish, leastAngle: f64): i32 {
  const mesh = polish.mesh;
  const leastSine = sineOfDegrees(leastAngle);
  let poor = 0;
  for (let edge = 0; edge < 4 * mesh.faceSlots; edge += 4) {
    if (!mesh.isReal(edge) || !isPoor(polish, edge, leastSine)) continue;
    poor++;
    for (let side = edge; side < edge + 3; side++) {
      moveBySearch(polish, mesh.from(side));
      polish.stale[mesh.from(side)] = CHANGED;
    }
  }
  return poor;
}

/**
 * Gives the corners of each such face of a floating mesh room: their anchors keep `grip` of their hold, and with `unpin`
 * they leave their curves. Counts the faces.
 */
export function loosenPoorFaces(polish: Polish, leastAngle: f64, grip: f64, unpin: bool): i32 {
  const mesh = polish.mesh;
  const input = polish.surface.input;
  const anchors = polish.surface.anchors;
  if (!input || !anchors) return 0;
  const leastSine = sineOfDegrees(leastAngle);
  const scope = mark();
  const loosened = Bytes.zeros(mesh.vertexSlots);
  let poor = 0;
  for (let edge = 0; edge < 4 * mesh.faceSlots; edge += 4) {
    if (!mesh.isReal(edge) || !isPoor(polish, edge, leastSine)) continue;
    poor++;
    for (let side = edge; side < edge + 3; side++) {
      const vertex = mesh.from(side);
      if (loosened[vertex]) continue;
      loosened[vertex] = 1;
      anchors.at(vertex).grip *= grip;
      if (unpin) input.loosen(vertex);
      polish.stale[vertex] = CHANGED;
    }
  }
  release(scope);
  return poor;
}

/** Collapses the shortest side of the face that allows it. */
function collapseFace(polish: Polish, edge: i32, touched: Bytes): bool {
  let tried: f64 = -1;
  for (let attempt = 0; attempt < 3; attempt++) {
    let shortest = edge;
    let least: f64 = Infinity;
    for (let side = edge; side < edge + 3; side++) {
      const squared = polish.squaredLength(side);
      if (squared > tried && squared < least) {
        least = squared;
        shortest = side;
      }
    }
    if (collapseEitherWay(polish, shortest, touched)) return true;
    tried = least;
  }
  return false;
}

/** Takes a vertex from each such face, where none was taken nearby. `splitUpTo` must follow. Counts the collapses. */
export function collapsePoorFaces(polish: Polish, leastAngle: f64): i32 {
  const mesh = polish.mesh;
  const leastSine = sineOfDegrees(leastAngle);
  const most = roomForCollapses(polish);
  const scope = mark();
  const touched = Bytes.zeros(mesh.vertexCapacity);
  let collapses = 0;
  for (let edge = 0; edge < 4 * mesh.faceSlots && collapses < most; edge += 4) {
    if (mesh.isReal(edge) && isPoor(polish, edge, leastSine)) collapses += i32(collapseFace(polish, edge, touched));
  }
  release(scope);
  return collapses;
}
