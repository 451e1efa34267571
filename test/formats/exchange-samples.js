// Small VTK, glTF, 3MF, NPZ, X3P and anm files.
import { deflateSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { writeMesh } from '../../src/formats/meshes/write.js';
import { bytesOf, npy, TETRAHEDRON } from './support.js';

const { positions, triangles } = TETRAHEDRON;
const VOXELS = Uint8Array.from({ length: 64 }, (_, i) => i % 5);
const rowsOf = (values, width) =>
  Array.from({ length: values.length / width }, (_, row) => [...values.slice(width * row, width * (row + 1))]);

export const base64 = (...parts) => Buffer.from(bytesOf(...parts)).toString('base64');

/** Negative if the faces look inwards. */
export function volumeOf(mesh) {
  let sum = 0;
  for (const face of rowsOf(mesh.triangles, 3)) {
    const [a, b, c] = face.map((vertex) => mesh.positions.subarray(3 * vertex, 3 * vertex + 3));
    for (let k = 0; k < 3; k++) sum += a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]);
  }
  return sum / 6;
}

export const zip = (members, level = 6) =>
  zipSync(Object.fromEntries(Object.entries(members).map(([name, content]) => [name, bytesOf(content)])), {
    level,
    mtime: '2020-01-01',
  });

export const legacyVtk = (encoding, ...body) =>
  bytesOf(`# vtk DataFile Version 3.0\ntitle\n${encoding}\nDATASET `, ...body);

export function vti(size, { compressor = 'ZLib', data = VOXELS } = {}) {
  const [extent, block] = [size.map((length) => `0 ${length - 1}`).join(' '), deflateSync(data)];
  const array = base64(Uint32Array.of(1, data.length, 0, block.length)) + base64(block);
  return bytesOf(`<VTKFile type="ImageData" compressor="vtk${compressor}DataCompressor">
    <ImageData WholeExtent="${extent}" Spacing="1 2 3"><Piece Extent="${extent}"><PointData>
    <DataArray type="UInt8" Name="a" format="binary">${array}</DataArray></PointData></Piece></ImageData></VTKFile>`);
}

/** A glTF document and its buffer, with one view for each array and a mesh of the first two accessors. */
export function gltfOf(arrays, accessors, rest = {}) {
  const parts = arrays.map((array) => bytesOf(array, new Uint8Array(-array.byteLength & 3)));
  const offsetOf = (index) => parts.slice(0, index).reduce((sum, part) => sum + part.length, 0);
  const json = {
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1 }] }],
    accessors,
    bufferViews: arrays.map(({ byteLength }, index) => ({ buffer: 0, byteOffset: offsetOf(index), byteLength })),
    buffers: [{ byteLength: offsetOf(parts.length) }],
    ...rest,
  };
  return { json, binary: bytesOf(...parts) };
}

export function glb({ json, binary }) {
  const text = JSON.stringify(json);
  const padded = bytesOf(text, ' '.repeat(-Buffer.byteLength(text) & 3));
  const chunks = bytesOf(Uint32Array.of(padded.length), 'JSON', padded, Uint32Array.of(binary.length), 'BIN\0', binary);
  return bytesOf('glTF', Uint32Array.of(2, 12 + chunks.length), chunks);
}

export const gltfText = ({ json, binary }, uri = `data:application/octet-stream;base64,${base64(binary)}`) =>
  bytesOf(JSON.stringify({ ...json, buffers: [{ ...json.buffers[0], uri }] }));

export const accessor = (bufferView, componentType, count, type, rest) => ({
  bufferView,
  componentType,
  count,
  type,
  ...rest,
});

export const tetrahedronGltf = (rest) =>
  gltfOf(
    [new Float32Array(positions), triangles],
    [accessor(0, 5126, 4, 'VEC3'), accessor(1, 5125, 12, 'SCALAR')],
    rest,
  );

async function meshoptGlb() {
  await MeshoptEncoder.ready;
  const views = [
    [new Float32Array(positions), { count: 4, byteStride: 12, mode: 'ATTRIBUTES' }],
    [triangles, { count: 12, byteStride: 4, mode: 'TRIANGLES' }],
  ];
  const { json, binary } = gltfOf(
    views.map(([array, { count, byteStride, mode }]) =>
      MeshoptEncoder.encodeGltfBuffer(bytesOf(array), count, byteStride, mode),
    ),
    tetrahedronGltf().json.accessors,
    { extensionsRequired: ['EXT_meshopt_compression'] },
  );
  json.buffers.push({ byteLength: 96 });
  json.bufferViews = json.bufferViews.map((place, i) => ({
    ...{ buffer: 1, byteOffset: 48 * i, byteLength: 48 },
    extensions: { EXT_meshopt_compression: { ...place, ...views[i][1] } },
  }));
  return glb({ json, binary });
}

export const MESH_OF_3MF = `<mesh><vertices>${rowsOf(positions, 3)
  .map(([x, y, z]) => `<vertex x="${x}" y="${y}" z="${z}"/>`)
  .join('')}</vertices><triangles>${rowsOf(triangles, 3)
  .map(([a, b, c]) => `<triangle v1="${a}" v2="${b}" v3="${c}" />`)
  .join('')}</triangles></mesh>`;

export const modelOf3mf = (objects, items = '<item objectid="1"/>', attributes = '') =>
  `<?xml version="1.0"?><model ${attributes}><resources>${objects}</resources><build>${items}</build></model>`;

const element = (name, content) => (content === undefined ? '' : `<${name}>${content}</${name}>`);
const elements = (fields) =>
  Object.entries(fields)
    .map(([name, content]) => element(name, content))
    .join('');

/** Each axis is its type, data type, increment and offset. */
export function x3pXml(axes, record, { feature = 'SUR', rotation } = {}) {
  const [CX, CY, CZ] = axes.map(([AxisType, DataType, Increment, Offset]) =>
    elements({ AxisType, DataType, Increment, Offset }),
  );
  const Record1 = elements({
    FeatureType: feature,
    Axes: elements({ CX, CY, CZ, Rotation: rotation && elements(rotation) }),
  });
  const Record3 = elements({
    MatrixDimension:
      record.size && elements({ SizeX: record.size[0], SizeY: record.size[1], SizeZ: record.size[2] ?? 1 }),
    ListDimension: record.size ? undefined : record.listed.length,
    DataList: record.listed?.map((datum) => (datum === '' ? '<Datum/>' : element('Datum', datum))).join(''),
    DataLink: record.listed ? undefined : elements({ PointDataLink: 'bindata/data.bin', ValidPointsLink: record.mask }),
  });
  return `<p:ISO5436_2 xmlns:p="http://www.opengps.eu/2008/ISO5436_2">${elements({ Record1, Record3 })}</p:ISO5436_2>`;
}

export const GRID_AXES = [
  ['I', 'D', 2, 10],
  ['I', 'D', 3, 20],
];

export const ANM = `0 0 10 0\n1 1 0.5 -0.25\n1 0 0.5 0\n1 -1 -0.5 -0.25
2 2 0.25 0.5\n2 1 -0.5 0.25\n2 0 1 0\n2 -1 0.5 0.25\n2 -2 0.25 -0.5\n`;

/** Files of 4 × 4 × 4 voxels that declare a size. */
export const VTK_VOLUMES = {
  VTI: (size) => vti(size),
  'legacy VTK': (size) =>
    legacyVtk(
      'BINARY',
      `STRUCTURED_POINTS\nDIMENSIONS ${size.join(' ')}\nPOINT_DATA ${size.reduce((a, b) => a * b)}\nCOLOR_SCALARS a 1\n`,
      VOXELS,
    ),
};

export const COUNTED_EXCHANGE_FILES = {
  GLB: glb(
    tetrahedronGltf({
      nodes: [
        { children: [1], scale: [1, -2, 3] },
        { mesh: 0, rotation: [0, 0, 1, 0] },
      ],
    }),
  ),
  'GLB with meshopt': await meshoptGlb(),
  glTF: gltfText(tetrahedronGltf()),
};

/** What each zip archive holds. */
export const ARCHIVES = {
  '3MF': {
    '3D/3dmodel.model': modelOf3mf(
      `<object id="2">${MESH_OF_3MF}</object><object id="1"><components><component objectid="2" transform="1 0 0 0 1 0 0 0 1 5 6 7"/></components></object>`,
    ),
  },
  NPZ: { 'vertices.npy': npy('<f8', [4, 3], positions), 'faces.npy': npy('<u4', [4, 3], triangles) },
  X3P: {
    'main.xml': x3pXml([...GRID_AXES, ['A', 'I', 0.5, 1]], { size: [3, 2], mask: 'valid.bin' }),
    'bindata/data.bin': Int16Array.of(1, 2, 3, 4, 5, 6),
    'valid.bin': Uint8Array.of(31),
  },
};

export const EXCHANGE_FILES = {
  ...Object.fromEntries(Object.entries(ARCHIVES).map(([name, members]) => [name, zip(members)])),
  VTU: writeMesh(TETRAHEDRON, 'vtu').bytes,
  'ASCII VTU': writeMesh(TETRAHEDRON, 'vtu', { ascii: true }).bytes,
  'VTK polygons': legacyVtk(
    'ASCII',
    `POLYDATA\nPOINTS 4 float\n${positions.join(' ')}\nPOLYGONS 1 4\n3 0 2 1\nTRIANGLE_STRIPS 1 6\n5 0 1 3 2 0\n`,
    'CELL_DATA 2\nFIELD f 1\nid 1 2 int\n1 2\n',
  ),
  'VTK tetrahedron': legacyVtk(
    'ASCII',
    `UNSTRUCTURED_GRID\nPOINTS 4 double\n${positions.join(' ')}\nMETADATA\nINFORMATION 0\n\n`,
    'CELLS 2 4\nOFFSETS vtktypeint64\n0 4\nCONNECTIVITY vtktypeint64\n0 1 2 3\nCELL_TYPES 1\n10\n',
  ),
  anm: bytesOf(ANM),
};
