// Finds the handles of a manifold that a short loop goes round. Each edge gets a signature, such that the XOR along a
// loop is 0 just if the loop divides the surface (a basis of cohomology from a tree and a cotree; Eppstein 2003).

import { DisjointSets } from '../geometry/disjoint-sets';
import { vertexNormals } from '../geometry/vertex-normals';
import { HalfedgeMesh, NONE } from '../halfedge/halfedge-mesh';
import { Point, Points } from '../halfedge/points';
import { Bytes, Floats, Ints } from '../memory/arrays';
import { Ranking } from '../memory/ranking';

/** A handle is cut out as far as it is at most this many times as wide as at its narrowest. */
const WIDENING: f64 = 1.4;
/** A solid handle that runs on for this many times the longest loop is a part of the body, like the wire of a ring. */
const WIRE_LENGTH: f64 = 1;
/** Signatures have 32 bits, so a few more than this many independent ones would be mistaken for dependent ones. */
const MOST_HANDLES = 24;

/** Never 0, and as good as random (the finaliser of MurmurHash3). */
function scramble(value: i32): i32 {
  let bits = (value + 1) * <i32>0x85ebca6b;
  bits = (bits ^ (bits >>> 13)) * <i32>0xc2b2ae35;
  return bits ^ (bits >>> 16);
}

function signEdges(mesh: HalfedgeMesh): Ints {
  const signatures = Ints.zeros(4 * mesh.faceSlots);
  // The cotree joins the faces, each through its entry.
  const entries = Ints.filled(mesh.faceSlots, NONE);
  const order = Ints.zeros(mesh.faceSlots);
  entries[0] = 3;
  for (let next = 0, end = 1; next < end; next++) {
    for (let edge = 4 * order[next]; edge < 4 * order[next] + 3; edge++) {
      const twin = mesh.twin(edge);
      if (entries[twin >> 2] != NONE) continue;
      entries[twin >> 2] = twin;
      order[end++] = twin >> 2;
    }
  }
  // Of the other edges, those that a tree of the vertices has no need of are two for each handle.
  const tree = new DisjointSets(mesh.vertexSlots);
  for (let edge = 0; edge < signatures.length; edge++) {
    if ((edge & 3) == 3) continue;
    const twin = mesh.twin(edge);
    if (twin < edge || entries[edge >> 2] == edge || entries[twin >> 2] == twin) continue;
    if (tree.find(mesh.from(edge)) == tree.find(mesh.to(edge))) signatures[edge] = signatures[twin] = scramble(edge);
    tree.join(mesh.from(edge), mesh.to(edge));
  }
  for (let place = mesh.faceSlots - 1; place > 0; place--) {
    const entry = entries[order[place]];
    signatures[entry] = signatures[mesh.twin(entry)] = signatures[mesh.next(entry)] ^ signatures[mesh.previous(entry)];
  }
  return signatures;
}

/** Dijkstra's search for the shortest loop through a vertex that does not divide the surface. */
@unmanaged
class LoopSearch {
  /** Of the last loop found, and the half-edge at which its two paths meet. */
  signature: i32 = 0;
  closing: i32 = NONE;
  /** The half-edge by which each vertex was reached. */
  readonly arrivals: Ints;
  private readonly distances: Floats;
  private readonly sums: Ints;
  private readonly reachedIn: Ints;
  private readonly doneIn: Ints;
  private readonly queue: Ranking;
  private searches: i32 = 0;

  /** Loops keep off the `barred` vertices. */
  constructor(
    private readonly mesh: HalfedgeMesh,
    private readonly positions: Points,
    readonly signatures: Ints,
    private readonly barred: Bytes,
  ) {
    this.arrivals = Ints.blank(mesh.vertexSlots);
    this.distances = Floats.blank(mesh.vertexSlots);
    this.sums = Ints.blank(mesh.vertexSlots);
    this.reachedIn = Ints.zeros(mesh.vertexSlots);
    this.doneIn = Ints.zeros(mesh.vertexSlots);
    this.queue = Ranking.withRoom(3 * mesh.faceSlots);
  }

  /** The loop's length, or infinity if none is under `most`. Unless `wanted` is 0, it must have that signature. */
  find(source: i32, most: f64, wanted: i32): f64 {
    const mesh = this.mesh;
    const search = ++this.searches;
    let best = most;
    this.queue.count = 0;
    if (!this.barred[source]) this.reach(source, NONE, 0, 0);
    while (this.queue.count > 0 && -2 * this.queue.topScore < best) {
      const vertex = this.queue.take();
      if (this.doneIn[vertex] == search) continue;
      this.doneIn[vertex] = search;
      const first = mesh.outgoing[vertex];
      let edge = first;
      do {
        const other = mesh.to(edge);
        if (!this.barred[other]) {
          const distance =
            this.distances[vertex] + sqrt(this.positions.at(vertex).squaredDistance(this.positions.at(other)));
          const sum = this.sums[vertex] ^ this.signatures[edge];
          const known = this.reachedIn[other] == search;
          const signature = known ? sum ^ this.sums[other] : 0;
          if (signature != 0 && (wanted == 0 || signature == wanted) && distance + this.distances[other] < best) {
            best = distance + this.distances[other];
            this.signature = signature;
            this.closing = edge;
          }
          if (!known || distance < this.distances[other]) this.reach(other, edge, distance, sum);
        }
        edge = mesh.turn(edge);
      } while (edge != first);
    }
    return best < most ? best : Infinity;
  }

  private reach(vertex: i32, edge: i32, distance: f64, sum: i32): void {
    this.reachedIn[vertex] = this.searches;
    this.arrivals[vertex] = edge;
    this.distances[vertex] = distance;
    this.sums[vertex] = sum;
    this.queue.add(vertex, -distance);
  }
}

@unmanaged
class HandleCutter {
  /** 1 for each face that is to go. */
  readonly cut: Bytes;
  private readonly normals: Points;
  private readonly search: LoopSearch;
  /** Caps, rims, and what is near an earlier cut. */
  private readonly barred: Bytes;
  /** The vertices of the handle in hand, its loop's first, and the number of the last handle that each was tried for. */
  private readonly members: Ints;
  private readonly triedFor: Ints;
  private readonly memberOf: Ints;
  private count: i32 = 0;
  private handles: i32 = 0;
  /** The signatures so far, by their highest bit. Loops whose signatures are independent never divide the surface. */
  private readonly basis: Ints = Ints.zeros(32);

  constructor(
    private readonly mesh: HalfedgeMesh,
    private readonly positions: Points,
    triangles: Ints,
    private readonly longestLoop: f64,
    private readonly cutsWires: bool,
  ) {
    const barred = Bytes.zeros(mesh.vertexSlots);
    for (let vertex = 0; vertex < mesh.vertexSlots; vertex++) barred[vertex] = i32(mesh.isOnRim(vertex));
    this.barred = barred;
    this.cut = Bytes.zeros(triangles.length / 3);
    this.normals = vertexNormals(positions, triangles, mesh.vertexSlots);
    this.search = new LoopSearch(mesh, positions, signEdges(mesh), barred);
    this.members = Ints.blank(2 * mesh.vertexSlots);
    this.triedFor = Ints.zeros(mesh.vertexSlots);
    this.memberOf = Ints.zeros(mesh.vertexSlots);
  }

  /** Every loop that does not divide the surface has an edge with a signature. */
  cutAll(): void {
    const mesh = this.mesh;
    const sources = Ranking.withRoom(mesh.vertexSlots);
    const tried = Bytes.zeros(mesh.vertexSlots);
    for (let edge = 0; edge < 4 * mesh.faceSlots; edge++) {
      if (this.search.signatures[edge] == 0 || tried[mesh.from(edge)]) continue;
      tried[mesh.from(edge)] = 1;
      const length = this.search.find(mesh.from(edge), this.longestLoop, 0);
      if (length < Infinity) sources.add(mesh.from(edge), -length);
    }
    for (let cuts = 0; sources.count > 0 && cuts < MOST_HANDLES;) {
      const length = this.search.find(sources.take(), this.longestLoop, 0);
      if (length < Infinity && this.reduce(this.search.signature) != 0) cuts += i32(this.tryCut(length));
    }
  }

  private reduce(signature: i32): i32 {
    while (signature != 0 && this.basis[clz(signature)] != 0) signature ^= this.basis[clz(signature)];
    return signature;
  }

  private join(vertex: i32): void {
    this.members[this.count++] = vertex;
    this.triedFor[vertex] = this.memberOf[vertex] = this.handles;
  }

  private joinPath(end: i32): void {
    for (let vertex = end; this.memberOf[vertex] != this.handles;) {
      this.join(vertex);
      if (this.search.arrivals[vertex] != NONE) vertex = this.mesh.from(this.search.arrivals[vertex]);
    }
  }

  /** Whether the normals point away from the loop's middle. */
  private isSolid(): bool {
    const middle = new Point();
    for (let i = 0; i < this.count; i++) middle.add(this.positions.at(this.members[i]), 1.0 / this.count);
    let sum: f64 = 0;
    for (let i = 0; i < this.count; i++) {
      const normal = this.normals.at(this.members[i]);
      sum += normal.dot(this.positions.at(this.members[i])) - normal.dot(middle);
    }
    return sum > 0;
  }

  /** Adds the vertices that loops of nearly the same length pass. Returns how far the furthest is from the first. */
  private grow(length: f64, signature: i32): f64 {
    const mesh = this.mesh;
    let furthest: f64 = 0;
    for (let next = 0; next < this.count; next++) {
      const vertex = this.members[next];
      furthest = max(furthest, this.positions.at(vertex).squaredDistance(this.positions.at(this.members[0])));
      const first = mesh.outgoing[vertex];
      let edge = first;
      do {
        const other = mesh.to(edge);
        if (this.triedFor[other] != this.handles && this.search.find(other, WIDENING * length, signature) < Infinity)
          this.join(other);
        this.triedFor[other] = this.handles;
        edge = mesh.turn(edge);
      } while (edge != first);
    }
    return sqrt(furthest);
  }

  private tryCut(length: f64): bool {
    const signature = this.search.signature;
    this.handles++;
    this.count = 0;
    this.joinPath(this.mesh.from(this.search.closing));
    this.joinPath(this.mesh.to(this.search.closing));
    const loop = this.count;
    const isSolid = this.isSolid();
    const isWire = this.grow(length, signature) > WIRE_LENGTH * this.longestLoop && isSolid;
    const cuts = this.cutsWires || !isWire;
    if (cuts) this.basis[clz(this.reduce(signature))] = this.reduce(signature);
    const end = !cuts ? 0 : isWire ? loop : this.count;
    for (let i = 0; i < end; i++) this.cutAround(this.members[i], i < loop, !isWire);
    for (let i = 0; i < this.count; i++) this.barred[this.members[i]] = 1;
    return cuts;
  }

  /** Cuts the faces that lie `within` the handle, and if the vertex is `onLoop` all that are small beside a loop. */
  private cutAround(vertex: i32, onLoop: bool, within: bool): void {
    const mesh = this.mesh;
    const here = this.positions.at(vertex);
    const first = mesh.outgoing[vertex];
    let edge = first;
    do {
      const a = mesh.to(edge);
      const b = mesh.apex(edge);
      const reach = max(here.squaredDistance(this.positions.at(a)), here.squaredDistance(this.positions.at(b)));
      const isInside = within && this.memberOf[a] == this.handles && this.memberOf[b] == this.handles;
      const isBeside =
        onLoop && 4 * reach < this.longestLoop * this.longestLoop && !mesh.isOnRim(a) && !mesh.isOnRim(b);
      if (isInside || isBeside) this.cut[edge >> 2] = 1;
      edge = mesh.turn(edge);
    } while (edge != first);
  }
}

/**
 * 1 for the faces of some handles of a connected, oriented manifold that loops under `longestLoop` go round: a tunnel's
 * wall, or a short bridge. A long, solid handle stays, unless `cutsWires` has it severed. No rim is touched.
 */
export function markNarrowHandles(positions: Floats, triangles: Ints, longestLoop: f64, cutsWires: bool): Bytes {
  const mesh = HalfedgeMesh.build(triangles, positions.length / 3, 0);
  const cutter = new HandleCutter(mesh, Points.load(positions, mesh.vertexSlots), triangles, longestLoop, cutsWires);
  cutter.cutAll();
  return cutter.cut;
}
