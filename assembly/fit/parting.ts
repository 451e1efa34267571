// Parts the faces of a floating mesh that pass through each other, where the input comes close to itself.

import { windingNumber } from '../geometry/containment';
import { Point, Points } from '../halfedge/points';
import { mark, release } from '../memory/arena';
import { Ints } from '../memory/arrays';
import { Polish } from '../polish/polish';
import { Anchors } from '../surface/anchors';
import { InputSurface } from '../surface/input-surface';

/** Faces whose normals have a cosine over this are of one sheet that is tangled, and not of two that meet. */
const ONE_SHEET: f64 = 0.5;

@unmanaged
class Parting {
  /** For each vertex, the sum of the ways in which it should go. */
  readonly pushes: Points;
  private readonly here: Point = new Point();
  private readonly there: Point = new Point();

  constructor(
    private readonly polish: Polish,
    private readonly surface: InputSurface,
  ) {
    this.pushes = Points.zeros(polish.mesh.vertexSlots);
  }

  /** Sets `point` to the input's nearest to `from`, on the sheet of the half-edge's face. */
  private land(edge: i32, from: Point, point: Point): void {
    const walker = this.surface.input.walker;
    walker.walk(this.surface.faceOf(this.polish.mesh.from(edge)), from.x, from.y, from.z);
    point.set(from.x + walker.foot.x, from.y + walker.foot.y, from.z + walker.foot.z);
  }

  /** Whether the two sheets bound a thin solid, and not a gap or an overlap. */
  private boundSolid(one: i32, other: i32): bool {
    const mesh = this.polish.mesh;
    const positions = this.polish.positions;
    const here = this.here;
    const there = this.there;
    here.setBetween(positions.at(mesh.from(one + 1)), positions.at(mesh.from(one + 2)), 0.5);
    here.setBetween(positions.at(mesh.from(one)), here, 2.0 / 3);
    this.land(other, here, there);
    this.land(one, there, here);
    this.land(other, here, there);
    if (mesh.capCount > 0) return there.dot(this.polish.normal(one)) < here.dot(this.polish.normal(one));
    here.setBetween(here, there, 0.5);
    return (windingNumber(this.surface.input.tree, here.x, here.y, here.z) & 1) == 1;
  }

  add(one: i32, other: i32): void {
    const polish = this.polish;
    if (polish.normal(one).dot(polish.normal(other)) > ONE_SHEET) return;
    const sign: f64 = this.boundSolid(one, other) ? 1 : -1;
    const way = this.here;
    way.setStep(polish.normal(other), polish.normal(one));
    for (let k = 0; k < 3; k++) {
      this.pushes.at(polish.mesh.from(one + k)).add(way, sign);
      this.pushes.at(polish.mesh.from(other + k)).add(way, -sign);
    }
  }

  apply(anchors: Anchors, distance: f64): void {
    const polish = this.polish;
    for (let vertex = 0; vertex < polish.mesh.vertexSlots; vertex++) {
      const push = this.pushes.at(vertex);
      if (push.normalise() == 0) continue;
      push.set(distance * push.x, distance * push.y, distance * push.z);
      this.surface.loosen(vertex);
      polish.positions.at(vertex).add(push, 1);
      anchors.at(vertex).shift(push, this.here);
      polish.measureFan(vertex);
      const guard = polish.guard;
      if (guard) guard.noteFan(vertex, 0);
    }
  }
}

/** Moves the corners of crossing faces apart by `distance`, with their anchors. `pairs` counts faces as a layout does. */
export function partCrossingFaces(polish: Polish, pairs: Ints, distance: f64): void {
  const mesh = polish.mesh;
  const surface = polish.surface.input;
  const anchors = polish.surface.anchors;
  if (!surface || !anchors) return;
  const scope = mark();
  const edges = Ints.blank(mesh.faceSlots);
  for (let edge = 0, count = 0; edge < 4 * mesh.faceSlots; edge += 4) if (mesh.isReal(edge)) edges[count++] = edge;
  const parting = new Parting(polish, surface);
  for (let at = 0; at < pairs.length; at += 2) parting.add(edges[pairs[at]], edges[pairs[at + 1]]);
  parting.apply(anchors, distance);
  release(scope);
}
