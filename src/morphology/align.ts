import { RemeshError } from '../core/errors.js';
import type { Vector3 } from '../core/geometry.js';
import type { Control } from '../core/options.js';
import type { Shape } from '../core/shape.js';
import { toShape } from '../formats/shapes/shape-file.js';
import { portableMath } from '../kernel/descriptors.js';
import { runJob } from '../kernel/job.js';
import type { Kernel } from '../kernel/kernel.js';
import { dot } from '../mesh/vectors.js';
import { rotationMatrix, scaled, times } from './algebra.js';
import { expansionOf, kindOf, momentsOf, shapeFrom, storedCoefficients } from './expansion.js';
import { applyPose, canonicalPose, matchingPose } from './registration.js';

/** The first round matches all shapes to the first of them, and later ones to the mean so far. */
const MEAN_ROUNDS = 3;

const AXES: Vector3[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]; // prettier-ignore

function basisOf(shape: Shape): string {
  if (shape.domain === 'hemispheroid') return `a patch on the ${shape.aspect < 1 ? 'oblate' : 'prolate'} hemispheroid`;
  return { closed: 'a closed surface', open: `a patch on the ${shape.domain} domain`, outline: 'an outline' }[
    kindOf(shape)
  ];
}

/** @throws RemeshError `unsupported-input`, for shapes whose series have different bases. */
export function checkComparable(shape: Shape, other: Shape): void {
  if (basisOf(shape) === basisOf(other)) return;
  throw new RemeshError(
    'unsupported-input',
    `Shapes of different kinds cannot be matched: ${basisOf(shape)} and ${basisOf(other)}.`,
    'Take one kind at a time, and analyse open patches on the same domain.',
  );
}

/** A shape that was aligned, and the 3 × 4 matrix that takes it back to where it was. */
export interface Aligned {
  shape: Shape;
  back: number[];
}

function alignWith(kernel: Kernel, shape: Shape, reference?: Shape): Aligned {
  if (reference) checkComparable(shape, reference);
  const pose = reference ? matchingPose(kernel, shape, reference) : canonicalPose(kernel, shape);
  const posed = applyPose(kernel, expansionOf(shape), pose);
  const { origin: before, scale } = shape.frame;
  const origin = scaled(momentsOf(kernel, posed).centre, -scale);
  const rotation = rotationMatrix(pose.space);
  const shift = 2 * portableMath(kernel).atan2(pose.domain[3], pose.domain[0]);
  const corners = shape.corners.map((corner) => {
    const turned = times(rotation, corner.position.map((value, axis) => value - before[axis]) as Vector3);
    const position = turned.map((value, axis) => value + origin[axis]) as Vector3;
    return { ...corner, angle: (corner.angle + shift + 2 * Math.PI) % (2 * Math.PI), position };
  });
  corners.sort((first, second) => first.angle - second.angle);
  const source = { ...shape.source };
  // Its axes are no longer the patient's.
  delete source.space;
  const back = AXES.flatMap((axis, row) => {
    const turned = times(rotation, axis);
    return [...turned, before[row] - dot(turned, origin)];
  });
  return {
    shape: { ...shape, source, ...posed, coefficients: storedCoefficients(posed), frame: { origin, scale }, corners },
    back,
  };
}

/** `align`, with the way back. */
export function alignReversibly(
  shape: Shape,
  reference?: Shape,
  control: Pick<Control, 'name'> = {},
): Promise<Aligned> {
  return runJob(control, ({ kernel }) => alignWith(kernel, toShape(shape), reference && toShape(reference)));
}

/**
 * The same particle at its own size, with its centre of mass on the origin, turned and parameterised to match `reference`,
 * so that a point of the domain means the same place on both. Without a reference, its longest axis is laid along x
 * and its shortest along z, which is ambiguous where two axes are nearly equal.
 * @throws RemeshError `unsupported-input`, if the reference is another kind of shape.
 */
export async function align(shape: Shape, reference?: Shape, control: Pick<Control, 'name'> = {}): Promise<Shape> {
  return (await alignReversibly(shape, reference, control)).shape;
}

/** The coefficients above degree 0, scaled to unit length. */
function form(coefficients: Float64Array): Float64Array {
  const size = Math.sqrt(coefficients.subarray(3).reduce((sum, value) => sum + value * value, 0));
  return coefficients.map((value, i) => (i < 3 ? 0 : value / size));
}

const matchedForm = (kernel: Kernel, shape: Shape, reference: Shape, degree: number) =>
  form(applyPose(kernel, expansionOf(shape, degree), matchingPose(kernel, shape, reference)).coefficients);

/**
 * The Procrustes distance: the RMS distance between corresponding points after `align`, with both shapes scaled
 * to an RMS radius of 1. It is 0 for the same form at any place, turn and size, and is taken up to the lower of their degrees.
 * @throws RemeshError `unsupported-input`, for shapes of different kinds.
 */
export function shapeDistance(first: Shape, second: Shape, control: Pick<Control, 'name'> = {}): Promise<number> {
  return runJob(control, ({ kernel }) => {
    checkComparable(toShape(first), toShape(second));
    const degree = Math.min(first.degree, second.degree);
    const target = form(expansionOf(second, degree).coefficients);
    return Math.sqrt(
      matchedForm(kernel, first, second, degree).reduce((sum, value, i) => sum + (value - target[i]) ** 2, 0),
    );
  });
}

/**
 * The mean form of shapes in correspondence (generalised Procrustes analysis), at their mean size and lowest degree.
 * @throws RemeshError `invalid-option` if there are none, `unsupported-input` if they are of different kinds.
 */
export function meanShape(shapes: readonly Shape[], control: Control = {}): Promise<Shape> {
  return runJob(control, (job) =>
    job.phase('analysis', async () => {
      const { kernel } = job;
      if (!(shapes?.length > 0))
        throw new RemeshError('invalid-option', 'There are no shapes to average.', 'Give at least one.');
      for (const shape of shapes) checkComparable(toShape(shape), shapes[0]);
      const degree = shapes.reduce((least, shape) => Math.min(least, shape.degree), Infinity);
      const scale = shapes.reduce((sum, shape) => sum + shape.frame.scale, 0) / shapes.length;
      let mean = alignWith(kernel, shapes[0]).shape;
      for (let round = 0; round < MEAN_ROUNDS; round++) {
        const sum = expansionOf(mean, degree);
        sum.coefficients.fill(0);
        for (const [index, shape] of shapes.entries()) {
          matchedForm(kernel, shape, mean, degree).forEach((value, i) => (sum.coefficients[i] += value));
          await job.progress((round + (index + 1) / shapes.length) / MEAN_ROUNDS);
        }
        mean = shapeFrom(kernel, sum, () => scale);
      }
      return alignWith(kernel, mean).shape;
    }),
  );
}
