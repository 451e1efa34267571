// NIST's particles (Garboczi 2002): the radius is Σ aₙₘ Yₙₘ, in complex orthonormal harmonics with the
// Condon–Shortley phase.
import { MOST_DEGREE } from '../../core/options.js';
import { weighed } from '../../core/repairs.js';
import { functionCount } from '../../core/shape.js';
import type { Source } from '../../core/source.js';
import { counted } from '../../mesh/wording.js';
import { malformed, quote, truncated } from '../basics/refusals.js';
import { parseDecimal } from '../basics/scanner.js';
import { decodeText } from '../basics/text.js';
import { isTermRow, linesOf, termAt } from './anm-rows.js';
import { spharmFactor } from './coefficients.js';
import { checkDegree, shapeOnSphere } from './sphere-series.js';

/** Of a₀₀: how far a term may be from its mirror image, in a file that keeps four digits. */
const MOST_ASYMMETRY = 1e-3;

interface Term {
  n: number;
  m: number;
  real: number;
  imaginary: number;
}

function parse(text: string): { terms: Term[]; otherLines: number } {
  const lines = linesOf(text);
  const rows = lines.slice(lines.findIndex(isTermRow), lines.findLastIndex(isTermRow) + 1);
  const direction = parseDecimal(rows[1].fields[1]);
  const terms = rows.map(({ line, fields }, index) => {
    const [n, m] = termAt(index, direction);
    const numbers = fields.map(parseDecimal);
    if (numbers.length !== 4 || numbers[0] !== n || numbers[1] !== m || !numbers.every(Number.isFinite)) {
      throw malformed(`Line ${line} is ${quote(fields.join(' '))}, where "${n} ${m}" and two numbers should be.`);
    }
    return { n, m, real: numbers[2], imaginary: numbers[3] };
  });
  const [n, m] = termAt(terms.length, direction);
  if (terms.length > n * n) throw truncated(`it ends within degree ${n}, before the row "${n} ${m}"`);
  return { terms, otherLines: lines.length - rows.length };
}

/** The radius is real only if aₙ,₋ₘ is (−1)ᵐ times the conjugate of aₙₘ. Other conventions break that. */
function checkRadius(terms: Term[]): void {
  if (!(terms[0].real > 0)) throw malformed('Its first coefficient gives a mean radius that is not positive.');
  terms.forEach(({ n, m, real, imaginary }, index) => {
    const [mirror, sign] = [terms[2 * n * (n + 1) - index], m % 2 ? -1 : 1];
    const asymmetry = Math.abs(real - sign * mirror.real) + Math.abs(imaginary + sign * mirror.imaginary);
    if (asymmetry <= MOST_ASYMMETRY * terms[0].real) return;
    throw malformed(
      `Its coefficients of degree ${n} and order ±${Math.abs(m)} do not give a real radius.`,
      'Write them for complex harmonics with the Condon–Shortley phase, as NIST does.',
    );
  });
}

/**
 * The coefficients of x, y and z, up to `degree`. The recurrences for cos θ · Yₙₘ and sin θ · e^(iφ) · Yₙₘ give
 * z and x + iy exactly, each term passing to the degrees above and below its own.
 */
function timesDirection(terms: Term[], degree: number): Float64Array {
  const values = new Float64Array(3 * functionCount('sphere', degree));
  /** Adds the real part of (real + i · imaginary) · Yₙₘ to one coordinate. */
  const add = (axis: number, n: number, m: number, real: number, imaginary: number) => {
    const factor = m < 0 ? Math.SQRT1_2 : spharmFactor(m);
    const sine = 3 * (n * n + 2 * Math.abs(m)) + axis;
    values[m === 0 ? sine : sine - 3] += factor * real;
    if (m !== 0) values[sine] -= Math.sign(m) * factor * imaginary;
  };
  for (const { n, m, real, imaginary } of terms) {
    for (const to of n > 0 ? [n - 1, n + 1] : [1]) {
      const higher = Math.max(n, to);
      const weight = (product: number) => Math.sqrt(product / (4 * higher * higher - 1));
      const along = weight(higher * higher - m * m);
      if (Math.abs(m) <= to) add(2, to, m, along * real, along * imaginary);
      if (Math.abs(m + 1) > to) continue;
      const across = to > n ? -weight((n + m + 1) * (n + m + 2)) : weight((n - m) * (n - m - 1));
      add(0, to, m + 1, across * real, across * imaginary);
      add(1, to, m + 1, across * imaginary, -across * real);
    }
  }
  return values;
}

/** Reads a file that `startsLikeAnm`, as a shape of one degree more. Throws `invalid-input` or `too-large`. */
export async function readAnm(text: Uint8Array): Promise<Source> {
  const { terms, otherLines } = parse(decodeText(text));
  const degree = Math.sqrt(terms.length);
  checkDegree(degree - 1, MOST_DEGREE - 1);
  checkRadius(terms);
  const message = `Passed over ${counted(otherLines, 'line')} before or after the coefficients.`;
  const shape = await shapeOnSphere(degree, timesDirection(terms, degree));
  return { kind: 'shape', shape, repairs: weighed('unread-parts', otherLines, 0, message) };
}
