// The options that choose what is solid, which mean the same for an image and a volume.
import { refuse } from '../../core/option-rules.js';
import type { SplitOptions } from '../../core/options.js';
import { option } from '../../core/terms.js';

type Grid = 'image' | 'volume';

const MOST_NAMED_LABELS = 20;

/** @throws RemeshError `invalid-option` if an option is malformed, or two exclude each other. */
export function checkLabelOptions({ labels, threshold, invert, background, separate }: SplitOptions, grid: Grid): void {
  if (threshold !== undefined && threshold !== 'auto' && !Number.isFinite(threshold)) {
    refuse(`The threshold is ${threshold}.`, `Give the value from which the ${grid} is solid, or auto.`);
  }
  if (
    separate !== undefined &&
    typeof separate !== 'boolean' &&
    !(Number.isFinite(separate) && separate >= 0 && separate <= 1)
  ) {
    refuse(`The option ${option('separate')} is ${separate}.`, 'It must be true, or a number from 0 to 1.');
  }
  if (background !== undefined) {
    if (!Number.isFinite(background))
      refuse(`The option ${option('background')} is ${background}.`, 'It must be a number.');
    if (threshold !== undefined || invert) {
      refuse(
        `The option ${option('background')} does not apply once the data is thresholded or inverted.`,
        'Leave it out.',
      );
    }
  }
  if (labels === undefined) return;
  if (!Array.isArray(labels) || labels.length === 0 || !labels.every(Number.isFinite)) {
    refuse('The labels are not a list of numbers.', 'Give at least one, or leave them out to take all.');
  }
  if (threshold !== undefined || invert) {
    refuse(`The ${grid} has no labels once it is thresholded or inverted.`, `Leave out ${option('labels')}.`);
  }
}

/** @throws RemeshError `invalid-option` unless each of `wanted` is among `labels`, which rise. */
export function checkWantedLabels(wanted: number[], labels: number[], grid: Grid): void {
  const present = new Set(labels);
  const missing = wanted.filter((label) => !present.has(label));
  if (missing.length === 0) return;
  const range = `${labels.length} between ${labels[0]} and ${labels[labels.length - 1]}`;
  const listed = labels.length <= MOST_NAMED_LABELS ? labels.join(', ') : range;
  refuse(`The ${grid} has no label ${missing.join(', ')}.`, `Choose among its labels: ${listed}.`);
}
