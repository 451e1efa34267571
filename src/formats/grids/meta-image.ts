import type { Source } from '../../core/source.js';
import { hasSignature } from '../basics/bytes.js';
import { countOf, toGridSize, toGridSource } from './grids.js';
import { completeSizes, type Placement } from './placement.js';
import { dataFileName, Fields, loadDataFile, LONGEST_VOLUME_HEADER, skipBytes } from './headers.js';
import { gunzip, inflateZlib } from '../basics/inflate.js';
import { checkLimit } from '../basics/limits.js';
import type { ReadOptions } from '../read.js';
import { malformed, quote, truncated, unsupported } from '../basics/refusals.js';
import { parseSamples, toSamples } from '../basics/samples.js';
import { C_TYPES, SCALARS, scalarNamed, type ScalarType } from '../basics/scalars.js';
import { Scanner } from '../basics/scanner.js';
import { behindHeader, flatVolume, storedOddly } from '../sliced/flat.js';
import type { LongFile, SlicedVolume } from '../sliced/types.js';

const TYPES: Record<string, ScalarType> = {
  ...C_TYPES,
  long: 'int32',
  ulong: 'uint32',
  long_long: 'int64',
  ulong_long: 'uint64',
};

/** The header ends with the line that says where the data is. */
function readHeader(bytes: Uint8Array): { fields: Fields; dataFile: string; length: number } {
  const scanner = new Scanner(bytes.subarray(0, LONGEST_VOLUME_HEADER));
  const fields = new Fields();
  while (scanner.seekWord()) {
    const [key, ...rest] = scanner.restOfLine().split('=');
    const [name, value] = [key.trim().toLowerCase(), rest.join('=').trim()];
    if (name === 'elementdatafile') return { fields, dataFile: value, length: scanner.at };
    fields.set(name, value);
  }
  throw truncated('its header ends before "ElementDataFile"');
}

/** Each run of NDims numbers in the matrix is the direction of one axis. */
function readPlacement(fields: Fields, dimensions: number): Placement | undefined {
  const sizes = fields.numbers('elementspacing', 'elementsize');
  const matrix = fields.numbers('transformmatrix', 'rotation', 'orientation');
  const origin = fields.numbers('offset', 'position', 'origin');
  if (!sizes && !matrix && !origin) return undefined;
  const { spacing, guessed } = completeSizes(sizes ?? [1, 1, 1]);
  const direction = (axis: number, row: number) =>
    matrix && Math.max(axis, row) < dimensions ? matrix[dimensions * axis + row] : Number(axis === row);
  const steps = [0, 1, 2].map((axis) => [0, 1, 2].map((row) => direction(axis, row) * spacing[axis]));
  return { steps, origin: origin ?? [0, 0, 0], guessed, units: [fields.get('distanceunits')], space: 'LPS' };
}

function readLayout(bytes: Uint8Array, inSlices = false) {
  const { fields, dataFile, length: headerLength } = readHeader(bytes);
  const flag = (...names: string[]) => /^[t1]/.test(fields.word(...names) ?? '');
  const lengths = fields.required('dimsize').split(/\s+/).map(Number);
  if (lengths.length !== Number(fields.required('ndims')))
    throw malformed('The header\'s "DimSize" does not match its "NDims".');
  const size = toGridSize(lengths, inSlices);
  const typeName = fields.required('elementtype');
  const type = scalarNamed(typeName.replace(/^met_|_array$/g, ''), TYPES);
  if (!type || Number(fields.word('elementnumberofchannels') ?? 1) !== 1) {
    throw unsupported(`A voxel of this ${quote(typeName)} image is not one number.`, 'Export it as one label map.');
  }
  return {
    fields,
    dataFile: /^local$/i.test(dataFile) ? undefined : dataFile,
    headerLength,
    size,
    type,
    little: !flag('binarydatabyteordermsb', 'elementbyteordermsb'),
    placement: readPlacement(fields, lengths.length),
    isText: fields.has('binarydata') && !flag('binarydata'),
    isCompressed: flag('compresseddata'),
  };
}

/** Reads ITK's MetaImage: MHA, or MHD with its data file. Throws `invalid-input`, `unsupported-input` or `too-large`. */
export async function readMetaImage(bytes: Uint8Array, options: ReadOptions): Promise<Source> {
  const { fields, dataFile, headerLength, size, type, little, placement, isText, isCompressed } = readLayout(bytes);
  const length = countOf(size) * SCALARS[type].bytes;
  checkLimit('bytes', length);
  const stored = dataFile === undefined ? bytes.subarray(headerLength) : await loadDataFile(dataFile, options);
  if (isText) return toGridSource(size, parseSamples(stored, 0, countOf(size)), placement);
  let data = skipBytes(stored, fields.skip('headersize'), isCompressed ? stored.length : length);
  if (isCompressed) {
    const declared = fields.skip('compresseddatasize');
    if (declared > data.length) throw truncated(`it has ${data.length} of ${declared} bytes of compressed data`);
    data = hasSignature(data, '\x1f\x8b') ? gunzip(data, length) : inflateZlib(data, length);
  }
  return toGridSource(size, toSamples(data, type, countOf(size), little), placement);
}

export function sliceMetaImage(file: LongFile): SlicedVolume {
  const { fields, dataFile, headerLength, isText, isCompressed, ...layout } = readLayout(file.head, true);
  const locate = () => {
    if (isText) throw storedOddly('A volume that is written as text');
    // The header's own skip is of stored bytes, not of inflated ones.
    const [start, skip] = isCompressed ? [Math.max(0, fields.skip('headersize')), 0] : [0, fields.skip('headersize')];
    if (dataFile === undefined) return behindHeader(file, headerLength + start, isCompressed, skip);
    return { file: file.openSibling(dataFileName(dataFile)), start, isCompressed, skip };
  };
  return flatVolume({ ...layout, locate });
}
