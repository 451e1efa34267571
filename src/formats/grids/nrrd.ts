import type { Samples } from '../../core/geometry.js';
import type { Repair } from '../../core/report.js';
import type { Source } from '../../core/source.js';
import { countOf, toGridSize, toGridSource } from './grids.js';
import { listSegments, readSegments, splitLayers } from './nrrd-segments.js';
import { sizedAlongAxes, type Placement } from './placement.js';
import { roundLabels } from './values.js';
import { dataFileName, Fields, loadDataFile, LONGEST_VOLUME_HEADER, skipBytes } from './headers.js';
import { gunzip } from '../basics/inflate.js';
import { checkLimit } from '../basics/limits.js';
import type { ReadOptions } from '../read.js';
import { malformed, quote, truncated, unsupported } from '../basics/refusals.js';
import { parseSamples, toSamples } from '../basics/samples.js';
import { C_TYPES, SCALARS, scalarNamed, type ScalarType } from '../basics/scalars.js';
import { parseDecimal, Scanner } from '../basics/scanner.js';
import { behindHeader, flatVolume, storedOddly } from '../sliced/flat.js';
import type { LongFile, SlicedVolume } from '../sliced/types.js';

/** Kinds of axis that run through space. Any other holds colours, vectors or layers. */
const SPATIAL_KINDS = ['domain', 'space', 'none', '???'];

/** Far more than the segments of any atlas, each of which takes memory however small it is. */
const MOST_LAYERS = 1 << 16;

const unescaped = (value: string) => value.replace(/\\([n\\])/g, (_, letter) => (letter === 'n' ? '\n' : '\\'));

/** The fields of the format, and the `key:=value` pairs that programs add. */
function readHeader(bytes: Uint8Array) {
  const scanner = new Scanner(bytes.subarray(0, LONGEST_VOLUME_HEADER));
  const [fields, pairs] = [new Fields(), new Map<string, string>()];
  for (let line = scanner.restOfLine(); line !== ''; line = scanner.restOfLine()) {
    const colon = line.indexOf(':');
    if (line.startsWith('#') || colon < 0) continue;
    if (line[colon + 1] === '=') pairs.set(line.slice(0, colon), unescaped(line.slice(colon + 2)));
    else fields.set(line.slice(0, colon).replaceAll(' ', '').toLowerCase(), line.slice(colon + 1).trim());
  }
  if (scanner.at === bytes.length && !fields.has('datafile')) throw truncated('it ends before its data');
  return { fields, pairs, length: scanner.at };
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

const readUnits = (text = ''): string[] =>
  Array.from(text.matchAll(/"([^"]*)"|(\S+)/g), ([, quoted, bare]) => quoted ?? bare);

function readPlacement(fields: Fields, axes: number[]): Placement | undefined {
  const origin = readVectors(fields.word('spaceorigin') ?? '')[0];
  const directions = fields.word('spacedirections');
  const [spaceUnits, ownUnits] = [readUnits(fields.get('spaceunits')), readUnits(fields.get('units'))];
  const units = axes.map((axis, i) => spaceUnits[i] || ownUnits[axis]);
  if (directions)
    return { steps: axes.map((axis) => readVectors(directions)[axis]), origin: origin ?? [0, 0, 0], units };
  const [spacings, minima, centres] = [
    fields.numbers('spacings'),
    fields.numbers('axismins'),
    fields.word('centers', 'centerings'),
  ];
  if (!origin && !spacings?.some(Number.isFinite)) return undefined;
  const placement = sizedAlongAxes(
    axes.map((axis) => spacings?.[axis]),
    units,
  );
  // An axis's minimum is the edge of its first voxel, unless the samples are nodes.
  const first = axes.map(
    (axis, i) => (minima?.[axis] ?? NaN) + (centres?.split(/\s+/)[axis] === 'node' ? 0 : placement.steps[i][i] / 2),
  );
  return { ...placement, origin: origin ?? first.map((value) => value || 0) };
}

/** Mesh files can state only RAS or LPS. LAS becomes LPS, as it does when Slicer opens the volume. */
function inSpace(placement: Placement | undefined, name = ''): { placement?: Placement; repairs: Repair[] } {
  const initials = name
    .replace(/-time$/, '')
    .replace(/(\w)\w{3,}-?/g, '$1')
    .slice(0, 3)
    .toUpperCase();
  if (placement && (initials === 'RAS' || initials === 'LPS'))
    return { placement: { ...placement, space: initials }, repairs: [] };
  if (!placement || initials !== 'LAS') return { placement, repairs: [] };
  const mirrored = (vector: number[] = []) => vector.map((part, row) => (row === 1 ? -part : part));
  return {
    placement: { ...placement, steps: placement.steps.map(mirrored), origin: mirrored(placement.origin), space: 'LPS' },
    repairs: [
      { kind: 'changed-space', count: 1, message: "Turned the file's LAS coordinates into LPS, by negating y." },
    ],
  };
}

/** The size of the data, which of the file's axes span it, and for a segmentation its layers. */
function readAxes(fields: Fields, segmented: boolean, inSlices = false) {
  const lengths = fields.required('sizes').split(/\s+/).map(Number);
  if (lengths.length !== Number(fields.required('dimension')))
    throw malformed('The NRRD sizes do not match its dimension.');
  const kinds = fields.word('kinds')?.split(/\s+/) ?? [];
  const directions = readVectors(fields.word('spacedirections') ?? '');
  const spatial = (axis: number) => SPATIAL_KINDS.includes(kinds[axis] ?? 'none') && directions[axis]?.length !== 0;
  // The first versions of Slicer's format have the layers as a fourth axis of space.
  const axes = [...lengths.keys()].filter(spatial).slice(0, segmented ? 3 : undefined);
  const others = [...lengths.keys()].filter((axis) => !axes.includes(axis) && lengths[axis] !== 1);
  const layers = countOf(others.map((axis) => lengths[axis]));
  if (others.length > (segmented ? 1 : 0) || !(Number.isInteger(layers) && layers >= 1 && layers <= MOST_LAYERS)) {
    throw unsupported(`It holds ${layers} layers or channels for each voxel.`, 'Export it as one label map.');
  }
  const size = toGridSize(
    axes.map((axis) => lengths[axis]),
    inSlices,
  );
  if (layers > 1 && size[2] === 1) {
    throw unsupported(`It holds ${layers} layers of segments in a single slice.`, 'Export it as one label map.');
  }
  return { size, axes: axes.slice(0, 3), layers, run: countOf(lengths.slice(0, others[0])) };
}

function readEncoding(fields: Fields): 'raw' | 'gzip' | 'text' {
  const encoding = fields.required('encoding');
  if (encoding === 'raw') return encoding;
  if (/^(gz|gzip)$/.test(encoding)) return 'gzip';
  if (/^(ascii|txt|text)$/.test(encoding)) return 'text';
  throw unsupported(`The NRRD encoding ${quote(encoding)} is not read.`, 'Save it as raw or gzip.');
}

const isLittle = (fields: Fields, type: ScalarType) =>
  SCALARS[type].bytes === 1 || fields.required('endian') === 'little';

/** `count` values, from behind the header or from the data file that it names. */
async function readData(fields: Fields, attached: Scanner, count: number, options: ReadOptions): Promise<Samples> {
  const type = readType(fields.required('type'));
  const length = count * SCALARS[type].bytes;
  checkLimit('bytes', length);
  const encoding = readEncoding(fields);
  const dataFile = fields.get('datafile');
  const scanner = dataFile === undefined ? attached : new Scanner(await loadDataFile(dataFile, options));
  for (let left = fields.skip('lineskip'); left > 0 && scanner.at < scanner.bytes.length; left--) scanner.skipLine();
  const skip = fields.skip('byteskip');
  if (encoding === 'text') return parseSamples(scanner.bytes, scanner.at + Math.max(0, skip), count);
  const stored = scanner.bytes.subarray(scanner.at);
  const data = encoding === 'raw' ? stored : gunzip(stored, skip < 0 ? undefined : skip + length);
  return toSamples(skipBytes(data, skip, length), type, count, isLittle(fields, type));
}

/**
 * Reads NRRD, or NHDR with its data file, with the segments of 3D Slicer if it has them.
 * Source: teem.sourceforge.net/nrrd/format.html. Throws `invalid-input`, `unsupported-input` or `too-large`.
 */
export async function readNrrd(bytes: Uint8Array, options: ReadOptions): Promise<Source> {
  const { fields, pairs, length } = readHeader(bytes);
  const table = listSegments(pairs);
  const { size, axes, layers, run } = readAxes(fields, table.size > 0);
  const stored = await readData(fields, new Scanner(bytes, length), layers * countOf(size), options);
  const { placement, repairs } = inSpace(readPlacement(fields, axes), fields.word('space'));
  if (table.size === 0 || size[2] === 1) return toGridSource(size, stored, placement, size[2] === 1 ? [] : repairs);
  const whole = roundLabels(stored);
  const { first, segments, repairs: unlisted } = readSegments(table, splitLayers(whole.samples, layers, run));
  const source = toGridSource(size, first, placement, [...repairs, ...whole.repairs, ...unlisted]);
  return source.kind === 'volume' ? { ...source, segments } : source;
}

export function sliceNrrd(file: LongFile): SlicedVolume {
  const { fields, pairs, length } = readHeader(file.head);
  const isSegmented = listSegments(pairs).size > 0;
  const { size, axes } = readAxes(fields, isSegmented, true);
  const [type, encoding, dataFile] = [readType(fields.required('type')), readEncoding(fields), fields.get('datafile')];
  const locate = () => {
    if (isSegmented) throw storedOddly("A segmentation of Slicer's");
    if (encoding === 'text' || fields.skip('lineskip') > 0) throw storedOddly('A volume among lines of text');
    const [isCompressed, skip] = [encoding === 'gzip', fields.skip('byteskip')];
    if (dataFile === undefined) return behindHeader(file, length, isCompressed, skip);
    return { file: file.openSibling(dataFileName(dataFile)), start: 0, isCompressed, skip };
  };
  const little = encoding === 'text' || isLittle(fields, type);
  return flatVolume({ size, type, little, ...inSpace(readPlacement(fields, axes), fields.word('space')), locate });
}
