import { RemeshError } from './errors.js';
import { type AnalyzeOptions, CHOICES, MOST_DEGREE } from './options.js';
import type { InputOr, Taken } from './source.js';
import { option } from './terms.js';

/** Says what a value must be, unless it is that. */
export type Rule = (value: unknown) => string | undefined;

export const must =
  (wanted: string, holds: (value: unknown) => boolean): Rule =>
  (value) =>
    holds(value) ? undefined : wanted;
export const oneOf = (choices: readonly unknown[]): Rule =>
  must(`one of ${choices.join(', ')}`, (value) => choices.includes(value));
export const ofType = (type: string): Rule => must(`a ${type}`, (value) => typeof value === type);

const within = (value: unknown, least: number, most: number): boolean =>
  typeof value === 'number' && value >= least && value <= most;
export const numberRule = (least: number, most: number): Rule =>
  must(`a number from ${least} to ${most}`, (value) => within(value, least, most));
export const wholeRule = (least: number, most: number): Rule =>
  must(`a whole number from ${least} to ${most}`, (value) => Number.isInteger(value) && within(value, least, most));

export const FIT_RULES: Record<keyof AnalyzeOptions, Rule> = {
  onProgress: ofType('function'),
  signal: must('an AbortSignal', (value) => typeof value === 'object' && value !== null && 'aborted' in value),
  name: ofType('string'),
  surface: oneOf(CHOICES.surface),
  fillHandles: ofType('boolean'),
  mapping: oneOf(CHOICES.mapping),
  domain: oneOf(CHOICES.domain),
  degree: wholeRule(1, MOST_DEGREE),
  solver: oneOf(CHOICES.solver),
};

/** The options that only the fit of a surface reads. */
export const SURFACE_FIT_OPTIONS: (keyof AnalyzeOptions)[] = ['surface', 'fillHandles', 'mapping', 'domain'];

export function refuse(reason: string, remedy: string): never {
  throw new RemeshError('invalid-option', reason, remedy);
}

/**
 * Holds each option to its rule. One that is `undefined` counts as left out.
 * @throws RemeshError `invalid-option`, also for an option that has no rule.
 */
export function checkValues(options: object, rules: Record<string, Rule>): void {
  if (typeof options !== 'object' || options === null) refuse('The options are not an object.', 'Pass one, or none.');
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, name))
      refuse(`There is no option "${name}" here.`, `Use ${Object.keys(rules).join(', ')}.`);
    const wanted = rules[name](value);
    const shown = typeof value === 'object' ? 'not valid' : String(value);
    if (wanted) refuse(`The option ${option(name)} is ${shown}.`, `It must be ${wanted}.`);
  }
}

/**
 * Refuses those of `names` that are set, because they would have no effect on `subject`.
 * @throws RemeshError `invalid-option`
 */
export function refuseOptions<Options>(options: Options, names: (keyof Options & string)[], subject: string): void {
  const name = names.find((candidate) => options[candidate] !== undefined);
  if (name) refuse(`The option ${option(name)} does not apply to ${subject}.`, 'Leave it out.');
}

const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !ArrayBuffer.isView(value) && !(value instanceof ArrayBuffer);

/**
 * An input or a particle, as a particle.
 * @throws RemeshError `invalid-input` for a file's name or bytes, or anything else that is neither.
 */
export function checkedParticle<Input extends object>(given: InputOr<Input>): Taken<Input> {
  const particle = isObject(given) && 'input' in given ? given : { input: given, repairs: [] };
  if (isObject(particle.input)) return { ...particle, repairs: particle.repairs ?? [] } as Taken<Input>;
  const remedy = "Pass { positions, triangles }, or a particle that splitParticles took from readSource's result.";
  throw new RemeshError('invalid-input', 'The input is not a mesh, point cloud, volume, outline or shape.', remedy);
}

/** @throws RemeshError `invalid-option` if a degree is asked of a shape that ends below it. */
export function checkShapeReaches({ degree }: { degree: number }, asked: number | undefined): void {
  if (asked === undefined || asked <= degree) return;
  refuse(
    `The shape ends at degree ${degree}, under the ${asked} asked for.`,
    'Ask for less, or analyze its source again.',
  );
}
