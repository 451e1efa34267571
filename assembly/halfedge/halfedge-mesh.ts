import { faceOf, linkSides } from '../geometry/sides';
import { mark, release } from '../memory/arena';
import { Ints } from '../memory/arrays';

export const NONE: i32 = -1;

/** A face's state stands in the fourth, spare slot of its half-edges. */
const STATE_SLOT: i32 = 3;
const REAL: i32 = 0;
const CAP: i32 = 1;
const REMOVED: i32 = 2;

/** Round an inner vertex, each neighbour is reached once by an edge that leaves and once by one that arrives. */
function countRimEdges(triangles: Ints, vertexCount: i32): i32 {
  const scope = mark();
  const balances = Ints.zeros(vertexCount);
  for (let corner = 0; corner < triangles.length; corner += 3) {
    const a = triangles[corner];
    const b = triangles[corner + 1];
    const c = triangles[corner + 2];
    balances[a] += b - c;
    balances[b] += c - a;
    balances[c] += a - b;
  }
  let count = 0;
  for (let vertex = 0; vertex < vertexCount; vertex++) count += i32(balances[vertex] != 0);
  release(scope);
  return count;
}

/**
 * An oriented manifold of any genus that can be edited. Half-edge 4·face + k leaves the face's k-th vertex.
 * Each rim is closed with a cap vertex that is joined to all of it, so that no walk meets a boundary.
 */
@unmanaged
export class HalfedgeMesh {
  origins!: Ints;
  twins!: Ints;
  /** One half-edge that leaves each vertex, or NONE for a removed vertex. */
  outgoing!: Ints;
  /**
   * For each half-edge, 2 · its curve, plus 1 if it runs against that; negative if it follows none. Edits keep the
   * marks on their edges. Null in a mesh without curves.
   */
  marks: Ints | null = null;
  /** Slots in use, removed vertices and faces included. */
  vertexSlots: i32 = 0;
  faceSlots: i32 = 0;
  /** The first cap vertex, which the others follow. */
  cap: i32 = NONE;
  capCount: i32 = 0;

  /** `triangles` is an oriented manifold. There is room for `spareVertices` splits. `ring` saves linking its sides. */
  static build(triangles: Ints, vertexCount: i32, spareVertices: i32, ring: Ints | null = null): HalfedgeMesh {
    const mesh = new HalfedgeMesh();
    const faces = triangles.length / 3;
    const rimEdges = countRimEdges(triangles, vertexCount);
    const faceCapacity = faces + rimEdges + 2 * spareVertices;
    mesh.origins = Ints.blank(4 * faceCapacity);
    mesh.twins = Ints.blank(4 * faceCapacity);
    mesh.outgoing = Ints.filled(vertexCount + rimEdges / 3 + spareVertices, NONE);
    mesh.vertexSlots = vertexCount;
    for (let corner = 0; corner < triangles.length; corner += 3) {
      mesh.setFace(mesh.faceSlots++, triangles[corner], triangles[corner + 1], triangles[corner + 2]);
    }
    const scope = mark();
    const lone = mesh.pairHalfedges(triangles, ring ? ring : linkSides(triangles, vertexCount));
    release(scope);
    // Walks around the vertices of anything else might never end.
    if (lone != rimEdges) throw new Error('the surface is no manifold');
    if (rimEdges > 0) mesh.closeRims();
    mesh.outgoing.shorten(mesh.vertexSlots + spareVertices);
    return mesh;
  }

  @inline get vertexCapacity(): i32 {
    return this.outgoing.length;
  }

  @inline next(edge: i32): i32 {
    return select<i32>(edge - 2, edge + 1, edge & 2);
  }

  @inline previous(edge: i32): i32 {
    return select<i32>(edge - 1, edge + 2, edge & 3);
  }

  @inline from(edge: i32): i32 {
    return this.origins[edge];
  }

  @inline to(edge: i32): i32 {
    return this.origins[this.next(edge)];
  }

  /** The third vertex of the half-edge's face. */
  @inline apex(edge: i32): i32 {
    return this.origins[this.previous(edge)];
  }

  @inline twin(edge: i32): i32 {
    return this.twins[edge];
  }

  /** The next half-edge anticlockwise that leaves the same vertex. */
  @inline turn(edge: i32): i32 {
    return this.twins[this.previous(edge)];
  }

  /** Whether the half-edge's face is present and no part of the cap. */
  @inline isReal(edge: i32): bool {
    return this.origins[edge | STATE_SLOT] == REAL;
  }

  @inline isRemoved(edge: i32): bool {
    return this.origins[edge | STATE_SLOT] == REMOVED;
  }

  @inline isRimEdge(edge: i32): bool {
    return this.isReal(edge) != this.isReal(this.twin(edge));
  }

  @inline isCap(vertex: i32): bool {
    return <u32>(vertex - this.cap) < <u32>this.capCount;
  }

  @inline hasVertex(vertex: i32): bool {
    return this.outgoing[vertex] != NONE && !this.isCap(vertex);
  }

  @inline markOf(edge: i32): i32 {
    const marks = this.marks;
    return marks ? marks[edge] : NONE;
  }

  /** Whether the edge is part of a rim or a crease. */
  @inline isHeld(edge: i32): bool {
    return this.isRimEdge(edge) || this.markOf(edge) >= 0;
  }

  @inline setMark(edge: i32, mark: i32): void {
    const marks = this.marks;
    if (marks) {
      marks[edge] = mark;
      marks[this.twin(edge)] = mark ^ 1;
    }
  }

  /** Each real edge has one half-edge for which this holds. */
  @inline standsForEdge(edge: i32): bool {
    return (edge & 3) != STATE_SLOT && this.isReal(edge) && (edge < this.twin(edge) || !this.isReal(this.twin(edge)));
  }

  valence(vertex: i32): i32 {
    const first = this.outgoing[vertex];
    let count = 1;
    for (let edge = this.turn(first); edge != first; edge = this.turn(edge)) count++;
    return count;
  }

  areNeighbours(vertex: i32, other: i32): bool {
    const first = this.outgoing[vertex];
    let edge = first;
    do {
      if (this.to(edge) == other) return true;
      edge = this.turn(edge);
    } while (edge != first);
    return false;
  }

  isOnRim(vertex: i32): bool {
    if (this.cap == NONE) return false;
    const first = this.outgoing[vertex];
    let edge = first;
    do {
      if (!this.isReal(edge)) return true;
      edge = this.turn(edge);
    } while (edge != first);
    return false;
  }

  /** Turns an inner edge to join the two apexes, which must not be neighbours. */
  flip(edge: i32): void {
    const twin = this.twin(edge);
    const a = this.from(edge);
    const b = this.to(edge);
    const left = this.apex(edge);
    const right = this.apex(twin);
    const leftToA = this.twin(this.previous(edge));
    const bToLeft = this.twin(this.next(edge));
    const rightToB = this.twin(this.previous(twin));
    const aToRight = this.twin(this.next(twin));
    const first = this.setFace(edge >> 2, right, left, a);
    const second = this.setFace(twin >> 2, left, right, b);
    this.joinAnew(first, second, NONE);
    this.joinTo(first + 1, leftToA);
    this.joinTo(first + 2, aToRight);
    this.joinTo(second + 1, rightToB);
    this.joinTo(second + 2, bToLeft);
  }

  /** Puts a new vertex on the edge, and returns it. */
  split(edge: i32): i32 {
    const twin = this.twin(edge);
    const a = this.from(edge);
    const b = this.to(edge);
    const left = this.apex(edge);
    const right = this.apex(twin);
    const bToLeft = this.twin(this.next(edge));
    const leftToA = this.twin(this.previous(edge));
    const aToRight = this.twin(this.next(twin));
    const rightToB = this.twin(this.previous(twin));
    const mark = this.markOf(edge);
    const middle = this.vertexSlots++;
    const first = this.setFace(edge >> 2, middle, b, left);
    const second = this.setFace(this.faceSlots++, middle, left, a);
    const third = this.setFace(twin >> 2, middle, a, right);
    const fourth = this.setFace(this.faceSlots++, middle, right, b);
    this.joinTo(first + 1, bToLeft);
    this.joinTo(second + 1, leftToA);
    this.joinTo(third + 1, aToRight);
    this.joinTo(fourth + 1, rightToB);
    this.joinAnew(first + 2, second, NONE);
    this.joinAnew(second + 2, third, mark);
    this.joinAnew(third + 2, fourth, NONE);
    this.joinAnew(first, fourth + 2, mark);
    return middle;
  }

  /** The link condition: the ends share no neighbour but the two apexes. A tetrahedron passes it too. */
  canCollapse(edge: i32): bool {
    const target = this.to(edge);
    const last = this.next(this.twin(edge));
    for (let spoke = this.turn(this.turn(edge)); spoke != last && spoke != edge; spoke = this.turn(spoke)) {
      if (this.areNeighbours(target, this.to(spoke))) return false;
    }
    return true;
  }

  /** Merges the half-edge's origin into its end. The two removed faces keep what `undoCollapse` needs. */
  collapse(edge: i32): void {
    const twin = this.twin(edge);
    const removed = this.from(edge);
    const kept = this.to(edge);
    const last = this.next(twin);
    for (let spoke = this.turn(edge); spoke != last; spoke = this.turn(spoke)) this.origins[spoke] = kept;
    this.closeGap(edge);
    this.closeGap(twin);
    this.outgoing[kept] = this.twin(this.previous(twin));
    this.outgoing[removed] = NONE;
  }

  /** Undoes the latest collapse that is not yet undone. */
  undoCollapse(edge: i32): void {
    const twin = this.twin(edge);
    this.reopenGap(edge);
    this.reopenGap(twin);
    const restored = this.from(edge);
    for (let spoke = this.turn(edge); spoke != edge; spoke = this.turn(spoke)) this.origins[spoke] = restored;
    this.outgoing[restored] = edge;
    this.outgoing[this.from(twin)] = twin;
  }

  /** The face itself if it is real, and else a real one near where it was. */
  @inline heirOf(face: i32): i32 {
    return this.isReal(4 * face) ? face : this.findHeir(face);
  }

  private findHeir(face: i32): i32 {
    let edge = 4 * face;
    // A removed face still knows its neighbours, of which the two that a collapse joined outlived it.
    for (let steps = 0; steps < this.faceSlots && !this.isReal(edge); steps++) {
      const first = edge & ~3;
      edge = this.twin(first + (steps % 3));
      for (let side = first; side < first + 3; side++) if (this.isReal(this.twin(side))) edge = this.twin(side);
    }
    if (!this.isReal(edge)) for (edge = 0; !this.isReal(edge);) edge += 4;
    return edge >> 2;
  }

  countRealFaces(): i32 {
    let count = 0;
    for (let face = 0; face < this.faceSlots; face++) count += i32(this.isReal(4 * face));
    return count;
  }

  /** The real faces, with vertices renumbered in order of first use. `order` gets each one's old number. */
  exportTriangles(order: Ints): Ints {
    const triangles = Ints.blank(3 * this.countRealFaces());
    const scope = mark();
    const numbers = Ints.filled(this.vertexSlots, NONE);
    let corners = 0;
    let vertices = 0;
    for (let edge = 0; edge < 4 * this.faceSlots; edge++) {
      if ((edge & 3) == STATE_SLOT || !this.isReal(edge)) continue;
      const vertex = this.from(edge);
      if (numbers[vertex] == NONE) {
        order[vertices] = vertex;
        numbers[vertex] = vertices++;
      }
      triangles[corners++] = numbers[vertex];
    }
    order.shorten(vertices);
    release(scope);
    return triangles;
  }

  private setFace(face: i32, a: i32, b: i32, c: i32): i32 {
    const edge = 4 * face;
    this.origins[edge] = a;
    this.origins[edge + 1] = b;
    this.origins[edge + 2] = c;
    this.outgoing[a] = edge;
    this.outgoing[b] = edge + 1;
    this.outgoing[c] = edge + 2;
    this.markPresent(edge);
    return edge;
  }

  @inline private markPresent(edge: i32): void {
    const inCap =
      this.cap != NONE && (this.isCap(this.from(edge)) || this.isCap(this.to(edge)) || this.isCap(this.apex(edge)));
    this.origins[edge | STATE_SLOT] = inCap ? CAP : REAL;
  }

  @inline private join(edge: i32, other: i32): void {
    this.twins[edge] = other;
    this.twins[other] = edge;
  }

  @inline private joinAnew(edge: i32, other: i32, mark: i32): void {
    this.join(edge, other);
    this.setMark(edge, mark);
  }

  /** `outer` was not rewritten, and so still has the edge's mark. */
  @inline private joinTo(edge: i32, outer: i32): void {
    this.joinAnew(outer, edge, this.markOf(outer));
  }

  @inline private closeGap(edge: i32): void {
    const fromApex = this.twin(this.next(edge));
    const toApex = this.twin(this.previous(edge));
    this.joinAnew(fromApex, toApex, max(this.markOf(fromApex), this.markOf(toApex) ^ 1));
    this.outgoing[this.apex(edge)] = fromApex;
    this.origins[edge | STATE_SLOT] = REMOVED;
  }

  @inline private reopenGap(edge: i32): void {
    this.twins[this.twin(this.next(edge))] = this.next(edge);
    this.twins[this.twin(this.previous(edge))] = this.previous(edge);
    this.markPresent(edge);
  }

  /** Takes the twins from `ring`, which is as from `linkSides`. Counts the half-edges that have none. */
  private pairHalfedges(triangles: Ints, ring: Ints): i32 {
    let lone = 0;
    for (let face = 0; face < this.faceSlots; face++) lone += this.pairFace(face, triangles, ring);
    return lone;
  }

  private pairFace(face: i32, triangles: Ints, ring: Ints): i32 {
    let lone = 0;
    for (let side = 3 * face; side < 3 * face + 3; side++) {
      const other = ring[side];
      const isPair = other >= 0 && ring[other] == side && triangles[other] != triangles[side];
      this.twins[side + face] = isPair ? other + faceOf(other) : NONE;
      lone += i32(!isPair);
    }
    return lone;
  }

  private closeRims(): void {
    const realSlots = 4 * this.faceSlots;
    const scope = mark();
    const leaving = Ints.blank(this.vertexSlots);
    for (let edge = 0; edge < realSlots; edge++) {
      if ((edge & 3) != STATE_SLOT && this.twin(edge) == NONE) leaving[this.from(edge)] = edge;
    }
    this.cap = this.vertexSlots;
    for (let edge = 0; edge < realSlots; edge++) {
      if ((edge & 3) != STATE_SLOT && this.twin(edge) == NONE) this.closeRim(edge, leaving);
    }
    release(scope);
  }

  /** `leaving` has the rim edge that leaves each rim vertex. */
  private closeRim(start: i32, leaving: Ints): void {
    const cap = this.vertexSlots++;
    const first = 4 * this.faceSlots;
    this.capCount++;
    for (let edge = start; this.twin(edge) == NONE; edge = leaving[this.to(edge)]) {
      const outer = this.setFace(this.faceSlots++, this.to(edge), this.from(edge), cap);
      this.join(edge, outer);
      if (outer > first) this.join(outer + 1, outer - 2);
    }
    this.join(first + 1, 4 * this.faceSlots - 2);
  }
}
