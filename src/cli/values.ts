// Parsers for the values of flags. The library checks what depends on the method; these check the form.
import { InvalidArgumentError } from 'commander';
import type { Stage } from '../core/options.js';
import { parseRawLayout, RAW_LAYOUT_FORM } from '../formats/grids/raw-layout.js';
import type { ReadOptions } from '../formats/read.js';

type Parser<Value> = (text: string) => Value;

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function numberWhere(holds: (value: number) => boolean, wanted: string): Parser<number> {
  return (text) => {
    const value = Number(text);
    if (DECIMAL.test(text.trim()) && Number.isFinite(value) && holds(value)) return value;
    throw new InvalidArgumentError(`Give ${wanted}.`);
  };
}

export const anyNumber = numberWhere(() => true, 'a number, such as 0.5');
export const positiveNumber = numberWhere((value) => value > 0, 'a number above 0, such as 0.5');

export function numberFrom(least: number, most = Infinity): Parser<number> {
  return numberWhere((value) => value >= least && value <= most, `a number ${range(least, most)}`);
}

export function integerFrom(least: number, most = Infinity): Parser<number> {
  const holds = (value: number) => Number.isSafeInteger(value) && value >= least && value <= most;
  return numberWhere(holds, `a whole number ${range(least, most)}`);
}

/** One of some words, or a number in a range. */
export function wordOr<Word extends string>(
  words: readonly Word[],
  [least, most]: readonly [number, number],
): Parser<Word | number> {
  const number = numberWhere(
    (value) => value >= least && value <= most,
    `${words.join(', ')} or a number${least > -Infinity ? ` ${range(least, most)}` : ''}`,
  );
  return (text) => words.find((word) => word === text) ?? number(text);
}

function range(least: number, most: number): string {
  return most === Infinity ? `from ${least} up` : `from ${least} to ${most}`;
}

/** Values between commas. */
export function listOf<Value>(parse: Parser<Value>): Parser<Value[]> {
  return (text) => text.split(',').map((item) => parse(item));
}

export function rawLayout(text: string): ReadOptions['raw'] {
  const layout = parseRawLayout(text);
  if (!layout) throw new InvalidArgumentError(`Give ${RAW_LAYOUT_FORM}`);
  return layout;
}

/** "15:20,35:10" as stages. */
export const stageList = listOf((text): Stage => {
  const match = /^\s*(\d+):(\d+)\s*$/.exec(text);
  if (!match) throw new InvalidArgumentError('Give degree:iterations for each stage, such as 15:20,35:10,50:8.');
  return { degree: Number(match[1]), iterations: Number(match[2]) };
});
