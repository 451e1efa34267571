// The greatest and the least gap of two parallel jaws. For a planar body they close in the plane of x and y only.
import { Point, Points } from '../halfedge/points';
import { Floats, Ints } from '../memory/arrays';
import { Ranking } from '../memory/ranking';
import { Calipers, setSpiral } from './calipers';
import { Simplex } from './simplex';

/** About 4.5° apart, so that one is within 0.2% of the greatest gap before it is improved. */
const DIRECTIONS = 1000;
const PLANAR_DIRECTIONS = 100;
const MOST_CLIMBS = 8;
/** The least gap has a dip for each side that a body can rest on, so this many directions are followed downhill. */
const STARTS = 16;
const FIRST_SIZE: f64 = 0.08;
const RESTARTS = 4;
const SHRINKING: f64 = 0.2;
const STEPS = 30;

@unmanaged
class Gap {
  readonly direction: Point = new Point();

  constructor(
    readonly calipers: Calipers,
    private isPlanar: bool,
  ) {}

  @inline get directions(): i32 {
    return this.isPlanar ? PLANAR_DIRECTIONS : DIRECTIONS;
  }

  at(vector: Point): f64 {
    this.direction.setUnit(vector.x, vector.y, this.isPlanar ? 0 : vector.z);
    return this.calipers.width(this.direction);
  }
}

/** The step between the two points that are farthest apart, as x, y, z. */
export function findLongestChord(positions: Floats, hull: Ints, isPlanar: bool): Floats {
  const gap = new Gap(new Calipers(positions, hull), isPlanar);
  const chord = Floats.zeros(3);
  const start = new Point();
  let most: f64 = 0;
  for (let i = 0; i < gap.directions; i++) {
    setSpiral(start, i, gap.directions);
    let width = gap.at(start);
    // Along the line between the points that the jaws touch, the gap is no smaller.
    for (let climb = 0, last: f64 = 0; climb < MOST_CLIMBS && width > last; climb++) {
      last = width;
      width = gap.at(gap.calipers.span);
    }
    if (width <= most) continue;
    most = width;
    start.set(0, 0, 0);
    start.add(gap.direction, width);
    start.write(chord, 0);
  }
  return chord;
}

export function measureLeastWidth(positions: Floats, hull: Ints, isPlanar: bool): f64 {
  const gap = new Gap(new Calipers(positions, hull), isPlanar);
  const faces = hull.length / 3;
  const count = gap.directions + min(gap.directions, faces);
  const directions = Points.blank(count);
  const corners = Points.blank(3);
  const tried = Ranking.withRoom(count);
  for (let i = 0; i < count; i++) {
    const direction = directions.at(i);
    if (i < gap.directions) {
      setSpiral(direction, i, gap.directions);
    } else {
      // A slender body's dips are narrower than the spiral's steps, but lie at normals of its hull.
      const face = <i32>((<i64>(i - gap.directions) * faces) / (count - gap.directions));
      for (let k = 0; k < 3; k++) corners.at(k).read(positions, hull[3 * face + k]);
      direction.setNormal(corners.at(0), corners.at(1), corners.at(2));
      if (isPlanar) direction.z = 0;
    }
    if (direction.normalise() > 0) tried.add(i, -gap.at(direction));
  }
  const simplex = new Simplex();
  let least: f64 = Infinity;
  for (let start = 0; start < STARTS; start++) {
    const direction = directions.at(tried.take());
    for (let restart = 0, size = FIRST_SIZE; restart < RESTARTS; restart++, size *= SHRINKING)
      simplex.descend<Gap>(gap, direction, size, STEPS);
    least = min(least, direction.weight);
  }
  return least;
}
