// Where the voxels of a grid lie and in which unit: the one place where what a header says becomes geometry.
import { weighed } from '../../core/repairs.js';
import type { Repair } from '../../core/report.js';
import type { Coordinates } from '../../core/geometry.js';
import { norm, pointAt } from '../../mesh/vectors.js';
import { malformed, quote } from '../basics/refusals.js';
import { convertLength, lengthText, unitNamed } from './units.js';

/** Axes whose determinant is under this share of the product of their lengths lie in one plane. */
const FLAT_AXES = 1e-6;
const AXES = [0, 1, 2];

/** Where the voxels lie: the step from one to the next along each axis, and the centre of the first. */
export interface Placement {
  steps: number[][];
  origin: number[];
  /** Of each coordinate, as the file spells it. */
  units?: (string | undefined)[];
  /** The axes along which the file gives no size, so that the step's length is assumed. */
  guessed?: number[];
  space?: Coordinates['space'];
}

export const alongAxes = (spacing: number[], origin = [0, 0, 0]): Placement => ({
  steps: AXES.map((axis) => AXES.map((row) => (row === axis ? spacing[axis] : 0))),
  origin,
});

/** `sizes` with 1 for those that are missing or NaN, as ImageJ and ITK take them, and the axes concerned. */
export function completeSizes(sizes: (number | undefined)[]): { spacing: number[]; guessed: number[] } {
  const guessed = AXES.filter((axis) => Number.isNaN(sizes[axis] ?? NaN));
  return { spacing: AXES.map((axis) => (guessed.includes(axis) ? 1 : (sizes[axis] ?? 1))), guessed };
}

/** Voxels along the coordinate axes, of which some sizes may be missing. A missing size has no unit of its own. */
export function sizedAlongAxes(sizes: (number | undefined)[], units: Placement['units'] = []): Placement {
  const { spacing, guessed } = completeSizes(sizes);
  return { ...alongAxes(spacing), guessed, units: AXES.map((axis) => (guessed.includes(axis) ? '' : units[axis])) };
}

export const guessedSpacing = (message: string): Repair[] => weighed('guessed-spacing', 1, 1, message);

/** The length of a step, which in a plane has two parts. */
export const lengthOf = (step: number[] = []): number => norm(pointAt([...step, 0], 0));

const axisNames = (axes: number[]) => axes.map((axis) => 'xyz'[axis]).join(' and ');

/** The placement in the unit of x, and what had to be assumed about its first `dimensions` axes. */
function inOneUnit({ steps, origin, units = [], guessed = [] }: Placement, dimensions: number) {
  const [spelt = ''] = units.filter(Boolean);
  const unit = unitNamed(spelt);
  const convert = (vector: number[] = []) =>
    vector.map((length, row) => {
      const own = unitNamed(units[row]);
      return own && unit ? convertLength(length, own, unit) : length;
    });
  const converted = steps.map(convert);
  const axes = AXES.slice(0, dimensions);
  const unsized = axes.filter((axis) => guessed.includes(axis));
  const foreign = axes.filter((axis) => units[axis] && units[axis] !== spelt && !(unit && unitNamed(units[axis])));
  const causes = [
    ...(unsized.length > 0 ? [`The file gives no spacing along ${axisNames(unsized)}`] : []),
    ...foreign.map(
      (axis) => `The unit of ${axisNames([axis])}, ${quote(units[axis] ?? '')}, cannot be converted to ${quote(spelt)}`,
    ),
  ];
  const size = axes.map((axis) => lengthText(lengthOf(converted[axis]), axis === dimensions - 1 ? unit : ''));
  const assumed = `The size of a ${dimensions === 2 ? 'pixel' : 'voxel'} is taken as ${size.join(' × ')}.`;
  const repairs = causes.length > 0 ? guessedSpacing([...causes, assumed].join('. ')) : [];
  return { steps: converted, origin: convert(origin), unit: unsized.length < dimensions ? unit : undefined, repairs };
}

const noExtent = () => malformed("The header's spacing, directions or origin are incomplete, zero or not finite.");

/** The geometry of a volume. Throws `invalid-input` if the voxels have no volume. */
export function placeVoxels(placement: Placement) {
  const { steps, origin, unit, repairs } = inOneUnit(placement, 3);
  const transform = AXES.flatMap((row) => [...AXES.map((axis) => steps[axis]?.[row] + 0), origin[row] + 0]);
  const [a, b, c, , d, e, f, , g, h, i] = transform;
  const determinant = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
  const [x, y, z] = AXES.map((axis) => lengthOf(steps[axis]));
  if (!transform.every(Number.isFinite) || !(Math.abs(determinant) > FLAT_AXES * x * y * z)) throw noExtent();
  return { transform, unit, repairs };
}

/** The pixel size of an image, if the file gives any of it. Throws `invalid-input` if the pixels have no area. */
export function placePixels(placement: Placement) {
  const { steps, unit, repairs } = inOneUnit(placement, 2);
  const spacing: [number, number] = [lengthOf(steps[0]), lengthOf(steps[1])];
  if (!spacing.every((length) => length > 0 && length < Infinity)) throw noExtent();
  const given = [0, 1].some((axis) => !placement.guessed?.includes(axis));
  return { spacing: given ? spacing : undefined, unit, repairs };
}

/** The placement that a volume's `transform` stands for. */
export function placementOf(transform: number[]): Placement {
  const column = (index: number) => AXES.map((row) => transform[4 * row + index]);
  return { steps: AXES.map(column), origin: column(3) };
}
