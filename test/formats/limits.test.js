import { deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { RemeshError } from '../../src/core/errors.js';
import { writeShape } from '../../src/formats/shapes/shape-file.js';
import { writeMesh } from '../../src/formats/meshes/write.js';
import { GRID_FILES, GRID_VOLUMES } from './grid-samples.js';
import { SPECIMEN_FILES } from './specimen-samples.js';
import { COUNTED_EXCHANGE_FILES, EXCHANGE_FILES, VTK_VOLUMES } from './exchange-samples.js';
import { bytesOf, expectRefusal, nifti, npy, nrrd, png, read, shapeOf, TETRAHEDRON, tiff } from './support.js';

const DATA = Uint8Array.from({ length: 64 }, (_, i) => i % 5);
const ply = (count) =>
  `ply\nformat binary_little_endian 1.0\nelement vertex ${count}\nproperty float x\nproperty float y\nproperty float z\nend_header\n`;
const nrrdOf = (sizes, encoding, data) =>
  nrrd(['type: uchar', 'dimension: 3', `sizes: ${sizes.join(' ')}`, 'spacings: 1 2 3', `encoding: ${encoding}`], data);
const mha = (sizes, data) =>
  bytesOf(
    `NDims = 3\nDimSize = ${sizes.join(' ')}\nElementType = MET_UCHAR\nCompressedData = True\nElementDataFile = LOCAL\n`,
    deflateSync(data),
  );

/** Files of `DATA` that declare a size. */
const VOLUMES = {
  ...GRID_VOLUMES,
  ...VTK_VOLUMES,
  NRRD: (size) => nrrdOf(size, 'raw', DATA),
  'NRRD with gzip': (size) => nrrdOf(size, 'gzip', gzipSync(DATA)),
  MHA: (size) => mha(size, DATA),
  NIfTI: (size) => nifti(size, DATA),
  'NIfTI with gzip': (size) => gzipSync(nifti(size, DATA)),
  NPY: (size) => npy('|u1', size, DATA),
  TIFF: (size) => tiff(size, DATA.subarray(0, 16)),
  'TIFF with PackBits': (size) => tiff(size, Uint8Array.of(1, 7, 8, 243, 9), { 259: 32773 }),
  // The codes 256, 0, 258, 259, 260, 261, 0 and 257: sixteen zeros.
  'TIFF with LZW': (size) => tiff(size, Buffer.from('800020503824140101', 'hex'), { 259: 5 }),
  'TIFF with deflate': (size) => tiff(size, deflateSync(DATA.subarray(0, 16)), { 259: 8, 317: 2 }),
};

/** Files that say how long they are, so that any cut shows. */
const COUNTED = {
  ...Object.fromEntries(Object.entries(VOLUMES).map(([name, make]) => [name, make([4, 4, 4])])),
  ...COUNTED_EXCHANGE_FILES,
  ...SPECIMEN_FILES,
  PNG: png([7, 8], DATA),
  'binary STL': writeMesh(TETRAHEDRON, 'stl').bytes,
  'binary PLY': writeMesh(TETRAHEDRON, 'ply').bytes,
  'ASCII STL': writeMesh(TETRAHEDRON, 'stl', { ascii: true }).bytes,
  'ASCII PLY': writeMesh(TETRAHEDRON, 'ply', { ascii: true }).bytes,
  OFF: writeMesh(TETRAHEDRON, 'off').bytes,
  gzip: gzipSync(writeMesh(TETRAHEDRON, 'obj').bytes),
  shape: writeShape(shapeOf('disk', 1)),
  coef: writeShape(shapeOf('sphere', 2), 'coef'),
};

const SAMPLES = {
  ...COUNTED,
  ...GRID_FILES,
  ...EXCHANGE_FILES,
  OBJ: bytesOf('v 0 0 0\nv 4 0 0\nv 1 1 0\nv 0 4 0\nv 0 0 1\nvn 0 0 1\nf 2 3 4 1\nf -1/1 1//1 2/1/1\n'),
  XYZ: bytesOf('# scan\n1.5 2 3 0 0 -1\n4 5.5 6 0 1 0\n7 8 9e1 1 0 0\n'),
  CSV: bytesOf('Title\nname;x;y;cut\n"a";0,5;0;1\na;1;0;0\na;1;1;0\n\nb;5;5;0\nb;6;5;0\nb;6;6;0\n'),
  'UTF-16': Buffer.from('\ufeff0,0\n1,0\n1,1\n0,0\n\n5,5\n6,5\n6,6\n5,5\n', 'utf16le'),
};

describe('limits', () => {
  it.each(Object.keys(VOLUMES))('checks the size that %s declares', async (name) => {
    await expectRefusal(VOLUMES[name]([2000, 2000, 2000]), /8,000,000,000 voxels, past the limit/, 'too-large');
    await expectRefusal(VOLUMES[name]([1024, 1024, 1024]), /truncated/);
  });

  it('checks the counts of meshes and images', async () => {
    await expectRefusal(ply(4e9), /vertices, past the limit/, 'too-large');
    await expectRefusal(ply(2e7), /truncated/);
    await expectRefusal('OFF\n3 20000000 0\n', /faces, past the limit/, 'too-large');
    await expectRefusal('OFF\n2500000 5000000 0\n', /truncated/);
    await expectRefusal(png([70_000, 70_000], DATA), /pixels, past the limit/, 'too-large');
    await expectRefusal(`v 0 0 0\nf${' 1'.repeat(10_001)}`, /corners, past the limit/, 'too-large');
  });

  it('stops inflating at the declared size', async () => {
    const zeros = new Uint8Array(1 << 22);
    await expectRefusal(mha([4, 4, 4], zeros), /more than the 64 bytes/);
    await expectRefusal(png([7, 8], zeros), /more than the 64 bytes/);
    const large = gzipSync(zeros, { level: 0 });
    large.writeUInt32LE(3e9, large.length - 4);
    await expectRefusal(large, /past the limit of 2 GiB/, 'too-large');
  });

  it('notices a changed bit in compressed data', async () => {
    const stored = gzipSync(nifti([4, 4, 4], DATA), { level: 0 });
    stored[stored.length - 12] ^= 1;
    await expectRefusal(stored, /damaged/);
    await expectRefusal(COUNTED.PNG.with(45, COUNTED.PNG[45] ^ 1), /damaged/);
  });

  it.each(Object.keys(COUNTED))('refuses %s wherever it is cut', async (name) => {
    const bytes = COUNTED[name];
    // The last bytes are a line end, a solid's name or a gzip length, without which the data is still whole.
    for (let length = 0; length < bytes.length - 8; length++) {
      const outcome = await read(bytes.subarray(0, length)).catch((error) => error);
      expect(outcome.code, `${length} bytes`).toBe('invalid-input');
    }
    await expectRefusal(bytes.subarray(0, -12), /truncated/);
  });

  it('refuses an OBJ that is cut within a face', () => expectRefusal('v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2', /truncated/));
});

/** What every caller of a reader relies on. */
function isSound({ kind, mesh, cloud, volume, image, outlines, shape, specimen }) {
  const finite = (values) => values.length > 0 && values.every(Number.isFinite);
  const fills = (size, values) => values.length > 0 && values.length === size.reduce((a, b) => a * b);
  return {
    mesh: () => finite(mesh.positions) && mesh.triangles.every((index) => 3 * index < mesh.positions.length),
    cloud: () => finite(cloud.positions) && (cloud.normals ?? cloud.positions).length === cloud.positions.length,
    volume: () => fills(volume.size, volume.voxels) && finite(volume.transform ?? [1]),
    image: () => fills(image.size, image.pixels),
    outlines: () => outlines.length > 0 && outlines.every(({ outline }) => finite(outline.points)),
    shape: () => finite(shape.coefficients) && shape.frame.scale > 0,
    specimen: () => specimen.particles.every((it) => isSound({ kind: 'mesh', mesh: specimen.shapes[it.shape].mesh })),
  }[kind]();
}

describe('fuzzing', () => {
  const WORDS = ['-', '-1', '0', '99999999999', '1e999', 'nan', '\n', '\n\n', ' ', ',', '"', '#', '{', '\\\n', '\0'];
  const patch = fc.oneof(
    fc.uint8Array({ maxLength: 2 }),
    fc.integer({ min: 0, max: 17 }).map((value) => Uint8Array.of(value)),
    fc.constantFrom(...WORDS.map((word) => bytesOf(word)), Uint8Array.of(255, 255, 255, 127)),
  );
  const edit = fc.record({ at: fc.noBias(fc.nat()), patch, removed: fc.option(fc.nat(12), { freq: 2 }) });
  const apply = (bytes, { at, patch, removed }) =>
    bytesOf(
      bytes.subarray(0, at % bytes.length),
      patch,
      bytes.subarray((at % bytes.length) + (removed ?? patch.length)),
    );

  it.each(Object.keys(SAMPLES))('gives a sound result or a typed error for any damage to %s', async (name) => {
    expect(isSound(await read(SAMPLES[name]))).toBe(true);
    await fc.assert(
      fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
        const outcome = await read(edits.reduce(apply, SAMPLES[name])).catch((error) => error);
        if (outcome instanceof RemeshError && outcome.cause) throw outcome.cause;
        return outcome instanceof RemeshError || isSound(outcome);
      }),
      { numRuns: Number(process.env.FUZZ_RUNS ?? 200) },
    );
  });
});
