import { Point } from '../halfedge/points';
import { Body, Placement } from './body';
import { Container } from './container';

/** A ball that lies this many radii deep counts as one point, so that a deep overlap costs no more than a slight one. */
const DEEP: f64 = 2;

/**
 * How a body's points reach too near another body or the walls, as one contact: their depths, normals and moments
 * are averaged, weighted by the square of the depth. The fields hold the last result, in the container's frame.
 */
@unmanaged
export class Overlap {
  deepest: f64 = 0;
  depth: f64 = 0;
  /** The way out for the guest, and the moment of that about the host's centre, or for walls about the origin. */
  normal: Point = new Point();
  moment: Point = new Point();
  private weight: f64 = 0;
  private map: Placement = new Placement();
  private point: Point = new Point();
  private slope: Point = new Point();
  private lever: Point = new Point();

  /** Whether the guest, moved by `image`, comes within `room` of the host. */
  withBody(guest: Body, host: Body, image: Point, growth: f64, room: f64): bool {
    const map = this.map;
    const point = this.point;
    const balls = guest.template.balls;
    const after = guest.template.after;
    const grid = host.template.grid;
    const unit = growth * host.scale;
    const near = room / unit;
    const ratio = guest.scale / host.scale;
    map.setBetween(guest, host, image, growth);
    this.clear();
    for (let i = 0, end = after.length; i < end;) {
      const ball = balls.at(i);
      map.place(ball, point);
      const depth = near - grid.at(point.x, point.y, point.z, near, this.slope);
      i = this.opens(depth, ratio * ball.weight) ? i + 1 : after[i];
    }
    if (!this.average(unit)) return false;
    host.pose.turn(this.normal, this.normal);
    host.pose.turn(this.moment, this.moment);
    return true;
  }

  withWalls(guest: Body, container: Container, growth: f64, room: f64): bool {
    const balls = guest.template.balls;
    const after = guest.template.after;
    this.map.setPlacing(guest, growth);
    this.clear();
    for (let i = 0; i < after.length;) {
      const ball = balls.at(i);
      this.map.place(ball, this.point);
      const depth = room - container.depthOf(this.point, this.slope);
      i = this.opens(depth, growth * guest.scale * ball.weight) ? i + 1 : after[i];
    }
    return this.average(1);
  }

  /** `withBody` for the balls round the two. */
  betweenBalls(guest: Body, host: Body, image: Point, growth: f64): bool {
    this.normal.setStep(host.pose.shift, guest.pose.shift);
    this.normal.add(image, 1);
    this.moment.set(0, 0, 0);
    this.depth = this.deepest = growth * (guest.radius + host.radius) - this.normal.normalise();
    return this.depth > 0;
  }

  @inline private clear(): void {
    this.weight = this.depth = this.deepest = 0;
    this.normal.set(0, 0, 0);
    this.moment.set(0, 0, 0);
  }

  /** Takes a ball whose centre is at this depth, and says whether what it holds must be looked at. */
  @inline private opens(depth: f64, radius: f64): bool {
    if (depth <= DEEP * radius) return depth + radius > 0;
    this.add(depth + radius);
    return false;
  }

  @inline private add(depth: f64): void {
    const weight = depth * depth;
    this.slope.normalise();
    this.lever.setCross(this.point, this.slope);
    this.normal.add(this.slope, weight);
    this.moment.add(this.lever, weight);
    this.weight += weight;
    this.depth += weight * depth;
    if (depth > this.deepest) this.deepest = depth;
  }

  /** `unit` is the length of the unit in which the sums were taken. */
  private average(unit: f64): bool {
    if (this.weight == 0) return false;
    const share = 1 / this.weight;
    this.normal.set(share * this.normal.x, share * this.normal.y, share * this.normal.z);
    this.moment.set(unit * share * this.moment.x, unit * share * this.moment.y, unit * share * this.moment.z);
    this.depth *= unit * share;
    this.deepest *= unit;
    return true;
  }
}
