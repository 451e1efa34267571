import { RemeshError } from '../../core/errors.js';
import type { Job } from '../../kernel/job.js';
import { boundsOf, boxHolds, minus, norm, pointAt } from '../../mesh/vectors.js';
import { nearBoxes } from '../box.js';
import { measureOf } from '../skin.js';
import type { ContactChange } from '../types.js';
import { gapBetween, type Member, type Packing } from './packing.js';
import { regrow } from './regrow.js';
import { type Jam, settle } from './settle.js';

/** How many neighbours a message lists. */
const MOST_NAMES = 6;
/** A particle that is left with less of its measure is no longer the one that was scanned. */
const LEAST_MEASURE_KEPT = 0.25;
/** A particle that finds no room is dropped if it has under this share of all, and is thinner than two gaps are wide. */
const SPECK = { share: 0.002, gaps: 4 };

/** With fewer than about a dozen edges around it, a particle can be turned inside out by a dent. */
const isCoarse = ({ edge, radius }: Member): boolean => 2 * edge > radius;

function noRoom({ member, other }: Jam): RemeshError {
  const names = (other ? [other] : [...member.neighbours]).map(({ name }) => name);
  const others = names.length > MOST_NAMES ? `its ${names.length} neighbours` : names.join(', ') || 'the box';
  return new RemeshError(
    'unsupported-input',
    `Local moves cannot open a gap of ${Number(gapBetween(member, other ?? member).toPrecision(3))} between it and ${others}.`,
    'Check that the particles are in their places and overlap only slightly, or try a smaller gap or a finer mesh.',
    member.name,
  );
}

/** What was done to each member that has moved. */
export function changesOf(packing: Packing): ContactChange[] {
  const moved = packing.members.filter((member) => packing.hasMoved(member, packing.start));
  return moved.map(({ name, skin, firstVertex, border, neighbours, measure }) => {
    const moves = Array.from({ length: skin.positions.length / 3 }, (_, vertex) =>
      norm(minus(pointAt(skin.positions, vertex), pointAt(packing.start, firstVertex + vertex))),
    );
    return {
      name,
      neighbours: [...neighbours].sort((a, b) => a.index - b.index).map((other) => other.name),
      border,
      movedVertices: moves.filter((move) => move > 0).length,
      largestMove: moves.reduce((most, move) => Math.max(most, move)),
      measureChange: measureOf(skin) / measure - 1,
    };
  });
}

async function openGaps(job: Job, packing: Packing): Promise<Jam[]> {
  const jams = await settle(job, packing);
  if (jams.length > 0) return jams;
  await regrow(job, packing, new Map(packing.members.map((member) => [member, member.measure])), true);
  const crushed = packing.members.filter(({ skin, measure }) => measureOf(skin) < LEAST_MEASURE_KEPT * measure);
  return crushed.map((member) => ({ member }));
}

/**
 * Opens the gaps between all members and to the box, then restores their measures as far as there is room. Specks that
 * find none leave the packing.
 * @throws RemeshError `unsupported-input` if particles overlap too deeply.
 */
export async function resolveContacts(job: Job, packing: Packing): Promise<void> {
  for (const member of packing.members) {
    // A move of nothing still brings a vertex within its bounds.
    packing.shift(member, new Float64Array(member.skin.positions.length));
    member.border = packing.hasMoved(member, packing.start);
  }
  const inBox = packing.mesh.positions.slice();
  const total = packing.members.reduce((sum, { measure }) => sum + measure, 0);
  // The pieces of one particle in a periodic box can only go together.
  const withTwins = (member: Member) =>
    packing.space.container === 'periodic'
      ? packing.members.filter(({ origin }) => origin === member.origin)
      : [member];
  const isSpeck = (member: Member) =>
    withTwins(member).reduce((sum, { measure }) => sum + measure, 0) < SPECK.share * total &&
    [member, ...member.neighbours].some(({ gap }) => member.radius < SPECK.gaps * gap);
  const causes = new Map<Member, Jam>();
  // Each round lets a member shrink or drops one, so there are at most two for each.
  for (let jams = await openGaps(job, packing); jams.length > 0; jams = await openGaps(job, packing)) {
    const shrinking = new Set(packing.members.filter(({ shrinks }) => shrinks));
    for (const jam of jams) {
      const pair = [jam.member, ...(jam.other ? [jam.other] : [])].sort((a, b) => a.measure - b.measure);
      const around = [...pair, ...(jam.other ? [] : jam.member.neighbours)];
      const fresh = around.filter((member) => isCoarse(member) && !shrinking.has(member));
      // Shrinking also crushes particles that had room, so the first jam tells the cause.
      for (const member of around) causes.set(member, causes.get(member) ?? jam);
      for (const member of fresh) member.shrinks = true;
      for (const member of around) member.skin.positions.set(packing.partOf(member, inBox));
      if (fresh.length > 0) continue;
      if (!isSpeck(pair[0])) throw noRoom(causes.get(jam.member) ?? jam);
      const dropped = withTwins(pair[0]);
      packing.members = packing.members.filter((member) => !dropped.includes(member));
    }
  }
}

/** For each member of a settled packing that lies in others, the smallest of them. */
export function findHosts<Own extends Member>(packing: Packing, members: Own[]): Map<Own, Own> {
  const bounds = members.map(({ skin }) => boundsOf(skin.positions));
  const near = nearBoxes(
    bounds,
    members.map(() => 0),
  );
  const hosts = new Map<Own, Own>();
  members.forEach((member, index) => {
    const point = pointAt(member.skin.positions, member.exposed.triangles[0]);
    const around = near[index].filter((other) => boxHolds(bounds[other], bounds[index], 0)).map((at) => members[at]);
    const host = around.sort((a, b) => a.measure - b.measure).find((other) => packing.encloses(other, point)[0]);
    if (host) hosts.set(member, host);
  });
  return hosts;
}
