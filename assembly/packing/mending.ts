// Grids and points only approximate the meshes. Here the meshes themselves are measured, and a body that is too near
// another, or a wall, is made to keep more room from then on.
import { Point } from '../halfedge/points';
import { mark, release } from '../memory/arena';
import { Body, Placement } from './body';
import { Clearance } from './clearance';
import { Walls } from './container';
import { PairVisitor } from './neighbours';
import { Packing } from './packing';

/** Of a body's size, on top of what was missing: a crossing does not tell its depth. */
const LEAST_RAISE: f64 = 0.003;
/** A body that fails again has its allowance raised by this share too, so that a large error takes few rounds. */
const ESCALATION: f64 = 0.5;

class Mending extends PairVisitor {
  faults: i32 = 0;
  private map: Placement = new Placement();
  private point: Point = new Point();
  private slope: Point = new Point();

  constructor(
    private packing: Packing,
    private since: i32,
  ) {
    super();
  }

  meet(host: Body, guest: Body, image: Point): void {
    if (max(host.stirred, guest.stirred) <= this.since) return;
    const unit = this.packing.growth * host.scale;
    const enough = this.packing.gap / unit;
    const template = host.template;
    this.map.setBetween(guest, host, image, this.packing.growth);
    const scope = mark();
    const distance = new Clearance(template).measure(guest.template, this.map, guest.scale / host.scale, enough);
    release(scope);
    if (distance < enough) this.raise(guest, unit * (enough - distance));
  }

  meetWalls(body: Body): void {
    const packing = this.packing;
    const reach = packing.growth * body.radius + packing.gap;
    if (body.stirred <= this.since || packing.container.depthOf(body.pose.shift, this.slope) >= reach) return;
    const positions = body.template.positions;
    this.map.setPlacing(body, packing.growth);
    let least: f64 = Infinity;
    // The container is convex, so the vertices tell.
    for (let i = 0; 3 * i < positions.length; i++) {
      this.point.read(positions, i);
      this.map.place(this.point, this.point);
      least = min(least, packing.container.depthOf(this.point, this.slope));
    }
    if (least < packing.gap) this.raise(body, packing.gap - least);
  }

  private raise(body: Body, missing: f64): void {
    body.allowance += missing + LEAST_RAISE * body.size + ESCALATION * body.allowance;
    body.stirred = this.packing.sweeps + 1;
    this.faults++;
  }
}

/**
 * Measures the contacts of the bodies `from` up to `to` that have stirred after sweep `since`. The last sweep must
 * have found no overlap. Returns how many do not keep the gap.
 */
export function mendContacts(packing: Packing, from: i32, to: i32, since: i32): i32 {
  const scope = mark();
  const mending = new Mending(packing, since);
  for (let i = from; i < to; i++) {
    packing.neighbours.visit(i, mending);
    if (packing.container.walls != Walls.None) mending.meetWalls(packing.bodies[i]);
  }
  const faults = mending.faults;
  release(scope);
  return faults;
}
