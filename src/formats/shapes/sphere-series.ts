// What the readers of other programs' spherical harmonics share.
import { RemeshError } from '../../core/errors.js';
import type { Vector3 } from '../../core/geometry.js';
import { MOST_DEGREE } from '../../core/options.js';
import type { Shape } from '../../core/shape.js';
import { gridMoments } from '../../kernel/descriptors.js';
import { createSurfaceGrid } from '../../kernel/harmonics.js';
import { withKernel } from '../../kernel/lease.js';
import { malformed } from '../basics/refusals.js';
import { CONSTANT_HARMONIC, termsOf } from './coefficients.js';

/** At unit area, a volume under this is rounding error. */
const FLAT_VOLUME = 1e-12;

/** Throws `too-large` if a file's `degree` is past `most`. */
export function checkDegree(degree: number, most = MOST_DEGREE): void {
  if (degree <= most) return;
  const reason = `It has degree ${degree}, past the limit of ${most}.`;
  throw new RemeshError('too-large', reason, 'Write it with a lower degree.');
}

/** The shape whose x, y and z have these coefficients, in its own units. Throws `invalid-input` if it is flat. */
export async function shapeOnSphere(degree: number, values: Float64Array): Promise<Shape> {
  const origin = Array.from(values.subarray(0, 3), (value) => value * CONSTANT_HARMONIC) as Vector3;
  const orders = termsOf('sphere', degree).map(({ order }) => order);
  const orderAt = (index: number) => orders[Math.floor(index / 3)];
  const centred = values.map((value, i) => (i < 3 ? 0 : value));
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
