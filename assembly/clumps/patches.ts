import { Point } from '../halfedge/points';
import { Floats, Ints } from '../memory/arrays';
import { ballAt, countOf } from './balls';
import { Directions, Exposure, FEWEST, LEVELS } from './exposure';

/** A patch gets from one to three times this many points. They are new at each step, so their noise averages out. */
const LEAST_POINTS = 20;
const FIRST_LEVEL = 2;
/** The share of its velocity that a ball keeps from step to step. */
const MOMENTUM: f64 = 0.8;

/** What is known of one ball's exposed surface. Means are over its area, and n is its normal. */
@unmanaged
export class Patch {
  level: i32 = FIRST_LEVEL;
  count: i32 = 0;
  area: f64 = 0;
  /** The mean of n. */
  readonly normal: Point = new Point();
  /** The mean of side · n, and as its weight the mean side, which runs from −1 outside the solid to 1 in it. */
  readonly pull: Point = new Point();
  /** The mean of n nᵀ: its diagonal, and yz, zx, xy. */
  readonly squares: Point = new Point();
  readonly products: Point = new Point();
  /** Of the centre, and as its weight of the radius. */
  readonly velocity: Point = new Point();

  slowDown(): void {
    const velocity = this.velocity;
    velocity.set(MOMENTUM * velocity.x, MOMENTUM * velocity.y, MOMENTUM * velocity.z);
    velocity.weight *= MOMENTUM;
  }
}

@unmanaged
export class Patches {
  readonly exposure: Exposure;
  private patches: Ints;
  private point: Point = new Point();

  constructor(
    directions: Directions,
    private balls: Floats,
  ) {
    const patches = Ints.blank(countOf(balls));
    for (let i = 0; i < patches.length; i++) patches[i] = changetype<i32>(new Patch());
    this.patches = patches;
    this.exposure = new Exposure(directions, balls);
  }

  @inline at(index: i32): Patch {
    return changetype<Patch>(this.patches[index]);
  }

  /** Sets a patch's count, area and mean normal, and leaves its points in `exposure`. */
  sample(index: i32): Patch {
    const patch = this.at(index), radius = ballAt(this.balls, index).weight; // prettier-ignore
    const count = this.exposure.find(index, patch.level);
    patch.count = count;
    patch.area = (4 * Math.PI * radius * radius * count) / (FEWEST << patch.level);
    patch.normal.set(0, 0, 0);
    for (let i = 0; i < count; i++) {
      this.point.read(this.exposure.normals, i);
      patch.normal.add(this.point, 1.0 / count);
    }
    if (count < LEAST_POINTS) patch.level = min(patch.level + 1, LEVELS - 1);
    if (count > 3 * LEAST_POINTS) patch.level = max(patch.level - 1, 0);
    return patch;
  }
}
