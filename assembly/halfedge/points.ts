import { Floats, Ints, allocateArray } from '../memory/arrays';

/** One point of a `Points`, in place. `weight` is free for its owner. */
@unmanaged
@final
export class Point {
  x: f64 = 0;
  y: f64 = 0;
  z: f64 = 0;
  weight: f64 = 0;

  @inline set(x: f64, y: f64, z: f64): void {
    this.x = x;
    this.y = y;
    this.z = z;
  }

  @inline setUnit(x: f64, y: f64, z: f64): void {
    const shrink = 1 / sqrt(x * x + y * y + z * z);
    this.set(x * shrink, y * shrink, z * shrink);
  }

  @inline copy(other: Point): void {
    this.set(other.x, other.y, other.z);
    this.weight = other.weight;
  }

  /** Adds `factor` times `other`. */
  @inline add(other: Point, factor: f64): void {
    this.set(this.x + factor * other.x, this.y + factor * other.y, this.z + factor * other.z);
  }

  /** Becomes the point that is `share` of the way from a to b. */
  @inline setBetween(a: Point, b: Point, share: f64): void {
    this.set(a.x + share * (b.x - a.x), a.y + share * (b.y - a.y), a.z + share * (b.z - a.z));
  }

  /** Becomes b − a. */
  @inline setStep(a: Point, b: Point): void {
    this.set(b.x - a.x, b.y - a.y, b.z - a.z);
  }

  @inline setCross(u: Point, v: Point): void {
    this.set(u.y * v.z - u.z * v.y, u.z * v.x - u.x * v.z, u.x * v.y - u.y * v.x);
  }

  /** Becomes a unit vector at right angles to a unit vector. */
  @inline setAcross(normal: Point): void {
    if (abs(normal.x) < 0.5) this.setUnit(0, normal.z, -normal.y);
    else this.setUnit(normal.y, -normal.x, 0);
  }

  /** Scales to length 1, unless there is no length. Returns the length before. */
  @inline normalise(): f64 {
    const length = sqrt(this.dot(this));
    if (length > 0) this.set(this.x / length, this.y / length, this.z / length);
    return length;
  }

  /** Becomes a vertex of an x, y, z list. */
  @inline read(triples: Floats, index: i32): void {
    this.set(triples[3 * index], triples[3 * index + 1], triples[3 * index + 2]);
  }

  @inline write(triples: Floats, index: i32): void {
    triples[3 * index] = this.x;
    triples[3 * index + 1] = this.y;
    triples[3 * index + 2] = this.z;
  }

  @inline dot(other: Point): f64 {
    return this.x * other.x + this.y * other.y + this.z * other.z;
  }

  @inline squaredDistance(other: Point): f64 {
    const x = other.x - this.x;
    const y = other.y - this.y;
    const z = other.z - this.z;
    return x * x + y * y + z * z;
  }

  /** Becomes (b − a) × (c − a), the triangle's normal at twice its area. */
  @inline setNormal(a: Point, b: Point, c: Point): void {
    const ux = b.x - a.x;
    const uy = b.y - a.y;
    const uz = b.z - a.z;
    const vx = c.x - a.x;
    const vy = c.y - a.y;
    const vz = c.z - a.z;
    this.set(uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx);
  }

  /** For unit vectors: positive when this, b and c run anticlockwise. Differences keep small triangles accurate. */
  @inline orientation(b: Point, c: Point): f64 {
    const ux = b.x - this.x;
    const uy = b.y - this.y;
    const uz = b.z - this.z;
    const vx = c.x - this.x;
    const vy = c.y - this.y;
    const vz = c.z - this.z;
    return this.x * (uy * vz - uz * vy) + this.y * (uz * vx - ux * vz) + this.z * (ux * vy - uy * vx);
  }
}

/** An array of points, two to a cache line. */
@unmanaged
@final
export class Points {
  static blank(count: i32): Points {
    return changetype<Points>(allocateArray(count, offsetof<Point>()));
  }

  static zeros(count: i32): Points {
    return changetype<Points>(Floats.zeros(4 * count));
  }

  /** From x, y, z triples, with room for `capacity` points. */
  static load(triples: Floats, capacity: i32): Points {
    const points = Points.blank(capacity);
    for (let i = 0; 3 * i < triples.length; i++)
      points.at(i).set(triples[3 * i], triples[3 * i + 1], triples[3 * i + 2]);
    return points;
  }

  @inline at(index: i32): Point {
    return changetype<Point>(changetype<usize>(this) + <usize>index * offsetof<Point>());
  }

  /** The points that `order` names, as x, y, z triples. */
  gather(order: Ints): Floats {
    const triples = Floats.blank(3 * order.length);
    for (let i = 0; i < order.length; i++) {
      const point = this.at(order[i]);
      triples[3 * i] = point.x;
      triples[3 * i + 1] = point.y;
      triples[3 * i + 2] = point.z;
    }
    return triples;
  }
}
