// Numbers and the library's messages, as the page puts them.
import { toRemeshError, type ErrorCode } from '../core/errors.js';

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

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

const FLAG =
  /(?<![\w-])--(surface|bodies|cavities|background|separate|stack|raw|handles|holes|tolerance|threshold|spacing|faces|degree|edge-length|scheme|connectivity|balance|sizing)\b/g;

/** The library names the command line's flags; here they are the settings of the same names. */
export function inPageTerms(message: string): string {
  return message
    .replace(/\b([Pp])ass (?=--)/g, (_, initial: string) => (initial === 'P' ? 'Set ' : 'set '))
    .replace('--fill-handles', '--handles fill')
    .replace('--no-invert', '“Solid side: bright”')
    .replace('--invert', '“Solid side: dark”')
    .replace(FLAG, (_, flag: string) => `“${capitalised(flag.replace('-', ' '))}”`)
    .replace(/” (auto|all|largest|closed|open|free|fixed|keep|fill)\b/g, ': $1”');
}

export interface Failure {
  code: ErrorCode;
  /** Cause and way out, without the file's name, which stands beside it. */
  message: string;
}

export function failureOf(thrown: unknown): Failure {
  const { code, reason, remedy } = toRemeshError(thrown);
  return { code, message: `${reason} ${remedy}`.trim() };
}
