// X3P (ISO 25178-72): a zip archive whose main.xml describes a grid or list of points, in metres.
import type { Mesh } from '../../core/geometry.js';
import { weighed } from '../../core/repairs.js';
import type { Repair } from '../../core/report.js';
import type { Source } from '../../core/source.js';
import { IDENTITY, mapPoints, type Affine } from '../basics/affine.js';
import { GrowingList, viewOf } from '../basics/bytes.js';
import { checkLimit } from '../basics/limits.js';
import { empty, malformed, quote, truncated, unsupported } from '../basics/refusals.js';
import { SCALARS, scalarNamed, type ScalarType } from '../basics/scalars.js';
import { parseDecimal } from '../basics/scanner.js';
import { leftOut, withRepairs } from '../basics/unread.js';
import { parseXml, type XmlElement } from '../basics/xml.js';
import { Zip } from '../basics/zip.js';
import { FaceList } from '../meshes/faces.js';
import { heightsToSource } from './height-grid.js';

const TYPES: Record<string, ScalarType> = { I: 'int16', L: 'int32', F: 'float32', D: 'float64' };

interface Axis {
  /** Its values are stored with each point. Otherwise they are the point's column or row. */
  absolute: boolean;
  type?: ScalarType;
  increment: number;
  offset: number;
}

function numberIn(parent: XmlElement, name: string, usual?: number): number {
  const text = parent.child(name)?.text ?? '';
  const value = text === '' ? usual : parseDecimal(text);
  if (value !== undefined && Number.isFinite(value)) return value;
  throw malformed(`The ${name} in ${quote(parent.name)} is ${quote(text)}, which is not a finite number.`);
}

function readAxis(element: XmlElement): Axis {
  const kind = element.required('AxisType').text;
  if (kind !== 'A' && (kind !== 'I' || element.name === 'CZ')) {
    throw malformed(`The axis ${element.name} cannot have the type ${quote(kind)}.`);
  }
  const increment = numberIn(element, 'Increment', kind === 'A' ? 1 : undefined);
  if (increment === 0) throw malformed(`The increment of the axis ${element.name} is 0.`);
  const type = scalarNamed(element.child('DataType')?.text ?? '', TYPES);
  return { absolute: kind === 'A', type, increment, offset: numberIn(element, 'Offset', 0) };
}

/** The standard scales a point by the increments, turns it, and then adds the offsets. */
function placementOf(axes: Axis[], rotation?: XmlElement): Affine {
  return IDENTITY.map((usual, i) => {
    const [column, row] = [Math.floor(i / 3), i % 3];
    if (column === 3) return axes[row].offset;
    return axes[column].increment * (rotation ? numberIn(rotation, `r${row + 1}${column + 1}`) : usual);
  });
}

/** The first `count` values of each absolute axis, from records that hold one of each. */
function unpack(data: Uint8Array, axes: Axis[], count: number, declared: number): Float64Array[] {
  const scalars = axes.map(({ type }) => {
    if (!type) throw malformed('An absolute axis has no data type of I, L, F or D.');
    return SCALARS[type];
  });
  const starts = scalars.map((_, axis) => scalars.slice(0, axis).reduce((sum, { bytes }) => sum + bytes, 0));
  const record = scalars.reduce((sum, { bytes }) => sum + bytes, 0);
  const detail = `${data.length} bytes of points, where its size and types make ${record * declared}`;
  if (data.length < record * declared) throw truncated(`it has ${detail}`);
  if (data.length > record * declared) throw malformed(`It has ${detail}.`);
  const view = viewOf(data);
  return scalars.map(({ read }, axis) =>
    new Float64Array(count).map((_, i) => read(view, record * i + starts[axis], true)),
  );
}

/** Parses main.xml. The `listed` points have three values each, which end with z and are NaN where there is none. */
function readDocument(bytes: Uint8Array): { root: XmlElement; listed: Float64Array } {
  const listed = new GrowingList(Float64Array);
  const take = (element: XmlElement) => {
    if (element.name !== 'Datum') return false;
    const { text } = element;
    const words = ['', '', ...text.split(';', 4)].slice(-3).map((word) => word.trim());
    for (const word of words) {
      const value = parseDecimal(word);
      if (Number.isNaN(value) && !/^(nan)?$/i.test(word)) throw malformed(`It lists the point ${quote(text)}.`);
      listed.push(value);
    }
    checkLimit('vertices', listed.length / 3);
    return true;
  };
  const root = parseXml(bytes, { take });
  if (!root.name.startsWith('ISO')) throw unsupported('It is a zip archive, but no X3P file.', 'Unpack it first.');
  return { root, listed: listed.finish() };
}

/** Turns the faces over if the axes have made them face down. */
function faceUp({ positions, triangles }: Mesh): void {
  let area = 0;
  for (let i = 0; i < triangles.length; i += 3) {
    const side = (corner: number, axis: number) =>
      positions[3 * triangles[i + corner] + axis] - positions[3 * triangles[i] + axis];
    area += side(1, 0) * side(2, 1) - side(1, 1) * side(2, 0);
  }
  if (area < 0) triangles.reverse();
}

/** `x` and `y` are there for an absolute axis. The grid is triangulated by column and row, which they then replace. */
function toGrid(size: [number, number], placement: Affine, heights: Float64Array, x?: Float64Array, y?: Float64Array) {
  const source = heightsToSource({ size, heights, steps: [1, 1, 1], origin: [0, 0] });
  const { positions } = source.mesh;
  for (let i = 0; i < positions.length; i += 3) {
    const node = positions[i] + size[0] * positions[i + 1];
    if (x) positions[i] = x[node];
    if (y) positions[i + 1] = y[node];
  }
  mapPoints(placement, positions);
  if (!positions.every(Number.isFinite)) throw malformed('Its points reach past the range of numbers.');
  faceUp(source.mesh);
  return source;
}

function toPoints(placement: Affine, values: Float64Array[]): Promise<Source> {
  checkLimit('vertices', values[0].length);
  const positions = new Float64Array(3 * values[0].length).map((_, i) => values[i % 3][Math.floor(i / 3)]);
  mapPoints(placement, positions);
  return new FaceList().toSource(positions);
}

/** Columns, rows and layers. A list is one row. */
function readSize(record: XmlElement): number[] {
  const matrix = record.child('MatrixDimension');
  const size = matrix
    ? [numberIn(matrix, 'SizeX'), numberIn(matrix, 'SizeY'), numberIn(matrix, 'SizeZ', 1)]
    : [numberIn(record, 'ListDimension'), 1, 1];
  if (!size.every((length) => Number.isInteger(length) && length >= 0)) {
    throw malformed(`Its size is ${size.join(' × ')}, which is not made of whole numbers.`);
  }
  if (size.includes(0)) throw empty('points');
  checkLimit('pixels', size[0] * size[1]);
  return size;
}

/** Sets z, the last of `values`, to NaN where a coordinate is missing or the point's bit in `mask` is not set. */
function markInvalid(values: Float64Array[], mask?: Uint8Array): void {
  const heights = values[values.length - 1];
  if (mask && 8 * mask.length < heights.length) throw truncated('its mask of valid points is shorter than its data');
  for (let i = 0; i < heights.length; i++) {
    const masked = mask && !((mask[i >> 3] >> (i & 7)) & 1);
    if (masked || !values.every((axis) => Number.isFinite(axis[i]))) heights[i] = NaN;
  }
}

/** The standard scales fractions as it does whole numbers, but some programs state only a resolution there. */
function doubtfulScales(stored: Axis[]): Repair[] {
  const factors = stored.filter(({ type, increment }) => increment !== 1 && !type?.startsWith('int'));
  const message = `Multiplied its fractional values by their increment of ${factors.at(-1)?.increment}, as the standard says.`;
  return weighed('scaled-values', factors.length, 1, message);
}

/** Reads a grid as an open mesh, and a list as a cloud. Throws `invalid-input`, `unsupported-input` or `too-large`. */
export async function readX3p(bytes: Uint8Array): Promise<Source> {
  const zip = new Zip(bytes);
  // Some programs pack the folder, and not its contents.
  const folder = zip.entries.map(({ name }) => /^([^/]+\/)?main\.xml$/i.exec(name)).find(Boolean)?.[1] ?? '';
  const { root, listed } = readDocument(zip.read(`${folder}main.xml`));
  const [description, record] = [root.required('Record1'), root.required('Record3')];
  const frame = description.required('Axes');
  const axes = ['CX', 'CY', 'CZ'].map((name) => readAxis(frame.required(name)));
  const stored = axes.filter(({ absolute }) => absolute);
  const [columns, rows, layers] = readSize(record);
  const [count, isList] = [columns * rows, columns === 1 || rows === 1];
  if (description.child('FeatureType')?.text === 'PRF' || (isList && stored.length < 3)) {
    throw unsupported('It holds a profile, which is no surface.', 'Export an areal measurement.');
  }

  const link = record.child('DataLink');
  if (!link && listed.length !== 3 * count * layers) {
    throw malformed(`It lists ${listed.length / 3} points, where its size makes ${count * layers}.`);
  }
  const values = link
    ? unpack(zip.read(folder + link.required('PointDataLink').text), stored, count, count * layers)
    : stored.map((_, axis) => new Float64Array(count).map((_, i) => listed[3 * (i + 1) - stored.length + axis]));
  const maskPath = link?.child('ValidPointsLink')?.text;
  markInvalid(values, maskPath ? zip.read(folder + maskPath) : undefined);

  const [x, y, z] = axes.map((axis) => values[stored.indexOf(axis)]);
  const placement = placementOf(axes, frame.child('Rotation'));
  const source = isList ? await toPoints(placement, values) : toGrid([columns, rows], placement, z, x, y);
  return withRepairs({ ...source, unit: 'm' }, [
    ...doubtfulScales(stored),
    ...leftOut(layers - 1, 'layer', 'after the first', 1 - 1 / layers),
  ]);
}
