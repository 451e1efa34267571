import type { Mesh, Vector3 } from '../core/geometry.js';
import { joinMeshes } from '../formats/meshes/write.js';
import { findNearFacets, type Freedom } from '../kernel/contacts.js';
import type { Kernel } from '../kernel/kernel.js';
import { type Box, pointAt } from '../mesh/vectors.js';
import { sharedSide, sideLevel } from './box.js';
import { dimensionOf, facetCount, facetVertices, isPlane, meanEdgeOf, measureOf, radiusOf } from './skin.js';

/** One particle of a packing. Its skin's positions are a view of the packing's. */
export interface Member {
  name: string;
  within?: string;
  skin: Mesh;
  firstVertex: number;
  firstFacet: number;
  /** Before any move, like `radius` and `edge`. */
  measure: number;
  radius: number;
  edge: number;
  /** It has a side on the rectangle. */
  cut: boolean;
  /** Where it crosses another, it shrinks as a whole and takes no dent. */
  shrinks: boolean;
  /** What it has given way to. */
  neighbours: Set<Member>;
  border: boolean;
}

/** The skins of all particles as one mesh, whose vertices move within a box. */
export class Packing {
  readonly mesh: Mesh;
  readonly start: Float64Array;
  readonly members: Member[];
  readonly freedom: Freedom;
  private readonly owners: Int32Array;

  constructor(
    readonly kernel: Kernel,
    particles: Pick<Member, 'name' | 'within' | 'skin'>[],
    private readonly box: Box,
    readonly gap: number,
  ) {
    const { positions: start, triangles } = joinMeshes(particles.map(({ skin }) => skin));
    this.start = start;
    this.mesh = { positions: start.slice(), triangles };
    this.owners = new Int32Array(facetCount(this.mesh));
    const inset = (at: number) => (at % 3 < dimensionOf(this.mesh) ? gap : 0);
    this.freedom = {
      mobility: new Float64Array(start.length / 3),
      lows: start.map((_, at) => box.low[at % 3] + inset(at)),
      highs: start.map((_, at) => box.high[at % 3] - inset(at)),
    };
    let [firstVertex, firstFacet] = [0, 0];
    this.members = particles.map(({ name, within, skin }, index) => {
      const end = firstVertex + skin.positions.length / 3;
      const member: Member = {
        name,
        within,
        skin: { positions: this.mesh.positions.subarray(3 * firstVertex, 3 * end), triangles: skin.triangles },
        firstVertex,
        firstFacet,
        measure: measureOf(skin),
        radius: radiusOf(skin),
        edge: meanEdgeOf(skin),
        cut: isPlane(skin) && this.pinCuts(skin, firstVertex),
        shrinks: false,
        neighbours: new Set(),
        border: false,
      };
      // Of two neighbours the larger yields more, since it feels it less.
      this.freedom.mobility.fill(Math.sqrt(member.radius), firstVertex, end);
      this.owners.fill(index, firstFacet, (firstFacet += facetCount(skin)));
      firstVertex = end;
      return member;
    });
  }

  ownerOf(facet: number): Member {
    return this.members[this.owners[facet]];
  }

  /** See `findNearFacets`. */
  nearFacets(reach: number): Float64Array {
    return findNearFacets(this.kernel, this.mesh, this.owners, reach);
  }

  /** Whether any of a member's coordinates differs from those in `earlier`, a copy of the packing's positions. */
  hasMoved({ skin, firstVertex }: Member, earlier: Float64Array): boolean {
    return skin.positions.some((value, at) => value !== earlier[3 * firstVertex + at]);
  }

  /** Moves one of a member's vertices by `scale` times `direction`, as far as the box allows. */
  move(member: Member, vertex: number, direction: Vector3, scale: number): void {
    const { positions } = this.mesh;
    for (let axis = 0; axis < 3; axis++) {
      const at = 3 * (member.firstVertex + vertex) + axis;
      const wanted = positions[at] + scale * direction[axis];
      positions[at] = Math.min(Math.max(wanted, this.freedom.lows[at]), this.freedom.highs[at]);
    }
  }

  /** Lets the ends of each side that lies on the rectangle only slide along it. Returns whether there is one. */
  private pinCuts(skin: Mesh, firstVertex: number): boolean {
    let cut = false;
    for (let facet = 0; facet < facetCount(skin); facet++) {
      const ends = facetVertices(skin, facet);
      const side = sharedSide(this.box, pointAt(skin.positions, ends[0]), pointAt(skin.positions, ends[1]));
      if (side < 0) continue;
      cut = true;
      for (const vertex of ends) {
        const at = 3 * (firstVertex + vertex) + (side >> 1);
        this.freedom.lows[at] = this.freedom.highs[at] = sideLevel(this.box, side);
      }
    }
    return cut;
  }
}
