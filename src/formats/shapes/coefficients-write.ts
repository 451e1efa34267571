import { RemeshError } from '../../core/errors.js';
import type { FileBytes } from '../../core/geometry.js';
import type { Shape } from '../../core/shape.js';
import { axesOf, placedTerms, spharmFactor } from './coefficients.js';
import { writeCsv } from '../tables/csv.js';
import { formatNumber } from '../basics/text.js';

/** SPHARM-PDM's `.coef`. Throws `invalid-option` unless the shape is a closed surface. */
export function writeSpharm(shape: Shape): FileBytes {
  if (shape.domain !== 'sphere' && shape.domain !== 'spheroid') {
    const reason = `SPHARM-PDM's .coef holds closed surfaces only, and this shape's domain is "${shape.domain}".`;
    throw new RemeshError('invalid-option', reason, 'Write it as .json or .csv.');
  }
  const triples = placedTerms(shape).map(
    ({ order, values }) => `{${values.map((value) => formatNumber(value / spharmFactor(order))).join(', ')}}`,
  );
  return new TextEncoder().encode(`{ ${triples.length},${triples.join(',\n')}}`);
}

/** A CSV table with a row for each basis function. */
export function writeCoefficientTable(shape: Shape): FileBytes {
  const header = ['degree', 'order', ...['x', 'y', 'z'].slice(0, axesOf(shape.domain))];
  return writeCsv([header, ...placedTerms(shape).map(({ degree, order, values }) => [degree, order, ...values])]);
}
