import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { writeMesh } from '../../src/formats/meshes/write.js';
import { EXCHANGE_FILES, legacyVtk, volumeOf, vti } from './exchange-samples.js';
import { expectRefusal, read, readFrom, runPython, scratchFolder, TETRAHEDRON } from './support.js';

function areaOf({ positions, triangles }) {
  let sum = 0;
  for (let i = 0; i < triangles.length; i += 3) {
    const [u, v] = [1, 2].map((k) =>
      [0, 1, 2].map((axis) => positions[3 * triangles[i + k] + axis] - positions[3 * triangles[i] + axis]),
    );
    sum += Math.hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]) / 2;
  }
  return sum;
}

it('reads what VTK writes', async (context) => {
  const folder = scratchFolder();
  const script = readFileSync(new URL('write-vtk.py', import.meta.url), 'utf8');
  const cases = runPython(context, 'vtkmodules', script, folder);
  expect(cases.length).toBeGreaterThan(300);
  const near = (value) => expect.closeTo(value, 4);
  for (const { name, ...expected } of cases) {
    const { mesh, cloud, volume, space, repairs } = await readFrom(folder, name);
    const found = {
      ...(mesh && { volume: volumeOf(mesh), area: areaOf(mesh), faces: mesh.triangles.length / 3 }),
      ...(cloud && { positions: [...cloud.positions], normals: [...cloud.normals] }),
      ...(volume && { ...volume, voxels: [...volume.voxels] }),
      space,
      repairs: repairs?.map(({ kind }) => kind),
    };
    for (const key of ['volume', 'area']) if (key in expected) expected[key] = near(expected[key]);
    for (const key of ['positions', 'normals', 'transform'])
      if (key in expected) expected[key] = expected[key].map(near);
    expect.soft(found, name).toMatchObject(expected);
  }
});

it.each([false, true])('reads back our own VTU, with ascii %s', async (ascii) => {
  expect(await read(writeMesh(TETRAHEDRON, 'vtu', { ascii }).bytes)).toEqual({ kind: 'mesh', mesh: TETRAHEDRON });
});

describe('cells', () => {
  const CUBE = '0 0 0  1 0 0  0 1 0  1 1 0  0 0 1  1 0 1  0 1 1  1 1 1';
  const grid = (cells, points = CUBE) =>
    legacyVtk(
      'ASCII',
      `UNSTRUCTURED_GRID\nPOINTS ${points.split(/\s+/).length / 3} float\n${points}\n`,
      `CELLS ${cells.length} ${cells.flat().length}\n${cells.map(([, ...nodes]) => `${nodes.length} ${nodes.join(' ')}\n`).join('')}`,
      `CELL_TYPES ${cells.length}\n${cells.map(([type]) => type).join('\n')}\n`,
    );

  it.each([
    ['a voxel', [11, 0, 1, 2, 3, 4, 5, 6, 7], 1],
    ['a wedge', [13, 0, 1, 2, 4, 5, 6], 0.5],
    ['a wedge in the other order', [13, 0, 2, 1, 4, 6, 5], 0.5],
    ['a hexahedron that stands for a wedge', [12, 0, 1, 2, 2, 4, 5, 6, 6], 0.5],
  ])('turns the faces of %s outwards', async (_, cell, volume) => {
    const { mesh } = await read(grid([cell]));
    expect(volumeOf(mesh)).toBeCloseTo(volume, 12);
    expect(mesh.triangles.length / 3).toBe(volume === 1 ? 12 : 8);
  });

  it('takes the nodes in the middle of the sides of a triquadratic hexahedron', async () => {
    const digits =
      '000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021 011 211 101 121 110 112 111';
    const { mesh } = await read(grid([[29, ...Array(27).keys()]], [...digits.replaceAll(' ', '')].join(' ')));
    expect([volumeOf(mesh), areaOf(mesh), new Set(mesh.triangles).size]).toEqual([8, 24, 26]);
  });

  it('takes the corners of a pixel in their order', async () => {
    expect([...(await read(grid([[8, 0, 1, 2, 3]]))).mesh.triangles]).toEqual([0, 1, 3, 0, 3, 2]);
  });

  it('prefers surface cells, and weighs how much of the volume cells they leave bare', async () => {
    const { mesh, repairs } = await read(
      grid([
        [10, 0, 1, 2, 4],
        [5, 0, 2, 1],
        [3, 0, 1],
      ]),
    );
    expect([...mesh.triangles]).toEqual([0, 2, 1]);
    expect(repairs).toMatchObject([
      { share: 0.75, message: /3 outer faces/ },
      { count: 1, share: 0 },
    ]);
  });

  it('names what it cannot use', async () => {
    await expectRefusal(grid([[5, 0, 1, 8]]), /index 8, but the last vertex is 7/);
    await expectRefusal(grid([[5, 0, 1, 2, 3]]), /4 nodes, not 3/);
    await expectRefusal(grid([[5, 0, 1, 2]], '0 0 0 1 0 0 nan 1 0'), /Vertex 2 .* not finite/);
    await expectRefusal(grid([[42, 0, 1, 2]]), /type 42/, 'unsupported-input');
    await expectRefusal(EXCHANGE_FILES['VTK tetrahedron'].subarray(0, -16), /truncated/);
    await expectRefusal(EXCHANGE_FILES.VTU.subarray(0, -16), /truncated/);
    await expectRefusal(legacyVtk('ASCII', 'POLYDATA\nPOINTS 4000000000 float\n'), /past the limit/, 'too-large');
    await expectRefusal(legacyVtk('BINARY', 'POLYDATA\nPOINTS 20000000 float\n'), /truncated/);
    await expectRefusal(legacyVtk('ASCII', 'RECTILINEAR_GRID\nDIMENSIONS'), /RECTILINEAR_GRID/, 'unsupported-input');
  });
});

describe('images', () => {
  const array = (name, values) => `<DataArray type="Int32" Name="${name}" format="ascii">${values}</DataArray>`;
  const piece = (extent, ...arrays) => `<Piece Extent="${extent}"><PointData>${arrays.join('')}</PointData></Piece>`;
  const image = (...pieces) =>
    `<VTKFile type="ImageData"><ImageData WholeExtent="1 3 0 1 0 1">${pieces.join('')}</ImageData></VTKFile>`;
  const [LEFT, RIGHT] = [
    piece('1 2 0 1 0 1', array('a', '0 1 3 4 6 7 9 10')),
    piece('2 3 0 1 0 1', array('a', '1 2 4 5 7 8 10 11')),
  ];

  it('joins pieces, and refuses those that leave a gap', async () => {
    expect([...(await read(image(RIGHT, LEFT))).volume.voxels]).toEqual([...Array(12).keys()]);
    await expectRefusal(image(LEFT, LEFT), /do not fill/);
  });

  it('names the arrays among which it cannot choose', () =>
    expectRefusal(
      image(piece('1 3 0 1 0 1', array('a', ''), array('b &amp; c', ''))),
      /"a", "b & c"/,
      'unsupported-input',
    ));

  it.each(['LZ4', 'LZMA'])('names the compressor %s', (compressor) =>
    expectRefusal(vti([4, 4, 4], { compressor }), new RegExp(`"${compressor}"`), 'unsupported-input'),
  );

  it('stops inflating at the declared size', () =>
    expectRefusal(vti([4, 4, 4], { data: new Uint8Array(1 << 22) }), /more than/));
});
