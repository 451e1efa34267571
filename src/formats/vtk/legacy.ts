// VTK's legacy files, up to version 5.1: polygonal data, unstructured grids and structured points.
import type { Samples } from '../../core/geometry.js';
import type { Source } from '../../core/source.js';
import { checkLimit } from '../basics/limits.js';
import { malformed, quote, truncated } from '../basics/refusals.js';
import { samplesLike } from '../basics/samples.js';
import { withoutPercents } from '../basics/uri.js';
import { toGridSize } from '../grids/grids.js';
import { spaceNamed, unreadDataset, type Attributes, type DataArray } from './arrays.js';
import { POLY_LINE, POLY_VERTEX, POLYGON, TRIANGLE_STRIP } from './cell-types.js';
import { piecesToSource, type Cells } from './cells.js';
import { imageToSource, type ImageData } from './image.js';
import { LegacyScanner } from './legacy-arrays.js';

const POLYGONAL_CELLS: Record<string, number> = {
  VERTICES: POLY_VERTEX,
  LINES: POLY_LINE,
  POLYGONS: POLYGON,
  TRIANGLE_STRIPS: TRIANGLE_STRIP,
};
/** The components of the attributes whose line has only a name and a type. */
const COMPONENTS: Record<string, number> = {
  VECTORS: 3,
  NORMALS: 3,
  TENSORS: 9,
  TENSORS6: 6,
  GLOBAL_IDS: 1,
  PEDIGREE_IDS: 1,
  EDGE_FLAGS: 1,
};
/** A colour is a byte in a binary file, and a fraction of this in a text. */
const FULL_COLOUR = 255;

interface Dataset extends Attributes, Omit<ImageData, 'pieces' | 'extent'> {
  extent?: number[];
  points: Samples;
  cells: Cells[];
  /** An unstructured grid's, which come in two sections. */
  untyped?: Omit<Cells, 'types'>;
}

function toDataArray(name: string, components: number, decode: () => Samples, role?: DataArray['role']): DataArray {
  const read = (count: number) => {
    const values = decode();
    if (values.length === count) return values;
    throw malformed(`Its array ${quote(name)} has ${values.length} values, where ${count} are needed.`);
  };
  return { name: withoutPercents(name), components, role, read };
}

function readField(scanner: LegacyScanner): DataArray[] {
  scanner.word();
  const arrays = [];
  for (let left = scanner.count('the number of arrays'); left > 0; left--) {
    if (scanner.skips('NULL_ARRAY')) continue;
    scanner.seekWord();
    const [name, components, tuples] = [
      scanner.word(),
      scanner.count('a number of components'),
      scanner.count('a length'),
    ];
    const type = scanner.word();
    const decode = scanner.array(name, type, tuples, components);
    if (!/string$/i.test(type)) arrays.push(toDataArray(name, components, decode));
  }
  return arrays;
}

/** The arrays under one keyword of point or cell data. */
function readAttribute(scanner: LegacyScanner, keyword: string, tuples: number): DataArray[] {
  if (keyword === 'FIELD') return readField(scanner);
  const name = scanner.word();
  const take = (type: string, components: number, role?: DataArray['role']) => [
    toDataArray(name, components, scanner.array(name, type, tuples, components), role),
  ];
  if (keyword === 'SCALARS') {
    const [type, components] = [scanner.word(), scanner.hasWord() ? scanner.count('a number of components') : 1];
    if (scanner.skips('LOOKUP_TABLE')) scanner.word();
    return take(type, components, 'scalars');
  }
  if (keyword === 'COLOR_SCALARS') {
    // VTK writes any scalars of the type unsigned char so, labels too.
    const components = scanner.count('a number of components');
    const decode = scanner.array(name, 'unsigned_char', tuples, components);
    const bytes = () => (scanner.binary ? decode() : decode().map((value) => Math.round(FULL_COLOUR * value)));
    return [toDataArray(name, components, bytes, 'scalars')];
  }
  if (keyword === 'LOOKUP_TABLE') {
    scanner.array(name, 'unsigned_char', scanner.count('the size of a table'), 4);
    return [];
  }
  const components = keyword === 'TEXTURE_COORDINATES' ? scanner.count('a dimension') : COMPONENTS[keyword];
  if (components === undefined) throw scanner.fault(`${quote(keyword)} is no keyword of VTK`);
  return take(scanner.word(), components, keyword === 'NORMALS' ? 'normals' : undefined);
}

/** From version 5 on, offsets and nodes are two arrays. Before, each cell's nodes follow their number. */
function readCells(scanner: LegacyScanner, keyword: string): Omit<Cells, 'types'> {
  const [count, size] = [scanner.count('the number of cells'), scanner.count('the size of the cells')];
  const mismatch = () => malformed(`Its ${keyword} do not have the size ${size} that it declares.`);
  if (keyword === 'POLYGONS') checkLimit('faces', count - 1);
  if (scanner.skips('OFFSETS')) {
    const offsets = scanner.array('OFFSETS', scanner.word(), count)();
    if (!scanner.skips('CONNECTIVITY')) throw scanner.missing('CONNECTIVITY');
    const connectivity = scanner.array('CONNECTIVITY', scanner.word(), size)();
    if (offsets[0] || (offsets.at(-1) ?? 0) !== size) throw mismatch();
    return { connectivity, ends: offsets.subarray(1) };
  }
  const listed = scanner.array(keyword, 'int', size)();
  if (count > size) throw mismatch();
  const [connectivity, ends] = [samplesLike(listed, size - count), new Uint32Array(count)];
  let end = 0;
  for (let cell = 0; cell < count; cell++) {
    const nodes = listed[end + cell];
    if (!(Number.isInteger(nodes) && nodes >= 0 && end + nodes <= connectivity.length)) throw mismatch();
    for (const last = end + nodes; end < last; end++) connectivity[end] = listed[end + cell + 1];
    ends[cell] = end;
  }
  if (end < connectivity.length) throw mismatch();
  return { connectivity, ends };
}

/** Reads the section of `keyword` into `dataset`, and tells whether it is one of geometry. */
function readGeometry(scanner: LegacyScanner, keyword: string, dataset: Dataset): boolean {
  if (keyword === 'POINTS') {
    const count = scanner.count('the number of points');
    checkLimit('vertices', count);
    dataset.points = scanner.array(keyword, scanner.word(), count, 3)();
  } else if (keyword in POLYGONAL_CELLS) {
    dataset.cells.push({ ...readCells(scanner, keyword), types: POLYGONAL_CELLS[keyword] });
  } else if (keyword === 'CELLS') dataset.untyped = readCells(scanner, keyword);
  else if (keyword === 'CELL_TYPES') {
    const [{ untyped }, types] = [dataset, scanner.array(keyword, 'int', scanner.count('the number of cells'))()];
    if (types.length !== (untyped?.ends.length ?? 0)) throw malformed('Its CELLS and CELL_TYPES differ in number.');
    if (untyped) dataset.cells.push({ ...untyped, types });
    dataset.untyped = undefined;
  } else if (keyword === 'DIMENSIONS') {
    dataset.extent = toGridSize(scanner.numbers(3, 'a dimension')).flatMap((length) => [0, length - 1]);
  } else if (keyword === 'EXTENT') dataset.extent = scanner.numbers(6, 'the extent');
  else if (keyword === 'SPACING' || keyword === 'ASPECT_RATIO') dataset.spacing = scanner.numbers(3, 'the spacing');
  else if (keyword === 'ORIGIN') dataset.origin = scanner.numbers(3, 'the origin');
  else if (keyword === 'DIRECTION') dataset.direction = scanner.numbers(9, 'the direction');
  else return false;
  return true;
}

function readDataset(scanner: LegacyScanner): Dataset {
  const grid = { origin: [0, 0, 0], spacing: [1, 1, 1], direction: [1, 0, 0, 0, 1, 0, 0, 0, 1] };
  const dataset: Dataset = { ...grid, points: new Float64Array(), cells: [], pointData: [], cellData: [] };
  // Fields that come before any point or cell data concern the whole, and are not kept.
  let [arrays, tuples]: [DataArray[], number] = [[], 0];
  for (let keyword = scanner.keyword(); keyword !== ''; keyword = scanner.keyword()) {
    if (keyword === 'POINT_DATA' || keyword === 'CELL_DATA') {
      [arrays, tuples] = [keyword === 'POINT_DATA' ? dataset.pointData : dataset.cellData, scanner.count('a length')];
    } else if (!readGeometry(scanner, keyword, dataset)) {
      for (const array of readAttribute(scanner, keyword, tuples)) arrays.push(array);
    }
  }
  if (dataset.untyped?.ends.length) throw truncated('its CELL_TYPES are missing');
  return dataset;
}

/** Reads a `.vtk` file, in ASCII or binary. Throws `invalid-input`, `unsupported-input` or `too-large`. */
export async function readLegacyVtk(bytes: Uint8Array): Promise<Source> {
  const scanner = new LegacyScanner(bytes, bytes.indexOf('#'.charCodeAt(0)));
  scanner.skipLine();
  const title = scanner.restOfLine();
  const [encoding, keyword, type] = [scanner.keyword(), scanner.keyword(), scanner.keyword()];
  if (!scanner.seekWord()) throw truncated('it ends within the VTK header');
  if (!['ASCII', 'BINARY'].includes(encoding) || keyword !== 'DATASET') {
    throw malformed('Its title is not followed by ASCII or BINARY, and DATASET.');
  }
  if (!['POLYDATA', 'UNSTRUCTURED_GRID', 'STRUCTURED_POINTS'].includes(type)) throw unreadDataset(type);
  scanner.binary = encoding === 'BINARY';
  const { extent, ...dataset } = readDataset(scanner);
  const space = spaceNamed(/\bSPACE=(\w+)/.exec(title)?.[1]);
  if (type !== 'STRUCTURED_POINTS') return { ...(await piecesToSource([dataset])), ...space };
  if (!extent) throw malformed('Its structured points have no DIMENSIONS.');
  return { ...imageToSource({ ...dataset, extent, pieces: [{ ...dataset, extent }] }), ...space };
}
