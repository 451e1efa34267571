// The interfacial transition zone: a copy of each particle's skin that grows outward until it is thick enough, or
// meets the gap to a neighbour.
import { RemeshError } from '../../core/errors.js';
import type { Vector3 } from '../../core/geometry.js';
import type { Job } from '../../kernel/job.js';
import { dot, meanOf, norm, plus, pointAt } from '../../mesh/vectors.js';
import { facetCount, facetVector, facetVertices } from '../skin.js';
import { type Entrant, type Member, Packing } from './packing.js';
import { advance, safeSteps } from './room.js';

const MOST_ROUNDS = 60;
/** A vertex at a crease goes up to this many thicknesses so that its facets go one, and the most so that they go the least. */
const STRETCH = { usual: 1.6, most: 3 };
const LEAST_ADVANCE = 0.75;
const SWEEPS = 40;
/** In edges: a shorter step means that the room is used up. */
const LEAST_STEP = 0.004;
/** Shells take this share of a slit that contacts could not widen. */
const OF_SLITS = 0.66;
/** A shell that is thinner than this share of what contacts leave room for would hold flat elements. */
const LEAST_SHARE = 0.01;

/**
 * For each vertex, the move that takes its facets about a unit outward, within the sides of the box that it lies on.
 * Kaczmarz sweeps then see to it that each facet goes some of the way, which at a sharp crease the mean normal does not.
 */
function offsetsOf({ freedom: { lows, highs } }: Packing, { exposed, firstVertex }: Member): Float64Array {
  const normalsAt = Array.from({ length: exposed.positions.length / 3 }, (): Vector3[] => []);
  for (let facet = 0; facet < facetCount(exposed); facet++) {
    const normal = facetVector(exposed, facet);
    for (const vertex of facetVertices(exposed, facet)) {
      const first = 3 * (firstVertex + vertex);
      normalsAt[vertex].push(
        normal.map((part, axis) => (lows[first + axis] === highs[first + axis] ? 0 : part / norm(normal))) as Vector3,
      );
    }
  }
  const scaled = (vector: Vector3, scale: number) => vector.map((part) => part * scale || 0) as Vector3;
  const offsets = normalsAt.flatMap((normals) => {
    if (normals.length === 0) return [0, 0, 0];
    const mean = meanOf(normals);
    let offset = scaled(mean, Math.min(1 / dot(mean, mean), STRETCH.usual / norm(mean)));
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      const behind = normals.filter((normal) => dot(normal, offset) < LEAST_ADVANCE);
      for (const normal of behind)
        offset = plus(offset, scaled(normal, Math.max(0, LEAST_ADVANCE - dot(normal, offset))));
      if (behind.length === 0) break;
    }
    return scaled(offset, Math.min(1, STRETCH.most / norm(offset)));
  });
  return Float64Array.from(offsets);
}

/** @throws RemeshError naming a particle that its shell touches. */
function checkClear(cores: Packing, shells: Member[], least: number): void {
  const entrants = shells.flatMap((shell) => [
    shell,
    { ...shell, skin: { ...shell.skin, positions: cores.partOf(shell, cores.start) } },
  ]);
  const both = new Packing(cores.kernel, entrants, { ...cores.space, container: 'box' });
  const pairs = both.nearFacets(both.members, ({ gap }) => LEAST_SHARE * Math.min(least, gap));
  const facet = pairs.find((one, at) => at % 3 === 0 && both.ownerOf(one) !== both.ownerOf(pairs[at + 1]));
  if (facet === undefined) return;
  const remedy = 'It has a slit or a fold that is too narrow. Try a thinner ITZ or another mesh size.';
  throw new RemeshError('unsupported-input', 'There is no room for its ITZ.', remedy, both.ownerOf(facet).name);
}

/**
 * Shells of `thickness` round the `cores`, which must be more than their gaps apart. Each has its core's facets.
 * @throws RemeshError `unsupported-input`
 */
export async function growShells(
  job: Job,
  cores: Entrant[],
  space: Packing['space'],
  thickness: number,
): Promise<Packing> {
  const packing = new Packing(job.kernel, cores, space);
  const growing = new Map(
    packing.members.map((member) => {
      const offsets = offsetsOf(packing, member);
      const lengths = new Float64Array(offsets.length / 3).map((_, vertex) => norm(pointAt(offsets, vertex)));
      return [member, { offsets, lengths, left: lengths.map((length) => (length > 0 ? thickness : 0)) }];
    }),
  );
  for (let round = 0; round < MOST_ROUNDS && growing.size > 0; round++) {
    await job.progress(1 - growing.size / cores.length);
    const steps = safeSteps(packing, [...growing.keys()], round === 0 ? OF_SLITS : 0);
    for (const [member, { offsets, lengths, left }] of growing) {
      const taken = left.map((rest, vertex) =>
        Math.min(rest, steps[member.firstVertex + vertex] / lengths[vertex] || 0),
      );
      const held = advance(
        packing,
        member,
        offsets.map((offset, at) => offset * taken[(at / 3) | 0]),
        true,
      );
      taken.forEach((step, vertex) => (left[vertex] -= step));
      for (const vertex of held) left[vertex] = 0;
      if (taken.every((step, vertex) => left[vertex] === 0 || step < LEAST_STEP * member.edge)) growing.delete(member);
    }
    packing.constrain();
  }
  checkClear(packing, packing.members, thickness);
  return packing;
}
