import type { Mesh, Vector3 } from '../../core/geometry.js';
import { joinMeshes } from '../../formats/meshes/write.js';
import { findNearFacets, type Freedom } from '../../kernel/contacts.js';
import type { Kernel } from '../../kernel/kernel.js';
import { boundsOf, dot, meanOf, minus, pointAt, vertexDistance } from '../../mesh/vectors.js';
import { nearBoxes } from '../box.js';
import type { Space } from '../container.js';
import { encloses, exposedOf, facetCount, facetVector, facetVertices, meanEdgeOf, radiusOf } from '../skin.js';
import type { Microstructure } from '../types.js';
import { bound, findTwins, join, keepInCylinder } from './bounds.js';

/** In gaps: a point on a side of the box is moved this far in before it is tested against a cap. */
const OFF_WALL = 1e-6;

/** A closed skin that is to keep its distance from others. */
export interface Entrant {
  name: string;
  /** The name of the inclusion that it is a piece of, and of the one that it belongs inside. */
  origin: string;
  within?: string;
  skin: Mesh;
  /** What its skin should enclose. */
  measure: number;
  /** Two members keep the larger of their gaps. */
  gap: number;
  /** From the container. */
  wallGap: number;
  /** Its facets on a side of the box are caps, and stay there. */
  isCut: boolean;
}

/** One body of a packing. Its skin's positions are a view of the packing's. */
export interface Member extends Entrant {
  index: number;
  /** The skin without its caps, which only the box bounds. */
  exposed: Mesh;
  firstVertex: number;
  firstFacet: number;
  /** Before any move, like `edge`. */
  radius: number;
  edge: number;
  /** Where it crosses another, it shrinks as a whole and takes no dent. */
  shrinks: boolean;
  /** What it has given way to. */
  neighbours: Set<Member>;
  border: boolean;
}

/** Of two neighbours the larger yields more, since it feels it less. */
export const mobilityOf = ({ radius }: Member): number => radius * Math.sqrt(radius);

export const gapBetween = (one: Member, other: Member): number => Math.max(one.gap, other.gap);

/** The exposed facets of all bodies as one mesh, whose vertices move within a box. */
export class Packing<Own extends Entrant = Entrant> {
  readonly mesh: Mesh;
  readonly start: Float64Array;
  readonly freedom: Freedom;
  /** In a periodic box, the sets of vertices that are one point. */
  readonly twins: number[][];
  /** Those that have not been dropped. */
  members: (Own & Member)[];
  private readonly all: Member[];
  private readonly owners: Int32Array;

  constructor(
    readonly kernel: Kernel,
    entrants: Own[],
    readonly space: Space & Pick<Microstructure, 'elementSize'>,
  ) {
    const { box } = space;
    const exposed = entrants.map(({ skin, isCut }) => (isCut ? exposedOf(skin, box) : skin));
    const { positions: start, triangles } = joinMeshes(exposed);
    this.start = start;
    this.mesh = { positions: start.slice(), triangles };
    this.owners = new Int32Array(facetCount(this.mesh));
    this.freedom = { mobility: new Float64Array(start.length / 3), lows: start.slice(), highs: start.slice() };
    let [firstVertex, firstFacet] = [0, 0];
    this.all = this.members = entrants.map((entrant, index) => {
      const end = firstVertex + entrant.skin.positions.length / 3;
      const positions = this.mesh.positions.subarray(3 * firstVertex, 3 * end);
      const member = {
        ...entrant,
        index,
        skin: { positions, triangles: entrant.skin.triangles },
        exposed: { positions, triangles: exposed[index].triangles },
        firstVertex,
        firstFacet,
        radius: radiusOf(entrant.skin),
        edge: meanEdgeOf(exposed[index]),
        shrinks: false,
        neighbours: new Set<Member>(),
        border: false,
      };
      bound(member, box, this.partOf(member, this.freedom.lows), this.partOf(member, this.freedom.highs));
      this.freedom.mobility.fill(mobilityOf(member), firstVertex, end);
      this.owners.fill(index, firstFacet, (firstFacet += facetCount(exposed[index])));
      firstVertex = end;
      return member;
    });
    this.twins = space.container === 'periodic' ? findTwins(box, start, this.freedom) : [];
  }

  /** Takes each set of twins to their mean, and all vertices back within a cylinder. Follows every round of moves. */
  constrain(): void {
    const { positions } = this.mesh;
    for (const twins of this.twins) join(twins, positions, this.freedom);
    if (this.space.container === 'cylinder') for (const member of this.members) keepInCylinder(member, this.space);
  }

  ownerOf(facet: number): Member {
    return this.all[this.owners[facet]];
  }

  /** The pairs of `findNearFacets`, among them all that concern one of `active`. */
  nearFacets(active: Member[], reachOf: (member: Member) => number): Float64Array {
    const { members, mesh } = this;
    const near = nearBoxes(
      members.map(({ skin }) => boundsOf(skin.positions)),
      members.map(reachOf),
    );
    const isActive = new Set(active);
    const involved = members.filter(
      (member, at) => isActive.has(member) || near[at].some((other) => isActive.has(members[other])),
    );
    const facets = new Int32Array(involved.reduce((sum, { exposed }) => sum + facetCount(exposed), 0));
    if (facets.length === 0) return new Float64Array();
    const triangles = new Uint32Array(3 * facets.length);
    let filled = 0;
    for (const { firstFacet, exposed } of involved) {
      triangles.set(mesh.triangles.subarray(3 * firstFacet, 3 * firstFacet + exposed.triangles.length), 3 * filled);
      for (let facet = 0; facet < facetCount(exposed); facet++) facets[filled++] = firstFacet + facet;
    }
    const owners = facets.map((facet) => this.owners[facet]);
    const pairs = findNearFacets(this.kernel, { positions: mesh.positions, triangles }, owners, this.all.map(reachOf));
    for (let at = 0; at < pairs.length; at++) if (at % 3 < 2) pairs[at] = facets[pairs[at]];
    return pairs;
  }

  /** The length of a facet's first side. */
  edgeOf(facet: number): number {
    return vertexDistance(this.mesh.positions, this.mesh.triangles[3 * facet], this.mesh.triangles[3 * facet + 1]);
  }

  /** Of two opposed facets of one member: whether a slit lies between them, and not a thin part. */
  isSlit(facet: number, other: number): boolean {
    const centreOf = (one: number) =>
      meanOf(Array.from(facetVertices(this.mesh, one), (at) => pointAt(this.mesh.positions, at)));
    const across = minus(facetVector(this.mesh, facet), facetVector(this.mesh, other));
    return dot(across, minus(centreOf(other), centreOf(facet))) > 0;
  }

  /** For each of `points`, which may lie on the box, whether a member encloses it. */
  encloses({ skin, gap }: Member, points: ArrayLike<number>): boolean[] {
    const { low, high } = this.space.box;
    const inside = Float64Array.from(points);
    for (let at = 0; at < inside.length; at++) {
      if (inside[at] === low[at % 3]) inside[at] += OFF_WALL * gap;
      else if (inside[at] === high[at % 3]) inside[at] -= OFF_WALL * gap;
    }
    return encloses(this.kernel, skin, inside);
  }

  /** A member's part of `positions`, which are laid out like the packing's. */
  partOf({ skin, firstVertex }: Member, positions: Float64Array): Float64Array {
    return positions.subarray(3 * firstVertex, 3 * firstVertex + skin.positions.length);
  }

  /** Whether any of a member's coordinates differs from those in `earlier`, a copy of the packing's positions. */
  hasMoved({ skin: { positions }, firstVertex }: Member, earlier: Float64Array): boolean {
    for (let at = 0; at < positions.length; at++) if (positions[at] !== earlier[3 * firstVertex + at]) return true;
    return false;
  }

  /** Moves one of a member's vertices by `scale` times `direction`, as far as the box allows. */
  move(member: Member, vertex: number, direction: Vector3, scale: number): void {
    for (let axis = 0; axis < 3; axis++) this.add(3 * (member.firstVertex + vertex) + axis, scale * direction[axis]);
  }

  /** Likewise for all its vertices. */
  shift({ firstVertex }: Member, field: Float64Array): void {
    for (let at = 0; at < field.length; at++) this.add(3 * firstVertex + at, field[at]);
  }

  private add(at: number, step: number): void {
    const { positions } = this.mesh;
    positions[at] = Math.min(Math.max(positions[at] + step, this.freedom.lows[at]), this.freedom.highs[at]);
  }
}
