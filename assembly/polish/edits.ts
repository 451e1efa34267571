// Collapses and splits of single edges that keep the mesh upright and its curves whole.

import { CORNER, FREE, ON_CURVE } from '../surface/places';
import { Polish } from './polish';

/** A face whose normal has a cosine under this with that of the face that it stands for has turned over. */
const TURNED_OVER: f64 = -0.3;
/** The most that a collapse may cost the anchors of a floating mesh. More would cut off a tip or a corner. */
const MOST_LOSS: f64 = 8;

/** Whether the faces that stay around the edge's origin keep their side up with `substitute` in its place. */
function staysUpright(polish: Polish, edge: i32, substitute: i32): bool {
  const mesh = polish.mesh;
  const surface = polish.surface;
  const normal = polish.trialNormals.at(0);
  const last = mesh.next(mesh.twin(edge));
  for (let spoke = mesh.turn(edge); spoke != last; spoke = mesh.turn(spoke)) {
    const a = mesh.to(spoke);
    const b = mesh.apex(spoke);
    if (mesh.isReal(spoke)) {
      const energy = polish.faceEnergy(substitute, a, b, normal);
      if (Polish.isInverted(energy) && !(energy <= polish.normal(spoke).weight)) return false;
    } else if (!(mesh.isCap(a) ? surface.mayFollow(substitute, b) : surface.mayFollow(a, substitute))) {
      return false;
    }
  }
  return true;
}

/** Whether merging an inner vertex into one on the rim would join that to another across the inside. */
function makesChord(polish: Polish, edge: i32): bool {
  const mesh = polish.mesh;
  if (polish.roles[mesh.to(edge)] == FREE) return false;
  const last = mesh.next(mesh.twin(edge));
  for (let spoke = mesh.turn(mesh.turn(edge)); spoke != last; spoke = mesh.turn(spoke)) {
    if (polish.roles[mesh.to(spoke)] != FREE) return true;
  }
  return false;
}

/** Whether the collapse of the half-edge's face would lay two curves on each other. */
function joinsCurves(polish: Polish, edge: i32): bool {
  const mesh = polish.mesh;
  return mesh.isReal(edge) && mesh.isHeld(mesh.next(edge)) && mesh.isHeld(mesh.previous(edge));
}

function isCollapseAdmitted(polish: Polish, edge: i32): bool {
  const guard = polish.guard;
  if (!guard) return true;
  const removed = polish.mesh.from(edge);
  const kept = polish.mesh.to(edge);
  guard.begin();
  guard.replaceFan(removed, kept, kept);
  guard.replaceFan(kept, kept, removed);
  return guard.admits(kept, polish.surface.savedPosition);
}

/** Merges the edge's origin into its end, which goes to the edge's middle if it can. */
export function tryCollapse(polish: Polish, edge: i32): bool {
  const mesh = polish.mesh;
  const surface = polish.surface;
  const twin = mesh.twin(edge);
  const removed = mesh.from(edge);
  const kept = mesh.to(edge);
  const role = polish.roles[removed];
  if (role == CORNER || (role == ON_CURVE && !mesh.isHeld(edge))) return false;
  if (joinsCurves(polish, edge) || joinsCurves(polish, twin) || !mesh.canCollapse(edge)) return false;
  if (surface.avoidsChords && makesChord(polish, edge)) return false;

  let centred = polish.roles[kept] == role && polish.places.freedoms[kept] == polish.places.freedoms[removed];
  const input = surface.input;
  if (centred && input) {
    const lead = input.leadInSharpness(kept, removed);
    if (lead < 0) return false;
    centred = lead == 0;
  }
  surface.save(kept);
  const before = surface.pull(kept, kept) + surface.pull(removed, removed);
  const lossInPlace = surface.pull(kept, kept) + surface.pull(removed, kept) - before;
  if (centred) polish.placeBetween(edge, kept);
  const loss = surface.pull(kept, kept) + surface.pull(removed, kept) - before;
  if (
    centred &&
    !(
      loss <= min(lossInPlace, MOST_LOSS) &&
      staysUpright(polish, edge, kept) &&
      staysUpright(polish, twin, kept) &&
      isCollapseAdmitted(polish, edge)
    )
  ) {
    surface.restore(kept);
    centred = false;
  }
  if (centred) surface.keep(kept);
  else if (lossInPlace > MOST_LOSS || !staysUpright(polish, edge, kept) || !isCollapseAdmitted(polish, edge))
    return false;
  mesh.collapse(edge);
  const guard = polish.guard;
  if (guard) guard.noteFan(kept, 0);
  if (input) input.renewNormal(kept);
  polish.measureFan(kept);
  polish.anchorInPlace(kept, kept, removed);
  return true;
}

/** Whether the face a, b, c can stand for part of the half-edge's face. */
function isFitPart(polish: Polish, edge: i32, a: i32, b: i32, c: i32): bool {
  const normal = polish.trialNormals.at(0);
  const whole = polish.normal(edge);
  const energy = polish.faceEnergy(a, b, c, normal);
  // The input may bring slivers, which only splits can make short enough to collapse.
  const mayBePoor = polish.surface.input != null && Polish.isInverted(whole.weight);
  return mayBePoor || (!Polish.isInverted(energy) && normal.dot(whole) > TURNED_OVER);
}

/** Whether a vertex that splits the edge leaves the two halves of its face upright. */
function halvesStayUpright(polish: Polish, edge: i32, middle: i32): bool {
  const mesh = polish.mesh;
  if (!mesh.isReal(edge)) return true;
  const apex = mesh.apex(edge);
  return isFitPart(polish, edge, mesh.from(edge), middle, apex) && isFitPart(polish, edge, middle, mesh.to(edge), apex);
}

function isSplitAdmitted(polish: Polish, edge: i32, middle: i32): bool {
  const mesh = polish.mesh;
  const guard = polish.guard;
  if (!guard) return true;
  guard.begin();
  for (let half = 0, side = edge; half < 2; half++, side = mesh.twin(edge)) {
    if (!mesh.isReal(side)) continue;
    guard.remove(side);
    guard.add(mesh.from(side), middle, mesh.apex(side));
    guard.add(middle, mesh.to(side), mesh.apex(side));
  }
  return guard.admits();
}

/** Splits the edge unless that inverts a face, which later splits would grow into a second sheet. */
export function trySplit(polish: Polish, edge: i32): bool {
  const mesh = polish.mesh;
  const surface = polish.surface;
  const middle = mesh.vertexSlots;
  const a = mesh.from(edge);
  const b = mesh.to(edge);
  const held = mesh.isHeld(edge);
  if (middle + 1 >= mesh.vertexCapacity) return false;
  if (surface.avoidsChords && !held && polish.roles[a] != FREE && polish.roles[b] != FREE) return false;
  for (let attempt = 0; attempt < 2; attempt++) {
    polish.places.cast(middle, held ? ON_CURVE : FREE);
    if (attempt == 0) polish.placeBetween(edge, middle);
    else surface.placeBetween(edge, null, middle);
    if (!halvesStayUpright(polish, edge, middle) || !halvesStayUpright(polish, mesh.twin(edge), middle)) continue;
    if (!isSplitAdmitted(polish, edge, middle)) continue;
    surface.keep(middle);
    polish.measureFan(mesh.split(edge));
    polish.anchorInPlace(middle, a, b);
    const guard = polish.guard;
    if (guard) guard.noteFan(middle, edge >> 2);
    return true;
  }
  return false;
}
