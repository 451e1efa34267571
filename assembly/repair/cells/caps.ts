// Through a hole in a wall, a cell is one with its neighbour or with the outside. A cone closes each hole.
import { Bytes, Floats, Ints } from '../../memory/arrays';
import { DisjointSets } from '../../geometry/disjoint-sets';
import { faceOf, listBoundarySides, nextSide, NONE, Patches, previousSide, setFace } from '../../geometry/sides';
import { vertexDistance } from '../../geometry/triangle';
import { Draft } from '../draft';
import { Shells } from './shells';
import { MOST_SPOKES } from './spokes';
import { patchesBetweenJunctions } from './twin-walls';
import { Walls } from './walls';

/** A cell is closed by caps with at most this share of its area: the limit for a small hole in any body. */
const SMALL_HOLE: f64 = 0.1;
/** The search for the rest of a rim gives up after this many vertices, some 25 edges away. */
const MOST_VISITS = 2048;

/** The rims of the holes. One that reaches a junction of walls has no boundary edge there, and is a chain with ends. */
@unmanaged
class Rims {
  /** Three numbers for each edge: its ends, and its hole. */
  edges: Ints;
  length: i32 = 0;
  holes: i32 = 0;
  private patches: Patches;
  /** For each patch the last hole that it was seen to border, and for each vertex that whose chain ends there. */
  private borders: Ints;
  private ends: Ints;
  /** The corners at each vertex, as linked lists. */
  private firstCorner: Ints;
  private nextCorner: Ints;
  /** For each vertex: the search that last met it, from where, after how many edges and how far. */
  private searches: Ints;
  private previous: Ints;
  private steps: Ints;
  private distances: Floats;
  private queue: Ints = Ints.blank(MOST_VISITS);

  constructor(
    private walls: Walls,
    boundary: Ints,
  ) {
    const triangles = walls.draft.triangles;
    const vertices = walls.draft.vertexCount;
    const patches = patchesBetweenJunctions(walls);
    this.edges = Ints.blank(3 * (boundary.length + walls.draft.faceCount));
    this.patches = patches;
    this.borders = Ints.filled(patches.count, NONE);
    this.ends = Ints.filled(vertices, NONE);
    this.firstCorner = Ints.filled(vertices, NONE);
    this.nextCorner = Ints.blank(triangles.length);
    this.searches = Ints.filled(vertices, NONE);
    this.previous = Ints.blank(vertices);
    this.steps = Ints.blank(vertices);
    this.distances = Floats.blank(vertices);
    for (let corner = 0; corner < triangles.length; corner++) {
      if (!walls.has(faceOf(corner))) continue;
      this.nextCorner[corner] = this.firstCorner[triangles[corner]];
      this.firstCorner[triangles[corner]] = corner;
    }
    this.trace(boundary);
  }

  private trace(boundary: Ints): void {
    const triangles = this.walls.draft.triangles;
    const chains = new DisjointSets(this.ends.length);
    const degrees = Ints.zeros(this.ends.length);
    for (let k = 0; k < boundary.length; k++) {
      chains.join(triangles[boundary[k]], triangles[nextSide(boundary[k])]);
      degrees[triangles[boundary[k]]] += 1;
      degrees[triangles[nextSide(boundary[k])]] += 1;
    }
    const firstOf = Ints.filled(degrees.length, NONE);
    const following = Ints.blank(boundary.length);
    for (let k = 0; k < boundary.length; k++) {
      const chain = chains.find(triangles[boundary[k]]);
      following[k] = firstOf[chain];
      firstOf[chain] = k;
    }
    for (let chain = 0; chain < firstOf.length; chain++) {
      if (firstOf[chain] == NONE) continue;
      const start = this.length;
      for (let k = firstOf[chain]; k != NONE; k = following[k]) {
        this.borders[this.patches.patchOf[faceOf(boundary[k])]] = this.holes;
        this.add(triangles[boundary[k]], triangles[nextSide(boundary[k])]);
      }
      const end = this.length;
      for (let at = start; at < end; at++) {
        if (at % 3 < 2 && degrees[this.edges[at]] == 1) this.ends[this.edges[at]] = this.holes;
      }
      for (let at = start; at < end; at++) {
        if (at % 3 < 2 && this.ends[this.edges[at]] == this.holes) this.connect(this.edges[at]);
      }
      this.holes++;
    }
  }

  private add(from: i32, to: i32): void {
    if (this.length == this.edges.length) return;
    this.edges[this.length++] = from;
    this.edges[this.length++] = to;
    this.edges[this.length++] = this.holes;
  }

  /** Adds the shortest of the paths with the fewest edges from `start` to another end of its chain. */
  private connect(start: i32): void {
    const triangles = this.walls.draft.triangles;
    this.ends[start] = NONE;
    this.searches[start] = start;
    this.steps[start] = 0;
    this.distances[start] = 0;
    this.queue[0] = start;
    for (let head = 0, tail = 1; head < tail; head++) {
      let vertex = this.queue[head];
      if (this.ends[vertex] == this.holes) {
        this.ends[vertex] = NONE;
        for (; vertex != start; vertex = this.previous[vertex]) this.add(vertex, this.previous[vertex]);
        return;
      }
      for (let corner = this.firstCorner[vertex]; corner != NONE; corner = this.nextCorner[corner]) {
        if (this.isBeyondHole(corner)) tail = this.reach(vertex, triangles[nextSide(corner)], tail);
        const before = previousSide(corner);
        if (this.isBeyondHole(before)) tail = this.reach(vertex, triangles[before], tail);
      }
    }
  }

  /** Whether an edge is in none of the walls that the hole is in. */
  private isBeyondHole(first: i32): bool {
    for (let side = first, step = 0; step < MOST_SPOKES; step++) {
      if (this.borders[this.patches.patchOf[faceOf(side)]] == this.holes) return false;
      side = this.walls.ring[side];
      if (side == first) return true;
    }
    return false;
  }

  /** Returns the new length of the queue. */
  private reach(from: i32, to: i32, tail: i32): i32 {
    const distance = this.distances[from] + vertexDistance(this.walls.draft.positions, from, to);
    const isNew = this.searches[to] != this.searches[from];
    if (isNew ? tail == MOST_VISITS : this.steps[to] <= this.steps[from] || this.distances[to] <= distance) return tail;
    this.searches[to] = this.searches[from];
    this.previous[to] = from;
    this.steps[to] = this.steps[from] + 1;
    this.distances[to] = distance;
    if (isNew) this.queue[tail] = to;
    return tail + i32(isNew);
  }
}

/** Adds a cone on each hole. The tip is a new vertex, and the last corner of each face. */
export function addCaps(walls: Walls): void {
  const boundary = listBoundarySides(walls.ring);
  if (boundary.length == 0) return;
  const rims = new Rims(walls, boundary);
  const open = walls.draft;
  const positions = Floats.zeros(open.positions.length + 3 * rims.holes);
  const triangles = Ints.blank(open.triangles.length + rims.length);
  positions.copyFrom(open.positions, open.positions.length);
  triangles.copyFrom(open.triangles, open.triangles.length);
  const edges = rims.edges;
  const ends = Floats.zeros(rims.holes);
  for (let at = 0; at < rims.length; at += 3) ends[edges[at + 2]] += 2;
  for (let at = 0; at < rims.length; at += 3) {
    const tip = open.vertexCount + edges[at + 2];
    setFace(triangles, open.faceCount + at / 3, edges[at], edges[at + 1], tip);
    for (let axis = 0; axis < 3; axis++) {
      const sum = positions[3 * edges[at] + axis] + positions[3 * edges[at + 1] + axis];
      positions[3 * tip + axis] += sum / ends[edges[at + 2]];
    }
  }
  walls.draft = new Draft(positions, triangles);
  walls.relink();
}

/** Sets aside the cones that part nothing or make up much of a cell, as on a fin. Returns whether there were any. */
export function dropFalseCaps(walls: Walls, shells: Shells): bool {
  const draft = walls.draft;
  const isFalse = Bytes.zeros(draft.vertexCount);
  let found = false;
  for (let sheet = 2 * walls.standIns.length; sheet < 2 * draft.faceCount; sheet++) {
    if (!walls.has(sheet >> 1)) continue;
    const shell = shells.shellOf[sheet];
    const isLarge = shells.volumes[shell] >= 0 && shells.capAreas[shell] > SMALL_HOLE * shells.areas[shell];
    if (!isLarge && shell != shells.shellOf[sheet ^ 1]) continue;
    isFalse[draft.triangles[3 * (sheet >> 1) + 2]] = 1;
    found = true;
  }
  if (!found) return false;
  for (let face = walls.standIns.length; face < draft.faceCount; face++) {
    if (isFalse[draft.triangles[3 * face + 2]]) walls.setAside(face);
  }
  walls.relink();
  return true;
}
