import {
  checkValues,
  FIT_RULES,
  must,
  numberRule,
  ofType,
  oneOf,
  refuse,
  refuseOptions,
  type Rule,
  wholeRule,
} from '../core/option-rules.js';
import {
  CHOICES,
  DEFAULTS,
  LEAST_FACES,
  MOST_DEGREE,
  MOST_FACES,
  MOST_SEGMENTS,
  SHARP_ANGLES,
  type RemeshOptions,
} from '../core/options.js';
import { option } from '../core/terms.js';

const SERIES_OPTIONS = [
  'scheme',
  'degree',
  'stages',
  'connectivity',
  'mapping',
  'domain',
  'iterations',
  'solver',
] as const;
const MOST_REFINEMENTS = 9;
const MOST_ITERATIONS = 100_000;
const iterations = wholeRule(0, MOST_ITERATIONS);

const positive = must('a positive number', (value) => typeof value === 'number' && value > 0 && value < Infinity);

const isStage = (stage: { degree?: unknown; iterations?: unknown } | null): boolean =>
  !FIT_RULES.degree(stage?.degree) && !iterations(stage?.iterations);

const RULES: Record<keyof RemeshOptions, Rule> = {
  ...FIT_RULES,
  faces: wholeRule(LEAST_FACES, MOST_FACES),
  refinements: wholeRule(0, MOST_REFINEMENTS),
  edgeLength: positive,
  tolerance: positive,
  handles: oneOf(CHOICES.handles),
  holes: oneOf(CHOICES.holes),
  sharp: must(
    `${CHOICES.sharp.join(', ')} or an angle from ${SHARP_ANGLES.join(' to ')} degrees`,
    (value) => !oneOf(CHOICES.sharp)(value) || !numberRule(...SHARP_ANGLES)(value),
  ),
  segments: wholeRule(3, MOST_SEGMENTS),
  connectivity: oneOf(CHOICES.connectivity),
  scheme: oneOf(CHOICES.scheme),
  iterations,
  stages: must(
    `a list of stages, each with a degree from 1 to ${MOST_DEGREE} and 0 to ${MOST_ITERATIONS} iterations`,
    (value) => Array.isArray(value) && value.length > 0 && value.every(isStage),
  ),
  balance: numberRule(0, 1),
  gamma: numberRule(1, 250),
  volumeCorrection: ofType('boolean'),
  sizing: must(
    `${CHOICES.sizing.join(', ')} or a function`,
    (value) => typeof value === 'function' || !oneOf(CHOICES.sizing)(value),
  ),
};

/** The first option that only a series can honour, if one is set. */
export function optionForSeries(options: RemeshOptions): keyof RemeshOptions | undefined {
  const defaults: RemeshOptions = DEFAULTS;
  return SERIES_OPTIONS.find((name) => options[name] !== undefined && options[name] !== defaults[name]);
}

function checkTopologyOptions(options: RemeshOptions): void {
  const { handles, holes, sharp } = options;
  if (options.fillHandles && handles !== undefined && handles !== 'fill') {
    refuse(
      `The option ${option('handles')} is ${handles}, and the option ${option('fillHandles')} closes them all.`,
      'Give one of them.',
    );
  }
  if (holes === 'keep' && options.surface === 'closed') {
    refuse(`The option ${option('holes')} is keep, and a closed surface has none.`, 'Give one of them.');
  }
  const series = optionForSeries(options);
  const kept = [
    handles === 'keep' && 'handles',
    holes === 'keep' && 'holes',
    typeof sharp === 'number' && 'sharp edges',
  ].find(Boolean);
  if (series && kept)
    refuse(`The option ${option(series)} needs a series, which cannot keep ${kept}.`, 'Give one of them.');
}

/**
 * Checks the options of `remesh`, as far as that can be done without the input.
 * @throws RemeshError `invalid-option`
 */
export function checkOptions(options: RemeshOptions): void {
  checkValues(options, RULES);
  const sizes = (['faces', 'refinements', 'edgeLength', 'tolerance', 'segments'] as const).filter(
    (name) => options[name] !== undefined,
  );
  if (sizes.length > 1) refuse(`Both ${option(sizes[0])} and ${option(sizes[1])} set the size.`, 'Give one of them.');

  const scheme = options.scheme ?? DEFAULTS.scheme;
  if (scheme !== 'anisotropic') refuseOptions(options, ['gamma'], `the ${scheme} scheme`);
  if (scheme !== 'polished') {
    refuseOptions(options, ['balance'], `the ${scheme} scheme`);
    const remedy = 'Leave the option out, or use the polished scheme.';
    if (options.connectivity === 'free') refuse(`The ${scheme} scheme cannot change the connectivity.`, remedy);
    if (options.volumeCorrection) refuse(`The ${scheme} scheme has no volume correction.`, remedy);
  }
  if (options.stages) refuseOptions(options, ['degree', 'iterations'], 'a run in stages, which set it');
  if (options.stages?.some(({ degree }, at, stages) => at > 0 && degree < stages[at - 1].degree))
    refuse(
      "A stage's degree is lower than the one before it.",
      'Give the stages from the lowest degree to the highest.',
    );
  checkTopologyOptions(options);
}
