// VTK's XML files: VTP, VTU and VTI.
import type { Coordinates } from '../../core/geometry.js';
import type { Source } from '../../core/source.js';
import { checkLimit } from '../basics/limits.js';
import { malformed, quote } from '../basics/refusals.js';
import { parseXml, type XmlElement } from '../basics/xml.js';
import { spaceNamed, unreadDataset, type Attributes, type DataArray } from './arrays.js';
import { POLY_LINE, POLYGON, TRIANGLE_STRIP } from './cell-types.js';
import { piecesToSource, type Cells, type Piece } from './cells.js';
import { imageToSource } from './image.js';
import { APPENDED, ArrayReader } from './xml-arrays.js';

const POLYGONAL_CELLS = { Lines: POLY_LINE, Polys: POLYGON, Strips: TRIANGLE_STRIP };
/** The bit of `vtkGhostType` for a cell that another piece owns. */
const DUPLICATE_CELL = 1;
const EMPTY_CELL = 0;

const nameOf = ({ attributes }: XmlElement) => attributes.get('Name') ?? '';

function arraysOf(section: XmlElement | undefined, reader: ArrayReader): DataArray[] {
  const numeric = section?.all('DataArray').filter(({ attributes }) => attributes.get('type') !== 'String') ?? [];
  return numeric.map((array) => ({
    name: nameOf(array),
    components: array.count('NumberOfComponents', 1),
    role: (['scalars', 'normals'] as const).find(
      (role) => section?.attributes.get(role === 'scalars' ? 'Scalars' : 'Normals') === nameOf(array),
    ),
    read: (count) => reader.read(array, count),
  }));
}

const attributesOf = (piece: XmlElement, reader: ArrayReader): Attributes => ({
  pointData: arraysOf(piece.child('PointData'), reader),
  cellData: arraysOf(piece.child('CellData'), reader),
});

/** The `count` cells of a section, which has their types unless all are of `type`. */
function readCells(section: XmlElement, count: number, reader: ArrayReader, type?: number): Cells {
  const read = (name: string, length: number) => {
    const array = section.children.find((child) => nameOf(child).toLowerCase() === name);
    if (!array) throw malformed(`Its element ${quote(section.name)} has no array ${quote(name)}.`);
    return reader.read(array, length);
  };
  const ends = read('offsets', count);
  const length = ends[count - 1];
  if (!Number.isInteger(length) || length < 0) throw malformed(`Its last cell has the offset ${length}.`);
  return { connectivity: read('connectivity', length), ends, types: type ?? read('types', count) };
}

function readPiece(piece: XmlElement, reader: ArrayReader): Piece {
  const { pointData, cellData } = attributesOf(piece, reader);
  const array = piece.required('Points').required('DataArray');
  if (array.count('NumberOfComponents', 3) !== 3) throw malformed('Its points do not have three coordinates each.');
  const points = reader.read(array, 3 * piece.count('NumberOfPoints'));
  const cells = Object.entries(POLYGONAL_CELLS).flatMap(([name, type]) => {
    const count = piece.count(`NumberOf${name}`, 0);
    if (type === POLYGON) checkLimit('faces', count);
    return count > 0 ? [readCells(piece.required(name), count, reader, type)] : [];
  });
  const count = piece.count('NumberOfCells', 0);
  if (count === 0 || cells.length > 0) return { points, pointData, cells };
  const grid = readCells(piece.required('Cells'), count, reader);
  const [ghosts, { types }] = [cellData.find(({ name }) => name === 'vtkGhostType')?.read(count), grid];
  if (ghosts && typeof types !== 'number') {
    grid.types = types.map((type, cell) => (ghosts[cell] & DUPLICATE_CELL ? EMPTY_CELL : type));
  }
  return { points, pointData, cells: [grid] };
}

function readImage(dataset: XmlElement, reader: ArrayReader): Source {
  const extent = dataset.numbers('WholeExtent', 6);
  const pieces = dataset
    .all('Piece')
    .map((it) => ({ extent: it.numbers('Extent', 6, extent), ...attributesOf(it, reader) }));
  return imageToSource({
    // One process of a parallel run writes its own piece, under the extent of all.
    extent: pieces.length === 1 ? pieces[0].extent : extent,
    origin: dataset.numbers('Origin', 3, [0, 0, 0]),
    spacing: dataset.numbers('Spacing', 3, [1, 1, 1]),
    direction: dataset.numbers('Direction', 9, [1, 0, 0, 0, 1, 0, 0, 0, 1]),
    pieces,
  });
}

function readSpace(dataset: XmlElement, reader: ArrayReader): Coordinates {
  const isSpace = (array: XmlElement) => nameOf(array) === 'SPACE' && array.attributes.get('type') === 'String';
  const array = dataset.child('FieldData')?.children.find(isSpace);
  return spaceNamed(array && String.fromCharCode(...reader.read(array, 'RAS'.length)));
}

/** Reads a VTP, VTU or VTI file. Throws `invalid-input`, `unsupported-input` or `too-large`. */
export async function readXmlVtk(bytes: Uint8Array): Promise<Source> {
  const root = parseXml(bytes, { rawElement: APPENDED });
  const type = root.attributes.get('type') ?? '';
  if (!['PolyData', 'UnstructuredGrid', 'ImageData'].includes(type)) throw unreadDataset(type);
  const [dataset, reader] = [root.required(type), new ArrayReader(root)];
  const space = readSpace(dataset, reader);
  if (type === 'ImageData') return { ...readImage(dataset, reader), ...space };
  const pieces = dataset.all('Piece').filter((piece) => piece.count('NumberOfPoints') > 0);
  checkLimit(
    'vertices',
    pieces.reduce((sum, piece) => sum + piece.count('NumberOfPoints'), 0),
  );
  return { ...(await piecesToSource(pieces.map((piece) => readPiece(piece, reader)))), ...space };
}
