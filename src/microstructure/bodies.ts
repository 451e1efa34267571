// A model's closed boundaries as one list, and the numbered groups that files sort them into.
import { measureOfSpace, sideNames, type Space } from './container.js';
import { interfaceName, ITZ, MATRIX, PORES, UNIONS } from './names.js';
import type { ElementGroup, Microstructure, PhaseShare, Placed, Region } from './types.js';

type Model = Space & Pick<Microstructure, 'particles' | 'pores'>;

/** A particle, a pore or a shell. `host` is the body round it, and `region` its place in `groupsOf(…).regions`. */
export interface Body extends Pick<Placed, 'name' | 'boundary' | 'host'> {
  region: number;
}

export interface Groups {
  regions: Omit<Region, 'nodes'>[];
  /** That of region k is at k − 1. */
  interfaces: Omit<ElementGroup, 'nodes'>[];
  sides: Omit<ElementGroup, 'nodes'>[];
}

/** The particles, then the pores, then the shells. */
export function bodiesOf({ particles, pores }: Model): Body[] {
  const shells: Body[] = [];
  const [firstShell, poreRegion] = [particles.length + pores.length, particles.length + 1];
  const own = particles.map(({ name, boundary, host, shell }, index) => {
    const region = poreRegion + Math.sign(pores.length);
    if (shell) shells.push({ name: `the ITZ of ${name}`, boundary: shell, host, region });
    return { name, boundary, host: shell ? firstShell + shells.length - 1 : host, region: index + 1 };
  });
  return [...own, ...pores.map((pore) => ({ ...pore, region: poreRegion })), ...shells];
}

/** What only some models have is numbered after the sides, so that it changes no other number. */
export function groupsOf(model: Model): Groups {
  const { particles, pores } = model;
  let last = 0;
  const numbered = (names: string[]) => names.map((name) => ({ name, number: ++last }));
  const groups = particles.map(({ group }) => group);
  const optional = [...(pores.length > 0 ? [PORES] : []), ...(particles.some(({ shell }) => shell) ? [ITZ] : [])];
  const [regions, interfaces, sides, moreRegions, moreInterfaces, phases] = [
    [MATRIX, ...groups],
    groups.map(interfaceName),
    sideNames(model),
    optional,
    optional.map(interfaceName),
    [...new Set(particles.flatMap(({ phase }) => phase ?? []))],
  ].map(numbered);
  const inPhases = regions.map((region, at) => {
    const phase = phases.find(({ name }) => name === particles[at - 1]?.phase);
    return { ...region, ...(phase && { phase }) };
  });
  return { regions: [...inPhases, ...moreRegions], interfaces: [...interfaces, ...moreInterfaces], sides };
}

/** The measure of the matrix and then of each body, given what each body's boundary encloses. */
export function ownMeasures(model: Model, bodies: Pick<Body, 'host'>[], enclosed: number[]): number[] {
  const measures = [measureOfSpace(model), ...enclosed];
  bodies.forEach(({ host }, index) => (measures[host + 1] -= enclosed[index]));
  return measures;
}

/** The phase of the matrix, and then of each body. A particle without a named one is of `particles`. */
export function phaseNamesOf(model: Model): string[] {
  const { particles, pores } = model;
  const shells = particles.flatMap(({ shell }) => (shell ? ITZ : []));
  return [MATRIX, ...particles.map(({ phase }) => phase ?? UNIONS.particles), ...pores.map(() => PORES), ...shells];
}

/** The shares of `phases`, given the measure of the matrix and of each body. */
export function withShares<Phase extends Omit<PhaseShare, 'share'>>(
  model: Model,
  phases: Phase[],
  measures: ArrayLike<number>,
) {
  const names = phaseNamesOf(model);
  const whole = measureOfSpace(model);
  return phases.map(({ name, inputShare }): PhaseShare => {
    const share = names.reduce((sum, own, at) => sum + (own === name ? measures[at] : 0), 0) / whole;
    return { name, share, inputShare };
  });
}

export const isSolidPhase = ({ name }: Pick<PhaseShare, 'name'>): boolean => ![MATRIX, PORES, ITZ].includes(name);

/** The phases in the order of their numbers in the array `material`, which is from 0. */
export const materialsOf = (phases: PhaseShare[]): string[] => [
  ...new Set([MATRIX, ...phases.map(({ name }) => name)]),
];

/** The name of a region's phase. */
export const materialOf = ({ name, phase }: Omit<Region, 'nodes'>): string =>
  phase?.name ?? (isSolidPhase({ name }) ? UNIONS.particles : name);
