import type { Samples } from '../../core/geometry.js';
import type { Source } from '../../core/source.js';
import { hasSignature, viewOf } from '../basics/bytes.js';
import { countOf, toGridSize, toGridSource } from './grids.js';
import { alongAxes, completeSizes, placementOf, type Placement } from './placement.js';
import { rescale, roundLabels } from './values.js';
import { dataFileName, loadDataFile } from './headers.js';
import { checkLimit } from '../basics/limits.js';
import type { ReadOptions } from '../read.js';
import { malformed, truncated, unsupported } from '../basics/refusals.js';
import { toSamples } from '../basics/samples.js';
import { SCALARS, type ScalarType } from '../basics/scalars.js';
import { behindHeader, flatVolume } from '../sliced/flat.js';
import type { LongFile, SlicedVolume } from '../sliced/types.js';

/** Where nifti1.h and nifti2.h put the fields that are read, and in which types. */
const LAYOUTS = [
  {
    length: 348,
    magic: 344,
    types: { dim: 'int16', real: 'float32', offset: 'float32', code: 'int16', units: 'uint8' },
    at: {
      datatype: 70,
      dim: 40,
      pixdim: 76,
      offset: 108,
      scaling: 112,
      units: 123,
      codes: 252,
      quaternion: 256,
      rows: 280,
    },
  },
  {
    length: 540,
    magic: 4,
    types: { dim: 'int64', real: 'float64', offset: 'int64', code: 'int32', units: 'int32' },
    at: {
      datatype: 12,
      dim: 16,
      pixdim: 104,
      offset: 168,
      scaling: 176,
      units: 500,
      codes: 344,
      quaternion: 352,
      rows: 400,
    },
  },
] as const;

const DATATYPES: Record<number, ScalarType | undefined> = {
  2: 'uint8',
  4: 'int16',
  8: 'int32',
  16: 'float32',
  64: 'float64',
  256: 'int8',
  512: 'uint16',
  768: 'uint32',
  1024: 'int64',
  1280: 'uint64',
};

/** By the lowest three bits of `xyzt_units`. */
const UNITS = [undefined, 'm', 'mm', 'µm'];

/** A header begins with its own length, which also gives the byte order. */
function findLayout(bytes: Uint8Array) {
  if (bytes.length < 4) return undefined;
  for (const layout of LAYOUTS) {
    for (const little of [true, false])
      if (viewOf(bytes).getInt32(0, little) === layout.length) return { ...layout, little };
  }
  return undefined;
}

/** The rotation of the unit quaternion (a, b, c, d) with a ≥ 0, as the images of the three axes. */
function rotatedAxes(parts: number[]): number[][] {
  const squared = parts.reduce((sum, part) => sum + part * part, 0);
  // In float32 a half turn comes out a little over or under unit length; the reference library uses this bound.
  const halfTurn = 1 - squared < 1e-7;
  const a = halfTurn ? 0 : Math.sqrt(1 - squared);
  const [b, c, d] = parts.map((part) => (halfTurn ? part / Math.sqrt(squared) : part));
  return [
    [a * a + b * b - c * c - d * d, 2 * (b * c + a * d), 2 * (b * d - a * c)],
    [2 * (b * c - a * d), a * a + c * c - b * b - d * d, 2 * (c * d + a * b)],
    [2 * (b * d + a * c), 2 * (c * d - a * b), a * a + d * d - b * b - c * c],
  ];
}

/** The sform if there is one, else the qform, else the voxel size alone. */
function toPlacement([qform, sform]: number[], pixdim: number[], quaternion: number[], rows: number[]): Placement {
  if (sform > 0) return { ...placementOf(rows), space: 'RAS' };
  const { spacing, guessed } = completeSizes(pixdim.slice(1, 4).map((step) => Math.abs(step) || NaN));
  if (!(qform > 0)) return { ...alongAxes(spacing), guessed };
  if (pixdim[0] < 0) spacing[2] *= -1;
  const steps = rotatedAxes(quaternion.slice(0, 3)).map((axis, i) => axis.map((part) => part * spacing[i]));
  return { steps, origin: quaternion.slice(3), guessed, space: 'RAS' };
}

/** The checked header; `end` is where the data ends. Throws `invalid-input`, `unsupported-input` or `too-large`. */
export function readNiftiHeader(bytes: Uint8Array, inSlices = false) {
  const layout = findLayout(bytes);
  if (!layout || bytes.length < layout.length) throw truncated('it ends within the NIfTI header');
  const { at, types, little } = layout;
  const read = (type: ScalarType, start: number, length: number) =>
    Array.from({ length }, (_, i) => SCALARS[type].read(viewOf(bytes), start + i * SCALARS[type].bytes, little));

  const [rank, ...lengths] = read(types.dim, at.dim, 8);
  const size = toGridSize(lengths.slice(0, Math.max(0, rank)), inSlices);
  const [datatype] = read('int16', at.datatype, 1);
  const type = DATATYPES[datatype];
  if (!type)
    throw unsupported(`A voxel of NIfTI data type ${datatype} is not one number.`, 'Export it as a label map.');
  const attached = hasSignature(bytes, 'n+', layout.magic);
  // Old writers leave the offset 0; the data then follows the header and its four-byte extension flag.
  const start = read(types.offset, at.offset, 1)[0] || (attached ? layout.length + 4 : 0);
  if (!Number.isInteger(start) || start < (attached ? layout.length : 0)) {
    throw malformed(`The NIfTI header puts the data at byte ${start}.`);
  }
  const end = start + countOf(size) * SCALARS[type].bytes;
  if (!inSlices) checkLimit('bytes', end);
  // Analyze 7.5, the header's ancestor, has no magic and other fields where the orientation is.
  const isAnalyze = !hasSignature(bytes, 'n', layout.magic);
  const codes = isAnalyze ? [0, 0] : read(types.code, at.codes, 2);
  const units = isAnalyze ? [] : [UNITS[read(types.units, at.units, 1)[0] & 7]];
  const reals = (start: number, length: number) => read(types.real, start, length);
  const placement = { ...toPlacement(codes, reals(at.pixdim, 4), reals(at.quaternion, 6), reals(at.rows, 12)), units };
  return { size, type, little, attached, start, end, placement, scaling: reals(at.scaling, 2) };
}

/**
 * NiBabel stores labels that it holds as floats in scaled integers, so that 1 comes back as 1.00005. They are told by
 * each value lying within half a step of the scale from a whole number.
 */
function scalingOf(type: ScalarType, [slope, intercept]: number[]) {
  if (!Number.isFinite(slope) || slope === 0) return { scale: (stored: Samples) => stored, slack: 0 };
  // A little over a half, for the float32 in which the scale is stored. Any number is within 0.5 of a whole one.
  const slack = 0.51 * Math.abs(slope);
  return {
    scale: (stored: Samples) => rescale(stored, slope, intercept || 0),
    slack: type.startsWith('float') || slack >= 0.5 ? 0 : slack,
  };
}

/** The file with the data of NAME.hdr or NAME.hdr.gz. */
function imageFileOf(header = ''): { name: string; isCompressed: boolean } {
  const [, stem, ending, gzip = ''] = /([^/\\]*)\.(hdr)(\.gz)?$/i.exec(header) ?? [];
  if (!ending) throw malformed('This is only a NIfTI header.', 'Name it NAME.hdr, beside its NAME.img.');
  return { name: `${stem}.${ending === 'HDR' ? 'IMG' : 'img'}${gzip}`, isCompressed: gzip !== '' };
}

/** The data ends at byte `end`. */
async function loadImageFile(end: number, options: ReadOptions): Promise<Uint8Array> {
  const { name, isCompressed } = imageFileOf(options.name);
  const data = await loadDataFile(name, options);
  return isCompressed ? (await import('../basics/inflate.js')).gunzip(data, end) : data;
}

/** Reads NIfTI-1 or NIfTI-2, in one file or as NAME.hdr beside NAME.img, in the file's own (RAS) coordinates. */
export async function readNifti(bytes: Uint8Array, options: ReadOptions): Promise<Source> {
  const { size, type, little, attached, start, end, placement, scaling } = readNiftiHeader(bytes);
  const data = attached ? bytes : await loadImageFile(end, options);
  const { scale, slack } = scalingOf(type, scaling);
  const values = scale(toSamples(data.subarray(start), type, countOf(size), little));
  const { samples, repairs } = slack > 0 ? roundLabels(values, slack) : { samples: values, repairs: [] };
  return toGridSource(size, samples, placement, repairs);
}

export function sliceNifti(file: LongFile): SlicedVolume {
  const { size, type, little, attached, start, placement, scaling } = readNiftiHeader(file.head, true);
  const locate = () => {
    if (attached) return behindHeader(file, start);
    const { name, isCompressed } = imageFileOf(file.name);
    return { file: file.openSibling(dataFileName(name)), start: 0, isCompressed, skip: start };
  };
  return flatVolume({ size, type, little, placement, ...scalingOf(type, scaling), locate });
}
