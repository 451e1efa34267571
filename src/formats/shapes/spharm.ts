// SPHARM-PDM's coefficient file: `{ N,{x, y, z},…}`, in the same order as a shape's coefficients.
import type { Shape } from '../../core/shape.js';
import { spharmFactor, termsOf } from './coefficients.js';
import { malformed, quote, truncated } from '../basics/refusals.js';
import { parseDecimal } from '../basics/scanner.js';
import { decodeText } from '../basics/text.js';
import { checkDegree, shapeOnSphere } from './sphere-series.js';

function parse(text: string): { degree: number; values: Float64Array } {
  const count = Number(/\d+/.exec(text)?.[0]);
  const degree = Math.sqrt(count) - 1;
  if (!Number.isInteger(degree) || degree < 1) {
    throw malformed(`It declares ${count} SPHARM coefficients, which is not (degree + 1)² for a degree from 1 up.`);
  }
  checkDegree(degree);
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
export function readSpharm(text: Uint8Array): Promise<Shape> {
  const { degree, values } = parse(decodeText(text));
  const terms = termsOf('sphere', degree);
  return shapeOnSphere(
    degree,
    values.map((value, i) => value * spharmFactor(terms[Math.floor(i / 3)].order)),
  );
}
