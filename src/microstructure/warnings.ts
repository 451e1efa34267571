// What a model's user must know. A warning about many particles sums up.
import { percent } from '../mesh/wording.js';
import { isSolidPhase } from './bodies.js';
import { UNIONS } from './names.js';
import type { LeftOut, Microstructure, PhaseShare } from './types.js';

/** A particle that loses more than this share of its measure is named. */
const NOTABLE_LOSS = 0.05;
/** A phase that is further than this from its share gets a warning. */
const NOTABLE_ERROR = 0.01;
/** How many particles a warning names. */
const MOST_NAMED = 3;

function listed(items: string[]): string {
  const more = items.length - MOST_NAMED;
  return `${items.slice(0, MOST_NAMED).join(', ')}${more > 0 ? ` and ${more} more` : ''}`;
}

/** One for each solid phase whose share is not the input's. */
function shareWarnings(phases: PhaseShare[], remedy: string): string[] {
  const wrong = phases
    .filter(isSolidPhase)
    .filter(({ share, inputShare }) => Math.abs(share / inputShare - 1) > NOTABLE_ERROR);
  return wrong.map(({ name, share, inputShare }) => {
    const which = name === UNIONS.particles ? 'The particles have' : `The phase ${name} has`;
    return `${which} ${percent(Math.abs(share / inputShare - 1))} ${share < inputShare ? 'less' : 'more'} of the box than in the input. ${remedy}`;
  });
}

/** With `isPartial`, some of the input was dropped or filled on purpose. */
export function warningsOf(
  { dimension, particles, pores, emptyPores, phases, contacts }: Omit<Microstructure, 'warnings'>,
  isPartial = false,
): string[] {
  const hemmed = contacts.filter(({ measureChange }) => measureChange < -NOTABLE_LOSS);
  hemmed.sort((a, b) => a.measureChange - b.measureChange);
  const losses = listed(hemmed.map(({ name, measureChange }) => `${name} (${percent(-measureChange)})`));
  const guests = particles.filter(({ host }) => host >= 0);
  const hosts = [...particles, ...pores];
  const loose = guests.filter(({ host }) => emptyPores && host >= particles.length).map(({ name }) => name);
  const remedy =
    isPartial || hemmed.length === 0 ? 'See what was left out or filled.' : 'Shorter edges or a smaller gap lose less.';
  return [
    ...shareWarnings(phases, remedy),
    ...(hemmed.length > 0 ? [`For want of room, these lost ${dimension === 2 ? 'area' : 'volume'}: ${losses}.`] : []),
    ...(guests.length > 0
      ? [`Meshed as inclusions: ${listed(guests.map(({ name, host }) => `${name} lies within ${hosts[host].name}`))}.`]
      : []),
    ...(loose.length > 0 ? [`These lie loose in empty pores, and need supports of their own: ${listed(loose)}.`] : []),
  ];
}

export function leftOutWarnings(leftOut: LeftOut[]): string[] {
  const ofBox = (share?: number) => (share ? `, with ${percent(share)} of the box` : '');
  if (leftOut.length <= MOST_NAMED)
    return leftOut.map(({ name, reason, share }) => `Left out ${name}${ofBox(share)}. ${reason}`);
  const [{ name, reason }] = leftOut.toSorted((a, b) => (b.share ?? 0) - (a.share ?? 0));
  const share = leftOut.reduce((sum, one) => sum + (one.share ?? 0), 0);
  return [`Left out ${name} and ${leftOut.length - 1} more${ofBox(share)} in all. Of ${name}: ${reason}`];
}

/** Each warning once, with the particles that it concerns unless it concerns all. */
export function mergedWarnings(results: { name: string; warnings: string[] }[]): string[] {
  const namesOf = new Map<string, string[]>();
  for (const { name, warnings } of results) {
    for (const warning of warnings) if (!namesOf.get(warning)?.push(name)) namesOf.set(warning, [name]);
  }
  return Array.from(namesOf, ([warning, [name, ...others]]) => {
    if (others.length > 0 && others.length + 1 === results.length) return warning;
    return `${name}${others.length > 0 ? ` and ${others.length} more` : ''}: ${warning}`;
  });
}
