// DICOM slices as one image or volume.
import { toRemeshError } from '../../../core/errors.js';
import type { Vector3 } from '../../../core/geometry.js';
import type { Repair } from '../../../core/report.js';
import type { Source } from '../../../core/source.js';
import { areaVector, dot, minus, norm, plus, pointAt } from '../../../mesh/vectors.js';
import { malformed, unsupported } from '../../basics/refusals.js';
import { toGridSize, toGridSource } from '../grids.js';
import { completeSizes, type Placement } from '../placement.js';
import { numberingRepairs, quoteSlice } from '../slice-numbers.js';
import { lengthText } from '../units.js';
import { joinSamples } from '../values.js';
import { damaged, readDataSet } from './data-set.js';
import { readFrames, type Frame } from './frames.js';

/** Directions and pixel sizes are written with a few digits, which may differ by this share from slice to slice. */
const ROUNDING = 1e-3;
/** A slice may lie this share of a step from its place. A missing one moves some other by a third of a step or more. */
const MOST_DISPLACEMENT = 0.1;
const AXIAL = [1, 0, 0, 0, 1, 0];
const ONE_SERIES = 'Leave only the slices of one series in the folder.';

const times = (factor: number, [x, y, z]: Vector3): Vector3 => [factor * x, factor * y, factor * z];

type Facts = Omit<Frame, 'samples'>;

/** The slices in order, the place of the first, and the step to the next, of which the length may be `guessed`. */
interface Stacking {
  frames: Facts[];
  origin: Vector3;
  step: Vector3;
  guessed?: boolean;
  repairs?: Repair[];
}

function checkAlike(frames: Facts[]): void {
  const [first] = frames;
  const series = new Set(frames.map((frame) => frame.series));
  const other = frames.find((frame) => frame.series !== first.series);
  if (other) {
    const examples = `${quoteSlice(first.name)} is of one and ${quoteSlice(other.name)} of another`;
    throw unsupported(`The DICOM files are of ${series.size} series: ${examples}.`, ONE_SERIES);
  }
  const slack = { size: 0, spacing: ROUNDING * Math.abs(first.spacing?.[0] ?? 0), orientation: ROUNDING };
  for (const fact of ['size', 'spacing', 'orientation'] as const) {
    const expected = first[fact] ?? [];
    const differs = (own: number[] = []) =>
      own.length !== expected.length || own.some((value, i) => Math.abs(value - expected[i]) > slack[fact]);
    const odd = frames.find((frame) => differs(frame[fact]));
    if (!odd) continue;
    const [own, usual] = [odd, first].map((frame) => frame[fact]?.join(', ') ?? 'none');
    const reason = `A DICOM slice has the ${fact} (${own}), and ${quoteSlice(first.name)} has (${usual}).`;
    throw toRemeshError(malformed(reason, ONE_SERIES), odd.name);
  }
}

const pairText = (a: Facts, b: Facts) =>
  a.name === b.name ? 'two frames' : `${quoteSlice(a.name)} and ${quoteSlice(b.name)}`;

/** The step is not along the normal if the gantry was tilted. */
function byPosition(unordered: Facts[], normal: Vector3): Stacking {
  const placeOf = ({ position = [0, 0, 0], offset = 0 }: Facts) => plus(pointAt(position, 0), times(offset, normal));
  const frames = unordered.toSorted((a, b) => dot(placeOf(a), normal) - dot(placeOf(b), normal));
  const places = frames.map(placeOf);
  const step = times(1 / (frames.length - 1), minus(places[frames.length - 1], places[0]));
  const gaps = places.slice(1).map((place, z) => dot(minus(place, places[z]), normal));
  const repeated = gaps.findIndex((gap) => gap <= ROUNDING * dot(step, normal));
  if (repeated >= 0) {
    throw unsupported(
      `DICOM slices repeat a position: ${pairText(frames[repeated], frames[repeated + 1])} lie in one plane.`,
      'Leave one time step, echo or segment, and no copies.',
    );
  }
  const misplaced = (place: Vector3, z: number) =>
    norm(minus(place, plus(places[0], times(z, step)))) > MOST_DISPLACEMENT * norm(step);
  if (!places.some(misplaced)) return { frames, origin: places[0], step };
  const [least, most] = [Math.min, Math.max].map((extreme) => gaps.reduce((a, b) => extreme(a, b)));
  const widest = gaps.indexOf(most);
  throw unsupported(
    most - least > ROUNDING * most
      ? `The distances of the DICOM slices are uneven, from ${lengthText(least)} to ${lengthText(most, 'mm')} between ${pairText(frames[widest], frames[widest + 1])}.`
      : 'The DICOM slices are shifted unevenly within their planes.',
    'Add the slices that are missing, or resample the volume, such as in 3D Slicer.',
  );
}

/** For slices that do not say where they lie. Their thickness is only a guess at their distance, since they may overlap. */
function byNumber(unordered: Facts[], normal: Vector3): Stacking {
  const files = new Map(unordered.map(({ name, instance = NaN }) => [name, instance]));
  const numbers = [...new Set(files.values())].filter(Number.isFinite).sort((a, b) => a - b);
  const numbered = numbers.length === files.size;
  const frames = numbered ? unordered.toSorted((a, b) => (a.instance ?? 0) - (b.instance ?? 0)) : unordered;
  const [{ position = [0, 0, 0], distance, thickness }] = frames;
  const names = [...new Set(frames.map(({ name }) => name))];
  const repairs = numberingRepairs(names, numbered ? numbers : undefined);
  const step = times(distance || thickness || 1, normal);
  return { frames, origin: pointAt(position, 0), step, guessed: !distance, repairs };
}

function hasPositions(frames: Facts[]): boolean {
  const isPlaced = ({ position, offset }: Facts) => position !== undefined || offset !== undefined;
  if (frames.length === 1 || !frames.some(isPlaced)) return false;
  const odd = frames.find((frame) => !isPlaced(frame));
  if (odd) throw toRemeshError(malformed('A DICOM slice has no position, unlike others.', ONE_SERIES), odd.name);
  const [first] = frames;
  return first.enhanced || frames.some(({ name, offset }) => name !== first.name || offset !== undefined);
}

/** Throws `invalid-input`, `unsupported-input` or `too-large` unless the slices fill one even grid. */
export function arrangeFrames<Slice extends Facts>(unordered: Slice[]) {
  checkAlike(unordered);
  const [{ spacing: stated = [], orientation = AXIAL, repairs: unused }] = unordered;
  const directions = [pointAt(orientation, 0), pointAt(orientation, 1)];
  const [across, down] = directions.map((direction) => times(1 / norm(direction), direction));
  const area = areaVector([0, 0, 0], across, down);
  if (!(norm(area) > ROUNDING)) throw damaged('its orientation spans no plane');
  const stacking = (hasPositions(unordered) ? byPosition : byNumber)(unordered, times(1 / norm(area), area));
  const { frames, origin, step, repairs = [] } = stacking;
  const { spacing, guessed } = completeSizes([
    Math.abs(stated[0]) || NaN,
    Math.abs(stated[1]) || NaN,
    stacking.guessed ? NaN : 1,
  ]);
  const steps = [times(spacing[0], across), times(spacing[1], down), step];
  const placement: Placement = { steps, origin, guessed, units: ['mm'], space: 'LPS' };
  return { frames: frames as Slice[], placement, repairs: [...unused, ...repairs] };
}

/** Throws as `arrangeFrames` does. */
export function joinFrames(unordered: Frame[]): Source {
  const { frames, placement, repairs } = arrangeFrames(unordered);
  const size = toGridSize([...frames[0].size, frames.length]);
  return toGridSource(size, joinSamples(frames.map(({ samples }) => samples)), placement, repairs);
}

/** Reads one uncompressed DICOM file: a slice as an image, several frames as a volume. */
export const readDicom = (bytes: Uint8Array, name = 'the file'): Source =>
  joinFrames(readFrames(readDataSet(bytes), name));
