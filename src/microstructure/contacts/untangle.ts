// Takes crossing particles out of each other, a step at a time.
import { RemeshError } from '../../core/errors.js';
import type { Vector3 } from '../../core/geometry.js';
import { MeshProbe } from '../../kernel/geometry.js';
import { meanOf, minus, norm, pointAt } from '../../mesh/vectors.js';
import { gapBetween, type Member, mobilityOf, type Packing } from './packing.js';
import { facetVector, facetVertices, measureGradient, neighbourMeans } from '../skin.js';

/** A particle with this share of its vertices within a larger one belongs inside it. */
const ENCLOSED_SHARE = 0.9;
/** The longest step, in edges: a longer one could fold the surface. */
const MOST_STEP = 0.25;
/** However small the gap, a vertex aims this many edges beyond the other surface, so that few steps are needed. */
const LEAST_STEP = 0.02;
/** Below this many edges, the line to the other surface has no reliable direction. */
const ON_SURFACE = 1e-6;
/** Rings of vertices that follow a move, so that it leaves a dent and no crease. */
const FOLLOWING_RINGS = 2;

/** A particle that shrinks loses this share of its size in a step. */
const SHRINKAGE = 0.04;

const meanVector = (field: Float64Array): Vector3 =>
  meanOf(Array.from({ length: field.length / 3 }, (_, vertex) => pointAt(field, vertex)));

/** Scales a member about its centre, or about a point of its cuts, and shifts it by `drift`. */
function shrink(packing: Packing, member: Member, drift: Vector3): void {
  const { skin, firstVertex } = member;
  const { lows, highs } = packing.freedom;
  const centre = meanVector(skin.positions);
  skin.positions.forEach((value, at) => {
    if (lows[3 * firstVertex + at] === highs[3 * firstVertex + at]) centre[at % 3] = value;
  });
  for (let vertex = 0; 3 * vertex < skin.positions.length; vertex++) {
    packing.move(member, vertex, minus(centre, pointAt(skin.positions, vertex)), SHRINKAGE);
    packing.move(member, vertex, drift, 1);
  }
}

/** The moves that one step asks of a member's vertices. Of several for one vertex the longest holds. */
class Moves {
  private readonly vectors: Float64Array;
  private readonly asked = new Set<number>();

  constructor(private readonly member: Member) {
    this.vectors = new Float64Array(member.skin.positions.length);
  }

  ask(vertex: number, direction: Vector3, length: number): void {
    const step = Math.min(length, MOST_STEP * this.member.edge);
    const scale = step / norm(direction);
    if (!Number.isFinite(scale) || step <= norm(pointAt(this.vectors, vertex))) return;
    for (let axis = 0; axis < 3; axis++) this.vectors[3 * vertex + axis] = scale * direction[axis];
    this.asked.add(vertex);
  }

  apply(packing: Packing): void {
    const { member, vectors } = this;
    if (member.shrinks) return shrink(packing, member, meanVector(vectors));
    let field = vectors;
    for (let ring = 0; ring < FOLLOWING_RINGS; ring++) {
      field = neighbourMeans(member.exposed, field);
      for (let at = 0; at < field.length; at++) field[at] /= 2;
      for (const vertex of this.asked) field.set(pointAt(vectors, vertex), 3 * vertex);
    }
    packing.shift(member, field);
  }
}

/** Asks each vertex of `own` on the wrong side of `other` to go its share of the way out. */
function askStrays(packing: Packing, own: Member, other: Member, strays: boolean[], moves: Moves, sense: number) {
  const vertices = [...strays.keys()].filter((vertex) => strays[vertex]);
  if (vertices.length === 0) return;
  const points = vertices.flatMap((vertex) => pointAt(own.skin.positions, vertex));
  const nearest = MeshProbe.with(packing.kernel, other.exposed, (probe) => probe.closestPoints(points));
  const share = mobilityOf(own) / (mobilityOf(own) + mobilityOf(other));
  vertices.forEach((vertex, at) => {
    const depth = nearest.distances[at];
    const way =
      depth > ON_SURFACE * own.edge
        ? minus(pointAt(nearest.points, at), pointAt(points, at))
        : (facetVector(other.exposed, nearest.faces[at]).map((value) => sense * value) as Vector3);
    moves.ask(vertex, way, share * (depth + Math.max(gapBetween(own, other), LEAST_STEP * own.edge)));
  });
}

/** Whether the centre of each lies within both. Local moves would leave little of either. */
function coincide(packing: Packing, pair: Member[]): boolean {
  const centres = pair.flatMap(({ skin }) => meanVector(skin.positions));
  return pair.every((member) => packing.encloses(member, centres).every(Boolean));
}

function askPair(packing: Packing, facets: [number, number][], movesOf: (member: Member) => Moves): void {
  const pair = facets[0].map((facet) => packing.ownerOf(facet));
  const enclosed = pair.map((own, k) => packing.encloses(pair[1 - k], own.skin.positions));
  const small = pair[0].measure < pair[1].measure ? 0 : 1;
  const [inside, around] = [small, 1 - small].map((k) => enclosed[k].filter(Boolean).length);
  // A core that is a little too wide for its sleeve has the sleeve's inner surface in it in turn.
  const isMostlyInside = inside >= ENCLOSED_SHARE * enclosed[small].length && around < inside / 2;
  const nested = isMostlyInside || pair[small].within === pair[1 - small].origin;
  if (!nested && coincide(packing, pair)) {
    const remedy = 'Put the particles in their places: they may touch, but not overlap by much.';
    throw new RemeshError('unsupported-input', `It lies in the same place as ${pair[1].name}.`, remedy, pair[0].name);
  }
  if (nested) pair[1 - small].shrinks = false;
  const strays = enclosed.map((inside, k) => (nested && k === small ? inside.map((is) => !is) : inside));
  const hasStray = (facet: number, k: number) =>
    facetVertices(pair[k].exposed, facet - pair[k].firstFacet).some((vertex) => strays[k][vertex]);
  const edgeOn = facets.filter((crossing) => !crossing.some(hasStray));

  pair.forEach((own, k) => {
    askStrays(packing, own, pair[1 - k], strays[k], movesOf(own), nested && k === small ? -1 : 1);
    if (edgeOn.length === 0) return;
    const away = measureGradient(own.skin).map((outward) => (nested && k !== small ? outward : -outward));
    for (const crossing of edgeOn) {
      for (const vertex of facetVertices(own.exposed, crossing[k] - own.firstFacet)) {
        movesOf(own).ask(vertex, pointAt(away, vertex), Math.max(own.gap / 2, LEAST_STEP * own.edge));
      }
    }
  });
}

/**
 * One step against `crossings`: pairs of facets of the packing, the lower first.
 * @throws RemeshError `unsupported-input` for two particles in one place.
 */
export function untangle(packing: Packing, crossings: [number, number][]): void {
  const byPair = new Map<string, [number, number][]>();
  for (const crossing of crossings) {
    const key = crossing.map((facet) => packing.ownerOf(facet).firstFacet).join();
    if (!byPair.get(key)?.push(crossing)) byPair.set(key, [crossing]);
  }
  const moves = new Map<Member, Moves>();
  const movesOf = (member: Member) => {
    const own = moves.get(member) ?? new Moves(member);
    moves.set(member, own);
    return own;
  };
  for (const facets of byPair.values()) askPair(packing, facets, movesOf);
  for (const own of moves.values()) own.apply(packing);
}
