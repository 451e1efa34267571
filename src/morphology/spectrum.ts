import { RemeshError } from '../core/errors.js';
import type { Domain, Shape } from '../core/shape.js';
import { expansionOf, squaresByDegree } from './expansion.js';

/** How a shape's size is spread over the degrees. Moving or turning the shape, or turning its domain, changes nothing. */
export interface Spectrum {
  /** `power[n]` is the mean square of the terms of degree n, in the input's units squared. Degree 0, the position, has 0. */
  power: number[];
  /** `power` over that of degree 1, which is free of scale too. */
  relativePower: number[];
  /** The first and last degree over which `slope` is fitted. */
  band: [number, number];
  /** Of log power against log degree. It is null, like the next two, unless two degrees of the band have power. */
  slope: number | null;
  /** (−slope − 1) / 2. Above 1 the shape is smooth. */
  hurstExponent: number | null;
  /** 3 (for an outline, 2) less the Hurst exponent, the latter held between 0 and 1. */
  fractalDimension: number | null;
}

/** Degree 1 is the overall form. Above degree 30, a typical scan's resolution begins to show. */
export const DEFAULT_BAND = [2, 30];
/** A relative power under this is rounding, as in the even degrees of a shape with a centre of symmetry. */
const ROUNDING = 1e-24;

/** A squared coefficient over this is its term's mean square. */
const MEASURES: Record<Domain, number> = {
  sphere: 4 * Math.PI,
  spheroid: 4 * Math.PI,
  hemispheroid: 4 * Math.PI,
  zernike: 2 * Math.PI,
  disk: Math.PI,
  ellipse: 2,
};

function checkBand(band: [number, number], degree: number): void {
  if (Array.isArray(band) && band.length === 2 && band.every(Number.isInteger)) {
    if (band[0] >= 1 && band[0] < band[1] && band[1] <= degree) return;
  }
  throw new RemeshError(
    'invalid-option',
    `The band ${String(band)} is not a range of the shape's degrees.`,
    `Give two rising whole numbers from 1 to ${degree}.`,
  );
}

function fitSlope(relativePower: number[], [first, last]: [number, number]): number | null {
  const points = relativePower.flatMap((value, n) =>
    n >= first && n <= last && value > ROUNDING ? [[Math.log(n), Math.log(value)]] : [],
  );
  if (points.length < 2) return null;
  const middle = points.reduce((sum, [x]) => sum + x, 0) / points.length;
  const rise = points.reduce((sum, [x, y]) => sum + (x - middle) * y, 0);
  return rise / points.reduce((sum, [x]) => sum + (x - middle) ** 2, 0);
}

/** @throws RemeshError `invalid-option`, if the band is given and is not a range of the shape's degrees. */
export function spectrumOf(shape: Shape, chosenBand?: [number, number]): Spectrum {
  const { domain, degree, frame } = shape;
  if (chosenBand !== undefined) checkBand(chosenBand, degree);
  const band = (chosenBand ?? DEFAULT_BAND).map((end) => Math.min(end, degree)) as [number, number];
  const squares = [0, ...squaresByDegree(expansionOf(shape)).slice(1)];
  const relativePower = squares.map((sum) => sum / squares[1]);
  const slope = fitSlope(relativePower, band);
  const hurstExponent = slope === null ? null : (-slope - 1) / 2;
  const roughest = domain === 'ellipse' ? 2 : 3;
  return {
    power: squares.map((sum) => (sum * frame.scale * frame.scale) / MEASURES[domain]),
    relativePower,
    band,
    slope,
    hurstExponent,
    fractalDimension: hurstExponent === null ? null : roughest - Math.min(Math.max(hurstExponent, 0), 1),
  };
}
