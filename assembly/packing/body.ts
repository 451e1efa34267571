import { Point } from '../halfedge/points';
import { Template } from './template';

/** A linear map, by its rows, and a shift. */
@unmanaged
export class Placement {
  x: Point = new Point();
  y: Point = new Point();
  z: Point = new Point();
  shift: Point = new Point();

  @inline turn(point: Point, result: Point): void {
    result.set(this.x.dot(point), this.y.dot(point), this.z.dot(point));
  }

  /** By the transpose. */
  @inline turnBack(point: Point, result: Point): void {
    const x = point.x, y = point.y, z = point.z; // prettier-ignore
    result.set(0, 0, 0);
    result.add(this.x, x);
    result.add(this.y, y);
    result.add(this.z, z);
  }

  @inline place(point: Point, result: Point): void {
    this.turn(point, result);
    result.add(this.shift, 1);
  }

  /** Becomes the map from the template of `guest`, moved by `image`, to that of `host`, when both have grown so far. */
  setBetween(guest: Body, host: Body, image: Point, growth: f64): void {
    const from = guest.pose;
    const to = host.pose;
    const ratio = guest.scale / host.scale;
    this.x.set(ratio * to.x.x, ratio * to.y.x, ratio * to.z.x);
    this.y.set(ratio * to.x.y, ratio * to.y.y, ratio * to.z.y);
    this.z.set(ratio * to.x.z, ratio * to.y.z, ratio * to.z.z);
    from.turnBack(this.x, this.x);
    from.turnBack(this.y, this.y);
    from.turnBack(this.z, this.z);
    const shift = this.shift;
    const shrink = 1 / (growth * host.scale);
    shift.setStep(to.shift, from.shift);
    shift.add(image, 1);
    shift.set(shrink * shift.x, shrink * shift.y, shrink * shift.z);
    to.turnBack(shift, shift);
  }

  /** Becomes the map from a body's template to the container. */
  setPlacing(body: Body, growth: f64): void {
    const pose = body.pose;
    const scale = growth * body.scale;
    this.x.set(scale * pose.x.x, scale * pose.x.y, scale * pose.x.z);
    this.y.set(scale * pose.y.x, scale * pose.y.y, scale * pose.y.z);
    this.z.set(scale * pose.z.x, scale * pose.z.y, scale * pose.z.z);
    this.shift.copy(pose.shift);
  }
}

/** Of a ball, over its mass and squared radius. */
const INERTIA: f64 = 0.4;

/** One particle. Lengths are those at its full size. */
@unmanaged
export class Body {
  pose: Placement = new Placement();
  /** A unit quaternion, with its real part as weight. */
  rotation: Point = new Point();
  /** How far it has moved and turned in this sweep. */
  step: Point = new Point();
  spin: Point = new Point();
  radius: f64;
  /** The inverses of its mass and its moment of inertia. */
  mobility: f64;
  agility: f64;
  /** Room that it keeps besides the gap, because the grids were seen to miss that much. */
  allowance: f64 = 0;
  /** The last sweep in which it moved or had to, and the last in which it was pushed. */
  stirred: i32 = 0;
  pushed: i32 = -1;

  /** `size` is the diameter of the ball with the same volume. */
  constructor(
    public template: Template,
    public scale: f64,
    public size: f64,
  ) {
    this.radius = scale * template.radius;
    // With true masses, a small body between two large ones would take many sweeps to part them.
    this.mobility = 1 / size;
    this.agility = 1 / (size * INERTIA * this.radius * this.radius);
  }

  /** Moves along one vector and turns about another, each times its factor. The turn is small. */
  move(along: Point, far: f64, about: Point, angle: f64): void {
    this.pose.shift.add(along, far);
    const q = this.rotation;
    const a = 0.5 * angle * about.x, b = 0.5 * angle * about.y, c = 0.5 * angle * about.z; // prettier-ignore
    const w = q.weight - a * q.x - b * q.y - c * q.z;
    q.set(
      q.x + q.weight * a + b * q.z - c * q.y,
      q.y + q.weight * b + c * q.x - a * q.z,
      q.z + q.weight * c + a * q.y - b * q.x,
    );
    q.weight = w;
    this.orient();
  }

  /** Normalises `rotation`, and has the pose follow it. */
  orient(): void {
    const q = this.rotation;
    const shrink = 1 / sqrt(q.dot(q) + q.weight * q.weight);
    const w = shrink * q.weight, x = shrink * q.x, y = shrink * q.y, z = shrink * q.z; // prettier-ignore
    q.set(x, y, z);
    q.weight = w;
    this.pose.x.set(1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y));
    this.pose.y.set(2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x));
    this.pose.z.set(2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y));
  }
}
