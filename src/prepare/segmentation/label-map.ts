// The particles of an image or a volume as labels, to be checked in other programs.
import type { Samples } from '../../core/geometry.js';

/** The largest label that a program is sure to show exactly, as a float. */
const MOST_LABEL = 2 ** 24;

/** For each particle the number that ends its name, if those all differ; else 1, 2, 3 and so on. */
export function numbersOf(names: string[]): number[] {
  const own = names.map((name) => Number(/^(?:body|label)-(\d+)$/.exec(name)?.[1]));
  const areFit = own.every((number) => number > 0 && number <= MOST_LABEL);
  return areFit && new Set(own).size === own.length ? own : names.map((_, index) => index + 1);
}

/** Zeros, in the smallest type that holds `numbers`. */
export function blankLabels(length: number, numbers: number[]): Samples {
  const most = numbers.reduce((a, b) => Math.max(a, b), 0);
  return new (most < 2 ** 8 ? Uint8Array : most < 2 ** 16 ? Uint16Array : Uint32Array)(length);
}
