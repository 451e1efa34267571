import { Point } from '../halfedge/points';
import { allocateArray, Floats } from '../memory/arrays';
import { Axes } from './axes';
import { ballAt, countOf } from './balls';

/** Level k has FEWEST · 2^k directions. */
export const FEWEST = 64;
export const LEVELS = 7;
const GOLDEN_TURN: f64 = 0.3819660112501051;
/** Four directions lie together as their x, their y and their z. */
const GROUP_BYTES: usize = 48;

/** Fibonacci lattices on the unit sphere, one for each level, ordered so that neighbours in the list lie near. */
@unmanaged
export class Directions {
  private groups: usize = allocateArray(3 * (FEWEST << LEVELS), sizeof<f32>());

  constructor() {
    const turns = Floats.blank(FEWEST << LEVELS);
    const heights = Floats.blank(FEWEST << LEVELS);
    for (let level = 0; level < LEVELS; level++) {
      const count = FEWEST << level;
      const band = 4 * <i32>sqrt(<f64>count);
      for (let i = 0; i < count; i++) {
        const turn = i * GOLDEN_TURN - floor(i * GOLDEN_TURN);
        let to = i;
        for (; to % band > 0 && turns[to - 1] > turn; to--) {
          turns[to] = turns[to - 1];
          heights[to] = heights[to - 1];
        }
        turns[to] = turn;
        heights[to] = 1 - <f64>(2 * i + 1) / count;
      }
      for (let i = 0; i < count; i++) {
        const at = this.groupAt(level, i >> 2) + 4 * <usize>(i & 3);
        const ring = sqrt(1 - heights[i] * heights[i]);
        store<f32>(at, <f32>(ring * Math.cos(2 * Math.PI * turns[i])));
        store<f32>(at, <f32>(ring * Math.sin(2 * Math.PI * turns[i])), 16);
        store<f32>(at, <f32>heights[i], 32);
      }
    }
  }

  @inline groupAt(level: i32, group: i32): usize {
    return this.groups + GROUP_BYTES * <usize>((((FEWEST << level) - FEWEST) >> 2) + group);
  }
}

export function createDirections(): Directions {
  return new Directions();
}

/** Finds the part of a ball's surface that lies in no other ball. */
@unmanaged
export class Exposure {
  /** The directions are turned by these. */
  readonly axes: Axes = new Axes();
  /** The outward normals of the exposed points. */
  readonly normals: Floats = Floats.blank(3 * (FEWEST << (LEVELS - 1)));
  /** Each other ball hides the normals n with n · a > b. These are a and b. */
  private caps: usize;
  private step: Point = new Point();

  constructor(
    private directions: Directions,
    private balls: Floats,
  ) {
    this.caps = allocateArray(balls.length, sizeof<f32>());
  }

  /** Fills `normals` from the directions of a level, and returns their number. */
  find(index: i32, level: i32): i32 {
    const first = this.caps;
    const end = this.listCaps(index);
    const normal = this.step;
    let count = 0;
    let cap = first;
    for (let group = 0; group < (FEWEST << level) >> 2; group++) {
      const at = this.directions.groupAt(level, group);
      const x = v128.load(at), y = v128.load(at, 16), z = v128.load(at, 32); // prettier-ignore
      let open = i32x4.splat(-1);
      // The cap that hid the last group is likely to hide this one.
      for (let left = end - first; left > 0; left -= 16) {
        const flat = f32x4.add(f32x4.mul(x, v128.load32_splat(cap)), f32x4.mul(y, v128.load32_splat(cap, 4)));
        const height = f32x4.add(flat, f32x4.mul(z, v128.load32_splat(cap, 8)));
        open = v128.and(open, f32x4.le(height, v128.load32_splat(cap, 12)));
        if (!v128.any_true(open)) break;
        cap = cap + 16 == end ? first : cap + 16;
      }
      for (let lanes = i32x4.bitmask(open); lanes != 0; lanes &= lanes - 1) {
        const lane = at + 4 * <usize>ctz(lanes);
        this.axes.compose(load<f32>(lane), load<f32>(lane, 16), load<f32>(lane, 32), normal);
        normal.write(this.normals, count++);
      }
    }
    return count;
  }

  /** Returns where the list ends. */
  private listCaps(index: i32): usize {
    const ball = ballAt(this.balls, index);
    const radius = ball.weight;
    const step = this.step;
    let end = this.caps;
    for (let next = 0; next < countOf(this.balls); next++) {
      const other = ballAt(this.balls, next);
      const square = ball.squaredDistance(other);
      if (next == index || square >= (radius + other.weight) * (radius + other.weight)) continue;
      step.setStep(ball, other);
      this.axes.resolve(step, step);
      const level = (square + radius * radius - other.weight * other.weight) / (2 * radius);
      v128.store(end, f32x4(<f32>step.x, <f32>step.y, <f32>step.z, <f32>level));
      end += 16;
    }
    return end;
  }
}
