import { Point } from '../halfedge/points';
import { Floats, Ints } from '../memory/arrays';
import { BoxTree } from './box-tree';
import { ClosestPoint } from './closest-point';
import { linkSides } from './sides';
import { Triangle } from './triangle';
import { Walker } from './walker';

/** A walk is worth trying over this many times the mesh's extent over the root of its face count: about four edges. */
const WALK_REACH: f64 = 10;

function areasOf(tree: BoxTree): Floats {
  const areas = Floats.blank(tree.faces.length);
  const face = new Triangle(tree.positions, tree.triangles);
  for (let place = 0; place < areas.length; place++) {
    face.load(tree.faces[place]);
    areas[place] = 0.5 * face.twiceArea;
  }
  return areas;
}

/** Any triangle mesh, with both ways to find its nearest point: a walk from a known face, and a search of all. */
@unmanaged
export class SearchableMesh {
  readonly ring: Ints;
  readonly tree: BoxTree;
  readonly isClosed: bool;
  /** It holds the result of either way. */
  readonly walker: Walker;
  private readonly squaredReach: f64;
  private readonly closest: ClosestPoint;
  /** Of the faces, in the order of the tree. */
  readonly areas: Floats;

  /** The mesh has at least one face. Its arrays are referred to. */
  constructor(
    readonly positions: Floats,
    readonly triangles: Ints,
  ) {
    const ring = linkSides(triangles, positions.length / 3);
    const tree = new BoxTree(positions, triangles);
    let rimSides = 0;
    for (let side = 0; side < ring.length; side++) rimSides += i32(ring[side] == side);
    this.isClosed = rimSides == 0;
    this.squaredReach = (WALK_REACH * WALK_REACH) / (tree.scale * tree.scale * (triangles.length / 3));
    this.areas = areasOf(tree);
    this.ring = ring;
    this.tree = tree;
    this.walker = new Walker(positions, triangles, ring);
    this.closest = new ClosestPoint(tree);
  }

  /**
   * The squared distance from `point`: exact, unless a walk from the last result comes within the square `trusted`.
   * That walk may stop as soon as it is within the square `enough`.
   */
  squaredDistance(point: Point, trusted: f64, enough: f64 = 0): f64 {
    const walker = this.walker;
    // A long walk is slower than a search.
    const first = walker.foot.drop(walker.face, point.x, point.y, point.z);
    const isFar = first > this.squaredReach;
    const squared = isFar ? first : walker.walkOn(first, point.x, point.y, point.z, enough);
    return squared > trusted && this.search(point, sqrt(squared), null) ? this.settle(point) : squared;
  }

  /** Moves the walker to the nearest face within `reach` whose normal points to `side`, if there is one. */
  jumpTo(point: Point, side: Point, reach: f64): void {
    if (this.search(point, reach, side)) this.settle(point);
  }

  private search(point: Point, reach: f64, side: Point | null): bool {
    this.closest.side = side;
    return this.closest.find(point.x, point.y, point.z, reach);
  }

  private settle(point: Point): f64 {
    this.walker.face = this.closest.face;
    return this.walker.foot.drop(this.closest.face, point.x, point.y, point.z);
  }
}

export function createSearchableMesh(positions: Floats, triangles: Ints): SearchableMesh {
  return new SearchableMesh(positions, triangles);
}
