// The longest chord along z, from where a line first enters a body to where it last leaves.
import { BoxTree } from '../geometry/box-tree';
import { Point } from '../halfedge/points';
import { Floats } from '../memory/arrays';
import { Ranking } from '../memory/ranking';
import { Simplex } from './simplex';

/** Lines go through a grid of this many a side. As many go through faces, for a body that slips through the grid. */
const GRID = 32;
const STARTS = 12;
const RESTARTS = 3;
const SHRINKING: f64 = 0.2;
const STEPS = 30;
/** A face that shows under this share of the body's size squared is seen edge on, and its crossing is rounding. */
const EDGE_ON: f64 = 1e-14;

@unmanaged
class Line {
  private lowest: f64 = 0;
  private highest: f64 = 0;

  constructor(private tree: BoxTree) {}

  /** Minus the chord through the point's x and y, which is 0 if the line misses. */
  at(point: Point): f64 {
    this.lowest = Infinity;
    this.highest = -Infinity;
    const place = this.tree.toFrame(point.x, point.y, 0);
    this.visit(0, f32x4.replace_lane(place, 2, -Infinity), f32x4.replace_lane(place, 2, Infinity), point);
    return min(0, this.lowest - this.highest);
  }

  private visit(node: i32, from: v128, to: v128, point: Point): void {
    const tree = this.tree;
    if (!tree.nodeBoxes.meets(node, from, to)) return;
    const first = tree.first[node];
    for (let place = first; place < first + tree.size[node]; place++) this.cross(tree.faces[place], point);
    if (tree.size[node] > 0) return;
    this.visit(first, from, to, point);
    this.visit(first + 1, from, to, point);
  }

  private cross(face: i32, point: Point): void {
    const p = this.tree.positions;
    const a = 3 * this.tree.triangles[3 * face];
    const b = 3 * this.tree.triangles[3 * face + 1];
    const c = 3 * this.tree.triangles[3 * face + 2];
    const ofA = turn(p, b, c, point), ofB = turn(p, c, a, point), ofC = turn(p, a, b, point); // prettier-ignore
    const whole = ofA + ofB + ofC;
    if (min(ofA, min(ofB, ofC)) < 0 && max(ofA, max(ofB, ofC)) > 0) return;
    if (abs(whole) * this.tree.scale * this.tree.scale <= EDGE_ON) return;
    const z = (ofA * p[a + 2] + ofB * p[b + 2] + ofC * p[c + 2]) / whole;
    this.lowest = min(this.lowest, z);
    this.highest = max(this.highest, z);
  }
}

/** Twice the signed area of a side and a point, seen along z. */
function turn(p: Floats, from: i32, to: i32, point: Point): f64 {
  return (p[from] - point.x) * (p[to + 1] - point.y) - (p[from + 1] - point.y) * (p[to] - point.x);
}

/** `box` holds the mesh's least x, y and z, then its greatest. */
export function measureLongestUpright(tree: BoxTree, box: Floats): f64 {
  const line = new Line(tree);
  const count = GRID * GRID;
  const faces = tree.faces.length;
  const places = Floats.blank(6 * count);
  const tried = Ranking.withRoom(2 * count);
  const point = new Point();
  const corner = new Point();
  for (let i = 0; i < count + min(count, faces); i++) {
    if (i < count) {
      const across = ((i % GRID) + 0.5) / GRID;
      const up = (i / GRID + 0.5) / GRID;
      point.set(box[0] + across * (box[3] - box[0]), box[1] + up * (box[4] - box[1]), 0);
    } else {
      const face = tree.faces[<i32>((<i64>(i - count) * faces) / min(count, faces))];
      point.set(0, 0, 0);
      for (let k = 0; k < 3; k++) {
        corner.read(tree.positions, tree.triangles[3 * face + k]);
        point.add(corner, 1.0 / 3);
      }
    }
    point.write(places, i);
    tried.add(i, -line.at(point));
  }
  const simplex = new Simplex();
  let longest: f64 = 0;
  for (let start = 0; start < STARTS; start++) {
    point.read(places, tried.take());
    for (let restart = 0, size = (box[4] - box[1]) / GRID; restart < RESTARTS; restart++, size *= SHRINKING)
      simplex.descend<Line>(line, point, size, STEPS);
    longest = max(longest, -point.weight);
  }
  return longest;
}
