import type { Source } from '../../core/source.js';
import { FaceList } from './faces.js';
import { checkLimit } from '../basics/limits.js';
import { readPlyHeader, type PlyElement, type PlyProperty } from './ply-header.js';
import { AsciiRecords, BinaryRecords, type PlyRecords } from './ply-records.js';
import { empty, malformed } from '../basics/refusals.js';
import { type Scalar, SCALARS } from '../basics/scalars.js';

const AXES = ['x', 'y', 'z'];
const NORMAL_NAMES = [
  ['nx', 'ny', 'nz'],
  ['normal_x', 'normal_y', 'normal_z'],
];

function readLength(records: PlyRecords, type: Scalar): number {
  const length = records.finite(type, "a list's length");
  if (length < 0 || !Number.isInteger(length)) throw records.fault(`a list has the length ${length}`);
  return length;
}

function skipProperty(records: PlyRecords, { type, lengthType }: PlyProperty): void {
  const length = lengthType ? readLength(records, lengthType) : 1;
  checkLimit('corners', length);
  for (let i = 0; i < length; i++) records.any(type);
}

/** Reads all vertices at once if they are what most binary files have: finite x, y, z alone, of one floating type. */
function readPlainVertices(records: BinaryRecords, { count, properties }: PlyElement, positions: Float64Array): number {
  const { view, little, at } = records;
  const [{ type }] = properties;
  const Floats = type === SCALARS.float64 ? Float64Array : type === SCALARS.float32 ? Float32Array : undefined;
  const alone = properties.every((it, axis) => it.name === AXES[axis] && it.type === type);
  const end = at + positions.length * type.bytes;
  if (!Floats || !alone || !little || end > view.byteLength) return 0;
  positions.set(new Floats(new Uint8Array(view.buffer, view.byteOffset + at, end - at).slice().buffer));
  if (!positions.every(Number.isFinite)) return 0;
  records.at = end;
  return count;
}

function readVertices(records: PlyRecords, element: PlyElement, isCloud: boolean) {
  const { count, properties } = element;
  const has = (name: string) => properties.some((property) => property.name === name && !property.lengthType);
  if (!AXES.every(has)) throw malformed('The PLY vertices lack one of the properties x, y and z.');
  const normalNames = isCloud ? NORMAL_NAMES.find((names) => names.every(has)) : undefined;
  const slots = properties.map((it) => (it.lengthType ? -1 : [...AXES, ...(normalNames ?? [])].indexOf(it.name)));
  const positions = new Float64Array(3 * count);
  const normals = new Float64Array(normalNames ? 3 * count : 0);
  const readVertex = (vertex: number) => {
    records.begin(element, vertex);
    for (let p = 0; p < slots.length; p++) {
      const slot = slots[p];
      if (slot < 0) skipProperty(records, properties[p]);
      else if (slot < 3 && isCloud) positions[3 * vertex + slot] = records.measured(properties[p].type);
      else if (slot < 3) positions[3 * vertex + slot] = records.finite(properties[p].type, 'a coordinate');
      else normals[3 * vertex + slot - 3] = records.any(properties[p].type);
    }
  };
  const plain = records instanceof BinaryRecords && !normalNames ? readPlainVertices(records, element, positions) : 0;
  for (let vertex = plain; vertex < count; vertex++) readVertex(vertex);
  return { positions, normals };
}

/** Reads faces for as long as they are what nearly every binary file has: sound triangles of 32-bit indices. */
function readPlainTriangles(records: BinaryRecords, count: number, vertices: number, faces: FaceList): number {
  const { view, little } = records;
  const most = Math.min(count, Math.floor((view.byteLength - records.at) / 13));
  let [face, at] = [0, records.at];
  for (; face < most && view.getUint8(at) === 3; face++, at += 13) {
    const a = view.getUint32(at + 1, little);
    const b = view.getUint32(at + 5, little);
    const c = view.getUint32(at + 9, little);
    if (a >= vertices || b >= vertices || c >= vertices) break;
    faces.addTriangle(a, b, c);
  }
  records.at = at;
  return face;
}

/** In a strip, −1 starts a new one, and every other triangle is reversed. */
function addStrips(indices: number[], faces: FaceList): void {
  for (let i = 0, run = 0; i < indices.length; i++) {
    run = indices[i] < 0 ? 0 : run + 1;
    if (run >= 3) faces.add([indices[i - 1 - (run % 2)], indices[i - 2 + (run % 2)], indices[i]]);
  }
}

function readFaces(records: PlyRecords, element: PlyElement, vertices: number, faces: FaceList): void {
  const { count, properties } = element;
  const lists = properties.filter((property) => property.lengthType);
  const list = lists.find(({ name }) => /^vertex_ind(ex|ices)$/.test(name)) ?? lists[0];
  if (!list?.lengthType) throw malformed('The PLY faces have no list of vertex indices.');
  const strips = element.name === 'tristrips';
  const plain = !strips && properties.length === 1 && list.lengthType.bytes === 1 && list.type.bytes === 4;
  const first = plain && records instanceof BinaryRecords ? readPlainTriangles(records, count, vertices, faces) : 0;
  for (let face = first; face < count; face++) {
    records.begin(element, face);
    for (const property of properties) {
      if (property !== list) {
        skipProperty(records, property);
        continue;
      }
      const corners: number[] = [];
      for (let left = readLength(records, list.lengthType); left > 0; left--) {
        const index = records.finite(list.type, 'a vertex index');
        if (!(Number.isInteger(index) && index >= (strips ? -1 : 0) && index < vertices)) {
          throw records.fault(`a face has the vertex index ${index}, but the vertices run from 0 to ${vertices - 1}`);
        }
        corners.push(index);
      }
      if (strips) addStrips(corners, faces);
      else faces.add(corners);
    }
  }
}

/** Reads a PLY file in any encoding: a mesh, or a cloud if it has no faces. Throws `invalid-input` or `too-large`. */
export async function readPly(bytes: Uint8Array): Promise<Source> {
  const header = readPlyHeader(bytes);
  const records = header.encoding === 'ascii' ? new AsciiRecords(bytes, header) : new BinaryRecords(bytes, header);
  const elements = header.elements.filter(({ count }) => count > 0);
  const vertexElement = elements.find(({ name }) => name === 'vertex');
  if (!vertexElement) throw empty('vertices and no faces');
  const faceElements = elements.filter(({ name }) => name === 'face' || name === 'tristrips');
  const faces = new FaceList(elements.find(({ name }) => name === 'face')?.count);
  let vertices = { positions: new Float64Array(), normals: new Float64Array() };
  for (const element of elements) {
    if (element === vertexElement) vertices = readVertices(records, element, faceElements.length === 0);
    else if (faceElements.includes(element)) readFaces(records, element, vertexElement.count, faces);
    else {
      for (let index = 0; index < element.count; index++) {
        records.begin(element, index);
        for (const property of element.properties) skipProperty(records, property);
      }
    }
  }
  records.finish();
  return faces.toSource(vertices.positions, vertices.normals);
}
