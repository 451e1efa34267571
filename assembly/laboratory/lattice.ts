import { Point, Points } from '../halfedge/points';
import { Floats } from '../memory/arrays';

/** With coordinates up to 2²⁰, a determinant of differences fits 64 bits, and a normal is exact in an f64. */
const STEPS: f64 = 1048576;
/** The rounding of such a determinant in f64 stays below this. */
const ROUNDING: f64 = 4096;

/** Points moved, scaled and rounded to whole numbers, so that `heightAbove` never has the wrong sign. */
export function onLattice(positions: Floats): Points {
  const count = positions.length / 3;
  const low = Floats.blank(3);
  low.fill(Infinity);
  let extent: f64 = 0;
  for (let i = 0; i < positions.length; i++) low[i % 3] = min(low[i % 3], positions[i]);
  for (let i = 0; i < positions.length; i++) extent = max(extent, positions[i] - low[i % 3]);
  const scale = extent > 0 ? STEPS / extent : 0;
  const rounded = Floats.blank(positions.length);
  for (let i = 0; i < positions.length; i++) rounded[i] = nearest((positions[i] - low[i % 3]) * scale);
  return Points.load(rounded, count);
}

/** normal · (point − corner), for lattice points and the `setNormal` of three of them. Its sign is exact. */
export function heightAbove(normal: Point, corner: Point, point: Point): f64 {
  const x = point.x - corner.x;
  const y = point.y - corner.y;
  const z = point.z - corner.z;
  const height = normal.x * x + normal.y * y + normal.z * z;
  if (abs(height) > ROUNDING) return height;
  return <f64>(<i64>normal.x * <i64>x + <i64>normal.y * <i64>y + <i64>normal.z * <i64>z);
}
