import { RemeshError } from '../core/errors.js';
import type { Mesh, Outline } from '../core/geometry.js';
import { checkValues, FIT_RULES, must, ofType, refuse, type Rule } from '../core/option-rules.js';
import { type Job, runJob } from '../kernel/job.js';
import type { Box } from '../mesh/vectors.js';
import { bodiesOf, ownMeasures, phaseNamesOf, withShares } from './bodies.js';
import { boxMeasure } from './box.js';
import { changesOf, findHosts, resolveContacts } from './contacts/contacts.js';
import { type Member, Packing } from './contacts/packing.js';
import { growShells } from './contacts/shells.js';
import { capped } from './cutting/cut.js';
import { makeUp, phaseMeasures, phaseOf } from './fractions.js';
import { checkedSkin, cutting, lengthRule, type Piece, piecesOf } from './inclusions.js';
import { groupNames, ITZ, MATRIX, PORES, RESERVED, UNIONS } from './names.js';
import { boxOf, defaultGap, defaultMargin, elementSizeOf } from './sizes.js';
import * as skins from './skin.js';
import type { Inclusion, LeftOut, Microstructure, MicrostructureOptions } from './types.js';
import { warningsOf } from './warnings.js';

/** Between two particles a shell thins to this share of the gap, and no further. */
const THINNEST_SHELL = 0.95;

export const ASSEMBLY_RULES: Record<keyof MicrostructureOptions, Rule> = {
  onProgress: FIT_RULES.onProgress,
  signal: FIT_RULES.signal,
  name: FIT_RULES.name,
  gap: lengthRule(false),
  margin: lengthRule(true),
  box: must('{ low, high }', (value) => 'low' in Object(value) && 'high' in Object(value)),
  itz: lengthRule(false),
  emptyPores: ofType('boolean'),
};

/** What is known of the input beyond the inclusions. */
export interface Census {
  /** For each phase as `phaseOf` names it, its measure in the box, with all that was too small to keep. */
  measures: Map<string, number>;
  /** Something was dropped or filled on purpose, so the rest must not make up for it. */
  isPartial: boolean;
}

type Own = Piece & Member & { outerGap: number };

/** A member's closed boundary. Its caps are made anew, since its rims may have moved. */
function boundaryOf({ name, skin, exposed, isCut }: Member, box: Box): Mesh | Outline {
  return skins.boundaryOf(isCut && !skins.isPlane(skin) ? cutting(name, () => capped(exposed, box)[0]) : skin, box);
}

/** The names of the phases and of the particles as solvers take them. */
function namesOf(phases: string[], particles: Own[]) {
  const taken = phases.find((name) => RESERVED.includes(name.toLowerCase()));
  if (taken) refuse(`The name ${taken} is taken, and cannot be a phase's.`, 'Give it another.');
  const names = groupNames([...phases, ...particles.map(({ name }) => name)]);
  return { phaseNames: new Map(phases.map((phase, at) => [phase, names[at]])), groups: names.slice(phases.length) };
}

async function cutAll(job: Job, inclusions: Inclusion[], all: Mesh[], box: Box, options: MicrostructureOptions) {
  const pieces: (Piece & { gap: number; outerGap: number })[] = [];
  const lost: (Piece | (Inclusion & { inputMeasure: number }))[] = [];
  for (const [index, inclusion] of inclusions.entries()) {
    await job.progress(index / inclusions.length);
    const found = piecesOf(job, inclusion, all[index], box, options.box !== undefined);
    const outerGap = options.gap ?? defaultGap(all[index]);
    const gap = outerGap + (inclusion.pore ? 0 : 2 * Math.min(options.itz ?? 0, THINNEST_SHELL * outerGap));
    pieces.push(...found.pieces.map((piece) => ({ ...piece, gap, outerGap })));
    if (found.pieces.length === 0 && found.inputMeasure > 0)
      lost.push({ ...inclusion, inputMeasure: found.inputMeasure });
  }
  if (pieces.some(({ pore }) => !pore)) return { pieces, lost };
  return refuse('No particle lies in the box.', "Give it in the input's coordinates.");
}

/** `assembleMicrostructure` within a job. */
export async function assemble(job: Job, inclusions: Inclusion[], options: MicrostructureOptions, census?: Census) {
  const all = await job.phase('check', () => inclusions.map((inclusion) => checkedSkin(job.kernel, inclusion ?? {})));
  const dimension = skins.dimensionOf(all[0]);
  if (all.some((skin) => skins.dimensionOf(skin) !== dimension)) {
    throw new RemeshError('invalid-input', 'Outlines and surfaces are mixed.', 'Give one kind.');
  }
  const gaps = all.map((skin) => options.gap ?? defaultGap(skin)).sort((a, b) => a - b);
  const widest = gaps[gaps.length - 1];
  const margin = options.margin ?? (options.box ? 0 : defaultMargin(all, widest) + (options.itz ?? 0));
  const box = boxOf(all, options.box, margin, widest);

  const { pieces, lost } = await job.phase('cutting', () => cutAll(job, inclusions, all, box, options));
  const packing = new Packing(job.kernel, pieces, box);
  const entered = packing.members;
  await job.phase('contacts', () => resolveContacts(job, packing));
  const kept = new Set(packing.members);
  const crowded = entered.filter((member) => !kept.has(member));
  const hosts = findHosts(packing, packing.members);
  const sumsOf = (measure: (member: Own) => number, others: typeof lost) => {
    const sums = phaseMeasures(packing.members, hosts, measure as (member: Piece) => number);
    for (const one of others) sums.set(phaseOf(one), (sums.get(phaseOf(one)) ?? 0) + one.inputMeasure);
    return sums;
  };
  const inputs = new Map([
    ...sumsOf(({ inputMeasure }) => inputMeasure, [...lost, ...crowded]),
    ...(census?.measures ?? []),
  ]);
  const wanted = census?.isPartial === false ? inputs : sumsOf(({ measure }) => measure, [...lost, ...crowded]);
  await job.phase('contacts', () => makeUp(job, packing, hosts, wanted));

  const [solids, voids] = [false, true].map((isPore) => packing.members.filter(({ pore = false }) => pore === isPore));
  const cores = options.itz ? solids.filter((member) => !hosts.has(member)) : [];
  const entrants = cores.map((core) => ({ ...core, gap: core.outerGap }));
  const grown =
    options.itz && (await job.phase('contacts', () => growShells(job, entrants, box, options.itz as number)));
  const shells = new Map(grown ? cores.map((core, at) => [core, boundaryOf(grown.members[at], box)]) : []);
  const places = new Map([...solids, ...voids].map((member, at) => [member, at]));
  const placed = (member: Own) => {
    const { name, inputMeasure } = member;
    return { name, boundary: boundaryOf(member, box), inputMeasure, host: places.get(hosts.get(member) as Own) ?? -1 };
  };
  const named = [...inputs.keys()].filter((name) => name !== UNIONS.particles && name !== PORES);
  const { phaseNames, groups } = namesOf(
    [...new Set([...named, ...solids.flatMap(({ phase }) => phase || [])])],
    solids,
  );
  const particles = solids.map((member, at) => ({
    ...placed(member),
    group: groups[at],
    ...(member.phase && { phase: phaseNames.get(member.phase) }),
    ...(shells.has(member) && { shell: shells.get(member) }),
  }));
  const model = { dimension, box, particles, pores: voids.map(placed) };

  const whole = boxMeasure(box, dimension);
  const bodies = bodiesOf(model);
  const measures = ownMeasures(
    model,
    bodies,
    bodies.map(({ boundary }) => skins.measureOf(skins.skinOf(boundary))),
  );
  inputs.set(
    MATRIX,
    [...inputs.values()].reduce((rest, measure) => rest - measure, whole),
  );
  const present = new Set([...phaseNamesOf(model), ...inputs.keys()]);
  const shares = [...named, ...[UNIONS.particles, PORES, ITZ, MATRIX].filter((name) => present.has(name))].map(
    (name) => ({
      name: phaseNames.get(name) ?? name,
      inputShare: (inputs.get(name) ?? 0) / whole,
    }),
  );
  const phases = withShares(model, shares, measures);
  const leftOut =
    (reason: string) =>
    (one: (typeof lost)[number]): LeftOut => ({ name: one.name, reason, share: one.inputMeasure / whole });
  const contacts = changesOf(packing);
  const result: Microstructure = {
    ...model,
    gap: gaps[0],
    margin,
    elementSize: elementSizeOf(all, box, dimension),
    emptyPores: options.emptyPores ?? false,
    phases,
    leftOut: [
      ...lost.map(leftOut('What lies of it in the box is too flat to mesh.')),
      ...crowded.map(leftOut('It is too small to keep the gap to its neighbours.')),
    ],
    contacts,
    warnings: [],
  };
  return { ...result, warnings: warningsOf(result, census?.isPartial) };
}

/**
 * Puts remeshed particles, all surfaces or all outlines, in a box, cuts them at it, and opens a least gap between them
 * by local moves. The input is left as it is.
 * @throws RemeshError `invalid-input` for a boundary that is not valid, `unsupported-input` for a deep overlap.
 */
export function assembleMicrostructure(
  inclusions: Inclusion[],
  options: MicrostructureOptions = {},
): Promise<Microstructure> {
  return runJob(options, (job) => {
    checkValues(options, ASSEMBLY_RULES);
    if (Array.isArray(inclusions) && inclusions.length > 0) return assemble(job, inclusions, options);
    throw new RemeshError('invalid-input', 'There are no particles.', 'Pass an array of { name, boundary }.');
  });
}
