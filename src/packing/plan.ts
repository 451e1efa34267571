// All that is settled before any particle is placed: their shapes and their sizes.
import { RemeshError } from '../core/errors.js';
import type { Mesh } from '../core/geometry.js';
import { refuse } from '../core/option-rules.js';
import { sidesOf, volumeOfContainer } from '../core/specimen.js';
import { portableMath } from '../kernel/descriptors.js';
import type { Job } from '../kernel/job.js';
import { whole } from '../mesh/wording.js';
import { planParticles } from '../morphology/generate.js';
import type { Recipe, Traits } from '../morphology/grow.js';
import { Random } from '../morphology/random.js';
import { curveOf, type Curve } from './curve.js';
import { roundedFormOf, type Form } from './forms.js';
import { PACK_DEFAULTS, type PackOptions } from './options.js';
import { checkFraction, gradedDraws, keptDraws, volumeAt, type Draw } from './sizes.js';

/** A given particle. It has `traits` if others are to be generated like it. */
export interface Model {
  form: Form;
  traits?: Traits;
  unit?: string;
}

export interface Plan {
  /** Those that are used. */
  forms: Form[];
  /** From the largest down. */
  particles: { shape: number; scale: number; volume: number }[];
  curve?: Curve;
  unit?: string;
}

/** Gives the meshes of generated particles, in their order. */
export type Grower = (recipes: Recipe[]) => Promise<Mesh[]>;

/** Each takes about 150 kB while it is packed. */
const MOST_GENERATED = 10_000;
/** Keys of the random streams. Those of generated particles have small numbers in this place. */
export const STREAMS = { turns: 0xffff_ffff, poses: 0xffff_fffe };

/** Each form once in every round, in an order of the round's own. */
function inTurns(forms: Form[], seed: number): (turn: number) => Form {
  const order: Form[] = [];
  const random = new Random(seed, 0, STREAMS.turns);
  return (turn) => {
    while (order.length <= turn) {
      const keyed = forms.map((form) => ({ form, key: random.uniform() }));
      for (const { form } of keyed.sort((a, b) => a.key - b.key)) order.push(form);
    }
    return order[turn];
  };
}

/** Until a particle is made its model stands in for it, so the count is known only when the last has been. */
async function drawGenerated(
  job: Job,
  models: Model[],
  seed: number,
  grow: Grower,
  draw: (formAt: (turn: number) => Form) => Draw[],
) {
  const traits = models.flatMap((model) => model.traits ?? []);
  const recipes = (await planParticles(MOST_GENERATED, { seed }, traits))[Symbol.iterator]();
  const forms: Form[] = [];
  const formAt = (turn: number) => forms[turn] ?? models[turn % models.length].form;
  for (;;) {
    const draws = draw(formAt);
    const needed = (draws.at(-1)?.turn ?? -1) + 1;
    if (needed <= forms.length) return { draws, formAt };
    if (needed > MOST_GENERATED) {
      const reason = `It would take ${whole(needed)} generated particles, past the limit of ${whole(MOST_GENERATED)}.`;
      throw new RemeshError('too-large', reason, 'Make some hundreds with "generate", and pack those.');
    }
    for (const mesh of await grow(Array.from({ length: needed - forms.length }, () => recipes.next().value)))
      forms.push(roundedFormOf(job.kernel, `generated-${forms.length + 1}`, mesh));
  }
}

/** Scaled particles have the grading's unit, whatever their own was. */
function unitOf(models: Model[], { grading }: PackOptions): string | undefined {
  if (grading) return grading.kind === 'sieves' ? grading.unit : undefined;
  const units = [...new Set(models.flatMap(({ unit }) => unit ?? []))];
  if (units.length > 1)
    refuse(`The particles are in ${units.join(' and ')}.`, 'Convert them to one unit, or give a grading.');
  return units[0];
}

function checkFits(size: number, { container, gap = PACK_DEFAULTS.gap }: PackOptions): void {
  const isPeriodic = container.kind === 'box' && container.periodic;
  // Between walls a flat particle may lie in a shallow container, so only the next side must pass it.
  const least = sidesOf(container).toSorted((a, b) => a - b)[isPeriodic ? 0 : 1];
  const gaps = isPeriodic ? 1 : 2;
  if (size + gaps * gap < least) return;
  const particle = `A particle of size ${Number(size.toPrecision(4))}${gap > 0 ? ` with a gap of ${gap}` : ''}`;
  const remedy = 'Use a larger container, and check that it has the unit of the sizes.';
  throw new RemeshError('invalid-output', `${particle} does not fit in a container ${least} wide.`, remedy);
}

/**
 * Chooses the particles for checked options.
 * @throws RemeshError `invalid-option`; `too-large`; `invalid-output` if they do not fit, or cannot make up the fraction.
 */
export async function planSpecimen(job: Job, models: Model[], options: PackOptions, grow: Grower): Promise<Plan> {
  const { grading, fraction, seed = PACK_DEFAULTS.seed } = options;
  const room = volumeOfContainer(options.container);
  const curve = grading && curveOf(portableMath(job.kernel), grading, options.minSize);
  const unit = unitOf(models, options);
  checkFits(curve?.max ?? models.reduce((most, { form }) => Math.max(most, form.sieveSize), 0), options);
  const draw = (formAt: (turn: number) => Form): Draw[] => {
    if (fraction === undefined) return models.map((_, turn) => ({ turn, scale: formAt(turn).ownScale }));
    return curve
      ? gradedDraws(formAt, curve, fraction * room)
      : keptDraws(formAt, models.length, fraction * room, room);
  };
  const given = inTurns(
    models.map(({ form }) => form),
    seed,
  );
  const { draws, formAt } = options.generate
    ? await drawGenerated(job, models, seed, grow, draw)
    : { draws: draw(given), formAt: given };

  const used = new Set(draws.map(({ turn }) => formAt(turn)));
  const forms = options.generate ? [...used] : models.map(({ form }) => form).filter((form) => used.has(form));
  const places = new Map(forms.map((form, place) => [form, place]));
  const particles = draws
    .map(({ turn, scale }) => ({ shape: places.get(formAt(turn)) ?? 0, scale, volume: volumeAt(formAt(turn), scale) }))
    .sort((a, b) => b.volume - a.volume);
  const plan = { forms, particles, curve, unit };
  if (fraction !== undefined) checkFraction(volumeOfPlan(plan) / room, fraction);
  return plan;
}

export const volumeOfPlan = ({ particles }: Plan): number => particles.reduce((sum, { volume }) => sum + volume, 0);
