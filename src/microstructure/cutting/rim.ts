// A plane cut of an even mesh leaves slivers. They are joined, flipped and smoothed away (Botsch and Kobbelt 2004),
// while the rim stays in its plane.
import type { Vector3 } from '../../core/geometry.js';
import { areaVector, type Box, dot, meanOf, minus, norm } from '../../mesh/vectors.js';
import { heightOver, sideLevel, sidesIn, wallsAt } from '../box.js';
import type { EditableSkin, Facet } from './editable.js';

/** In mean edges. */
const EDGE = { shortest: 0.6, longest: 1.7 };
/** In mean edges: how far a vertex keeps from a wall that it is not on. That steepens a wedge to about 20°. */
const CLEARANCE = 0.3;
const ROUNDS = 5;
/** The cosine by which a facet must still agree with the normals at its corners. */
const LEAST_AGREEMENT = 0.2;
/** cos 35°: an edge that bends more holds the shape, and is flipped only for a sliver. */
const FLAT_EDGE = 0.82;
/** See `shapeOf`. */
const SLIVER = 0.4;
const FAIR = 0.8;

class RimTidier {
  private readonly zone: Set<number>;

  constructor(
    private readonly skin: EditableSkin,
    private readonly box: Box,
    private readonly edge: number,
  ) {
    const made = skin.vertices().filter((vertex) => vertex >= skin.firstNew);
    this.zone = new Set(made.flatMap((vertex) => [vertex, ...skin.neighbours(vertex)]));
  }

  run(): void {
    for (let round = 0; round < ROUNDS; round++) {
      const short = this.edges().filter(([a, b]) => this.length(a, b) < EDGE.shortest * this.edge);
      for (const [a, b] of short.sort((one, other) => this.length(...one) - this.length(...other))) {
        if (!this.join(b, a)) this.join(a, b);
      }
      if (this.skin.dimension === 3) for (const [a, b] of this.edges()) this.flip(a, b);
      for (const vertex of this.zone) this.smooth(vertex);
    }
    for (const [a, b] of this.edges()) if (this.isChord(a, b)) this.lift(a, b);
  }

  private walls(vertex: number): number {
    return wallsAt(this.box, this.skin.dimension, this.skin.points[vertex], 0);
  }

  private length(a: number, b: number): number {
    return norm(minus(this.skin.points[a], this.skin.points[b]));
  }

  private edges(): [number, number][] {
    const { zone, skin } = this;
    const edges: [number, number][] = [];
    for (const a of zone) for (const b of skin.neighbours(a)) if (a < b || !zone.has(b)) edges.push([a, b]);
    return edges;
  }

  private isOnRim(a: number, b: number): boolean {
    return this.skin.dimension === 3 && (this.skin.facetsOn(a, b).length === 1 || this.crossedAt(a, b) !== 0);
  }

  /** Where both sides of a cut are kept: the walls that the skin passes through at an edge. */
  private crossedAt(a: number, b: number): number {
    const shared = this.walls(a) & this.walls(b);
    if (shared === 0) return 0;
    const corners = this.skin.facetsOn(a, b).flat();
    const reaches = (side: number, sense: number) =>
      corners.some((corner) => sense * heightOver(this.box, side, this.skin.points[corner]) > 0);
    return (
      sidesIn(3).reduce((bits, side) => bits | (Number(reaches(side, 1) && reaches(side, -1)) << side), 0) & shared
    );
  }

  /** An edge that lies on a wall and is no part of the rim, or one of the rim that lies on two. */
  private isChord(a: number, b: number): boolean {
    const shared = this.walls(a) & this.walls(b);
    if (shared === 0) return false;
    return !this.isOnRim(a, b) || (shared & (shared - 1)) !== 0;
  }

  private normalOf([a, b, c]: Facet): Vector3 {
    const { points } = this.skin;
    return c === undefined
      ? [points[b][1] - points[a][1], points[a][0] - points[b][0], 0]
      : areaVector(points[a], points[b], points[c]);
  }

  private agrees(facet: Facet): boolean {
    const [own, around] = [this.normalOf(facet), meanOf(facet.map((corner) => this.skin.normals[corner]))];
    return dot(own, around) > LEAST_AGREEMENT * norm(own) * norm(around);
  }

  /** 1 for an equilateral triangle, 0 for a flat one. */
  private shapeOf(facet: Facet): number {
    const squares = facet.reduce((sum, corner, k) => sum + this.length(corner, facet[(k + 1) % 3]) ** 2, 0);
    return (4 * Math.sqrt(3) * norm(this.normalOf(facet))) / squares;
  }

  private join(gone: number, kept: number): boolean {
    const { skin } = this;
    const shared = skin.facetsOn(gone, kept);
    const walls = this.walls(gone);
    if (shared.length === 0 || this.length(gone, kept) >= EDGE.shortest * this.edge) return false;
    if (walls !== 0 && ((walls & ~this.walls(kept)) !== 0 || !this.isOnRim(gone, kept))) return false;
    const known = skin.neighbours(kept);
    const gained = skin.neighbours(gone).filter((other) => other !== kept && !known.includes(other));
    // Any other common neighbour would pinch the skin.
    if (skin.neighbours(gone).length - 1 - gained.length !== shared.length * (skin.dimension - 2)) return false;
    const after = skin.facetsAfterJoining(gone, kept);
    const isOnWall = (facet: Facet) => facet.reduce((bits, corner) => bits & this.walls(corner), -1) !== 0;
    const isLost = (facet: Facet) =>
      facet.some((corner) => corner !== gone && skin.facetsAt[corner].length === 1 && corner !== kept);
    if (after.length + skin.facetsAt[kept].length === shared.length || shared.some(isLost)) return false;
    if (gained.some((other) => this.length(other, kept) > EDGE.longest * this.edge)) return false;
    if (after.some((facet) => !this.agrees(facet) || isOnWall(facet))) return false;
    skin.replace(skin.facetsAt[gone], after);
    this.zone.add(kept);
    return true;
  }

  private flip(a: number, b: number): void {
    const { skin } = this;
    const before = skin.facetsOn(a, b);
    if (before.length !== 2 || this.isOnRim(a, b)) return;
    const old = Math.min(this.shapeOf(before[0]), this.shapeOf(before[1]));
    if (old > FAIR && !this.isChord(a, b)) return;
    const [c, d] = before.map((facet) => facet.find((corner) => corner !== a && corner !== b) as number);
    if (skin.facetsOn(c, d).length > 0 || (this.walls(c) & this.walls(d)) !== 0) return;
    const after = [
      before[0].map((corner) => (corner === a ? d : corner)),
      before[1].map((corner) => (corner === b ? c : corner)),
    ];
    const next = Math.min(this.shapeOf(after[0]), this.shapeOf(after[1]));
    const [one, other] = before.map((facet) => this.normalOf(facet));
    const mayGo = old < SLIVER || dot(one, other) > FLAT_EDGE * norm(one) * norm(other);
    const isBetter = this.isChord(a, b) ? next > SLIVER / 2 : mayGo && next > old;
    if (isBetter && after.every((facet) => this.agrees(facet))) skin.replace(before, after);
  }

  /** A new place for a vertex: `point`, on the walls that it is to stay on, and clear of the others on its side of them. */
  private placed(vertex: number, point: Vector3, walls: number): Vector3 {
    for (const side of sidesIn(this.skin.dimension)) {
      const heightOf = (one: number) => heightOver(this.box, side, this.skin.points[one]);
      const own = heightOf(vertex) || this.skin.neighbours(vertex).reduce((sum, other) => sum + heightOf(other), 0);
      const height = walls & (1 << side) ? 0 : (own < 0 ? -CLEARANCE : CLEARANCE) * this.edge;
      if (height !== 0 && heightOver(this.box, side, point) / height >= 1) continue;
      point[side >> 1] = sideLevel(this.box, side) + (side % 2 ? -height : height);
    }
    return point;
  }

  private smooth(vertex: number): void {
    const { skin } = this;
    const [point, walls] = [skin.points[vertex], this.walls(vertex)];
    const around = skin.neighbours(vertex).filter((other) => walls === 0 || this.isOnRim(vertex, other));
    if (around.length === 0) return;
    const step = minus(meanOf(around.map((other) => skin.points[other])), point);
    const line =
      walls === 0 ? skin.normals[vertex] : minus(skin.points[around[0]], skin.points[around[around.length - 1]]);
    const along = dot(step, line) / (dot(line, line) || 1);
    const isCorner = (walls & (walls - 1)) !== 0;
    const moved = point.map((value, axis) => {
      if (walls === 0) return value + step[axis] - along * line[axis];
      return isCorner ? value : value + along * line[axis];
    });
    const agreeing = () => skin.facetsAt[vertex].filter((facet) => this.agrees(facet)).length;
    const before = agreeing();
    skin.points[vertex] = this.placed(vertex, moved as Vector3, walls);
    if (agreeing() < before) skin.points[vertex] = point;
  }

  private lift(a: number, b: number): void {
    const { skin } = this;
    const shared = this.walls(a) & this.walls(b);
    const [isOnRim, crossed] = [this.isOnRim(a, b), this.crossedAt(a, b)];
    const middle = skin.split(a, b, 0.5);
    // Of two walls, the rim runs on the one that the skin does not lean on.
    const leaning = (side: number) => Math.abs(skin.normals[middle][side >> 1]);
    const [wall] = sidesIn(3)
      .filter((side) => shared & (1 << side))
      .sort((one, other) => leaning(one) - leaning(other));
    skin.points[middle] = this.placed(middle, [...skin.points[middle]], crossed || (isOnRim ? 1 << wall : 0));
  }
}

/** Evens out the facets along the cuts of `skin`, whose mean edge is `edge`. */
export function tidyRims(skin: EditableSkin, box: Box, edge: number): void {
  new RimTidier(skin, box, edge).run();
}
