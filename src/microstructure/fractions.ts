// Each phase gets the share of the box that it has in the input.
import type { Job } from '../kernel/job.js';
import { isSolidPhase } from './bodies.js';
import type { Member, Packing } from './contacts/packing.js';
import { regrow } from './contacts/regrow.js';
import type { Piece } from './inclusions.js';
import { PORES, UNIONS } from './names.js';
import { measureOf } from './skin.js';

type Own = Piece & Member;

/** A phase that is nearer than this to its measure is left as it is, and so are its particles. */
const NEAR_ENOUGH = 0.002;
/** No particle grows or shrinks by more than this share of its measure to make up for others. */
const MOST_MAKE_UP = 0.1;
const MOST_PASSES = 3;

export const phaseOf = ({ pore, phase }: Pick<Piece, 'pore' | 'phase'>): string =>
  pore ? PORES : phase || UNIONS.particles;

/** For each phase, the sum of `measure` over its members, less that of what lies in them. */
export function phaseMeasures(
  members: Own[],
  hosts: Map<Own, Own>,
  measure: (member: Own) => number,
): Map<string, number> {
  const sums = new Map<string, number>();
  const add = (member: Own, amount: number) => sums.set(phaseOf(member), (sums.get(phaseOf(member)) ?? 0) + amount);
  for (const member of members) add(member, measure(member));
  for (const [guest, host] of hosts) add(host, -measure(guest));
  return sums;
}

/** Grows or shrinks the particles that have room, until each solid phase has the measure that is `wanted`. */
export async function makeUp(
  job: Job,
  packing: Packing<Piece & Pick<Member, 'gap' | 'wallGap'>>,
  hosts: Map<Own, Own>,
  wanted: Map<string, number>,
) {
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const sums = phaseMeasures(packing.members, hosts, ({ skin }) => measureOf(skin));
    const targets = new Map<Member, number>();
    for (const [name, sum] of sums) {
      const missing = (wanted.get(name) ?? sum) - sum;
      if (!isSolidPhase({ name }) || Math.abs(missing) <= NEAR_ENOUGH * sum) continue;
      const members = packing.members.filter((member) => phaseOf(member) === name);
      const scale = 1 + missing / members.reduce((all, { skin }) => all + measureOf(skin), 0);
      for (const member of members) {
        const change = Math.min(
          MOST_MAKE_UP,
          Math.max(-MOST_MAKE_UP, (scale * measureOf(member.skin)) / member.measure - 1),
        );
        targets.set(member, (1 + change) * member.measure);
      }
    }
    await regrow(job, packing, targets, false);
  }
}
