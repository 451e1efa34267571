import { RemeshError } from '../core/errors.js';
import type { Mesh } from '../core/geometry.js';
import { checkValues, FIT_RULES, must, ofType, refuse, type Rule } from '../core/option-rules.js';
import { type Job, runJob } from '../kernel/job.js';
import { changesOf, findHosts, resolveContacts } from './contacts/contacts.js';
import { Packing } from './contacts/packing.js';
import { growShells } from './contacts/shells.js';
import { measureOfSpace, type Space } from './container.js';
import { makeUp, phaseMeasures, phaseOf } from './fractions.js';
import { checkedSkin, lengthRule, type Piece, piecesOf } from './inclusions.js';
import { placedBodies, refineCore } from './placed.js';
import { boxOf, defaultGap, defaultMargin, elementSizeOf } from './sizes.js';
import { dimensionOf } from './skin.js';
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

type Lost = Pick<Piece, 'name' | 'pore' | 'phase' | 'inputMeasure'>;

/** A piece's gaps leave room for shells that are `outerGap` apart. */
async function cutAll(
  job: Job,
  inclusions: Inclusion[],
  all: Mesh[],
  space: Packing['space'],
  options: MicrostructureOptions,
) {
  const pieces: (Piece & { gap: number; wallGap: number; outerGap: number })[] = [];
  const lost: Lost[] = [];
  for (const [index, inclusion] of inclusions.entries()) {
    await job.progress(index / inclusions.length);
    const found = piecesOf(
      job,
      inclusion,
      all[index],
      space,
      options.box !== undefined && space.container !== 'cylinder',
    );
    const outerGap = options.gap ?? defaultGap(all[index]);
    const shell = inclusion.pore ? 0 : Math.min(options.itz ?? 0, THINNEST_SHELL * outerGap);
    pieces.push(
      ...found.pieces.map((piece) => ({ ...piece, gap: outerGap + 2 * shell, wallGap: outerGap + shell, outerGap })),
    );
    if (found.pieces.length === 0 && found.inputMeasure > 0)
      lost.push({ ...inclusion, inputMeasure: found.inputMeasure });
  }
  if (pieces.some(({ pore }) => !pore)) return { pieces, lost };
  return refuse('No particle lies in the box.', "Give it in the input's coordinates.");
}

/** `assembleMicrostructure` within a job. */
export async function assemble(
  job: Job,
  inclusions: Inclusion[],
  options: MicrostructureOptions & Partial<Pick<Space, 'container'>>,
  census?: Census,
): Promise<Microstructure> {
  const { container = 'box', itz, emptyPores = false } = options;
  const all = await job.phase('check', () => inclusions.map((inclusion) => checkedSkin(job.kernel, inclusion ?? {})));
  const dimension = dimensionOf(all[0]);
  if (all.some((skin) => dimensionOf(skin) !== dimension)) {
    throw new RemeshError('invalid-input', 'Outlines and surfaces are mixed.', 'Give one kind.');
  }
  const gaps = all.map((skin) => options.gap ?? defaultGap(skin)).sort((a, b) => a - b);
  const widest = gaps[gaps.length - 1];
  const margin = options.margin ?? (options.box ? 0 : defaultMargin(all, widest) + (itz ?? 0));
  const box = boxOf(all, options.box, margin, widest);
  const space = { dimension, box, container, elementSize: elementSizeOf(all, { box, dimension, container }) };

  const { pieces, lost } = await job.phase('cutting', () => cutAll(job, inclusions, all, space, options));
  const packing = new Packing(job.kernel, pieces, space);
  const entered = packing.members;
  await job.phase('contacts', () => resolveContacts(job, packing));
  const { members } = packing;
  const kept = new Set(members);
  const crowded = entered.filter((member) => !kept.has(member));
  const hosts = findHosts(packing, members);
  const sumsOf = (key: 'measure' | 'inputMeasure') => {
    const sums = phaseMeasures(members, hosts, (member) => member[key]);
    for (const one of [...lost, ...crowded]) sums.set(phaseOf(one), (sums.get(phaseOf(one)) ?? 0) + one.inputMeasure);
    return sums;
  };
  const inputs = new Map([...sumsOf('inputMeasure'), ...(census?.measures ?? [])]);
  await job.phase('contacts', () =>
    makeUp(job, packing, hosts, census?.isPartial === false ? inputs : sumsOf('measure')),
  );

  const cores = members.filter((member) => !member.pore && !hosts.has(member));
  const contacts = changesOf(packing);
  for (const core of itz && dimension === 3 ? cores : []) refineCore(core, space);
  const entrants = cores.map((core) => ({ ...core, gap: core.outerGap, wallGap: core.outerGap }));
  const grown = itz ? (await job.phase('contacts', () => growShells(job, entrants, space, itz))).members : [];
  const shells = new Map(grown.map((shell, at) => [cores[at], shell]));
  const leftOut = (list: Lost[], reason: string) =>
    list.map(({ name, inputMeasure }): LeftOut => ({ name, reason, share: inputMeasure / measureOfSpace(space) }));
  const model = {
    ...space,
    gap: gaps[0],
    margin,
    ...placedBodies(space, members, hosts, shells, inputs),
    emptyPores,
    leftOut: [
      ...leftOut(lost, 'What lies of it in the box is too flat to mesh.'),
      ...leftOut(crowded, 'It is too small to keep the gap to its neighbours.'),
    ],
    contacts,
  };
  return { ...model, warnings: warningsOf(model, census?.isPartial) };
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
