// A grading as the curve of what is packed, which runs from 0 at its least size to 1 at its greatest.
import type { Grading } from '../core/grading.js';
import { refuse } from '../core/option-rules.js';
import type { Elementary } from '../kernel/descriptors.js';
import { percent } from '../mesh/wording.js';

export interface Curve {
  min: number;
  max: number;
  /** The sieve that this share of the volume passes. */
  sizeAt(share: number): number;
  /** Where the curve is compared with what was reached, from the finest sieve up. */
  sieves: { size: number; passing: number }[];
  warnings: string[];
}

/** Fuller's curve is reported at each eighth of the volume. */
const FULLER_STEPS = 8;

function fullerCurve(min: number, max: number): Curve {
  const sizeAt = (share: number) => {
    const root = Math.sqrt(min) + share * (Math.sqrt(max) - Math.sqrt(min));
    return root * root;
  };
  const shares = min < max ? Array.from({ length: FULLER_STEPS + 1 }, (_, step) => step / FULLER_STEPS) : [1];
  const sieves = shares.map((passing) => ({ size: Number(sizeAt(passing).toPrecision(12)), passing }));
  return { min, max, sizeAt, sieves, warnings: [] };
}

function checkRising(sieves: Curve['sieves']): void {
  for (const [i, { size, passing }] of sieves.entries()) {
    const finer = sieves[i - 1];
    if (finer?.size === size) refuse(`The grading has the sieve ${size} twice.`, 'Give each once.');
    if (finer?.passing > passing)
      refuse(`In the grading, less passes the sieve ${size} than the finer ${finer.size}.`, 'Correct one of them.');
  }
}

function tableCurve({ exp, log }: Elementary, given: Curve['sieves'], minSize: number): Curve {
  const sorted = [...given].sort((a, b) => a.size - b.size);
  checkRising(sorted);
  const kept = sorted.filter(({ size }) => size >= minSize);
  const below = sorted[sorted.length - kept.length - 1];
  if (below && kept[0]?.size > minSize) {
    const share = log(minSize / below.size) / log(kept[0].size / below.size);
    kept.unshift({ size: minSize, passing: below.passing + share * (kept[0].passing - below.passing) });
  }
  const [fine, coarse] = [kept[0], kept[kept.length - 1]];
  if (!(coarse?.passing > fine?.passing)) {
    const which = minSize > 0 ? `sieves from ${minSize} up` : 'sieves';
    refuse(`Nothing lies between the grading's ${which}.`, 'Give two sieves that different shares pass.');
  }
  const whole = kept.map(({ size, passing }) => ({
    size,
    passing: (passing - fine.passing) / (coarse.passing - fine.passing),
  }));
  const sieves = whole.filter((_, i) => whole[i + 1]?.passing !== 0 && whole[i - 1]?.passing !== 1);
  const sizeAt = (share: number) => {
    const above = sieves.findIndex(({ passing }, i) => i > 0 && passing >= share);
    const [low, high] = [sieves[above - 1], sieves[above]];
    return low.size * exp(((share - low.passing) / (high.passing - low.passing)) * log(high.size / low.size));
  };
  const leftOut = (share: number, where: string, remedy: string) =>
    share > 0
      ? [`The ${percent(share)} of the grading that ${where} is left out, and the rest fills the fraction. ${remedy}`]
      : [];
  const warnings = [
    ...(fine.size > minSize
      ? leftOut(fine.passing, `passes its finest sieve, ${fine.size},`, 'Add a sieve that nothing passes to pack it.')
      : []),
    ...leftOut(
      1 - coarse.passing,
      `stays on its coarsest sieve, ${coarse.size},`,
      'Add a sieve that all passes to pack it.',
    ),
  ];
  return { min: sieves[0].size, max: sieves[sieves.length - 1].size, sizeAt, sieves, warnings };
}

/**
 * The part of a grading from `minSize` up. Of a table, that is only what lies between its sieves.
 * @throws RemeshError `invalid-option` if nothing is left, or a table's curve falls.
 */
export function curveOf(math: Elementary, grading: Grading, minSize = 0): Curve {
  if (grading.kind === 'sieves') return tableCurve(math, grading.sieves, minSize);
  if (minSize > grading.max) refuse(`The option minSize is above all of the grading.`, `Give ${grading.max} or less.`);
  return fullerCurve(Math.max(grading.min, minSize), grading.max);
}
