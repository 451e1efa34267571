import type { Vector3 } from '../core/geometry.js';
import type { Control } from '../core/options.js';
import type { Shape } from '../core/shape.js';
import { toShape } from '../formats/shapes/shape-file.js';
import type { Matrix3, Moments } from '../kernel/descriptors.js';
import { runJob } from '../kernel/job.js';
import { cubeRoot } from '../mesh/cube-root.js';
import { dot, principalAxes, scaled } from './algebra.js';
import { expansionOf, kindOf, momentsOf, type ShapeKind } from './expansion.js';
import { spectrumOf, type Spectrum } from './spectrum.js';

/** In the input's coordinates, at unit density. The body is the solid, the open surface itself, or the region in the outline. */
interface BodyDescriptors {
  spectrum: Spectrum;
  area: number;
  /** The centre of mass. */
  centre: Vector3;
  /** The inertia tensor about the centre, row by row. */
  inertia: Matrix3;
  /** Unit vectors, right-handed, from the longest direction to the shortest. */
  principalAxes: Matrix3;
  /** The moment of inertia about each of them. */
  principalMoments: Vector3;
  /** a ≥ b ≥ c of the ellipsoid with the body's second moments. A flat ellipse has c = 0. */
  semiAxes: Vector3;
  /** b / a. */
  elongation: number;
}

export interface ClosedDescriptors extends BodyDescriptors {
  kind: 'closed';
  volume: number;
  /** Of the sphere with the same volume. */
  diameter: number;
  /** c / b. */
  flatness: number;
  /** That sphere's area over the surface's. */
  sphericity: number;
}

export interface OpenDescriptors extends BodyDescriptors {
  kind: 'open';
  rimLength: number;
  /** c / b. */
  flatness: number;
  /** The RMS distance from the best plane. */
  rmsHeight: number;
  /** The largest area that the rim encloses in a projection, over the surface's: 1 if flat. */
  planarity: number;
}

export interface OutlineDescriptors extends BodyDescriptors {
  kind: 'outline';
  perimeter: number;
  /** Of the circle with the same area. */
  diameter: number;
  /** That circle's perimeter over the outline's. */
  circularity: number;
}

export type Descriptors = ClosedDescriptors | OpenDescriptors | OutlineDescriptors;

type WithoutSpectrum<Kind> = Kind extends Descriptors ? Omit<Kind, 'spectrum'> : never;

/** The descriptors that need no series. */
export type MassProperties = WithoutSpectrum<Descriptors>;

export interface DescribeOptions extends Pick<Control, 'name'> {
  /** The first and last degree for the spectrum's slope. Default: 2 to 30, or to the shape's degree. */
  band?: [number, number];
}

/** From the moments of a body in a frame, where the point p stands for `origin + scale · p`. */
export function massPropertiesOf(kind: ShapeKind, moments: Moments, { origin, scale }: Shape['frame']): MassProperties {
  const { covariance, extent, vectorArea } = moments;
  const mass = Math.abs(moments.mass) * scale ** (kind === 'closed' ? 3 : 2);
  const { values, axes } = principalAxes(covariance);
  const trace = values[0] + values[1] + values[2];
  const weight = mass * scale * scale;
  // Along a semi-axis a, the variance is a²/5 in an ellipsoid and a²/4 in an ellipse.
  const deviations = values.map((value) => scale * Math.sqrt(Math.max(value, 0))) as Vector3;
  const [a, b, c] = scaled(deviations, kind === 'closed' ? Math.sqrt(5) : 2);
  const body: Omit<BodyDescriptors, 'spectrum'> = {
    area: kind === 'closed' ? extent * scale * scale : mass,
    centre: moments.centre.map((value, axis) => origin[axis] + scale * value) as Vector3,
    inertia: covariance.map((row, i) => row.map((value, j) => weight * ((i === j ? trace : 0) - value))) as Matrix3,
    principalAxes: axes,
    principalMoments: values.map((value) => weight * (trace - value)) as Vector3,
    semiAxes: [a, b, c],
    elongation: b / a,
  };
  if (kind === 'closed') {
    const diameter = cubeRoot((6 * mass) / Math.PI);
    return {
      kind,
      ...body,
      volume: mass,
      diameter,
      flatness: c / b,
      sphericity: (Math.PI * diameter ** 2) / body.area,
    };
  }
  if (kind === 'open') {
    const planarity = Math.sqrt(dot(vectorArea, vectorArea)) / extent;
    return {
      kind,
      ...body,
      rimLength: scale * moments.rimLength,
      flatness: c / b,
      rmsHeight: deviations[2],
      planarity,
    };
  }
  const [perimeter, diameter] = [scale * extent, 2 * Math.sqrt(mass / Math.PI)];
  return { kind, ...body, perimeter, diameter, circularity: (Math.PI * diameter) / perimeter };
}

/**
 * The spectrum, mass properties and form of a shape's series. docs/shapes.md defines each.
 * @throws RemeshError `invalid-option`, for a band outside the shape's degrees.
 */
export function describe(shape: Shape, options: DescribeOptions = {}): Promise<Descriptors> {
  return runJob(options, ({ kernel }) => {
    const checked = toShape(shape);
    const spectrum = spectrumOf(checked, options.band);
    return { ...massPropertiesOf(kindOf(checked), momentsOf(kernel, expansionOf(checked)), checked.frame), spectrum };
  });
}
