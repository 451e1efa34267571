// SPHARM-PDM's coefficient file: `{ N,{x, y, z},…}`, in the same order as a shape's coefficients.
import { RemeshError } from '../../core/errors.js';
import type { Vector3 } from '../../core/geometry.js';
import { MOST_DEGREE } from '../../core/options.js';
import type { Shape } from '../../core/shape.js';
import { gridMoments } from '../../kernel/descriptors.js';
import { createSurfaceGrid } from '../../kernel/harmonics.js';
import { withKernel } from '../../kernel/lease.js';
import { CONSTANT_HARMONIC, spharmFactor, termsOf } from './coefficients.js';
import { malformed, quote, truncated } from '../basics/refusals.js';
import { parseDecimal } from '../basics/scanner.js';
import { decodeText } from '../basics/text.js';

/** At unit area, a volume under this is rounding error. */
const FLAT_VOLUME = 1e-12;

function parse(text: string): { degree: number; values: Float64Array } {
  const count = Number(/\d+/.exec(text)?.[0]);
  const degree = Math.sqrt(count) - 1;
  if (!Number.isInteger(degree) || degree < 1) {
    throw malformed(`It declares ${count} SPHARM coefficients, which is not (degree + 1)² for a degree from 1 up.`);
  }
  if (degree > MOST_DEGREE) {
    const reason = `It has degree ${degree}, past the limit of ${MOST_DEGREE}.`;
    throw new RemeshError('too-large', reason, 'Write it with a lower degree.');
  }
  const values = new Float64Array(3 * count);
  let found = 0;
  for (const [, triple] of text.matchAll(/\{([^{}]*)\}/g)) {
    const numbers = triple.split(',', 4).map((word) => parseDecimal(word.trim()));
    if (numbers.length !== 3 || !numbers.every(Number.isFinite)) {
      throw malformed(`Coefficient ${found + 1} is ${quote(triple)}, which is not three finite numbers.`);
    }
    if (found === count) throw malformed(`It holds more than the ${count} coefficients that it declares.`);
    values.set(numbers, 3 * found++);
  }
  if (found < count) throw truncated(`it has ${found} of the ${count} coefficients that it declares`);
  return { degree, values };
}

/** Reads a SPHARM-PDM `.coef` file as a shape on the sphere. Throws `invalid-input` or `too-large`. */
export async function readSpharm(text: Uint8Array): Promise<Shape> {
  const { degree, values } = parse(decodeText(text));
  const origin = Array.from(values.subarray(0, 3), (value) => value * CONSTANT_HARMONIC) as Vector3;
  const orders = termsOf('sphere', degree).map(({ order }) => order);
  const orderAt = (index: number) => orders[Math.floor(index / 3)];
  const centred = values.map((value, i) => (i < 3 ? 0 : value * spharmFactor(orderAt(i))));
  const series = { domain: 'sphere' as const, degree, aspect: 1, coefficients: centred };
  const { extent: area, mass } = await withKernel((kernel) => gridMoments(kernel, createSurfaceGrid(kernel, series)));
  const scale = Math.sqrt(area);
  if (!(Math.abs(mass) > FLAT_VOLUME * area * scale && Number.isFinite(mass))) {
    throw malformed('Its coefficients describe a surface that encloses no volume.');
  }
  // Negating the sine terms runs the azimuth backwards, which turns the surface inside out and leaves it in place.
  const coefficients = centred.map((value, i) => (mass < 0 && orderAt(i) < 0 ? -value : value) / scale);
  const message = 'Reversed the azimuth of the parameterisation, which was inside out.';
  const repairs = mass < 0 ? [{ kind: 'reversed-parameterisation', count: 1, message }] : [];
  const source = { area, volume: Math.abs(mass), rimLength: 0, repairs };
  return { ...series, coefficients, frame: { origin, scale }, corners: [], fitError: 0, source };
}
