import { RemeshError } from '../core/errors.js';
import {
  checkValues,
  FIT_RULES,
  must,
  numberRule,
  refuse,
  refuseOptions,
  wholeRule,
  type Rule,
} from '../core/option-rules.js';
import type { Control } from '../core/options.js';
import type { Shape, SurfaceDomain } from '../core/shape.js';
import { toShape } from '../formats/shapes/shape-file.js';
import { portableMath, type Elementary } from '../kernel/descriptors.js';
import { runJob } from '../kernel/job.js';
import type { Kernel } from '../kernel/kernel.js';
import { principalAxes } from './algebra.js';
import { expansionOf, kindOf, momentsOf } from './expansion.js';
import { growShape, type Recipe, type Traits } from './grow.js';
import { Random } from './random.js';
import { spectrumOf } from './spectrum.js';

/** Give `like`, or any of the parameters from `size` to `amplitude`. */
export interface GenerateOptions extends Control {
  /** Closed shapes whose sizes, forms and spectra the particles take on. */
  like?: readonly Shape[];
  /** The diameter of the sphere with the same volume. */
  size?: number;
  /** The middle semi-axis over the longest. */
  elongation?: number;
  /** The shortest semi-axis over the middle one. */
  flatness?: number;
  /** Of log power against log degree. */
  slope?: number;
  /** √(power of degree 2 / power of degree 1). */
  amplitude?: number;
  /** No higher than that of the shapes in `like`. */
  degree?: number;
  /** A whole number under 2³². */
  seed?: number;
}

/** The form and spectrum are those of a typical field stone. */
export const GENERATE_DEFAULTS = {
  size: 1,
  elongation: 0.75,
  flatness: 0.7,
  slope: -3.5,
  amplitude: 0.12,
  degree: 48,
  seed: 1,
} as const;

const MOST_KEY = 0xffff_ffff;
/** Thinner forms cross themselves under any roughness. */
const LEAST_RATIO = 0.1;
/** A particle's traits are moved up to this far towards or away from those of a second shape, so that no two are the same. */
const MOST_BLEND = 0.2;

const RULES: Record<keyof GenerateOptions | 'count', Rule> = {
  onProgress: FIT_RULES.onProgress,
  signal: FIT_RULES.signal,
  name: FIT_RULES.name,
  count: wholeRule(1, MOST_KEY),
  like: must('a list of one shape or more', (value) => Array.isArray(value) && value.length > 0),
  size: numberRule(1e-30, 1e30),
  elongation: numberRule(LEAST_RATIO, 1),
  flatness: numberRule(LEAST_RATIO, 1),
  slope: numberRule(-12, -1),
  amplitude: numberRule(0, 0.5),
  degree: FIT_RULES.degree,
  seed: wholeRule(0, MOST_KEY),
};

function traitsOfShape(kernel: Kernel, shape: Shape): Traits {
  if (kindOf(shape) !== 'closed') {
    const what = kindOf(shape) === 'open' ? 'an open patch' : 'an outline';
    throw new RemeshError('unsupported-input', `Particles cannot be generated like ${what}.`, 'Give closed surfaces.');
  }
  const { mass, covariance } = momentsOf(kernel, expansionOf(shape));
  const [long, middle, short] = principalAxes(covariance).values;
  const { scale } = shape.frame;
  return {
    volume: Math.abs(mass) * scale * scale * scale,
    elongation: Math.sqrt(middle / long),
    flatness: Math.sqrt(short / middle),
    relativePower: spectrumOf(shape).relativePower,
  };
}

function traitsOfParameters(kernel: Kernel, options: GenerateOptions): Traits {
  const { exp, log } = portableMath(kernel);
  const [size, elongation, flatness, slope, amplitude, degree] = (
    ['size', 'elongation', 'flatness', 'slope', 'amplitude', 'degree'] as const
  ).map((name) => options[name] ?? GENERATE_DEFAULTS[name]);
  const relativePower = Array.from({ length: degree + 1 }, (_, n) =>
    n < 2 ? n : amplitude * amplitude * exp(slope * log(n / 2)),
  );
  return { volume: (Math.PI / 6) * size * size * size, elongation, flatness, relativePower };
}

/** The traits of `own`, moved by `share` of the way to those of `other` on a logarithmic scale. */
function blend({ exp, log }: Elementary, own: Traits, other: Traits, share: number): Traits {
  const mix = (a: number, b = a) => (a > 0 && b > 0 ? a * exp(share * log(b / a)) : a);
  const ratio = (a: number, b: number) => Math.min(mix(a, b), 1);
  return {
    volume: mix(own.volume, other.volume),
    elongation: ratio(own.elongation, other.elongation),
    flatness: ratio(own.flatness, other.flatness),
    relativePower: own.relativePower.map((power, n) => mix(power, other.relativePower[n])),
  };
}

/** @throws RemeshError `invalid-option` */
export function checkGenerateOptions(
  count: number,
  options: GenerateOptions,
  hasModels = Boolean(options?.like),
): void {
  checkValues(options, RULES);
  checkValues({ count: count ?? null }, RULES);
  if (hasModels)
    refuseOptions(options, ['size', 'elongation', 'flatness', 'slope', 'amplitude'], 'particles like given ones');
}

function* recipesOf(math: Elementary, models: Traits[], count: number, options: GenerateOptions): Generator<Recipe> {
  const { seed = GENERATE_DEFAULTS.seed, degree = GENERATE_DEFAULTS.degree } = options;
  for (let index = 0; index < count; index++) {
    // Taking the models in turn, not at random, gives even a small set their statistics.
    const own = models[index % models.length];
    const random = new Random(seed, index, 0);
    const other = models[Math.floor(random.uniform() * models.length)];
    const traits = blend(math, own, other, MOST_BLEND * (2 * random.uniform() - 1));
    yield { ...traits, relativePower: traits.relativePower.slice(0, degree + 1), seed, index };
  }
}

/** @throws RemeshError `unsupported-input`, if the shape is not closed. */
export function traitsOf(shape: Shape, control: Pick<Control, 'name'> = {}): Promise<Traits> {
  return runJob(control, ({ kernel }) => traitsOfShape(kernel, toShape(shape)));
}

/**
 * The recipe of each particle in turn, made as it is asked for. That of an index does not depend on the count.
 * The options have been checked, and `models` stand for their `like`.
 * @throws RemeshError `invalid-option`, for a degree above a model's.
 */
export function planParticles(count: number, options: GenerateOptions, models?: Traits[]): Promise<Iterable<Recipe>> {
  return runJob(options, ({ kernel }) => {
    const lowest = (models ?? []).reduce((least, model) => Math.min(least, model.relativePower.length - 1), Infinity);
    if (options.degree !== undefined && options.degree > lowest) {
      refuse(`A given shape ends at degree ${lowest}, under the ${options.degree} asked for.`, 'Ask for less.');
    }
    // These functions touch no memory, so they may outlive the lease of their kernel.
    return recipesOf(portableMath(kernel), models ?? [traitsOfParameters(kernel, options)], count, options);
  });
}

/**
 * Random closed shapes, each centred on the origin, longest along x and shortest along z. None crosses itself.
 * The same options give the same shapes on every platform.
 * @throws RemeshError `invalid-option`; `unsupported-input`; `invalid-output` if the spectrum is too rough for the form.
 */
export async function* generate(
  count: number,
  options: GenerateOptions = {},
): AsyncGenerator<Shape<SurfaceDomain>, void> {
  checkGenerateOptions(count, options);
  const models: Traits[] | undefined = options.like && [];
  for (const shape of options.like ?? []) models?.push(await traitsOf(shape, options));
  for (const recipe of await planParticles(count, options, models)) yield await growShape(recipe, options);
}
