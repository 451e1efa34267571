import type { Source } from '../../core/source.js';
import { alongAxes, countOf, toGridSize, toGridSource, type Placement } from './grids.js';
import { Fields, loadDataFile, LONGEST_VOLUME_HEADER, skipBytes } from './headers.js';
import { gunzip } from '../basics/inflate.js';
import { checkLimit } from '../basics/limits.js';
import type { ReadOptions } from '../read.js';
import { malformed, quote, truncated, unsupported } from '../basics/refusals.js';
import { parseSamples, toSamples } from '../basics/samples.js';
import { C_TYPES, SCALARS, scalarNamed, type ScalarType } from '../basics/scalars.js';
import { parseDecimal, Scanner } from '../basics/scanner.js';

/** Kinds of axis that run through space. Any other holds colours, vectors or layers. */
const SPATIAL_KINDS = ['domain', 'space', 'none', '???'];

function readHeader(bytes: Uint8Array): { fields: Fields; length: number } {
  const scanner = new Scanner(bytes.subarray(0, LONGEST_VOLUME_HEADER));
  const fields = new Fields();
  for (let line = scanner.restOfLine(); line !== ''; line = scanner.restOfLine()) {
    const colon = line.indexOf(':');
    if (line.startsWith('#') || colon < 0 || line[colon + 1] === '=') continue;
    fields.set(line.slice(0, colon).replaceAll(' ', '').toLowerCase(), line.slice(colon + 1).trim());
  }
  if (scanner.at === bytes.length && !fields.has('datafile')) throw truncated('it ends before its data');
  return { fields, length: scanner.at };
}

/** The type from any of its C spellings, such as "unsigned short int" or "uint16_t". */
function readType(name: string): ScalarType {
  const short = name
    .replace(/^signed |_t$/, '')
    .replace(/^unsigned /, 'u')
    .replace(/ int$/, '')
    .replace(/\s/g, '');
  const type = scalarNamed(short, { ...C_TYPES, longlong: 'int64', ulonglong: 'uint64' });
  if (!type) throw unsupported(`The NRRD type ${quote(name)} is no number type.`, 'Save the labels as integers.');
  return type;
}

/** "(1,0,0) none (0,1,0)" as a vector for each axis, empty for "none". */
const readVectors = (text: string): number[][] =>
  (text.match(/\([^()]*\)|none/g) ?? []).map((vector) =>
    vector === 'none'
      ? []
      : vector
          .slice(1, -1)
          .split(',')
          .map((word) => parseDecimal(word.trim())),
  );

function readPlacement(fields: Fields, axes: number[]): Placement | undefined {
  const origin = readVectors(fields.word('spaceorigin') ?? '')[0];
  const directions = fields.word('spacedirections');
  if (directions) return { steps: axes.map((axis) => readVectors(directions)[axis]), origin: origin ?? [0, 0, 0] };
  const [spacings, minima, centres] = [
    fields.numbers('spacings'),
    fields.numbers('axismins'),
    fields.word('centers', 'centerings'),
  ];
  if (!origin && !spacings?.some(Number.isFinite)) return undefined;
  const spacing = axes.map((axis) => spacings?.[axis] ?? 1);
  // An axis's minimum is the edge of its first voxel, unless the samples are nodes.
  const first = axes.map(
    (axis, i) => (minima?.[axis] ?? NaN) + (centres?.split(/\s+/)[axis] === 'node' ? 0 : spacing[i] / 2),
  );
  return alongAxes(spacing, origin ?? first.map((value) => value || 0));
}

/** The size of the data and which of the file's axes span it. */
function readAxes(fields: Fields) {
  const lengths = fields.required('sizes').split(/\s+/).map(Number);
  if (lengths.length !== Number(fields.required('dimension')))
    throw malformed('The NRRD sizes do not match its dimension.');
  const kinds = fields.word('kinds')?.split(/\s+/) ?? [];
  const directions = readVectors(fields.word('spacedirections') ?? '');
  const spatial = (axis: number) => SPATIAL_KINDS.includes(kinds[axis] ?? 'none') && directions[axis]?.length !== 0;
  const layered = lengths.find((length, axis) => !spatial(axis) && length !== 1);
  if (layered !== undefined) {
    throw unsupported(`It holds ${layered} layers or channels for each voxel.`, 'Export it as one label map.');
  }
  const axes = [...lengths.keys()].filter(spatial);
  return { size: toGridSize(axes.map((axis) => lengths[axis])), axes: axes.slice(0, 3) };
}

/**
 * Reads NRRD, or NHDR with its data file, in the coordinates of the file's own space.
 * Source: teem.sourceforge.net/nrrd/format.html. Throws `invalid-input`, `unsupported-input` or `too-large`.
 */
export async function readNrrd(bytes: Uint8Array, options: ReadOptions): Promise<Source> {
  const { fields, length: headerLength } = readHeader(bytes);
  const { size, axes } = readAxes(fields);
  const type = readType(fields.required('type'));
  const length = countOf(size) * SCALARS[type].bytes;
  checkLimit('bytes', length);
  const encoding = fields.required('encoding');
  if (!/^(raw|gz|gzip|ascii|txt|text)$/.test(encoding)) {
    throw unsupported(`The NRRD encoding ${quote(encoding)} is not read.`, 'Save it as raw or gzip.');
  }
  const dataFile = fields.get('datafile');
  const scanner =
    dataFile === undefined ? new Scanner(bytes, headerLength) : new Scanner(await loadDataFile(dataFile, options));
  for (let left = fields.skip('lineskip'); left > 0 && scanner.at < scanner.bytes.length; left--) scanner.skipLine();
  const skip = fields.skip('byteskip');
  const placement = readPlacement(fields, axes);
  if (/^(ascii|txt|text)$/.test(encoding)) {
    return toGridSource(size, parseSamples(scanner.bytes, scanner.at + Math.max(0, skip), countOf(size)), placement);
  }
  const stored = scanner.bytes.subarray(scanner.at);
  const data = encoding === 'raw' ? stored : gunzip(stored, skip < 0 ? undefined : skip + length);
  const little = SCALARS[type].bytes === 1 || fields.required('endian') === 'little';
  return toGridSource(size, toSamples(skipBytes(data, skip, length), type, countOf(size), little), placement);
}
