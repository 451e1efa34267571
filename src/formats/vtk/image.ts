// VTK's image data: values at the points or in the cells of a regular grid.
import type { Samples, Vector3 } from '../../core/geometry.js';
import type { Source } from '../../core/source.js';
import { empty, malformed, quote, unsupported } from '../basics/refusals.js';
import { samplesLike } from '../basics/samples.js';
import { arraysLeftOut, quoteNames, withRepairs } from '../basics/unread.js';
import { countOf, toGridSize, toGridSource } from '../grids/grids.js';
import type { Attributes } from './arrays.js';

const AXES = [0, 1, 2];
/** VTK's own marks on points and cells. */
const BOOKKEEPING = ['vtkGhostType', 'vtkValidPointMask'];

export interface ImageData {
  /** The first and last index of the points along each axis in turn. */
  extent: number[];
  /** Where the point (0, 0, 0) is, whether the extent holds it or not. */
  origin: number[];
  spacing: number[];
  /** Row by row. Its columns are the directions of the axes. */
  direction: number[];
  pieces: (Attributes & { extent: number[] })[];
}

/** The active scalars, or else the only array of one component. */
function choose(attributes: Attributes): { name: string; place: keyof Attributes; others: string[] } {
  const arrays = (['pointData', 'cellData'] as const)
    .flatMap((place) => attributes[place].map((array) => ({ ...array, place })))
    .filter(({ name }) => !BOOKKEEPING.includes(name));
  if (arrays.length === 0) throw empty('point or cell data');
  const single = arrays.filter(({ components }) => components === 1);
  const chosen = single.length === 1 ? single[0] : single.find(({ role }) => role === 'scalars');
  const others = arrays.filter((array) => array !== chosen).map(({ name }) => name);
  if (chosen) return { ...chosen, others };
  const fault = single.length > 0 ? 'none is marked as its scalars' : 'none has one number for each voxel';
  throw unsupported(`Of its arrays ${quoteNames(others)}, ${fault}.`, 'Save it with the array of labels alone.');
}

/** An axis of one point still has one layer of cells. */
const lengthsOf = (extent: number[], place: keyof Attributes) =>
  AXES.map((axis) => extent[2 * axis + 1] - extent[2 * axis] + 1).map((points) =>
    place === 'cellData' && points > 1 ? points - 1 : points,
  );

function joinPieces({ extent, pieces }: ImageData, size: Vector3, name: string, place: keyof Attributes): Samples {
  const blocks = pieces.map((piece) => {
    const [lengths, first] = [lengthsOf(piece.extent, place), AXES.map((k) => piece.extent[2 * k] - extent[2 * k])];
    const fits = AXES.every((k) => first[k] >= 0 && first[k] + lengths[k] <= size[k]);
    if (!fits || !piece.extent.every(Number.isInteger)) {
      throw malformed(`A piece has the extent ${piece.extent.join(' ')}, which is no part of the whole.`);
    }
    const array = piece[place].find((array) => array.name === name && array.components === 1);
    if (!array) throw malformed(`A piece lacks the array ${quote(name)}.`);
    return { lengths, first, array };
  });
  const uncovered = () => malformed('Its pieces do not fill its whole extent.', 'Save the image as one piece.');
  const stored = blocks.reduce((sum, { lengths }) => sum + countOf(lengths), 0);
  if (stored < countOf(size)) throw uncovered();
  if (blocks.length === 1) return blocks[0].array.read(stored);

  let whole: Samples | undefined;
  const filled = new Uint8Array(countOf(size));
  for (const { lengths, first, array } of blocks) {
    const [values, [width, height, depth]] = [array.read(countOf(lengths)), lengths];
    whole ??= samplesLike(values, filled.length);
    for (let row = 0; row < height * depth; row++) {
      const at = first[0] + size[0] * (first[1] + (row % height) + size[1] * (first[2] + Math.floor(row / height)));
      whole.set(values.subarray(width * row, width * (row + 1)), at);
      filled.fill(1, at, at + width);
    }
  }
  if (!whole || filled.includes(0)) throw uncovered();
  return whole;
}

/** A volume, or an image if it has one slice. Throws `invalid-input`, `unsupported-input` or `too-large`. */
export function imageToSource(image: ImageData): Source {
  const { extent, origin, spacing, direction } = image;
  const pieces = image.pieces.filter((piece) => lengthsOf(piece.extent, 'pointData').every((length) => length > 0));
  if (pieces.length === 0) throw empty('voxels');
  const { name, place, others } = choose(pieces[0]);
  const size = toGridSize(lengthsOf(extent, place));
  const steps = AXES.map((axis) => AXES.map((row) => direction[3 * row + axis] * spacing[axis]));
  const first = AXES.map((k) => extent[2 * k] + (place === 'cellData' && extent[2 * k + 1] > extent[2 * k] ? 0.5 : 0));
  const centre = AXES.map((row) => AXES.reduce((sum, axis) => sum + first[axis] * steps[axis][row], origin[row]));
  const source = toGridSource(size, joinPieces({ ...image, pieces }, size, name, place), { steps, origin: centre });
  return withRepairs(source, arraysLeftOut([name], others, 0));
}
