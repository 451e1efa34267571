// What is done to stored values in any format: scaling them, making labels whole, and joining slices.
import type { Samples } from '../../core/geometry.js';
import { weighed } from '../../core/repairs.js';
import type { Repair } from '../../core/report.js';
import { counted } from '../../mesh/wording.js';
import { checkLimit } from '../basics/limits.js';

/** A label is off by no more than this share of itself after some hundred operations in float32. */
const ROUNDING_ERROR = 2e-5;
/** However large the label, or any large grey level would pass for one. */
const MOST_ROUNDING = 0.01;
/** A larger number marks missing data. */
const LARGEST_LABEL = 2 ** 32;

export const isFloat = (samples: Samples): boolean =>
  samples instanceof Float32Array || samples instanceof Float64Array;

export const isUnsigned = (samples: Samples): boolean =>
  [Uint8Array, Uint16Array, Uint32Array].some((Type) => samples instanceof Type);

export function rangeOf(samples: Samples): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < samples.length; i++) {
    if (samples[i] < low) low = samples[i];
    if (samples[i] > high) high = samples[i];
  }
  return [low, high];
}

function allocate(Type: { new (length: number): Samples; BYTES_PER_ELEMENT: number }, length: number): Samples {
  checkLimit('bytes', length * Type.BYTES_PER_ELEMENT);
  return new Type(length);
}

/** slope · value + intercept, in a type that holds the results: whole numbers stay whole. */
export function rescale(samples: Samples, slope: number, intercept: number): Samples {
  if (slope === 1 && intercept === 0) return samples;
  const whole = !isFloat(samples) && Number.isInteger(slope) && Number.isInteger(intercept);
  const ends = whole ? rangeOf(samples).map((value) => slope * value + intercept) : [Infinity];
  const fits = (bits: number) => ends.every((value) => value >= -(2 ** (bits - 1)) && value < 2 ** (bits - 1));
  const Fractions = samples.BYTES_PER_ELEMENT > 2 ? Float64Array : Float32Array;
  const scaled = allocate(fits(16) ? Int16Array : fits(32) ? Int32Array : Fractions, samples.length);
  for (let i = 0; i < samples.length; i++) scaled[i] = slope * samples[i] + intercept;
  return scaled;
}

/** The report that a file's own curve from stored to measured values is not followed. */
export const unusedCurve = (curve: string): Repair[] =>
  weighed('unused-calibration', 1, 1, `${curve} is not applied, so the values are those stored.`);

/** How far some values are from whole numbers. */
export interface Rounding {
  /** Of those that are not whole. */
  count: number;
  largestError: number;
  /** One of them rounds to something other than 0. */
  labelIsOff: boolean;
  range: [low: number, high: number];
}

/** Nothing if a value is further from a whole number than rounding or `slack` explain. */
export function surveyRounding(samples: Samples, slack: number): Omit<Rounding, 'range'> | undefined {
  let [count, largestError, labelIsOff] = [0, 0, false];
  for (let i = 0; i < samples.length; i++) {
    const whole = Math.round(samples[i]);
    const error = Math.abs(samples[i] - whole);
    if (!(error > 0)) continue;
    if (error > slack && error > Math.min(MOST_ROUNDING, ROUNDING_ERROR * (Math.abs(whole) || 1))) return undefined;
    count++;
    largestError = Math.max(largestError, error);
    labelIsOff ||= whole !== 0;
  }
  return { count, largestError, labelIsOff };
}

/** The report that the data of all these parts is rounded. None if it is to stay as it is. */
export function roundingRepairs(parts: (Rounding | undefined)[]): Repair[] {
  let [count, largestError, labelIsOff, low, high] = [0, 0, false, Infinity, -Infinity];
  for (const part of parts) {
    if (!part) return [];
    count += part.count;
    largestError = Math.max(largestError, part.largestError);
    labelIsOff ||= part.labelIsOff;
    [low, high] = [Math.min(low, Math.round(part.range[0])), Math.max(high, Math.round(part.range[1]))];
  }
  // Tiny values beside a mark for missing data, such as −9999, are no labels.
  if (count === 0 || low === high || !(labelIsOff || (high > 0 && high < LARGEST_LABEL))) return [];
  const message = `Rounded ${counted(count, 'value')} to whole labels, by at most ${Number(largestError.toPrecision(2))}.`;
  return [{ kind: 'rounded-labels', count, message }];
}

export const roundAll = (samples: Samples): Samples => samples.map((value) => Math.round(value) + 0);

/**
 * Labels that are whole numbers but for rounding, or but for `slack`, made whole in a copy. Other data stays as it is,
 * also if it is so small or so even that rounding would leave nothing of it.
 */
export function roundLabels(samples: Samples, slack = 0): { samples: Samples; repairs: Repair[] } {
  const errors = isFloat(samples) ? surveyRounding(samples, slack) : undefined;
  const repairs = errors?.count ? roundingRepairs([{ ...errors, range: rangeOf(samples) }]) : [];
  return { samples: repairs.length > 0 ? roundAll(samples) : samples, repairs };
}

/** The smallest type that holds the values of all `parts`. */
function commonType(parts: Samples[]) {
  const widest = (some: Samples[]) => some.reduce((most, part) => Math.max(most, part.BYTES_PER_ELEMENT), 0);
  const [floats, unsigned] = [widest(parts.filter(isFloat)), widest(parts.filter(isUnsigned))];
  const signed = widest(parts.filter((part) => !isFloat(part) && !isUnsigned(part)));
  if (floats > 0) return floats === 4 && Math.max(signed, unsigned) <= 2 ? Float32Array : Float64Array;
  if (signed === 0) return [Uint8Array, Uint16Array, Uint32Array][Math.log2(unsigned)];
  return [Int8Array, Int16Array, Int32Array, Float64Array][Math.log2(Math.max(signed, 2 * unsigned))];
}

/** Arrays of any types, one after another. Throws `too-large`. */
export function joinSamples(parts: Samples[]): Samples {
  if (parts.length === 1) return parts[0];
  const joined = allocate(
    commonType(parts),
    parts.reduce((length, part) => length + part.length, 0),
  );
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}
