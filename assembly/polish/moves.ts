// Moves of single vertices that lower the energy of their faces.

import { NONE } from '../halfedge/halfedge-mesh';
import { Point } from '../halfedge/points';
import { FLOATING, PINNED, SLIDING } from '../surface/places';
import { FaceEnergy } from './face-energy';
import { MOST_VALENCE } from './fan';
import { CHANGED, MAY_FLIP, MAY_MOVE, Polish } from './polish';

/** The longest step, as a share of the vertex's edges: the surface's tangents hold no further. */
const LONGEST_STEP: f64 = 0.35;
/** A step that does harm is tried once more at this share. */
const SHORTENING: f64 = 0.35;
/** Pattern search: this many headings at each of `SEARCH_RADII` lengths, each a third of the last. */
const SEARCH_HEADINGS: i32 = 7;
const SEARCH_RADII: i32 = 3;

/** The energy of a vertex and of the faces and folds around it, as last measured. */
function fanEnergy(polish: Polish, vertex: i32): f64 {
  const mesh = polish.mesh;
  const first = mesh.outgoing[vertex];
  let energy = polish.surface.pull(vertex, vertex);
  let edge = first;
  do {
    if (mesh.isReal(edge)) {
      const normal = polish.normal(edge);
      energy += normal.weight + polish.foldAcross(edge, normal) + polish.foldAcross(mesh.next(edge), normal);
    }
    edge = mesh.turn(edge);
  } while (edge != first);
  return energy;
}

/** The same for the vertex's present place, or infinity if it passed a neighbour on the rim. Fills `trialNormals`. */
function trialEnergy(polish: Polish, vertex: i32): f64 {
  const mesh = polish.mesh;
  const surface = polish.surface;
  const trial = polish.trialNormals;
  const first = mesh.outgoing[vertex];
  let energy = surface.pull(vertex, vertex);
  let count = 0;
  let edge = first;
  let a = mesh.to(edge);
  do {
    const b = mesh.apex(edge);
    if (count == MOST_VALENCE) return Infinity;
    const normal = trial.at(count);
    if (mesh.isReal(edge)) {
      energy += polish.faceEnergy(vertex, a, b, normal);
      energy += polish.foldAcross(mesh.next(edge), normal);
      if (count > 0) energy += FaceEnergy.fold(normal, trial.at(count - 1));
    } else {
      if (!(mesh.isCap(a) ? surface.mayFollow(vertex, b) : surface.mayFollow(a, vertex))) return Infinity;
      normal.set(0, 0, 0);
    }
    count++;
    a = b;
    edge = mesh.turn(edge);
  } while (edge != first);
  return energy + FaceEnergy.fold(trial.at(0), trial.at(count - 1));
}

function isAdmitted(polish: Polish, vertex: i32): bool {
  const guard = polish.guard;
  if (!guard) return true;
  guard.begin();
  guard.replaceFan(vertex, vertex, NONE);
  if (!guard.admits(vertex, polish.surface.savedPosition)) return false;
  guard.noteFan(vertex, 0);
  return true;
}

/** Takes `share` of a step in the surface's basis, if that brings the vertex's energy under `limit`. */
function tryStep(polish: Polish, vertex: i32, step: Point, share: f64, limit: f64): bool {
  const surface = polish.surface;
  surface.save(vertex);
  const better = surface.step(vertex, step, share) && trialEnergy(polish, vertex) < limit && isAdmitted(polish, vertex);
  if (better) surface.keep(vertex);
  else surface.restore(vertex);
  return better;
}

function keepTrial(polish: Polish, vertex: i32, news: i32): void {
  const mesh = polish.mesh;
  const first = mesh.outgoing[vertex];
  let count = 0;
  let edge = first;
  do {
    polish.normal(edge).copy(polish.trialNormals.at(count++));
    polish.stale[mesh.to(edge)] |= news;
    edge = mesh.turn(edge);
  } while (edge != first);
  polish.stale[vertex] |= news;
}

/** One Newton step, times `overshoot`, unless it is shorter than `tolerance` edges. Returns whether the vertex moved. */
function moveByNewton(polish: Polish, vertex: i32, overshoot: f64, tolerance: f64): bool {
  const mesh = polish.mesh;
  const newton = polish.newton;
  const fan = newton.fan;
  const positions = polish.positions;
  const centre = positions.at(vertex);
  const first = mesh.outgoing[vertex];
  let edge = first;
  let faces = 0;
  do {
    if (faces == MOST_VALENCE) return false;
    if (mesh.isReal(edge)) fan.setFace(faces++, centre, positions.at(mesh.to(edge)), positions.at(mesh.apex(edge)));
    edge = mesh.turn(edge);
  } while (edge != first);
  fan.sum(faces, polish.energy, centre.weight, newton.gradient, newton.hessian);
  const anchors = polish.surface.anchors;
  if (anchors) newton.addAnchor(anchors.at(vertex), centre);

  const squared = newton.solve(polish.places.basis, polish.places.freedoms[vertex]);
  const stride = sqrt(squared / fan.meanSquaredEdge);
  if (!(stride > tolerance && stride < Infinity)) return false;
  const before = fanEnergy(polish, vertex);
  let share = overshoot * stride > LONGEST_STEP ? LONGEST_STEP / stride : overshoot;
  if (!tryStep(polish, vertex, newton.step, share, before)) {
    share *= SHORTENING;
    if (!tryStep(polish, vertex, newton.step, share, before)) return false;
  }
  keepTrial(polish, vertex, share * stride > 2 * tolerance ? CHANGED : MAY_FLIP);
  return true;
}

/** Moves each vertex whose surroundings changed. Returns how many moved. */
export function moveVertices(polish: Polish, overshoot: f64, tolerance: f64): i32 {
  let moved = 0;
  for (let vertex = 0; vertex < polish.mesh.vertexSlots; vertex++) {
    if (!(polish.stale[vertex] & MAY_MOVE)) continue;
    polish.stale[vertex] &= ~MAY_MOVE;
    if (!polish.mesh.hasVertex(vertex) || polish.places.freedoms[vertex] == PINNED) continue;
    moved += i32(polish.surface.takeUp(vertex) && moveByNewton(polish, vertex, overshoot, tolerance));
  }
  return moved;
}

function tryHeading(polish: Polish, vertex: i32, step: Point, share: f64): void {
  if (tryStep(polish, vertex, step, share, fanEnergy(polish, vertex))) keepTrial(polish, vertex, CHANGED);
}

/** Looks for a better place without derivatives, which mislead at folds and on detail finer than the mesh. */
export function moveBySearch(polish: Polish, vertex: i32): void {
  const mesh = polish.mesh;
  const freedom = polish.places.freedoms[vertex];
  const step = polish.newton.step;
  if (freedom == PINNED || !polish.surface.takeUp(vertex)) return;
  let share: f64 = LONGEST_STEP;
  for (let radius = 0; radius < SEARCH_RADII; radius++, share /= 3) {
    let edge = mesh.outgoing[vertex];
    for (let heading = 0; heading < SEARCH_HEADINGS; heading++, edge = mesh.turn(edge)) {
      if (mesh.isCap(mesh.to(edge)) || (freedom == SLIDING && !mesh.isHeld(edge))) continue;
      polish.surface.headFor(vertex, mesh.to(edge), step);
      tryHeading(polish, vertex, step, share);
      if (freedom != FLOATING || !mesh.isReal(edge)) continue;
      // Off the surface a thin part can swell, and a sharp edge open.
      const length = sqrt(step.dot(step));
      step.copy(polish.normal(edge));
      tryHeading(polish, vertex, step, 0.5 * share * length);
      tryHeading(polish, vertex, step, -0.5 * share * length);
    }
  }
}
