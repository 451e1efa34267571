import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { RemeshError } from '../../src/core/errors.js';
import { ARCHIVES, GRID_AXES, MESH_OF_3MF, modelOf3mf, volumeOf, x3pXml, zip } from './exchange-samples.js';
import { bytesOf, cornersOf, expectRefusal, read, readFrom, runPython, scratchFolder, TETRAHEDRON } from './support.js';

describe.each(Object.keys(ARCHIVES))('the zip archive of %s', (name) => {
  const members = ARCHIVES[name];

  it('is refused wherever it is cut', async () => {
    const bytes = zip(members);
    const firstNameEnd = 30 + Object.keys(members)[0].length;
    for (let length = firstNameEnd; length < bytes.length; length++)
      await expectRefusal(bytes.subarray(0, length), /truncated/);
  });

  it('is refused with a changed bit, or with a size that is false or past the limit', async () => {
    const stored = zip(members, 0);
    await expectRefusal(stored.with(70, stored[70] ^ 1), /damaged/);
    const bytes = Buffer.from(zip(members));
    const declaring = (size) => bytes.writeUInt32LE(size, bytes.indexOf('PK\x01\x02') + 24) && bytes;
    await expectRefusal(declaring(10), /more than the 10 bytes/);
    await expectRefusal(declaring(2e9), /damaged/);
    await expectRefusal(declaring(3e9), /past the limit/, 'too-large');
  });

  // Damage to the archive stops at its checksums, and never reaches what is within.
  it('gives finite points or a typed error for any damage within', async () => {
    const patch = fc.constantFrom(
      '',
      '-',
      '-1',
      '0',
      '7',
      '99999999999',
      '1e999',
      'nan',
      '"',
      '<',
      '/',
      ' ',
      '\xff\x7f',
    );
    const property = fc.asyncProperty(
      fc.constantFrom(...Object.keys(members)),
      fc.noBias(fc.nat()),
      patch,
      fc.nat(3),
      async (member, place, text, removed) => {
        const bytes = bytesOf(members[member]);
        const at = place % bytes.length;
        const changed = bytesOf(bytes.subarray(0, at), Buffer.from(text, 'latin1'), bytes.subarray(at + removed));
        const outcome = await read(zip({ ...members, [member]: changed }, 0)).catch((error) => error);
        if (outcome.cause) throw outcome.cause;
        return outcome instanceof RemeshError || !outcome.mesh || cornersOf(outcome.mesh).every(Number.isFinite);
      },
    );
    await fc.assert(property, { numRuns: Number(process.env.FUZZ_RUNS ?? 200) });
  });
});

it('refuses any other zip archive', () =>
  expectRefusal(zip({ 'a.npy': '', 'b.txt': '' }), /zip archive/, 'unsupported-input'));

describe('3MF', () => {
  const OBJECT = `<object id="1" type="model">${MESH_OF_3MF}</object>`;
  const alone = (...model) => zip({ '3D/3dmodel.model': modelOf3mf(...model) });

  it('reads one object, in millimetres', async () => {
    expect(await read(alone(OBJECT))).toEqual({ kind: 'mesh', mesh: TETRAHEDRON, unit: 'mm' });
  });

  it('places components of other parts, and keeps mirrored ones facing out', async () => {
    const component =
      '<component p:path="/3D/Objects/a%20b.model" objectid="1" transform="0 2 0 -1 0 0 0 0 1 10 0 0"/>';
    const { mesh, unit, repairs } = await read(
      zip({
        '_rels/.rels':
          '<Relationships><Relationship Target="/3D/start.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>',
        '3D/Objects/a b.model': modelOf3mf(OBJECT, '', 'unit="micron"'),
        '3D/start.model': modelOf3mf(
          `<object id="1"><components>${component}</components></object><object id="2" type="support">${MESH_OF_3MF}</object>`,
          '<item objectid="1"/><item objectid="1" transform="1 0 0 0 1 0 0 0 -1 0 0 5"/><item objectid="2"/>',
          'unit="micron"',
        ),
      }),
    );
    const first = [10, 0, 0, 10, 3, 0, 7.75, 0, 0, 10, 0, 0.125];
    expect([...mesh.positions]).toEqual([...first, ...first.map((value, i) => (i % 3 === 2 ? 5 - value : value))]);
    expect(volumeOf(mesh)).toBeCloseTo(4 * volumeOf(TETRAHEDRON), 12);
    expect({ unit, repairs }).toMatchObject({ unit: 'µm', repairs: [{ kind: 'unread-parts', count: 1 }] });
  });

  it('names what it cannot use', async () => {
    await expectRefusal(alone(OBJECT, '<item objectid="4"/>'), /object 4/);
    await expectRefusal(alone(OBJECT.replace('v1="1"', 'v1="4"')), /index 4/);
    await expectRefusal(alone('<object id="1"><components><component objectid="1"/></components></object>'), /itself/);
    const lattice = 'requiredextensions="b" xmlns:b="http://schemas.microsoft.com/3dmanufacturing/beamlattice/2017/02"';
    await expectRefusal(alone(OBJECT, undefined, lattice), /beamlattice/, 'unsupported-input');
  });
});

it('reads the archives that NumPy writes', async (context) => {
  const folder = scratchFolder();
  const script = `
import numpy as np, zipfile
v, f = np.reshape([${TETRAHEDRON.positions}], (4, 3)), np.reshape([${TETRAHEDRON.triangles}], (4, 3))
labels = np.arange(120).reshape(4, 5, 6)
np.savez("stored", labels)
np.savez_compressed("deflated", labels)
np.savez("noted", spacing=[1, 2, 3], labels=labels, title="sand", affine=np.eye(4))
np.savez("two", grey=labels, labels=labels)
np.savez("mesh", vertices=v, faces=f)
np.savez_compressed("matlab", V=np.asfortranarray(v), F=f.T + 1.0)
np.savez("cloud", points=v, normals=v[::-1].astype(">f4"))
zipfile.ZIP64_LIMIT = zipfile.ZIP_FILECOUNT_LIMIT = 0
np.savez_compressed("zip64", verts=v, triangles=f)
print(0)`;
  runPython(context, 'numpy', script, folder);
  const load = (name) => readFrom(folder, `${name}.npz`);
  for (const name of ['stored', 'deflated', 'noted']) {
    expect((await load(name)).volume).toEqual({ size: [6, 5, 4], voxels: Uint32Array.from(Array(120).keys()) });
  }
  const [left, spacing] = (await load('noted')).repairs;
  expect(left.message).toBe('Read "labels", and left out "spacing", "title", "affine".');
  expect(spacing).toMatchObject({ kind: 'guessed-spacing', share: 1 });
  await expect(load('two')).rejects.toThrow(/"grey", "labels"/);
  for (const name of ['mesh', 'matlab', 'zip64']) expect((await load(name)).mesh).toEqual(TETRAHEDRON);
  expect([...(await load('cloud')).cloud.normals.subarray(0, 6)]).toEqual([0, 0, 0.125, 0, 2.25, 0]);
});

describe('X3P', () => {
  const HEIGHTS = [1, -2, 3, 4, 5, 6];
  const NODES = HEIGHTS.map((z, i) => [10 + 2 * (i % 3), 20 + 3 * Math.floor(i / 3), z]);
  const x3p = (xml, data = '', mask = '') => zip({ 'main.xml': xml, 'bindata/data.bin': data, 'valid.bin': mask });

  async function expectNodes(file, nodes) {
    const { mesh, open, unit, repairs } = await read(file);
    const found = Array.from({ length: mesh.positions.length / 3 }, (_, i) => [
      ...mesh.positions.subarray(3 * i, 3 * i + 3),
    ]);
    expect({ open, unit, nodes: found.sort() }).toEqual({ open: true, unit: 'm', nodes: nodes.toSorted() });
    const [ax, ay, , bx, by, , cx, cy] = cornersOf(mesh);
    expect((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)).toBeGreaterThan(0);
    return repairs;
  }

  it.each([
    ['I', Int16Array],
    ['L', Int32Array],
    ['F', Float32Array],
    ['D', Float64Array],
  ])('scales and shifts heights of type %s', async (type, Values) => {
    const file = x3p(x3pXml([...GRID_AXES, ['A', type, 0.5, 100]], { size: [3, 2] }), Values.from(HEIGHTS));
    const repairs = await expectNodes(
      file,
      NODES.map(([x, y, z]) => [x, y, 100 + z / 2]),
    );
    expect(repairs.map(({ kind }) => kind)).toEqual('FD'.includes(type) ? ['scaled-values'] : []);
  });

  it('leaves a hole for a point that is masked, NaN or not listed', async () => {
    const axes = [...GRID_AXES, ['A', 'D']];
    const [data, rest] = [Float64Array.from(HEIGHTS), NODES.slice(1)];
    await expectNodes(x3p(x3pXml(axes, { size: [3, 2], mask: 'valid.bin' }), data, Uint8Array.of(0b111110)), rest);
    await expectNodes(x3p(x3pXml(axes, { size: [3, 2] }), data.with(0, NaN)), rest);
    await expectNodes(zip({ 'scan/main.xml': x3pXml(axes, { size: [3, 2], listed: HEIGHTS.with(0, '') }) }), rest);
  });

  it('takes absolute axes, and a rotation', async () => {
    const axes = Array(3).fill(['A', 'F']);
    const mirrored = NODES.map(([x, y, z]) => [-x * x, y, z]);
    await expectNodes(x3p(x3pXml(axes, { size: [3, 2] }), Float32Array.from(mirrored.flat())), mirrored);
    const listed = NODES.map((node) => node.join(';'));
    const rotation = { r11: 0, r12: -1, r13: 0, r21: 1, r22: 0, r23: 0, r31: 0, r32: 0, r33: 1 };
    await expectNodes(
      x3p(x3pXml(axes, { size: [3, 2], listed }, { rotation })),
      NODES.map(([x, y, z]) => [-y, x, z]),
    );
    expect([...(await read(x3p(x3pXml(axes, { listed }, { feature: 'PCL' })))).cloud.positions]).toEqual(NODES.flat());
  });

  it('names what it cannot use', async () => {
    const sized = (size) => x3p(x3pXml([...GRID_AXES, ['A', 'D']], { size }), Float64Array.from(HEIGHTS));
    await expectRefusal(sized([6, 1]), /profile/, 'unsupported-input');
    await expectRefusal(sized([70_000, 70_000]), /past the limit/, 'too-large');
    await expectRefusal(sized([10_000, 10_000]), /truncated/);
  });
});
