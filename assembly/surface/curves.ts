import { HalfedgeMesh, NONE } from '../halfedge/halfedge-mesh';
import { Point, Points } from '../halfedge/points';
import { Ints } from '../memory/arrays';

/** The rims and creases of a mesh, as polylines from corner to corner. A closed one starts and ends at one corner. */
@unmanaged
export class Curves {
  count: i32 = 0;
  /** With the arc length from the start of their curve as `weight`. */
  private readonly points: Points;
  /** A face at the segment that ends at each point. */
  private readonly faces: Ints;
  /** The first point of each curve, and one past the last curve's. */
  private readonly starts: Ints;

  constructor(edges: i32) {
    this.points = Points.blank(2 * edges);
    this.faces = Ints.blank(2 * edges);
    this.starts = Ints.zeros(edges + 1);
  }

  begin(position: Point): void {
    const first = this.starts[this.count++];
    this.points.at(first).set(position.x, position.y, position.z);
    this.points.at(first).weight = 0;
    this.starts[this.count] = first + 1;
  }

  /** Extends the latest curve along a half-edge, which gets its mark. Returns the curve's length. */
  extend(mesh: HalfedgeMesh, edge: i32, end: Point): f64 {
    const index = this.starts[this.count];
    const before = this.points.at(index - 1);
    this.starts[this.count] = index + 1;
    this.points.at(index).set(end.x, end.y, end.z);
    this.points.at(index).weight = before.weight + sqrt(before.squaredDistance(end));
    this.faces[index] = (mesh.isReal(edge) ? edge : mesh.twin(edge)) >> 2;
    mesh.setMark(edge, 2 * (this.count - 1));
    return this.points.at(index).weight;
  }

  @inline lengthOf(curve: i32): f64 {
    return this.points.at(this.starts[curve + 1] - 1).weight;
  }

  /** Sets `position` to the curve's point at an arc length. Returns a face there. */
  locate(curve: i32, arc: f64, position: Point): i32 {
    let low = this.starts[curve];
    let high = this.starts[curve + 1] - 1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.points.at(middle).weight <= arc) low = middle;
      else high = middle;
    }
    const from = this.points.at(low);
    const to = this.points.at(high);
    position.setBetween(from, to, to.weight > from.weight ? (arc - from.weight) / (to.weight - from.weight) : 0);
    return this.faces[high];
  }
}

/** Another marked half-edge that leaves the end of this one, or NONE. */
export function markedAfter(mesh: HalfedgeMesh, edge: i32): i32 {
  const back = mesh.twin(edge);
  for (let spoke = mesh.turn(back); spoke != back; spoke = mesh.turn(spoke)) if (mesh.markOf(spoke) >= 0) return spoke;
  return NONE;
}

export function countMarked(mesh: HalfedgeMesh, vertex: i32): i32 {
  const first = mesh.outgoing[vertex];
  let count = 0;
  let edge = first;
  do {
    count += i32(mesh.markOf(edge) >= 0);
    edge = mesh.turn(edge);
  } while (edge != first);
  return count;
}
