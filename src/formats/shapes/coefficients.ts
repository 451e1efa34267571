// A shape's coefficients for other programs: in the input's units, with the frame folded in.
import type { Domain, Shape } from '../../core/shape.js';

/** The spherical harmonic of degree 0. */
export const CONSTANT_HARMONIC = 0.5 / Math.sqrt(Math.PI);

/** The value of each basis's first function, which is constant. */
const CONSTANTS: Record<Domain, number> = {
  sphere: CONSTANT_HARMONIC,
  spheroid: CONSTANT_HARMONIC,
  hemispheroid: CONSTANT_HARMONIC,
  zernike: Math.SQRT2 * CONSTANT_HARMONIC,
  disk: 2 * CONSTANT_HARMONIC,
  ellipse: 1,
};

/** SPHARM-PDM's basis function of an order is this multiple of ours: it has the Condon–Shortley phase and no √2. */
export const spharmFactor = (order: number): number => (order === 0 ? 1 : order % 2 ? -Math.SQRT1_2 : Math.SQRT1_2);

/** Coordinates for each basis function. */
export const axesOf = (domain: Domain): number => (domain === 'ellipse' ? 2 : 3);

/** The degree and order of each basis function in turn. A sine term has a negative order. */
export function termsOf(domain: Domain, mostDegree: number): { degree: number; order: number }[] {
  const terms = [];
  for (let degree = 0; degree <= mostDegree; degree++) {
    for (let order = domain === 'ellipse' ? degree : 0; order <= degree; order++) {
      if (domain === 'zernike' && (degree - order) % 2 !== 0) continue;
      terms.push({ degree, order });
      if (order > 0) terms.push({ degree, order: -order });
    }
  }
  return terms;
}

/** Each term with the coefficients that give the surface itself, with no frame around them. */
export function placedTerms({ domain, degree, frame, coefficients }: Shape) {
  const axes = axesOf(domain);
  return termsOf(domain, degree).map((term, k) => ({
    ...term,
    values: Array.from(
      coefficients.subarray(axes * k, axes * (k + 1)),
      (value, axis) => frame.scale * value + (k === 0 ? frame.origin[axis] / CONSTANTS[domain] : 0),
    ),
  }));
}
