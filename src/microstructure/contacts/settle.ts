import { pushFacetsApart } from '../../kernel/contacts.js';
import type { Job } from '../../kernel/job.js';
import { minus, pointAt } from '../../mesh/vectors.js';
import { faultyVertices, isPlane, measureOf, neighbourMeans } from '../skin.js';
import { gapBetween, type Member, type Packing } from './packing.js';
import { untangle } from './untangle.js';

/** Pairs are opened a little beyond the gap, so that the sweeps end. */
const OVERSHOOT = 1.03;
/** Pairs within this many gaps are watched while their neighbours move. */
const WATCHED = 1.3;
const SWEEPS = 12;
/** An overlap shrinks by up to half an edge a round, so the first allows for dozens of edges. Growth disturbs little. */
const MOST_ROUNDS = { first: 200, again: 20 };
/** A particle's own slits are widened in this many of the first rounds. One that stays narrow is no fault. */
const WIDENING_ROUNDS = 40;
/** A thinner part of a particle would hold flat elements. */
const THINNEST = { edges: 0.25, radii: 0.5 };
/** Facets nearer than this many gaps count as crossing: rounding hides which side they are on. */
const TOUCHING = 1e-6;
/** A particle that is left with less of its measure is crushed, and will not grow back. */
const LEAST_MEASURE_LEFT = 0.05;
/** Each round of smoothing takes a vertex this far towards its neighbours. */
const SMOOTHING = 0.5;

/** A particle that found no room, and the one that it still crosses or touches, if any. */
export interface Jam {
  member: Member;
  other?: Member;
}

/** Smooths a member where it folds or crosses itself. Returns whether it did. */
function mend(packing: Packing, member: Member): boolean {
  const { skin, exposed } = member;
  const faulty = faultyVertices(packing.kernel, skin, exposed);
  if (faulty.size === 0) return false;
  const means = neighbourMeans(isPlane(skin) ? skin : exposed, skin.positions);
  for (const vertex of faulty) {
    packing.move(member, vertex, minus(pointAt(means, vertex), pointAt(skin.positions, vertex)), SMOOTHING);
  }
  return true;
}

/** The least distance between two opposed facets of one member. Short facets need less. */
function ownGap(packing: Packing, facet: number, other: number): number {
  const { gap, edge, radius } = packing.ownerOf(facet);
  const whole = packing.isSlit(facet, other) ? gap : Math.min(gap, THINNEST.edges * edge, THINNEST.radii * radius);
  return whole * Math.min(1, packing.edgeOf(facet) / edge, packing.edgeOf(other) / edge);
}

/** Surfaces that run from wall to wall, as those of layers do, can be behind each other without crossing anywhere. */
function havePassed(packing: Packing, facets: [number, number]): boolean {
  const { positions, triangles } = packing.mesh;
  return facets.every(
    (facet, k) => packing.encloses(packing.ownerOf(facets[1 - k]), pointAt(positions, triangles[3 * facet]))[0],
  );
}

/**
 * One step for the pairs near `active`: crossing particles are untangled, and the others pushed apart. With `widens`,
 * so are the two sides of a particle's own slits and thin parts.
 */
function part(packing: Packing, active: Member[], widens: boolean): { jams: Jam[]; isOpen: boolean } {
  const pairs = packing.nearFacets(active, ({ gap }) => WATCHED * gap);
  const keyAt = (at: number) =>
    packing.ownerOf(pairs[at]).index * packing.mesh.triangles.length + packing.ownerOf(pairs[at + 1]).index;
  const [jams, tangled] = [new Map<number, Jam>(), new Set<number>()];
  const crossings: [number, number][] = [];
  const nearest = new Map<number, [number, number]>();
  for (let at = 0; at < pairs.length; at += 3) {
    const [member, other] = [packing.ownerOf(pairs[at]), packing.ownerOf(pairs[at + 1])];
    const gap = gapBetween(member, other);
    if (member === other || pairs[at + 2] >= gap) continue;
    member.neighbours.add(other);
    other.neighbours.add(member);
    jams.set(keyAt(at), { member, other });
    if (member.isCut && other.isCut) nearest.set(keyAt(at), [pairs[at], pairs[at + 1]]);
    if (pairs[at + 2] >= TOUCHING * gap) continue;
    crossings.push([pairs[at], pairs[at + 1]]);
    tangled.add(keyAt(at));
  }
  for (const [key, facets] of nearest) {
    if (tangled.has(key) || !havePassed(packing, facets)) continue;
    crossings.push(facets);
    tangled.add(key);
  }
  const watched: number[] = [];
  let isNarrow = false;
  for (let at = 0; at < pairs.length; at += 3) {
    const [member, other] = [packing.ownerOf(pairs[at]), packing.ownerOf(pairs[at + 1])];
    if (member === other ? !widens : tangled.has(keyAt(at))) continue;
    const gap = member === other ? ownGap(packing, pairs[at], pairs[at + 1]) : gapBetween(member, other);
    watched.push(pairs[at], pairs[at + 1], gap);
    isNarrow ||= pairs[at + 2] < gap;
  }
  if (isNarrow)
    pushFacetsApart(packing.kernel, packing.mesh, watched, packing.freedom, { overshoot: OVERSHOOT, sweeps: SWEEPS });
  untangle(packing, crossings);
  return { jams: [...jams.values()], isOpen: jams.size === 0 && !isNarrow };
}

/**
 * Moves vertices until no two particles are nearer than their gap and none crosses itself.
 * @param settled Earlier positions at which that was so.
 * @returns Nothing on success, else what was crushed or is still at fault.
 */
export async function settle(job: Job, packing: Packing, settled?: Float64Array): Promise<Jam[]> {
  const { members, mesh } = packing;
  let checked = settled ?? packing.start;
  let jams: Jam[] = [];
  let most = 1;
  const rounds = settled ? MOST_ROUNDS.again : MOST_ROUNDS.first;
  for (let round = 0; round < rounds; round++) {
    packing.constrain();
    const moved = members.filter((member) => packing.hasMoved(member, checked));
    const crushed = moved.filter(({ skin, measure }) => !(measureOf(skin) > LEAST_MEASURE_LEFT * measure));
    if (crushed.length > 0) return crushed.map((member) => ({ member }));
    checked = mesh.positions.slice();
    const folded = moved.filter((member) => mend(packing, member));
    const active = round === 0 && !settled ? members : [...moved, ...jams.map(({ member }) => member)];
    const found = part(packing, active, !settled && round < WIDENING_ROUNDS);
    jams = [...found.jams, ...folded.map((member) => ({ member }))];
    if (found.isOpen && folded.length === 0) break;
    most = Math.max(most, jams.length);
    if (!settled) await job.progress(1 - jams.length / most);
  }
  return jams;
}
