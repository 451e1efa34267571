import { isOutline, type Coordinates, type Outline, type Vector3 } from './geometry.js';
import type { Repair } from './report.js';

export type ClosedDomain = 'sphere' | 'spheroid';
export type OpenDomain = 'zernike' | 'disk' | 'hemispheroid';
export type SurfaceDomain = ClosedDomain | OpenDomain;
export type Domain = SurfaceDomain | 'ellipse';

/** A point of a rim or an outline that keeps a vertex at every resolution. */
export interface Corner {
  /** Its azimuth in the domain, from 0 to 2π. */
  angle: number;
  /** In the input's coordinates. */
  position: Vector3;
  /** The outline runs straight from here to the next corner. */
  cut?: boolean;
}

/** A particle as harmonics: plain data, from which a mesh of any resolution can be sampled. */
export interface Shape<D extends Domain = Domain> {
  domain: D;
  degree: number;
  /** The domain's polar semi-axis over its equatorial one: under 1 oblate, over 1 prolate. */
  aspect: number;
  /** A point is `origin + scale · series`. The series has unit area (an outline, unit length). */
  frame: { origin: Vector3; scale: number };
  /** x, y, z for each basis function in turn (x, y for an outline), lower degrees first. */
  coefficients: Float64Array;
  /** In rising order of angle. */
  corners: Corner[];
  /** RMS distance from the input to the series, over the diagonal of the input's bounding box. */
  fitError: number;
  /** The repaired input, in its own units. A measure that does not apply is 0. */
  source: { area: number; volume: number; rimLength: number; repairs: Repair[] } & Coordinates;
}

export function isShape(input: object): input is Shape {
  return 'coefficients' in input;
}

/** An outline, or the shape of one. */
export function isPlanar(input: object): input is Outline | Shape<'ellipse'> {
  return isShape(input) ? input.domain === 'ellipse' : isOutline(input);
}

export function isOpenDomain(domain: Domain): domain is OpenDomain {
  return domain === 'zernike' || domain === 'disk' || domain === 'hemispheroid';
}

/** A shape's corners in the series' coordinates. */
export function cornersInSeries({ corners, frame: { origin, scale } }: Shape): Corner[] {
  return corners.map(({ angle, position: [x, y, z] }) => ({
    angle,
    position: [(x - origin[0]) / scale, (y - origin[1]) / scale, (z - origin[2]) / scale],
  }));
}

/** How many basis functions a domain has up to `degree`. */
export function functionCount(domain: Domain, degree: number): number {
  if (domain === 'ellipse') return 2 * degree + 1;
  return domain === 'zernike' ? ((degree + 1) * (degree + 2)) / 2 : (degree + 1) * (degree + 1);
}
