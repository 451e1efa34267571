// The balanced map, coarse to fine after Praun and Hoppe (2003): simplify the surface to four vertices, put those on
// the sphere, and restore the rest one by one without ever inverting a face. The host sets the pace.

import { SearchableMesh } from '../geometry/searchable-mesh';
import { ExportedMesh } from '../halfedge/exported-mesh';
import { HalfedgeMesh, NONE } from '../halfedge/halfedge-mesh';
import { Points } from '../halfedge/points';
import { Bytes, Floats, Ints } from '../memory/arrays';
import { Distortion } from './distortion';
import { Hierarchy } from './hierarchy';
import { placeRestored } from './placement';
import { splitChords, splitLongEdges } from './refine';
import { Settling } from './settling';

/** Over-relaxation speeds up the smooth part of the error, which single vertices cannot see. */
const OVERSHOOT: f64 = 1.6;
/** A restored vertex takes Newton steps until one changes no face's area by more than this share. */
const SETTLED_CHANGE: f64 = 0.3;
const MOST_SETTLING_STEPS: i32 = 8;
/**
 * A face with under a hundredth of its due area is crushed. Vertices restored into it would be crushed further, until
 * rounding folds the map, so its neighbours first make room, in up to so many rounds.
 */
const CRUSHED_STRETCH: f64 = 1e4;
const MOST_OPENING_ROUNDS: i32 = 60;
const STUCK_CHANGE: f64 = 0.01;

@unmanaged
class BalancedMap {
  mesh!: HalfedgeMesh;
  positions!: Points;
  directions!: Points;
  hierarchy!: Hierarchy;
  distortion!: Distortion;
  unsettled!: Bytes;
}

/**
 * Starts the map of a sphere or disk of unit area. Edges longer than `longestEdge` are split first, with at most
 * `mostSplits` new vertices.
 */
export function startBalancedMap(positions: Floats, triangles: Ints, longestEdge: f64, mostSplits: i32): BalancedMap {
  return startMap(positions, triangles, null, longestEdge, mostSplits);
}

/** The same for a surface that is in the kernel already. */
export function startBalancedMapOn(surface: SearchableMesh, longestEdge: f64, mostSplits: i32): BalancedMap {
  return startMap(surface.positions, surface.triangles, surface.ring, longestEdge, mostSplits);
}

function startMap(
  positions: Floats,
  triangles: Ints,
  ring: Ints | null,
  longestEdge: f64,
  mostSplits: i32,
): BalancedMap {
  const map = new BalancedMap();
  const vertexCount = positions.length / 3;
  // A disk has 2V − 2 − F rim vertices, and fewer chords than that.
  const chordRoom = 2 * vertexCount + 2 - triangles.length / 3;
  const mesh = HalfedgeMesh.build(triangles, vertexCount, mostSplits + chordRoom, ring);
  if (mesh.capCount > 1 || mesh.faceSlots != 2 * mesh.vertexSlots - 4)
    throw new Error('the surface is no sphere or disk');
  map.mesh = mesh;
  map.positions = Points.load(positions, mesh.vertexCapacity);
  if (mesh.cap != NONE) map.positions.at(mesh.cap).set(0, 0, 0);
  splitChords(mesh, map.positions);
  splitLongEdges(mesh, map.positions, longestEdge);
  map.directions = Points.blank(mesh.vertexSlots);
  map.unsettled = Bytes.zeros(mesh.vertexSlots);
  map.hierarchy = Hierarchy.over(mesh, map.positions);
  map.distortion = Distortion.of(mesh, map.positions, map.directions, (mesh.cap == NONE ? 4 : 2) * Math.PI);
  return map;
}

export function mapVertexCount(map: BalancedMap): i32 {
  return map.hierarchy.liveCount;
}

export function coarsenMap(map: BalancedMap): void {
  map.hierarchy.coarsen();
}

/** Puts the last four vertices on the domain: three around the one at the north pole. */
export function placeMapBase(map: BalancedMap): void {
  const mesh = map.mesh;
  const hierarchy = map.hierarchy;
  let top = 0;
  while (hierarchy.onRim[hierarchy.live[top]]) top++;
  const pole = hierarchy.live[top];
  map.directions.at(pole).set(0, 0, 1);
  if (mesh.cap != NONE) map.directions.at(mesh.cap).set(0, 0, -1);
  const height: f64 = mesh.cap == NONE ? -sqrt(0.125) : 0;
  let edge = mesh.outgoing[pole];
  for (let k = 0; k < 3; k++, edge = mesh.turn(edge)) {
    const azimuth = (2 * Math.PI * k) / 3;
    map.directions.at(mesh.to(edge)).setUnit(Math.cos(azimuth), Math.sin(azimuth), height);
  }
  for (let i = 0; i < 4; i++) map.distortion.measureFan(hierarchy.live[i]);
}

function relaxNeighbours(map: BalancedMap, vertex: i32): void {
  const mesh = map.mesh;
  const first = mesh.outgoing[vertex];
  let edge = first;
  do {
    const other = mesh.to(edge);
    if (other != mesh.cap) map.distortion.relax(other, map.hierarchy.onRim[other] != 0, OVERSHOOT);
    edge = mesh.turn(edge);
  } while (edge != first);
}

function restoreVertex(map: BalancedMap): void {
  const hierarchy = map.hierarchy;
  const edge = hierarchy.collapses[--hierarchy.collapseCount];
  const vertex = map.mesh.from(edge);
  const onRim = hierarchy.onRim[vertex] != 0;
  map.mesh.undoCollapse(edge);
  map.distortion.measureFan(vertex);
  placeRestored(map.mesh, map.positions, map.directions, edge, onRim);
  for (let step = 0; step < MOST_SETTLING_STEPS; step++) {
    if (map.distortion.relax(vertex, onRim, 1) < SETTLED_CHANGE) break;
  }
  for (let round = 0; round < MOST_OPENING_ROUNDS && map.distortion.worstStretch > CRUSHED_STRETCH; round++) {
    relaxNeighbours(map, vertex);
    if (map.distortion.relax(vertex, onRim, 1) < STUCK_CHANGE) break;
  }
}

/** Restores vertices until there are `vertexCount`, which is at most the number at the start. */
export function refineMap(map: BalancedMap, vertexCount: i32): void {
  for (let count = map.hierarchy.liveCount; count < vertexCount; count++) restoreVertex(map);
  map.hierarchy.listLive();
}

function relaxVertex(map: BalancedMap, vertex: i32, tolerance: f64): void {
  map.unsettled[vertex] = 0;
  if (map.distortion.relax(vertex, map.hierarchy.onRim[vertex] != 0, OVERSHOOT) < tolerance) return;
  const mesh = map.mesh;
  const first = mesh.outgoing[vertex];
  let edge = first;
  do {
    map.unsettled[mesh.to(edge)] = 1;
    edge = mesh.turn(edge);
  } while (edge != first);
}

/**
 * One sweep over `all` vertices, or over those beside a move that changed a face's area by `tolerance` or more.
 * Returns how many it took.
 */
export function relaxMap(map: BalancedMap, all: bool, tolerance: f64): i32 {
  const hierarchy = map.hierarchy;
  let count = 0;
  for (let i = 0; i < hierarchy.liveCount; i++) {
    if (!all && !map.unsettled[hierarchy.live[i]]) continue;
    relaxVertex(map, hierarchy.live[i], tolerance);
    count++;
  }
  return count;
}

/** It lives in the caller's scope, and suits the map while that has not changed much. */
export function startSettling(map: BalancedMap): Settling {
  return new Settling(map.hierarchy, map.distortion, map.directions);
}

export function stepSettling(settling: Settling): f64 {
  return settling.step();
}

/** Rounding could in principle invert a face, so the result is checked. */
export function isMapUpright(map: BalancedMap): bool {
  const mesh = map.mesh;
  for (let edge = 0; edge < 4 * mesh.faceSlots; edge += 4) {
    if (!mesh.isReal(edge)) continue;
    const corner = map.directions.at(mesh.from(edge));
    if (!(corner.orientation(map.directions.at(mesh.to(edge)), map.directions.at(mesh.apex(edge))) > 0)) return false;
  }
  return true;
}

export function exportMap(map: BalancedMap): ExportedMesh {
  return ExportedMesh.of(map.mesh, map.directions, map.positions);
}
