import { Floats, Ints } from '../memory/arrays';
import { BoxTree } from './box-tree';

/** Building a tree costs about as much as testing this many points against every face. */
const LEAST_POINTS_FOR_TREE = 128;

/**
 * Which side of the edge from a to b a point is on, seen along x, with the point as origin. A point on the line is
 * taken to be moved a little, in the same way for both faces of the edge.
 */
function sideOfEdge(ay: f64, az: f64, by: f64, bz: f64): i32 {
  const turn = ay * bz - az * by;
  if (turn != 0) return turn > 0 ? 1 : -1;
  if (az != bz) return az > bz ? 1 : -1;
  return i32(by > ay) - i32(by < ay);
}

/** 1 if the ray from a point along +x leaves through the face, −1 if it enters, else 0. */
function crossing(p: Floats, triangles: Ints, face: i32, x: f64, y: f64, z: f64): i32 {
  const a = 3 * triangles[3 * face];
  const b = 3 * triangles[3 * face + 1];
  const c = 3 * triangles[3 * face + 2];
  const ay = p[a + 1] - y;
  const by = p[b + 1] - y;
  const cy = p[c + 1] - y;
  if ((i32(ay > 0) + i32(by > 0) + i32(cy > 0)) % 3 == 0) return 0;
  const az = p[a + 2] - z;
  const bz = p[b + 2] - z;
  const cz = p[c + 2] - z;
  const sense = sideOfEdge(ay, az, by, bz);
  if (sideOfEdge(by, bz, cy, cz) != sense || sideOfEdge(cy, cz, ay, az) != sense) return 0;
  const ahead = (p[a] - x) * (by * cz - bz * cy) + (p[b] - x) * (cy * az - cz * ay) + (p[c] - x) * (ay * bz - az * by);
  return ahead * sense > 0 ? sense : 0;
}

function crossingsUnder(tree: BoxTree, node: i32, start: v128, x: f64, y: f64, z: f64): i32 {
  if (!tree.nodeBoxes.meets(node, start, f32x4.replace_lane(start, 0, Infinity))) return 0;
  const first = tree.first[node];
  if (tree.size[node] == 0) {
    return crossingsUnder(tree, first, start, x, y, z) + crossingsUnder(tree, first + 1, start, x, y, z);
  }
  let sum = 0;
  for (let place = first; place < first + tree.size[node]; place++) {
    sum += crossing(tree.positions, tree.triangles, tree.faces[place], x, y, z);
  }
  return sum;
}

/** How often a closed mesh that faces outward winds round a point: 1 inside, 0 outside. */
export function windingNumber(tree: BoxTree, x: f64, y: f64, z: f64): i32 {
  return crossingsUnder(tree, 0, tree.toFrame(x, y, z), x, y, z);
}

/** Adds a face's crossings to `numbers`. Few points lie in its range of y, and the others cost one comparison each. */
function addCrossings(p: Floats, triangles: Ints, face: i32, points: Floats, numbers: Ints): void {
  const ay = p[3 * triangles[3 * face] + 1];
  const by = p[3 * triangles[3 * face + 1] + 1];
  const cy = p[3 * triangles[3 * face + 2] + 1];
  const low = min(ay, min(by, cy));
  const high = max(ay, max(by, cy));
  for (let i = 0; i < numbers.length; i++) {
    const y = points[3 * i + 1];
    if (i32(y >= low) & i32(y <= high)) numbers[i] += crossing(p, triangles, face, points[3 * i], y, points[3 * i + 2]);
  }
}

/** `windingNumber` for each of `points`. */
export function measureWindingNumbers(positions: Floats, triangles: Ints, points: Floats): Ints {
  const numbers = Ints.zeros(points.length / 3);
  if (numbers.length < LEAST_POINTS_FOR_TREE) {
    for (let face = 0; 3 * face < triangles.length; face++) addCrossings(positions, triangles, face, points, numbers);
    return numbers;
  }
  const tree = new BoxTree(positions, triangles);
  for (let i = 0; i < numbers.length; i++) {
    numbers[i] = windingNumber(tree, points[3 * i], points[3 * i + 1], points[3 * i + 2]);
  }
  return numbers;
}
