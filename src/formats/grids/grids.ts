import type { Samples, Vector3 } from '../../core/geometry.js';
import type { Source } from '../../core/source.js';
import { checkLimit } from '../basics/limits.js';
import { empty, malformed, unsupported } from '../basics/refusals.js';

/** Axes whose determinant is under this share of the product of their lengths lie in one plane. */
const FLAT_AXES = 1e-6;

export const countOf = (size: number[]): number => size.reduce((count, length) => count * length, 1);

/** Declared lengths as the size of a volume; that of an image ends in 1. Throws if they are none, or past a limit. */
export function toGridSize(lengths: number[]): Vector3 {
  const listed = lengths.slice(0, 8).join(' × ');
  if (!lengths.every((length) => Number.isInteger(length) && length >= 0)) {
    throw malformed(`The header gives the size ${listed}, which is not made of whole numbers.`);
  }
  if (lengths.length < 2 || lengths.slice(3).some((length) => length > 1)) {
    throw unsupported(
      `The data has the size ${listed || 1}, which is neither an image nor a volume.`,
      'Save one channel, layer or time step, with one value for each voxel.',
    );
  }
  if (lengths.includes(0)) throw empty('voxels');
  const size: Vector3 = [lengths[0], lengths[1], lengths[2] ?? 1];
  checkLimit(size[2] === 1 ? 'pixels' : 'voxels', countOf(size));
  return size;
}

/** Where the voxels lie: the step from one to the next along each axis, and the centre of the first. */
export interface Placement {
  steps: number[][];
  origin: number[];
}

export const alongAxes = (spacing: number[], origin = [0, 0, 0]): Placement => ({
  steps: [0, 1, 2].map((axis) => [0, 1, 2].map((row) => (row === axis ? spacing[axis] : 0))),
  origin,
});

function toTransform({ steps, origin }: Placement): number[] {
  const transform = [0, 1, 2].flatMap((row) =>
    [0, 1, 2, 3].map((column) => (column < 3 ? steps[column] : origin)?.[row] + 0),
  );
  const [a, b, c, , d, e, f, , g, h, i] = transform;
  const determinant = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
  const lengths = Math.sqrt((a * a + d * d + g * g) * (b * b + e * e + h * h) * (c * c + f * f + i * i));
  if (!transform.every(Number.isFinite) || !(Math.abs(determinant) > FLAT_AXES * lengths)) {
    throw malformed("The header's spacing, directions or origin are incomplete, zero or not finite.");
  }
  return transform;
}

/** A volume, or an image if it has one slice. Throws `invalid-input` if `placement` gives the voxels no volume. */
export function toGridSource(size: Vector3, samples: Samples, placement?: Placement): Source {
  if (size[2] === 1) return { kind: 'image', image: { size: [size[0], size[1]], pixels: samples } };
  const volume = { size, voxels: samples };
  return { kind: 'volume', volume: placement ? { ...volume, transform: toTransform(placement) } : volume };
}
