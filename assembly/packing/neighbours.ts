import { Point } from '../halfedge/points';
import { Ints } from '../memory/arrays';
import { Body } from './body';
import { Container, Walls } from './container';

/** Is told of each pair of bodies that may touch. */
export abstract class PairVisitor {
  /** `host` has the greater volume, and `guest` counts as moved by `image`, a period of the box. */
  abstract meet(host: Body, guest: Body, image: Point): void;
}

/**
 * Finds near bodies by the cells that their centres are in. Each looks only for those with a smaller reach, as far as
 * twice its own, so that the work is in proportion to their number whatever their sizes.
 */
@unmanaged
export class Neighbours {
  private counts: Ints = Ints.blank(3);
  /** The first body of each cell and the next of each body, or −1. */
  private first!: Ints;
  private next!: Ints;
  /** Where each body was when it was sorted in; as weight, how far it reaches. */
  private places!: StaticArray<Point>;
  private image: Point = new Point();

  constructor(
    private bodies: StaticArray<Body>,
    private container: Container,
  ) {
    const sides = container.sides;
    const count = bodies.length;
    const cell = Math.cbrt((sides.x * sides.y * sides.z) / count);
    // In a slab or a rod thinner than a cell, the other axes must make do with fewer.
    this.counts[0] = <i32>max(1, min(sides.x / cell, <f64>count));
    this.counts[1] = <i32>max(1, min(sides.y / cell, <f64>count / this.counts[0]));
    this.counts[2] = <i32>max(1, min(sides.z / cell, <f64>count / (this.counts[0] * this.counts[1])));
    this.first = Ints.blank(this.counts[0] * this.counts[1] * this.counts[2]);
    this.next = Ints.blank(count);
    this.places = new StaticArray<Point>(count);
    for (let i = 0; i < count; i++) this.places[i] = new Point();
  }

  /** Notes where the bodies are, and brings them into a periodic box. Each reaches its grown radius, its allowance, `room`, and `share` of its size. */
  sort(growth: f64, room: f64, share: f64): void {
    const sides = this.container.sides;
    this.first.fill(-1);
    for (let i = this.bodies.length - 1; i >= 0; i--) {
      const body = unchecked(this.bodies[i]);
      const at = body.pose.shift;
      if (this.container.walls == Walls.None) at.set(wrap(at.x, sides.x), wrap(at.y, sides.y), wrap(at.z, sides.z));
      const place = unchecked(this.places[i]);
      place.copy(at);
      place.weight = growth * body.radius + body.allowance + room + share * body.size;
      const row = this.held(at.y / sides.y, 1) + this.counts[1] * this.held(at.z / sides.z, 2);
      const cell = this.held(at.x / sides.x, 0) + this.counts[0] * row;
      this.next[i] = this.first[cell];
      this.first[cell] = i;
    }
  }

  /** Tells of the pairs in which body `own` reaches further. Over all bodies, that is each pair once. */
  visit(own: i32, visitor: PairVisitor): void {
    const sides = this.container.sides;
    const place = unchecked(this.places[own]);
    const far = 2 * place.weight;
    const across = this.counts[0], along = this.counts[1], up = this.counts[2]; // prettier-ignore
    const firstX = this.cellOf((place.x - far) / sides.x, 0), lastX = this.cellOf((place.x + far) / sides.x, 0); // prettier-ignore
    const firstY = this.cellOf((place.y - far) / sides.y, 1), lastY = this.cellOf((place.y + far) / sides.y, 1); // prettier-ignore
    const firstZ = this.cellOf((place.z - far) / sides.z, 2), lastZ = this.cellOf((place.z + far) / sides.z, 2); // prettier-ignore
    for (let k = firstZ; k <= lastZ; k++) {
      const lapZ = lapOf(k, up);
      for (let j = firstY; j <= lastY; j++) {
        const lapY = lapOf(j, along);
        const row = across * (j - lapY * along + along * (k - lapZ * up));
        for (let i = firstX; i <= lastX; i++) {
          const lapX = lapOf(i, across);
          for (let other = this.first[row + i - lapX * across]; other >= 0; other = this.next[other])
            this.tryPair(own, other, lapX * sides.x, lapY * sides.y, lapZ * sides.z, visitor);
        }
      }
    }
  }

  @inline private tryPair(own: i32, other: i32, x: f64, y: f64, z: f64, visitor: PairVisitor): void {
    const a = unchecked(this.places[own]);
    const b = unchecked(this.places[other]);
    const dx = b.x + x - a.x, dy = b.y + y - a.y, dz = b.z + z - a.z; // prettier-ignore
    const reach = a.weight + b.weight;
    if (dx * dx + dy * dy + dz * dz >= reach * reach || b.weight > a.weight) return;
    if (b.weight == a.weight && other < own) return;
    // A body meets its own images, one of each opposite two.
    if (other == own && (x != 0 ? x : y != 0 ? y : z) <= 0) return;
    if (own <= other) this.image.set(x, y, z);
    else this.image.set(-x, -y, -z);
    visitor.meet(unchecked(this.bodies[min(own, other)]), unchecked(this.bodies[max(own, other)]), this.image);
  }

  /** The cell at a share of a side, or the nearest. */
  @inline private held(share: f64, axis: i32): i32 {
    return max(0, min(<i32>(share * this.counts[axis]), this.counts[axis] - 1));
  }

  /** Cells go on beyond the sides of a periodic box. */
  @inline private cellOf(share: f64, axis: i32): i32 {
    return this.container.walls == Walls.None ? <i32>floor(share * this.counts[axis]) : this.held(share, axis);
  }
}

function wrap(value: f64, period: f64): f64 {
  return value - period * floor(value / period);
}

/** How many periods of `count` cells a cell lies beyond the first. */
function lapOf(cell: i32, count: i32): i32 {
  return <u32>cell < <u32>count ? 0 : cell < 0 ? (cell + 1) / count - 1 : cell / count;
}
