// Numbers and the library's messages, as the page puts them.
import { toRemeshError, type ErrorCode } from '../core/errors.js';
import type { Vocabulary } from '../core/terms.js';

export const whole = (value: number): string => value.toLocaleString('en-US');

/** With `digits` significant digits, and an exponent only if very large or small. */
export function rounded(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e7)) return value.toExponential(digits - 1);
  return value.toLocaleString('en-US', { maximumSignificantDigits: digits });
}

/** A relative change, to a thousandth of a percent. */
export const change = (ratio: number): string =>
  ratio.toLocaleString('en-US', { style: 'percent', signDisplay: 'exceptZero', minimumFractionDigits: 3 });

/** A library option is the setting of its name, but for these. */
export const PAGE_TERMS: Vocabulary = {
  verb: 'set',
  joiner: ' ',
  isCapitalised: true,
  around: ['“', '”'],
  between: ': ',
  quote: '',
  special: {
    heights: '“Surface”',
    'heights true': '“Surface: open”',
    'invert true': '“Solid side: dark”',
    'invert false': '“Solid side: bright”',
    'separate true': '“Separate”',
    'fillHandles true': '“Handles: fill”',
    itz: '“ITZ”',
    maxSegments: '“Most segments”',
    sharp: '“Sharp edges”',
    'raw example': '512,512,300:uint16',
  },
};

export interface Failure {
  code: ErrorCode;
  /** Cause and way out, without the file's name, which stands beside it. */
  message: string;
}

export function failureOf(thrown: unknown): Failure {
  const { code, reason, remedy } = toRemeshError(thrown);
  return { code, message: `${reason} ${remedy}`.trim() };
}
