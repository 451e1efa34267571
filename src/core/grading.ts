/**
 * The share of the particles' volume that passes each sieve. Fuller's curve is (√d − √min) / (√max − √min). Between
 * the sieves of a table, whose `passing` is from 0 to 1, the curve is straight over the logarithm of the size.
 */
export type Grading =
  | { kind: 'fuller'; min: number; max: number }
  | { kind: 'sieves'; sieves: { size: number; passing: number }[]; unit?: string };
