import { mark, release } from '../memory/arena';
import { Floats, Ints } from '../memory/arrays';
import { Quads } from '../memory/quads';

/** Testing a few boxes in a row is cheaper than another level of branches. */
const LEAF_FACES = 6;
/** Below this depth nodes are halved by count, which bounds the recursion on any input. */
const MOST_SPATIAL_DEPTH = 64;

/** Axis-aligned boxes. The fourth lane of each corner is 0. */
@unmanaged
@final
export class Boxes {
  static blank(length: i32): Boxes {
    return changetype<Boxes>(Quads.blank(2 * length));
  }

  @inline low(box: i32): v128 {
    return changetype<Quads>(this).at(2 * box);
  }

  @inline high(box: i32): v128 {
    return changetype<Quads>(this).at(2 * box + 1);
  }

  @inline set(box: i32, low: v128, high: v128): void {
    changetype<Quads>(this).set(2 * box, low);
    changetype<Quads>(this).set(2 * box + 1, high);
  }

  /** Touching counts. */
  @inline meets(box: i32, low: v128, high: v128): bool {
    return !v128.any_true(v128.or(f32x4.gt(this.low(box), high), f32x4.gt(low, this.high(box))));
  }
}

/**
 * A bounding-volume hierarchy over the faces of a mesh, which may be degenerate: (a, b, b) is a segment and
 * (a, a, a) a point. Boxes are single precision, in a frame where the mesh fills the unit cube. Rounding is
 * monotonic, so boxes that meet exactly also meet as stored. Node 0 is the root.
 */
@unmanaged
export class BoxTree {
  /** The faces, leaf by leaf, and their boxes in the same order. */
  faces: Ints;
  faceBoxes: Boxes;
  nodeBoxes: Boxes;
  /** A leaf's first place in `faces`, or a branch's first child, which the second follows. */
  first: Ints;
  /** A leaf's number of faces; 0 for a branch. */
  size: Ints;
  /** The frame's unit of length is 1 / scale. */
  scale: f64 = 1;
  private origin: Floats = Floats.zeros(3);
  private nodeCount: i32 = 1;

  /** The mesh has at least one face. The tree refers to its arrays. */
  constructor(
    public positions: Floats,
    public triangles: Ints,
  ) {
    const count = triangles.length / 3;
    this.faces = Ints.blank(count);
    this.faceBoxes = Boxes.blank(count);
    this.nodeBoxes = Boxes.blank(2 * count);
    this.first = Ints.blank(2 * count);
    this.size = Ints.blank(2 * count);
    this.fitFrame();

    const scope = mark();
    const points = Quads.blank(positions.length / 3);
    for (let i = 0; i < positions.length; i += 3) {
      points.set(i / 3, this.toFrame(positions[i], positions[i + 1], positions[i + 2]));
    }
    // Each centre carries its face's number in the fourth lane.
    const centres = Quads.blank(count);
    for (let face = 0; face < count; face++) {
      const twoCorners = f32x4.add(points.at(triangles[3 * face]), points.at(triangles[3 * face + 1]));
      centres.set(face, i32x4.replace_lane(f32x4.add(twoCorners, points.at(triangles[3 * face + 2])), 3, face));
    }
    this.build(0, 0, count, 0, centres, points);
    release(scope);
  }

  @inline toFrame(x: f64, y: f64, z: f64): v128 {
    const origin = this.origin;
    const scale = this.scale;
    return f32x4(<f32>((x - origin[0]) * scale), <f32>((y - origin[1]) * scale), <f32>((z - origin[2]) * scale), 0);
  }

  private fitFrame(): void {
    const positions = this.positions;
    let extent: f64 = 0;
    for (let axis = 0; axis < 3; axis++) {
      let low: f64 = Infinity;
      let high: f64 = -Infinity;
      for (let i = axis; i < positions.length; i += 3) {
        if (positions[i] < low) low = positions[i];
        if (positions[i] > high) high = positions[i];
      }
      this.origin[axis] = low;
      extent = max(extent, high - low);
    }
    if (extent > 0) this.scale = 1 / extent;
  }

  private build(node: i32, start: i32, end: i32, depth: i32, centres: Quads, points: Quads): void {
    if (end - start <= LEAF_FACES) {
      this.buildLeaf(node, start, end, centres, points);
      return;
    }
    let middle = depth < MOST_SPATIAL_DEPTH ? partition(centres, start, end) : start;
    if (middle == start || middle == end) middle = (start + end) >> 1;
    const child = this.nodeCount;
    this.nodeCount += 2;
    this.first[node] = child;
    this.size[node] = 0;
    this.build(child, start, middle, depth + 1, centres, points);
    this.build(child + 1, middle, end, depth + 1, centres, points);
    const boxes = this.nodeBoxes;
    const low = f32x4.pmin(boxes.low(child), boxes.low(child + 1));
    boxes.set(node, low, f32x4.pmax(boxes.high(child), boxes.high(child + 1)));
  }

  private buildLeaf(node: i32, start: i32, end: i32, centres: Quads, points: Quads): void {
    let leafLow = f32x4.splat(Infinity);
    let leafHigh = f32x4.splat(-Infinity);
    for (let place = start; place < end; place++) {
      const face = i32x4.extract_lane(centres.at(place), 3);
      const a = points.at(this.triangles[3 * face]);
      const b = points.at(this.triangles[3 * face + 1]);
      const c = points.at(this.triangles[3 * face + 2]);
      const low = f32x4.pmin(a, f32x4.pmin(b, c));
      const high = f32x4.pmax(a, f32x4.pmax(b, c));
      this.faces[place] = face;
      this.faceBoxes.set(place, low, high);
      leafLow = f32x4.pmin(leafLow, low);
      leafHigh = f32x4.pmax(leafHigh, high);
    }
    this.nodeBoxes.set(node, leafLow, leafHigh);
    this.first[node] = start;
    this.size[node] = end - start;
  }
}

/** Splits the centres at the middle of their longest extent, without branches. Returns where the upper part starts. */
function partition(centres: Quads, start: i32, end: i32): i32 {
  let low = centres.at(start);
  let high = low;
  for (let i = start + 1; i < end; i++) {
    low = f32x4.pmin(low, centres.at(i));
    high = f32x4.pmax(high, centres.at(i));
  }
  let axis = 0;
  let from = f32x4.extract_lane(low, 0);
  let extent = f32x4.extract_lane(high, 0) - from;
  if (f32x4.extract_lane(high, 1) - f32x4.extract_lane(low, 1) > extent) {
    axis = 1;
    from = f32x4.extract_lane(low, 1);
    extent = f32x4.extract_lane(high, 1) - from;
  }
  if (f32x4.extract_lane(high, 2) - f32x4.extract_lane(low, 2) > extent) {
    axis = 2;
    from = f32x4.extract_lane(low, 2);
    extent = f32x4.extract_lane(high, 2) - from;
  }
  const cut = from + extent / 2;
  let middle = start;
  for (let i = start; i < end; i++) {
    const centre = centres.at(i);
    const isBelow = centres.lane(i, axis) < cut;
    centres.set(i, centres.at(middle));
    centres.set(middle, centre);
    middle += i32(isBelow);
  }
  return middle;
}
