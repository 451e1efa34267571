// Bodies part by position-based dynamics: each overlap in turn moves and turns its two bodies by the least that ends
// it. With n the way out and m its moment about a body's centre, the push is λ = depth / Σ (n²/mass + m²/inertia).
import { BoxTree } from '../geometry/box-tree';
import { Point } from '../halfedge/points';
import { Floats, Ints } from '../memory/arrays';
import { Body } from './body';
import { Container, Walls } from './container';
import { Neighbours, PairVisitor } from './neighbours';
import { Overlap } from './overlap';
import { Template } from './template';

/** Of its size: a body is pushed this much further than the gap, and left alone within half of that. */
const MARGIN: f64 = 0.008;
/** Overshooting and going on shake the pack, so that it finds denser places. */
const OVERSHOOT: f64 = 1.7;
const MOMENTUM: f64 = 0.97;
/** No push or drift takes a point further than this share of a body's size, so that none passes through another. */
const MOST_MOVE: f64 = 0.1;
/** Where normals cancel, as in a wedge, the push is held to what this squared length of their mean gives. */
const LEAST_AGREEMENT: f64 = 0.25;

export class Packing extends PairVisitor {
  templates: StaticArray<Template>;
  /** In falling order of volume. */
  bodies: StaticArray<Body>;
  neighbours!: Neighbours;
  /** The share of their full size that the bodies have. */
  growth: f64 = 0;
  sweeps: i32 = 0;
  private asBalls: bool = false;
  private strain: f64 = 0;
  private overlap: Overlap = new Overlap();
  private arm: Point = new Point();
  private moment: Point = new Point();

  constructor(
    public container: Container,
    public gap: f64,
    templates: i32,
    bodies: i32,
  ) {
    super();
    this.templates = new StaticArray<Template>(templates);
    this.bodies = new StaticArray<Body>(bodies);
  }

  sweep(growth: f64, asBalls: bool): f64 {
    const bodies = this.bodies;
    const hasChanged = growth != this.growth || asBalls != this.asBalls;
    this.growth = growth;
    this.asBalls = asBalls;
    this.strain = 0;
    this.sweeps++;
    for (let i = 0; i < bodies.length; i++) {
      if (hasChanged) bodies[i].stirred = this.sweeps;
      this.drift(bodies[i]);
    }
    this.neighbours.sort(growth, this.gap / 2, MARGIN);
    for (let i = 0; i < bodies.length; i++) {
      this.neighbours.visit(i, this);
      if (this.container.walls != Walls.None) this.meetWalls(bodies[i]);
    }
    return sqrt(this.strain / bodies.length);
  }

  meet(host: Body, guest: Body, image: Point): void {
    if (max(host.stirred, guest.stirred) < this.sweeps - 1) return;
    const overlap = this.overlap;
    const overlaps = this.asBalls
      ? overlap.betweenBalls(guest, host, image, this.growth)
      : overlap.withBody(guest, host, image, this.growth, this.roomOf(guest));
    if (!overlaps) return;
    this.arm.setStep(host.pose.shift, guest.pose.shift);
    this.arm.add(image, 1);
    this.part(guest, host);
  }

  private meetWalls(body: Body): void {
    if (body.stirred < this.sweeps - 1) return;
    if (!this.overlap.withWalls(body, this.container, this.growth, this.roomOf(body))) return;
    this.arm.copy(body.pose.shift);
    this.part(body, null);
  }

  @inline private roomOf(guest: Body): f64 {
    return this.gap + guest.allowance + MARGIN * guest.size;
  }

  /** Ends the overlap, whose moment is about a point that the guest's centre is `arm` from. */
  private part(guest: Body, host: Body | null): void {
    const overlap = this.overlap;
    const strain = overlap.deepest / guest.size;
    if (strain <= MARGIN / 2) return;
    this.strain += strain * strain;
    const normal = overlap.normal;
    const moment = this.moment;
    moment.setCross(normal, this.arm);
    moment.add(overlap.moment, 1);
    const agreement = max(normal.dot(normal), LEAST_AGREEMENT);
    let give = guest.mobility * agreement + guest.agility * moment.dot(moment);
    if (host) give += host.mobility * agreement + host.agility * overlap.moment.dot(overlap.moment);
    const push = min(OVERSHOOT * overlap.depth, MOST_MOVE * guest.size) / give;
    this.push(guest, moment, push);
    if (host) this.push(host, overlap.moment, -push);
  }

  @inline private push(body: Body, moment: Point, push: f64): void {
    body.move(this.overlap.normal, push * body.mobility, moment, push * body.agility);
    body.step.add(this.overlap.normal, push * body.mobility);
    body.spin.add(moment, push * body.agility);
    body.stirred = body.pushed = this.sweeps;
  }

  /** A body that was just pushed goes on, which carries a push through the pack far faster. A free one stops. */
  private drift(body: Body): void {
    const step = body.step;
    const spin = body.spin;
    const travel = sqrt(step.dot(step)) + body.radius * sqrt(spin.dot(spin));
    if (travel == 0) return;
    const kept = body.pushed < this.sweeps - 1 ? 0 : min(MOMENTUM, (MOST_MOVE * body.size) / travel);
    step.set(kept * step.x, kept * step.y, kept * step.z);
    spin.set(kept * spin.x, kept * spin.y, kept * spin.z);
    if (kept == 0) return;
    body.move(step, 1, spin, 1);
    body.stirred = this.sweeps;
  }
}

/** A packing that is to be given so many templates and bodies. Its container spans the box from the origin to x, y, z. */
export function createPacking(walls: Walls, x: f64, y: f64, z: f64, gap: f64, templates: i32, bodies: i32): Packing {
  const container = new Container(walls);
  container.sides.set(x, y, z);
  const packing = new Packing(container, gap, templates, bodies);
  packing.neighbours = new Neighbours(packing.bodies, container);
  return packing;
}

/** See `Template` and `DistanceGrid`. */
export function addTemplate(
  packing: Packing,
  index: i32,
  positions: Floats,
  triangles: Ints,
  nodes: i32,
  border: f64,
  points: i32,
  keepsTree: bool,
): void {
  const template = new Template(positions, triangles, nodes, border);
  template.spreadPoints(points);
  if (keepsTree) template.tree = new BoxTree(positions, triangles);
  packing.templates[index] = template;
}

/** Bodies are numbered in falling order of size. The quaternion w, i, j, k may have any length but 0. */
// prettier-ignore
export function addBody(
  packing: Packing, index: i32, template: i32, scale: f64, size: f64,
  x: f64, y: f64, z: f64, w: f64, i: f64, j: f64, k: f64,
): void {
  const body = new Body(packing.templates[template], scale, size);
  body.pose.shift.set(x, y, z);
  body.rotation.set(i, j, k);
  body.rotation.weight = w;
  body.orient();
  packing.bodies[index] = body;
}

/**
 * Parts each overlap once, with the bodies at `growth` times their size, or with the balls round them.
 * Returns the root of the summed squares of depth over size, for each body; 0 if there was no overlap.
 */
export function sweepPacking(packing: Packing, growth: f64, asBalls: bool): f64 {
  return packing.sweep(growth, asBalls);
}

/** x, y, z and the quaternion w, i, j, k of each body. */
export function readPoses(packing: Packing): Floats {
  const poses = Floats.blank(7 * packing.bodies.length);
  for (let i = 0; i < packing.bodies.length; i++) {
    const at = packing.bodies[i].pose.shift;
    const q = packing.bodies[i].rotation;
    poses[7 * i] = at.x;
    poses[7 * i + 1] = at.y;
    poses[7 * i + 2] = at.z;
    poses[7 * i + 3] = q.weight;
    poses[7 * i + 4] = q.x;
    poses[7 * i + 5] = q.y;
    poses[7 * i + 6] = q.z;
  }
  return poses;
}
