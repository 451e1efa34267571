// Takes vertices from crowded places to sparse ones, by collapsing short edges and splitting long ones.

import { mark, release } from '../memory/arena';
import { Bytes } from '../memory/arrays';
import { Ranking } from '../memory/ranking';
import { tryCollapse, trySplit } from './edits';
import { Polish } from './polish';

/** In squared mean edges: only edges beyond these count as short and as long. */
const SHORT: f64 = 0.8;
const LONG: f64 = 1.25;

/** The edge's squared length over that of an equilateral face of mean size. */
function relativeSquaredLength(polish: Polish, edge: i32): f64 {
  const a = polish.positions.at(polish.mesh.from(edge));
  const b = polish.positions.at(polish.mesh.to(edge));
  return polish.energy.relativeSquaredLength(a.squaredDistance(b), a, b);
}

function touchFan(polish: Polish, vertex: i32, touched: Bytes): void {
  const mesh = polish.mesh;
  const first = mesh.outgoing[vertex];
  touched[vertex] = 1;
  let edge = first;
  do {
    touched[mesh.to(edge)] = 1;
    edge = mesh.turn(edge);
  } while (edge != first);
}

function isUntouched(polish: Polish, edge: i32, touched: Bytes): bool {
  const mesh = polish.mesh;
  return mesh.isReal(edge) && !touched[mesh.from(edge)] && !touched[mesh.to(edge)];
}

/** Collapses the edge unless a collapse in this pass has `touched` it, or neither end can go. */
export function collapseEitherWay(polish: Polish, edge: i32, touched: Bytes): bool {
  if (!isUntouched(polish, edge, touched)) return false;
  const mesh = polish.mesh;
  const a = mesh.from(edge);
  const b = mesh.to(edge);
  if (!tryCollapse(polish, edge) && !tryCollapse(polish, mesh.twin(edge))) return false;
  touchFan(polish, mesh.hasVertex(a) ? a : b, touched);
  return true;
}

/** How many collapses one pass may make. Each must be made up for, by two splits if those fall on the rim. */
export function roomForCollapses(polish: Polish): i32 {
  const mesh = polish.mesh;
  return min((mesh.vertexCapacity - mesh.vertexSlots) / 2 - 2, mesh.countRealFaces() / 8);
}

/** The edges that are longer and shorter than given relative squared lengths, each with the most extreme on top. */
@unmanaged
class Outliers {
  readonly longest: Ranking;
  readonly shortest: Ranking;

  constructor(
    private readonly polish: Polish,
    private readonly long: f64,
    private readonly short: f64,
  ) {
    const faces = polish.mesh.faceSlots;
    this.longest = Ranking.withRoom(3 * faces);
    this.shortest = Ranking.withRoom(short > 0 ? 3 * faces : 0);
    for (let edge = 0; edge < 4 * faces; edge += 4) if (polish.mesh.isReal(edge)) this.rankFace(edge);
  }

  private rankFace(first: i32): void {
    for (let edge = first; edge < first + 3; edge++) {
      // Lengths are tested first: few are outliers, so that branch is the one that can be predicted.
      const squared = relativeSquaredLength(this.polish, edge);
      if ((squared <= this.long && squared >= this.short) || !this.polish.mesh.standsForEdge(edge)) continue;
      if (squared > this.long) this.longest.add(edge, squared);
      else if (squared < this.short) this.shortest.add(edge, -squared);
    }
  }
}

/** Splits edges over the relative squared length `least`, longest first, that add up to `missing` faces. Counts those. */
function splitLongest(polish: Polish, least: f64, missing: i32, touched: Bytes): i32 {
  const mesh = polish.mesh;
  const longest = new Outliers(polish, least, 0).longest;
  let added = 0;
  while (added < missing && longest.count > 0) {
    const edge = longest.take();
    if (!isUntouched(polish, edge, touched)) continue;
    const gain = mesh.isRimEdge(edge) ? 1 : 2;
    if (added + gain > missing || !trySplit(polish, edge)) continue;
    touchFan(polish, mesh.vertexSlots - 1, touched);
    added += gain;
  }
  return added;
}

/**
 * Splits the longest edges, apart from each other, until the mesh has `faces` faces.
 * Returns the number of faces added. One pass may not make all that are missing.
 */
export function splitUpTo(polish: Polish, faces: i32): i32 {
  const missing = faces - polish.mesh.countRealFaces();
  if (missing <= 0) return 0;
  const scope = mark();
  const touched = Bytes.zeros(polish.mesh.vertexCapacity);
  let added = splitLongest(polish, LONG, missing, touched);
  // Only a rim edge can make up an odd difference, and it may be of any length.
  if (added < missing) added += splitLongest(polish, 0, missing - added, touched);
  release(scope);
  return added;
}

/** Splits edges, apart from each other, that are longer than `length` mean edges. Returns the number of faces added. */
export function splitLonger(polish: Polish, length: f64): i32 {
  const scope = mark();
  const added = splitLongest(polish, length * length, i32.MAX_VALUE, Bytes.zeros(polish.mesh.vertexCapacity));
  release(scope);
  return added;
}

/**
 * Collapses edges that are shorter than `length` mean edges, until the mesh has at most `faces` faces. Each is its
 * face's shortest, and no vertex takes part in two. Returns the number of faces left.
 */
export function collapseShorter(polish: Polish, length: f64, faces: i32): i32 {
  const mesh = polish.mesh;
  const scope = mark();
  const touched = Bytes.zeros(mesh.vertexCapacity);
  let left = mesh.countRealFaces();
  for (let first = 0; first < 4 * mesh.faceSlots && left > faces; first += 4) {
    if (!mesh.isReal(first)) continue;
    let edge = first;
    if (polish.squaredLength(first + 1) < polish.squaredLength(edge)) edge = first + 1;
    if (polish.squaredLength(first + 2) < polish.squaredLength(edge)) edge = first + 2;
    if (!isUntouched(polish, edge, touched) || !(relativeSquaredLength(polish, edge) < length * length)) continue;
    const a = mesh.from(edge);
    const b = mesh.to(edge);
    const loss = mesh.isRimEdge(edge) ? 1 : 2;
    if (!tryCollapse(polish, edge) && !tryCollapse(polish, mesh.twin(edge))) continue;
    touched[a] = touched[b] = 1;
    left -= loss;
  }
  release(scope);
  return left;
}

/**
 * Collapses edges, shortest first, for as long as they are shorter than `ratio` times the long edge that will be split
 * in return. `splitUpTo` must follow. Returns the number of collapses.
 */
export function collapseCrowded(polish: Polish, ratio: f64): i32 {
  const mesh = polish.mesh;
  const scope = mark();
  const touched = Bytes.zeros(mesh.vertexCapacity);
  const outliers = new Outliers(polish, LONG, SHORT);
  const shortest = outliers.shortest;
  const longest = outliers.longest;
  const most = roomForCollapses(polish);
  let collapses = 0;
  while (collapses < most && shortest.count > 0) {
    if (-shortest.topScore > ratio * ratio * (longest.count > 0 ? longest.topScore : LONG)) break;
    const edge = shortest.take();
    if (!collapseEitherWay(polish, edge, touched)) continue;
    if (longest.count > 0) longest.take();
    collapses++;
  }
  release(scope);
  return collapses;
}
