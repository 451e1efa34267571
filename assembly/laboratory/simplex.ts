import { Point, Points } from '../halfedge/points';

/**
 * The downhill simplex of Nelder and Mead (1965), for a function of three variables that may have kinks. A `Cost` has
 * the method `at(point: Point): f64`. Each corner's `weight` is its cost.
 */
@unmanaged
export class Simplex {
  private corners: Points = Points.blank(4);
  private middle: Point = new Point();
  private mirrored: Point = new Point();
  private trial: Point = new Point();

  /** Moves `point` downhill, with a simplex that starts `size` wide, and leaves its cost in its `weight`. */
  descend<Cost>(cost: Cost, point: Point, size: f64, steps: i32): void {
    for (let k = 0; k < 4; k++) {
      const corner = this.corners.at(k);
      corner.set(point.x + size * f64(k == 1), point.y + size * f64(k == 2), point.z + size * f64(k == 3));
      corner.weight = cost.at(corner);
    }
    for (let step = 0; step < steps; step++) this.step<Cost>(cost);
    this.sort();
    point.copy(this.corners.at(0));
  }

  private step<Cost>(cost: Cost): void {
    const corners = this.corners, middle = this.middle, mirrored = this.mirrored, trial = this.trial; // prettier-ignore
    this.sort();
    const best = corners.at(0);
    const worst = corners.at(3);
    middle.set(0, 0, 0);
    for (let k = 0; k < 3; k++) middle.add(corners.at(k), 1.0 / 3);
    mirrored.setBetween(worst, middle, 2);
    mirrored.weight = cost.at(mirrored);
    if (mirrored.weight < best.weight) {
      trial.setBetween(worst, middle, 3);
      trial.weight = cost.at(trial);
      worst.copy(trial.weight < mirrored.weight ? trial : mirrored);
    } else if (mirrored.weight < corners.at(2).weight) {
      worst.copy(mirrored);
    } else {
      trial.setBetween(worst, middle, mirrored.weight < worst.weight ? 1.5 : 0.5);
      trial.weight = cost.at(trial);
      if (trial.weight < min(mirrored.weight, worst.weight)) worst.copy(trial);
      else this.shrink<Cost>(cost);
    }
  }

  private shrink<Cost>(cost: Cost): void {
    for (let k = 1; k < 4; k++) {
      const corner = this.corners.at(k);
      corner.setBetween(this.corners.at(0), corner, 0.5);
      corner.weight = cost.at(corner);
    }
  }

  private sort(): void {
    const corners = this.corners;
    for (let k = 1; k < 4; k++) {
      for (let at = k; at > 0 && corners.at(at).weight < corners.at(at - 1).weight; at--) {
        this.trial.copy(corners.at(at));
        corners.at(at).copy(corners.at(at - 1));
        corners.at(at - 1).copy(this.trial);
      }
    }
  }
}
