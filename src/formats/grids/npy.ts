import type { Samples, Vector3 } from '../../core/geometry.js';
import { weighed } from '../../core/repairs.js';
import type { Source } from '../../core/source.js';
import { viewOf } from '../basics/bytes.js';
import { isUnitVector, toCloudSource } from '../meshes/faces.js';
import { areColumnsAlike, asStrip } from '../tables/alike-columns.js';
import { judgeColumn, mayNumberOutlines } from '../tables/id-column.js';
import { behindHeader, flatVolume } from '../sliced/flat.js';
import { NeedsWhole, type LongFile, type SlicedVolume } from '../sliced/types.js';
import { countOf, toGridSize, toGridSource } from './grids.js';
import { checkLimit } from '../basics/limits.js';
import { malformed, quote, truncated, unsupported } from '../basics/refusals.js';
import { samplesLike, toSamples } from '../basics/samples.js';
import { scalarNamed } from '../basics/scalars.js';
import { decodeText } from '../basics/text.js';

const KINDS: Record<string, string> = { b: 'uint', u: 'uint', i: 'int', f: 'float' };
/** The side of the blocks in which an array is transposed, so that both sides stay in the cache. */
const BLOCK = 32;
/** A point with its normal, colour and a few measures has no more columns, and no mask is so narrow. */
const MOST_COLUMNS = 12;
/** With so many times more points than columns, an array of fractions is no small grey-scale image. */
const LEAST_POINTS_PER_COLUMN = 8;
/** Enough to tell a column that numbers the points. */
const SAMPLED_ROWS = 500;
const NAME_THE_COLUMNS =
  'Save only the coordinates, or a CSV file whose header names the columns: x,y,z or outline,x,y.';

export function readHeader(bytes: Uint8Array) {
  if (bytes.length < 12) throw truncated('it ends within the NPY header');
  const view = viewOf(bytes);
  const [start, length] = bytes[6] === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  if (start + length > bytes.length) throw truncated('it ends within the NPY header');
  const header = decodeText(bytes.subarray(start, start + Math.min(length, 4096)));
  const shape = /['"]shape['"]\s*:\s*\(([^)]*)\)/.exec(header)?.[1];
  const descr = /['"]descr['"]\s*:\s*['"]?([^'"]*)/.exec(header)?.[1];
  if (shape === undefined || descr === undefined) throw malformed('The NPY header lacks its shape or type.');
  const [, order, kind, width] = /^([<>|=]?)([buif])(\d)$/.exec(descr) ?? [];
  const type = scalarNamed(`${KINDS[kind]}${8 * Number(width)}`, {});
  if (!type)
    throw unsupported(`The NumPy type ${quote(descr)} is not read.`, 'Save it with astype("uint16") or "float32".');
  return {
    // Axes of length 1, such as a batch or channel axis, change nothing in the data.
    shape: (shape.match(/-?\d+/g) ?? []).map(Number).filter((axis) => axis !== 1),
    fortran: /['"]fortran_order['"]\s*:\s*True/.test(header),
    little: order !== '>',
    type,
    data: bytes.subarray(start + length),
  };
}

/** Samples in which z runs fastest, reordered so that x does. */
function fromFortranOrder(samples: Samples, [width, height, depth]: Vector3): Samples {
  const result = samplesLike(samples, samples.length);
  for (let y = 0; y < height; y++) {
    for (let first = 0; first < width; first += BLOCK) {
      const end = Math.min(width, first + BLOCK);
      for (let z = 0; z < depth; z++) {
        for (let x = first; x < end; x++) result[x + width * (y + height * z)] = samples[z + depth * (y + height * x)];
      }
    }
  }
  return result;
}

const firstRows = (samples: Samples, columns: number): number[][] =>
  Array.from({ length: Math.min(samples.length / columns, SAMPLED_ROWS) }, (_, row) => [
    ...samples.subarray(row * columns, (row + 1) * columns),
  ]);

/** Rows of x, y or x, y, z, the latter perhaps with normals and further columns. */
function toPoints(samples: Samples, columns: number): Source {
  const rows = samples.length / columns;
  checkLimit('vertices', rows);
  const take = (first: number, axes: number) =>
    new Float64Array(rows * axes).map((_, i) => samples[Math.floor(i / axes) * columns + first + (i % axes)]);
  const sample = firstRows(samples, columns);
  const verdict = judgeColumn(sample, 0);
  if (verdict === 'doubtful' && columns === 3) {
    throw malformed('Its first column could be x, or the number of a point of an outline.', NAME_THE_COLUMNS);
  }
  const first = verdict === 'id' ? 1 : 0;
  const points = take(first, Math.min(3, columns - first));
  if (columns - first === 2) {
    const bad = points.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) throw malformed(`Row ${bad >> 1} (counted from 0) has a coordinate that is not finite.`);
    return { kind: 'outlines', outlines: [{ name: '', outline: { points } }] };
  }
  const seen = sample.find((row) => Number.isFinite(row[first]))?.slice(first + 3) ?? [];
  const hasNormals = isUnitVector(seen);
  const cloud = toCloudSource(points, hasNormals ? take(first + 3, 3) : undefined);
  // Contours that are stacked slice by slice look just so, and are a cloud.
  if (hasNormals || !(verdict === 'doubtful' || mayNumberOutlines(sample))) return cloud;
  const message = 'Took the first column as x, though its whole numbers may count outlines or bodies.';
  return { ...cloud, repairs: [...weighed('first-column', 1, 1, message, NAME_THE_COLUMNS), ...(cloud.repairs ?? [])] };
}

const listsPoints = (samples: Samples, columns: number, rows: number): boolean =>
  columns <= MOST_COLUMNS && rows >= LEAST_POINTS_PER_COLUMN * columns && !samples.every(Number.isInteger);

/**
 * Reads a NumPy array, indexed [z, y, x] or [y, x] whichever order it is stored in. An array of 2 or 3 columns, or a
 * long and narrow one of fractions, is a list of points, unless `heights` are wanted and its columns are alike.
 * Throws `invalid-input`, `unsupported-input` or `too-large`.
 */
export function readNpy(bytes: Uint8Array, heights = false): Source {
  const { shape, fortran, little, type, data } = readHeader(bytes);
  const size = toGridSize(shape.toReversed());
  const stored = toSamples(data, type, countOf(size), little);
  const samples = fortran ? fromFortranOrder(stored, size) : stored;
  const [columns, rows, slices] = size;
  if (slices > 1) return toGridSource(size, samples);
  const isTall = columns <= 3 || (columns === 6 && type.startsWith('float')) || listsPoints(samples, columns, rows);
  if (!isTall && !listsPoints(samples, rows, columns)) return toGridSource(size, samples);
  const [list, width] = isTall ? [samples, columns] : [fromFortranOrder(samples, [rows, columns, 1]), rows];
  return heights && areColumnsAlike(firstRows(list, width))
    ? asStrip(toGridSource(size, samples))
    : toPoints(list, width);
}

export function sliceNpy(file: LongFile): SlicedVolume {
  const { shape, fortran, little, type, data } = readHeader(file.head);
  const locate = () => {
    if (fortran) throw new NeedsWhole('An array in Fortran order', 'Save numpy.ascontiguousarray of it.');
    return behindHeader(file, file.head.length - data.length);
  };
  return flatVolume({ size: toGridSize(shape.toReversed(), true), type, little, locate });
}
