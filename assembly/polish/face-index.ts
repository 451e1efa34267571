import { Boxes, BoxTree } from '../geometry/box-tree';
import { HalfedgeMesh, NONE } from '../halfedge/halfedge-mesh';
import { Point, Points } from '../halfedge/points';
import { mark, release } from '../memory/arena';
import { Floats, Ints } from '../memory/arrays';

/** Rounding is monotonic, so boxes that meet exactly also meet in single precision. */
export function cornerOf(point: Point): v128 {
  return f32x4(<f32>point.x, <f32>point.y, <f32>point.z, 0);
}

/** A box tree over the faces of a mesh that is being edited. Edits only grow its boxes, so it is rebuilt now and then. */
@unmanaged
export class FaceIndex {
  /** The real faces that the latest `gather` found. */
  readonly found: Ints;
  foundCount: i32 = 0;
  readonly faceBoxes: Boxes;
  private readonly nodeBoxes: Boxes;
  /** A branch's first child, which the second follows; NONE for a leaf. */
  private readonly children: Ints;
  private readonly parents: Ints;
  /** A leaf's faces form a list. */
  private readonly firstFaces: Ints;
  private readonly nextFaces: Ints;
  private readonly leaves: Ints;

  constructor(
    private readonly mesh: HalfedgeMesh,
    private readonly positions: Points,
  ) {
    const faces = mesh.origins.length / 4;
    this.found = Ints.blank(faces);
    this.faceBoxes = Boxes.blank(faces);
    this.nodeBoxes = Boxes.blank(2 * faces);
    this.children = Ints.blank(2 * faces);
    this.parents = Ints.blank(2 * faces);
    this.firstFaces = Ints.blank(2 * faces);
    this.nextFaces = Ints.blank(faces);
    this.leaves = Ints.blank(faces);
  }

  rebuild(): void {
    const mesh = this.mesh;
    const scope = mark();
    const slots = Ints.blank(mesh.countRealFaces());
    for (let face = 0, count = 0; face < mesh.faceSlots; face++) if (mesh.isReal(4 * face)) slots[count++] = face;
    const order = Ints.blank(mesh.vertexSlots);
    const triangles = mesh.exportTriangles(order);
    const positions: Floats = this.positions.gather(order);
    this.leaves.fill(NONE);
    this.adopt(new BoxTree(positions, triangles), slots, 0, NONE);
    release(scope);
  }

  private adopt(tree: BoxTree, slots: Ints, node: i32, parent: i32): void {
    const first = tree.first[node];
    this.parents[node] = parent;
    this.firstFaces[node] = NONE;
    this.children[node] = tree.size[node] == 0 ? first : NONE;
    this.nodeBoxes.set(node, f32x4.splat(Infinity), f32x4.splat(-Infinity));
    for (let child = first; tree.size[node] == 0 && child < first + 2; child++) this.adopt(tree, slots, child, node);
    for (let place = first; place < first + tree.size[node]; place++) this.place(slots[tree.faces[place]], node);
  }

  /** Notes where a real face now is. A new one joins the leaf of `neighbour`. */
  @inline update(face: i32, neighbour: i32): void {
    this.place(face, this.leaves[neighbour]);
  }

  private place(face: i32, leaf: i32): void {
    if (this.leaves[face] == NONE) {
      this.leaves[face] = leaf;
      this.nextFaces[face] = this.firstFaces[leaf];
      this.firstFaces[leaf] = face;
    }
    const a = cornerOf(this.positions.at(this.mesh.from(4 * face)));
    const b = cornerOf(this.positions.at(this.mesh.from(4 * face + 1)));
    const c = cornerOf(this.positions.at(this.mesh.from(4 * face + 2)));
    const low = f32x4.pmin(a, f32x4.pmin(b, c));
    const high = f32x4.pmax(a, f32x4.pmax(b, c));
    const boxes = this.nodeBoxes;
    this.faceBoxes.set(face, low, high);
    for (let node = this.leaves[face]; node != NONE; node = this.parents[node]) {
      if (!v128.any_true(v128.or(f32x4.lt(low, boxes.low(node)), f32x4.gt(high, boxes.high(node))))) break;
      boxes.set(node, f32x4.pmin(low, boxes.low(node)), f32x4.pmax(high, boxes.high(node)));
    }
  }

  /** Lists the faces whose boxes meet this one. */
  gather(low: v128, high: v128): void {
    this.foundCount = 0;
    this.visit(0, low, high);
  }

  private visit(node: i32, low: v128, high: v128): void {
    const child = this.children[node];
    if (child != NONE) {
      if (this.nodeBoxes.meets(child, low, high)) this.visit(child, low, high);
      if (this.nodeBoxes.meets(child + 1, low, high)) this.visit(child + 1, low, high);
    }
    for (let face = this.firstFaces[node]; face != NONE; face = this.nextFaces[face]) {
      if (this.faceBoxes.meets(face, low, high) && this.mesh.isReal(4 * face)) this.found[this.foundCount++] = face;
    }
  }
}
