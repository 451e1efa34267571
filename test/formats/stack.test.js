import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readSlices } from '../../src/formats/grids/stack.js';
import { writeGrid } from '../../src/formats/grids/write-grid.js';
import { slicesAmong } from '../../src/formats/slice-names.js';
import { dicom, readFolder } from './grid-samples.js';
import { bytesOf, read, readFrom, runPython, scratchFolder, tiff } from './support.js';

describe('slices', () => {
  const slice = (width = 2) => tiff([width, 2, 1], new Uint8Array(2 * width));
  const stack = (names, files = {}) =>
    readSlices(names.map((name) => ({ name, load: async () => files[name] ?? slice() })));

  it('mean the same throughout, however each is stored', async (context) => {
    const folder = scratchFolder();
    const script = readFileSync(new URL('write-slices.py', import.meta.url), 'utf8');
    for (const [name, values] of Object.entries(runPython(context, 'tifffile, PIL', script, folder))) {
      const { volume } = await readFolder(join(folder, name));
      expect.soft([volume.size, [...volume.voxels]], name).toEqual([[6, 5, 4], values]);
    }
    expect(await readFolder(join(folder, 'calibrated'))).toMatchObject({
      unit: 'mm',
      volume: { transform: [0.5, 0, 0, 0, 0, 0.25, 0, 0, 0, 0, 1, 0] },
      repairs: [{ kind: 'guessed-spacing', share: 1 }],
    });
    const ome = await readFolder(join(folder, 'ome'));
    expect([ome.volume.transform[10], ome.repairs]).toEqual([3, undefined]);
    await expect(readFrom(folder, 'ome/slice8.tif')).rejects.toThrow(/other files hold the rest.*readStack/);
  });

  it('are warned of if their numbers are no even series', async () => {
    expect((await stack(['s2_z10.tif', 's2_z0.tif', 's2_z5.tif'])).repairs).toBeUndefined();
    expect((await stack(['1.tif.gz', '2.tif'], { '1.tif.gz': gzipSync(slice()) })).repairs).toBeUndefined();
    const warning = (pattern) => [{ kind: 'slice-numbering', share: 1, message: expect.stringMatching(pattern) }];
    expect((await stack(['z8', 'z9', 'z11'])).repairs).toMatchObject(warning(/1 gap, between "z9" and "z11"/));
    expect((await stack(['z1', 'z2', 'z3', 'preview'])).repairs).toMatchObject(warning(/"preview" and "z1"/));
    expect((await stack(['t1z1', 't1z2', 't2z1', 't2z2'])).repairs).toMatchObject(warning(/"t1z2" and "t2z1"/));
  });

  const DEPTHS = [...Array(12).keys()];

  it.each([
    ['decimals', (z) => `z_${z / 4}.tif`],
    ['rounded decimals', (z) => `z_${(z / 3 - 1).toFixed(2)}mm.tif`],
    ['negative numbers', (z) => `z${z - 5}.tif`],
    ['a hyphen before them', (z) => `z-${z - 5}.tif`],
    ['a point before them', (z) => `scan2.${z + 1}.tif`],
    ['two numbers in step', (z) => `s${z}_${5 * z}um.tif`],
    ['mixed case', (z) => `s${z}.${['tif', 'TIF', 'tiff'][z % 3]}`],
  ])('are found and ordered with %s in their names', async (_, nameOf) => {
    const files = Object.fromEntries(DEPTHS.map((z) => [nameOf(z), tiff([2, 2, 1], new Uint8Array(4).fill(z))]));
    const { volume, repairs } = await stack(slicesAmong(['preview1.tif', ...Object.keys(files).sort()]), files);
    expect([[...volume.voxels].filter((_, at) => at % 4 === 0), repairs]).toEqual([DEPTHS, undefined]);
  });

  it.each([(z, c) => `s_z${z}_c${c}.tif`, (z, c) => `s_c${c}_z${z}.tif`])('are those of one channel', (nameOf) => {
    const names = DEPTHS.flatMap((z) => [nameOf(z, 2), nameOf(z, 1)]);
    expect(slicesAmong(names)).toEqual(DEPTHS.map((z) => nameOf(z, 1)));
  });

  it('are refused by name', async () => {
    await expect(stack(['1', '2'], { 2: slice(3) })).rejects.toThrow(
      /^2: The slice has 3 × 2 pixels, and "1" has 2 × 2/,
    );
    await expect(stack(['1', '2'], { 2: slice().subarray(0, 20) })).rejects.toThrow(/^2: .*truncated/);
    await expect(stack(['1', '2'], { 2: bytesOf('1 2 3\n4 5 6\n7 8 0\n') })).rejects.toThrow(/^2: It is no image/);
    await expect(stack(['1', '2'], { 2: dicom([2, 2, 1]) })).rejects.toThrow(/^2: It is a DICOM file/);
    await expect(stack([])).rejects.toThrow(/no slices/);
  });

  it('are checked against the limits after the first', async () => {
    let loaded = 0;
    const load = async () => (loaded++, tiff([1000, 1000, 1], new Uint8Array(1e6)));
    const reading = readSlices(Array.from({ length: 2000 }, (_, z) => ({ name: `${z}`, load })));
    await expect(reading).rejects.toThrow(/2,000,000,000 voxels, past the limit/);
    expect(loaded).toBe(1);
  });
});

describe('raw data', () => {
  const VOXELS = Uint16Array.from({ length: 24 }, (_, i) => 0x8b1f + i);
  const raw = { size: [2, 3, 4], type: 'uint16' };

  it('is read in either byte order, gzipped or not, whatever it looks like', async () => {
    const volume = { size: [2, 3, 4], voxels: VOXELS };
    expect((await read(VOXELS, { raw })).volume).toEqual(volume);
    expect((await read(gzipSync(VOXELS), { raw })).volume).toEqual(volume);
    expect((await read(Buffer.from(bytesOf(VOXELS)).swap16(), { raw: { ...raw, bigEndian: true } })).volume).toEqual(
      volume,
    );
    expect((await read('ply\n', { raw: { size: [2, 2], type: 'uint8' } })).image.pixels).toEqual(bytesOf('ply\n'));
  });

  it.each([
    [{ type: 'uint8' }, 'invalid-input', /48 bytes.* take 24\. The type int16 or uint16 would fit/],
    [{ size: [2, 3, 5] }, 'invalid-input', /size 2,3,4 would fit/],
    [{ size: [5, 1, 4] }, 'invalid-input', /header of 8 bytes/],
    [{ size: [2000, 2000, 2000] }, 'too-large', /voxels/],
    [{ size: [24] }, 'invalid-option', /no size/],
    [{ size: [2, 0, 1.5] }, 'invalid-option', /no size/],
    [{ type: 'constructor' }, 'invalid-option', /no type/],
    [{ bigEndian: 'no' }, 'invalid-option', /bigEndian/],
  ])('is refused with %j', (change, code, message) =>
    expect(read(VOXELS, { raw: { ...raw, ...change } })).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    }),
  );
});

describe('written labels', () => {
  const labels = (Type, most) => Type.from({ length: 105 }, (_, i) => (i * 7919) % most);
  const transform = [0.5, 0, 0, 10, 0, 1 / 3, 0, -20, 0, 0, 2.5, 30];
  const volume = (voxels) => ({ kind: 'volume', unit: 'µm', volume: { size: [7, 5, 3], voxels, transform } });
  const SOURCES = [labels(Uint8Array, 256), labels(Uint16Array, 65536), labels(Uint32Array, 1e6)].map(volume);
  const IMAGE = {
    kind: 'image',
    unit: 'Å',
    image: { size: [15, 7], pixels: labels(Uint8Array, 9), spacing: [0.0123, 4567] },
  };

  it('are read back equal', async () => {
    for (const source of [...SOURCES, IMAGE]) expect(await read(writeGrid(source, 'tiff'))).toEqual(source);
    for (const source of SOURCES) expect(await read(writeGrid(source, 'nrrd'))).toEqual({ ...source, space: 'LPS' });
    expect(await read(writeGrid(IMAGE, 'nrrd'))).toEqual(IMAGE);
    const bare = { kind: 'volume', volume: { size: [7, 5, 3], voxels: labels(Uint8Array, 9) } };
    expect(await read(writeGrid(bare, 'tiff'))).toEqual(bare);
  });

  it('keep their directions, space and segments in NRRD', async () => {
    const [first, second] = [labels(Uint8Array, 2), labels(Uint8Array, 2).map((value) => 3 - 3 * value)];
    const source = {
      kind: 'volume',
      space: 'RAS',
      volume: { size: [7, 5, 3], voxels: first, transform: [0, -2, 0, 10, 0.5, 0, 0, 20, 0, 0.1, -3, 30] },
      segments: [
        { name: 'a\nb\\n', label: 1, voxels: first },
        { name: 'Kö', label: 3, voxels: second },
      ],
    };
    expect(await read(writeGrid(source, 'nrrd'))).toEqual(source);
    expect(() => writeGrid(source, 'tiff')).toThrow(/layers/);
    expect(() => writeGrid(volume(new Float32Array(105)), 'nrrd')).toThrow(/labels/);
  });

  it('are read by tifffile', (context) => {
    const folder = scratchFolder();
    SOURCES.forEach((source, index) => writeFileSync(join(folder, `${index}.tif`), writeGrid(source, 'tiff')));
    const script = `import json, tifffile
files = [tifffile.TiffFile(f'{index}.tif') for index in range(3)]
print(json.dumps([[it.series[0].axes, it.asarray().ravel().tolist(), it.imagej_metadata['unit'],
    it.imagej_metadata['spacing'], it.pages[0].tags['YResolution'].value] for it in files]))`;
    const expected = SOURCES.map(({ volume }) => ['ZYX', [...volume.voxels], 'micron', 2.5, [3, 1]]);
    expect(runPython(context, 'tifffile', script, folder)).toEqual(expected);
  });
});
