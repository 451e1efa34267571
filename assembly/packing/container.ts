import { Point } from '../halfedge/points';

export const enum Walls {
  Box,
  /** Opposite sides of the box are one. */
  None,
  Cylinder,
}

/** What holds the bodies. It fills, or stands in, the box from the origin to `sides`. */
@unmanaged
export class Container {
  sides: Point = new Point();

  constructor(public walls: Walls) {}

  /** How far a point is inside the nearest wall. `slope` becomes that wall's inward normal. */
  depthOf(point: Point, slope: Point): f64 {
    const sides = this.sides;
    const x = sides.x / 2 - point.x, y = sides.y / 2 - point.y, z = sides.z / 2 - point.z; // prettier-ignore
    const ends = sides.z / 2 - abs(z);
    let around: f64;
    if (this.walls == Walls.Cylinder) {
      slope.set(x, y, 0);
      around = sides.x / 2 - slope.normalise();
    } else {
      const acrossX = sides.x / 2 - abs(x), acrossY = sides.y / 2 - abs(y); // prettier-ignore
      if (acrossX < acrossY) slope.set(copysign(1.0, x), 0, 0);
      else slope.set(0, copysign(1.0, y), 0);
      around = min(acrossX, acrossY);
    }
    if (around < ends) return around;
    slope.set(0, 0, copysign(1.0, z));
    return ends;
  }
}
