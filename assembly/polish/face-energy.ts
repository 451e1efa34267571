import { Point } from '../halfedge/points';

/** κ = Σ edge² · SHAPE_SCALE / (2 · area) is 1 for an equilateral face and grows as it thins. */
export const SHAPE_SCALE: f64 = 0.28867513459481287;
/** Weight of (κ − 1)², which makes one bad face cost more than many fair ones. */
export const SHAPE_STIFFNESS: f64 = 4;
/** Beyond this size the reward fades, lest the mesh crumple to gain area. */
export const FULL_SIZE: f64 = 1.1;
/** At this rate the reward is gone a quarter of the mean size further on. */
export const FADING: f64 = 2;
/** No face with κ below this has an angle under 43°. */
export const FAIR_SHAPE: f64 = 1.05;
/** An equilateral face's size over its squared edge times its ends' densities. */
const SIZE_PER_SQUARED_EDGE: f64 = 1.299038105676658;
/** Normals more than 135° apart begin to cost; past 150° they would count as a fold. */
const FOLD_COSINE: f64 = -0.7;
const FOLD_STIFFNESS: f64 = 200;
/** From 145° on, the cost rises more steeply than anything can pull. */
const FOLD_WALL: f64 = 0.12;
const WALL_STIFFNESS: f64 = 1e4;

/**
 * What the polish lowers. A face costs (κ − 1) + 4 (κ − 1)² for its shape; areaWeight · (r + 1/r − 2) − reward · (r − 1)
 * for its size r, which is area times density relative to the mean; and angleWeight · (angleSine − sin θ)² if its
 * smallest angle θ falls short of the goal.
 */
@unmanaged
export class FaceEnergy {
  areaWeight: f64 = 0;
  /**
   * The faces' sizes add up to the same wherever their vertices lie, unless the mesh cuts a corner of the surface. So a
   * reward for size changes nothing but that vertices go to tips, and edges along ridges.
   */
  reward: f64 = 0;
  angleSine: f64 = 0;
  angleWeight: f64 = 0;
  /** The reciprocal of the mean of 2 · area · (sum of the corners' densities). */
  perMeanSize: f64 = 0;

  /** The energy of a face whose corners carry their density as `weight`. `normal` gets its unit normal and energy. */
  @inline of(a: Point, b: Point, c: Point, normal: Point): f64 {
    normal.setNormal(a, b, c);
    const doubleArea = sqrt(normal.dot(normal));
    const size = doubleArea * (a.weight + b.weight + c.weight) * this.perMeanSize;
    const perSize = 1 / size;
    const perDoubleArea = perSize * (a.weight + b.weight + c.weight) * this.perMeanSize;
    normal.set(normal.x * perDoubleArea, normal.y * perDoubleArea, normal.z * perDoubleArea);
    const ab = a.squaredDistance(b);
    const bc = b.squaredDistance(c);
    const ca = c.squaredDistance(a);
    const excess = SHAPE_SCALE * (ab + bc + ca) * perDoubleArea - 1;
    let energy =
      excess * (1 + SHAPE_STIFFNESS * excess) + this.areaWeight * (size + perSize - 2) - this.reward * (size - 1);
    if (size > FULL_SIZE) energy += FADING * this.reward * (size - FULL_SIZE) * (size - FULL_SIZE);
    if (excess > FAIR_SHAPE - 1) {
      const shortfall = this.angleSine - FaceEnergy.smallestSine(doubleArea, ab, bc, ca);
      if (shortfall > 0) energy += this.angleWeight * shortfall * shortfall;
    }
    normal.weight = energy;
    return energy;
  }

  /** A squared length between two points, over that of an edge of an equilateral face of mean size there. */
  @inline relativeSquaredLength(squared: f64, a: Point, b: Point): f64 {
    return squared * (a.weight + b.weight) * SIZE_PER_SQUARED_EDGE * this.perMeanSize;
  }

  /** Twice the area, from the squared edges. */
  @inline static doubleArea(ab: f64, bc: f64, ca: f64): f64 {
    return sqrt(abs(ab * ca - 0.25 * (ab + ca - bc) * (ab + ca - bc)));
  }

  /** The sine of the smallest angle, from the squared edges. */
  @inline static smallestSine(doubleArea: f64, ab: f64, bc: f64, ca: f64): f64 {
    const shortest = ab < bc ? (ab < ca ? ab : ca) : bc < ca ? bc : ca;
    return doubleArea * sqrt(shortest / (ab * bc * ca));
  }

  /** The cost of the edge between two faces with these unit normals. */
  @inline static fold(normal: Point, other: Point): f64 {
    const excess = FOLD_COSINE - normal.dot(other);
    return excess > 0
      ? FOLD_STIFFNESS * excess * excess + (excess > FOLD_WALL ? WALL_STIFFNESS * (excess - FOLD_WALL) : 0)
      : 0;
  }
}
