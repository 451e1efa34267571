import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Scanner } from '../../src/formats/basics/scanner.js';
import { writeMesh } from '../../src/formats/meshes/write.js';
import { ellipsoid, mapPoints } from '../support/meshes.js';
import {
  bytesOf,
  cornersOf,
  expectRefusal,
  read,
  readFrom,
  runPython,
  scratchFolder,
  TETRAHEDRON,
  textOf,
} from './support.js';

const TEXT_FORMATS = ['ply', 'stl', 'obj', 'off'];
const asText = (format) => textOf(writeMesh(TETRAHEDRON, format, { ascii: true }).bytes);
const expectTetrahedron = async (content, options) =>
  expect(cornersOf((await read(content, options)).mesh)).toEqual(cornersOf(TETRAHEDRON));

describe('writing meshes', () => {
  it('keeps every double in every format but binary STL', () =>
    fc.assert(
      fc.asyncProperty(
        fc.float64Array({ minLength: 12, maxLength: 12, min: -1e30, max: 1e30, noNaN: true }),
        async (positions) => {
          const mesh = { ...TETRAHEDRON, positions };
          for (const [format, ascii] of [['ply', false], ...TEXT_FORMATS.map((it) => [it, true])]) {
            expect(cornersOf((await read(writeMesh(mesh, format, { ascii }).bytes)).mesh)).toEqual(cornersOf(mesh));
          }
          expect(cornersOf((await read(writeMesh(mesh, 'stl').bytes)).mesh)).toEqual(cornersOf(mesh).map(Math.fround));
        },
      ),
      { numRuns: 40 },
    ));

  it.each(TEXT_FORMATS)('puts several bodies in one %s file', async (format) => {
    const bodies = [TETRAHEDRON, mapPoints(TETRAHEDRON, (x, y, z) => [x + 5, y, z])];
    const { mesh } = await read(writeMesh(bodies, format, { ascii: true }).bytes);
    expect(cornersOf(mesh)).toEqual(bodies.flatMap(cornersOf));
  });

  it('warns when float32 damages a mesh, whatever its unit', () => {
    const warnings = (scale, shift, format = 'stl') =>
      writeMesh(
        mapPoints(ellipsoid(1, 2, 3, 2), (x, y, z) => [scale * (x + shift), scale * y, scale * z]),
        format,
      ).warnings;
    for (const scale of [1e-9, 1, 1e9]) {
      expect(warnings(scale, 10)).toEqual([]);
      expect(warnings(scale, 2.6e6)).toEqual([expect.stringMatching(/float32.*PLY/)]);
    }
    expect(warnings(1, 2.6e6, 'ply')).toEqual([]);
    expect(() => warnings(1e40, 0)).toThrow(/overflow/);
  });

  it('refuses what is no mesh, and unknown formats', () => {
    expect(() => writeMesh(TETRAHEDRON, 'dxf')).toThrow(/"dxf".*ply, stl/);
    expect(() => writeMesh({ ...TETRAHEDRON, triangles: [0, 1, 4] }, 'ply')).toThrow(/no vertex 4/);
    expect(() => writeMesh({ positions: [0, NaN, 0], triangles: [] }, 'ply')).toThrow(/not finite/);
  });

  it('exchanges meshes with meshio', async (context) => {
    const folder = scratchFolder();
    const mesh = ellipsoid(1, 2, Math.PI, 1);
    for (const format of [...TEXT_FORMATS, 'vtu']) {
      for (const ascii of [true, false]) {
        writeFileSync(join(folder, `${ascii ? 'text' : 'binary'}.${format}`), writeMesh(mesh, format, { ascii }).bytes);
      }
    }
    const script = `
import json, os, meshio, numpy as np
meshes = {name: meshio.read(name) for name in os.listdir('.')}
corners = lambda m: m.points[m.cells_dict['triangle']]
for name in ['binary.vtu', 'text.vtu']:
    a, b, c = corners(meshes[name]).transpose(1, 0, 2)
    area = np.linalg.norm(np.cross(b - a, c - a), axis=1) / 2
    edges = np.linalg.norm([b - a, c - b, a - c], axis=2)
    data = meshes[name].cell_data
    assert np.allclose(data['area'][0], area)
    assert np.allclose(data['quality'][0], 4 * 3 ** 0.5 * area / (edges ** 2).sum(0))
    assert np.allclose(data['circumradius'][0], 3 ** 0.5 * edges.prod(0) / (4 * area) / edges.mean(0))
m = meshes['binary.ply']
for name in ['obj', 'off']: meshio.write('theirs.' + name, m)
for name in ['ply', 'stl']:
    for kind in ['binary', 'text']: meshio.write(f'theirs-{kind}.{name}', m, binary=kind == 'binary')
print(json.dumps({name: corners(m).ravel().tolist() for name, m in meshes.items()}))`;
    const theirs = runPython(context, 'meshio', script, folder);
    const expected = (name) => cornersOf(mesh).map(name.endsWith('binary.stl') ? Math.fround : Number);
    expect(Object.keys(theirs)).toHaveLength(10);
    for (const [name, corners] of Object.entries(theirs)) expect(corners, name).toEqual(expected(name));
    for (const ending of ['.obj', '.off', '-binary.ply', '-text.ply', '-binary.stl', '-text.stl']) {
      expect(cornersOf((await readFrom(folder, `theirs${ending}`)).mesh), ending).toEqual(expected(ending));
    }
  });
});

describe('meshes as they are saved', () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const FORMS = {
    CRLF: (text) => text.replaceAll('\n', '\r\n'),
    CR: (text) => text.replaceAll('\n', '\r'),
    'no last line end': (text) => text.trimEnd(),
    'tabs and blank lines': (text) => text.replaceAll(' ', ' \t').replaceAll('\n', ' \n\n'),
    'a byte-order mark': (text) => `\ufeff${text}`,
    'UTF-16': (text) => utf16(`\ufeff${text}`),
    'UTF-16, big-endian': (text) => utf16(`\ufeff${text}`).swap16(),
    'UTF-16 without a mark': utf16,
    'decimal commas': (text) => text.replaceAll('.', ','),
    'capital letters': (text) => text.toUpperCase(),
    gzip: (text) => gzipSync(text),
    'gzip in two members': (text) => bytesOf(gzipSync(text.slice(0, 20)), gzipSync(text.slice(20))),
  };
  it.each(Object.keys(FORMS))('reads text with %s, whatever the name', async (form) => {
    for (const format of TEXT_FORMATS) await expectTetrahedron(FORMS[form](asText(format)), { name: 'wrong.TIF' });
  });

  it('reads a binary STL that starts with "solid", is padded, lacks its count or is compressed', async () => {
    const { bytes } = writeMesh(TETRAHEDRON, 'stl');
    bytes.set(bytesOf('solid part\n'));
    await expectTetrahedron(bytes);
    await expectTetrahedron(bytesOf(bytes, '\r\n'));
    await expectTetrahedron(gzipSync(bytes));
    await expectTetrahedron(bytes.with(80, 0));
    await expectRefusal(bytes.with(80, 2), /declares 2 facets, but the file holds 4/);
  });

  it('reads an ASCII STL whose name is padded with zeros', () =>
    expectTetrahedron(asText('stl').replace('body-1', 'a\0\0\0')));

  it('reads a big-endian PLY with CRLF, extra properties and extra elements', async () => {
    const header = `ply|format binary_big_endian 1.0|comment é|element camera 1|property short id|element vertex 4|\
property uchar red|property float z|property float y|property float x|element face 4|\
property list uchar ushort vertex_index|property list uchar uchar texcoord|end_header|`;
    const { positions, triangles } = TETRAHEDRON;
    const vertices = [0, 3, 6, 9].map((i) =>
      bytesOf('\n', bytesOf(Float32Array.from(positions.slice(i, i + 3))).reverse()),
    );
    const faces = [0, 3, 6, 9].map((i) =>
      Uint8Array.of(3, 0, triangles[i], 0, triangles[i + 1], 0, triangles[i + 2], 1, 9),
    );
    await expectTetrahedron(bytesOf(header.replaceAll('|', '\r\n'), '\n\n', ...vertices, ...faces));
  });

  it('reads OBJ with seams, negative indices, comments and continued lines', () =>
    expectTetrahedron(`# part\nmtllib a.mtl\no a\nv 0 0 0 1 0 0\nv 1.5 0 0 # tip\nv 0 2.25 0\nvt 0 0\nvn 0 0 1
f -3/1 -1/1 -2/1\nv 0 0 \\\n 1.25e-1\nusemtl b\nf 1//1 2//1 4//1\nf 2/1/1 3/2/1 -1/3/1\nl 1 2\nf 1 4 3`));

  it('reads OFF with comments, colours, and counts run into the keyword', async () => {
    await expectTetrahedron(asText('off').replace('OFF\n', 'OFF'));
    await expectTetrahedron(`# made by hand\nC${asText('off').replace(/^(\S+ \S+ \S+.*)$/gm, '$1 255 0 0 # red')}`);
  });

  it('cuts any simple polygon into triangles that cover it once', () =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 4, maxLength: 12 }), async (radii) => {
        const step = (2 * Math.PI) / radii.length;
        const vertices = radii.map((r, i) => `v 7 ${r * Math.cos(i * step)} ${r * Math.sin(i * step)}\n`);
        const corners = cornersOf((await read(`${vertices.join('')}f ${radii.map((_, i) => i + 1).join(' ')}`)).mesh);
        let area = 0;
        for (let i = 0; i < corners.length; i += 9) {
          const [, ax, ay, , bx, by, , cx, cy] = corners.slice(i);
          area += Math.abs((bx - ax) * (cy - ay) - (by - ay) * (cx - ax));
        }
        expect(corners).toHaveLength(9 * (radii.length - 2));
        expect(area).toBeCloseTo(
          radii.reduce((sum, r, i) => sum + r * radii.at(i - 1) * Math.sin(step), 0),
          9,
        );
      }),
    ));

  it('reads a PLY without faces as a cloud, with its normals if it has any', async () => {
    const properties = ['x', 'y', 'z', 'nx', 'ny', 'nz'].map((name) => `property float ${name}\n`).join('');
    const cloud = async (rows) =>
      (await read(`ply\nformat ascii 1.0\nelement vertex 2\n${properties}end_header\n${rows}`)).cloud;
    const positions = Float64Array.of(1, 2, 3, 4, 5, 6);
    expect(await cloud('1 2 3 0 0 1\n4 5 6 -1 0 0')).toEqual({
      positions,
      normals: Float64Array.of(0, 0, 1, -1, 0, 0),
    });
    expect(await cloud('1 2 3 0 0 0\n4 5 6 0 0 0')).toEqual({ positions });
  });

  it('rounds decimals as the language does', () =>
    fc.assert(
      fc.property(fc.stringMatching(/^[+-]?[0-9]{1,18}(\.[0-9]{0,18})?([eE][+-]?[0-9]{1,2})?$/), (word) => {
        expect(new Scanner(bytesOf(word)).number()).toBe(Number(word));
      }),
      { numRuns: 1000 },
    ));
});

describe('faulty meshes', () => {
  it.each([
    [asText('obj').replace('f 1 3 2', 'f 1 3 9'), /line 5.*index 9.*4 vertices/],
    [asText('obj').replace('f 1 3 2', 'f 0 3 2'), /line 5.*counts from 1/],
    [asText('obj').replace('f 1 3 2', 'f -5 3 2'), /line 5.*before the first/],
    [asText('obj').replace('2.25', 'nan'), /line 3.*"nan".*finite/],
    [asText('off').replace('3 0 2 1', '3 0 2 4'), /line 7.*index 4/],
    [asText('off').replace('4 4 0', '4 3 0'), /goes on past/],
    [asText('ply').replace('3 0 2 1', '3 0 2 4'), /index 4/],
    [asText('ply').replace('double z', 'double w'), /x, y and z/],
    [asText('stl').replace(/ *vertex.*\n/, ''), /after 2 of its three/],
    ['solid a\nendsolid a\n', /empty/],
    ['', /empty/],
    [' \n', /empty/],
    ['Dear reader,\nthis is no mesh.', /no STL, PLY, OBJ or OFF/],
    [Uint8Array.of(1, 2, 3, 4, 5), /format is not one/],
  ])('names the fault in file %#', (content, pattern) => expectRefusal(content, pattern));

  it.each([
    ['PK\x03\x04abc', /zip/],
    ['version https://git-lfs.github.com/spec/v1\nsize 12', /git lfs pull/],
  ])('names format %#, which it does not read', (content, pattern) =>
    expectRefusal(content, pattern, 'unsupported-input'),
  );
});
