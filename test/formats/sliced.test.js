// A volume that is read slice by slice must be the volume that is read whole.
import { execFileSync } from 'node:child_process';
import {
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { RemeshError } from '../../src/core/errors.js';
import { maskAt } from '../../src/core/runs.js';
import { writeGrid } from '../../src/formats/grids/write-grid.js';
import { loadSliced } from '../../src/node/load-sliced.js';
import { loadParticles, loadSource } from '../../src/node/load.js';
import { DiskFile } from '../../src/node/open-file.js';
import { gridOfRuns, heldWhole } from '../../src/prepare/grains/rows.js';
import { splitSource } from '../../src/prepare/particles.js';
import { withinReach } from '../../src/prepare/volumetric/label-selection.js';
import { needPython } from '../support/programs.js';
import { bytesOf, nifti, npy, nrrd, png, scratchFolder, tiff } from './support.js';

const inSlices = (path, options = {}, slices) => loadSliced(path, { ...options, leastBytes: 0 }, slices);
const refusalOf = (error) => {
  if (!(error instanceof RemeshError) || error.code === 'internal') throw error.cause ?? error;
  return { code: error.code, message: error.message };
};

/** A source as plain data, whichever way it holds its voxels. */
function spelledOut({ volume: { slices, voxels, ...volume }, ...source }) {
  const values = voxels ?? heldWhole(gridOfRuns(volume.size, [1, 1, 1], slices)).values;
  return { ...source, ...volume, values: Array.from(values, (value) => value || 0).join() };
}

const nrrdOf = (type, size, encoding, data, ...more) =>
  nrrd(
    [`type: ${type}`, 'dimension: 3', `sizes: ${size.join(' ')}`, 'endian: little', `encoding: ${encoding}`, ...more],
    data,
  );
const metaImage = (size, ...more) =>
  `NDims = 3\nDimSize = ${size.join(' ')}\nElementType = MET_UCHAR\n${more.join('\n')}\n`;
const layers = ([nx, ny, nz], bytes) =>
  Array.from({ length: nz }, (_, z) => bytes.subarray(z * nx * ny, (z + 1) * nx * ny));
const withFilterBytes = ([nx, ny], pixels) => bytesOf(...layers([nx, 1, ny], pixels).flatMap((row) => ['\0', row]));
const numbered = (ending, files) => Object.fromEntries(files.map((file, z) => [`slice${z}.${ending}`, file]));

/** Each gives the files of a volume of bytes. The first is the one to open, unless they are slices. */
const WRITERS = {
  raw: (size, bytes) => ({ 'a.raw': bytes }),
  'gzipped raw': (size, bytes) => ({ 'a.raw.gz': gzipSync(bytes) }),
  NRRD: (size, bytes) => ({ 'a.nrrd': nrrdOf('uchar', size, 'gzip', gzipSync(bytes), 'spacings: 1 2 1.5') }),
  NHDR: (size, bytes) => ({
    'a.nhdr': nrrdOf('uchar', size, 'raw', '', 'data file: a.bin', 'byte skip: -1'),
    'a.bin': bytesOf('header', bytes),
  }),
  'NRRD of inexact floats': (size, bytes) => {
    const floats = Float32Array.from(bytes, (value, at) => (value ? value * (1 - 1e-6 * (at % 3)) : at % 5 ? 0 : NaN));
    return { 'a.nrrd': nrrdOf('float', size, 'raw', floats) };
  },
  MHA: (size, bytes) => ({
    'a.mha': bytesOf(metaImage(size, 'CompressedData = True', 'ElementDataFile = LOCAL'), deflateSync(bytes)),
  }),
  MHD: (size, bytes) => ({
    'a.mhd': metaImage(size, 'HeaderSize = 2', 'ElementDataFile = a.bin'),
    'a.bin': bytesOf('..', bytes),
  }),
  NIfTI: (size, bytes) => ({ 'a.nii.gz': gzipSync(nifti(size, bytes)) }),
  NPY: (size, bytes) => ({
    'a.npy': npy(
      '<i2',
      size.toReversed(),
      Int16Array.from(bytes, (value) => value - 1),
    ),
  }),
  TIFF: (size, voxels) => ({ 'a.tif': writeGrid({ kind: 'volume', volume: { size, voxels } }, 'tiff') }),
  'TIFF slices': (size, bytes) =>
    numbered(
      'tif',
      layers(size, bytes).map((slice) => tiff([size[0], size[1], 1], slice)),
    ),
  'PNG slices': (size, bytes) =>
    numbered(
      'png',
      layers(size, bytes).map((slice) => png(size.slice(0, 2), withFilterBytes(size, slice))),
    ),
};

function written(folder, format, size, bytes) {
  const paths = Object.entries(WRITERS[format](size, bytes)).map(([name, content]) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  });
  const raw = format.endsWith('raw') ? { size, type: 'uint8' } : undefined;
  return format.endsWith('slices') ? { path: folder, slices: paths } : { path: paths[0], raw };
}

/** Boxes on a background, some of them hollow, cut by the border or mere specks, and perhaps a frame round all. */
function painted({ size, background, boxes, frame }) {
  const [nx, ny] = size;
  return new Uint8Array(nx * ny * size[2]).map((_, at) => {
    const point = [at % nx, Math.floor(at / nx) % ny, Math.floor(at / nx / ny)];
    if (frame && [0, 1].some((axis) => point[axis] === 0 || point[axis] === size[axis] - 1)) return 255;
    const within = ({ low, extent }, inset) =>
      point.every((place, axis) => place >= low[axis] + inset && place < low[axis] + extent[axis] - inset);
    const box = boxes.findLast((one) => within(one, 0));
    return box && !(box.isHollow && within(box, 1)) ? box.label : background;
  });
}

const triple = (min, max) => fc.tuple(...[0, 1, 2].map(() => fc.noBias(fc.integer({ min, max }))));
const LABELS = fc.constantFrom(0, 1, 2, 3, 200);
const SCENE = fc.record({
  size: triple(12, 18),
  background: fc.constantFrom(0, 0, 1, 200),
  frame: fc.constantFrom(false, false, true),
  boxes: fc.array(fc.record({ low: triple(-2, 10), extent: triple(2, 9), label: LABELS, isHollow: fc.boolean() }), {
    minLength: 1,
    maxLength: 7,
  }),
});
const OPTIONS = fc.tuple(
  fc.constantFrom(
    {},
    {},
    {},
    { labels: [1] },
    { background: 1 },
    { invert: true },
    { threshold: 2 },
    { threshold: 1, invert: true },
  ),
  fc.constantFrom({}, { cavities: 'keep' }, { bodies: 'all', spacing: 0.5 }, { bodies: 'largest' }),
);

function allOf(particles) {
  const { names, skipped, grid } = particles;
  const plain = ({ input, ...particle }) => ({ ...particle, ...input, voxels: input.voxels.join('') });
  const found = Array.from(particles, plain);
  expect(names.map((_, index) => plain(particles.particleAt(index)))).toEqual(found);
  const counts = grid.count([0.3, 1, 2.5], [9.7, 30, 11.1]);
  return { names, skipped, found, counts, labels: grid.labels, map: particles.labelMap().volume.voxels.join() };
}

describe('a volume in slices', () => {
  it.each(Object.keys(WRITERS))('has the particles of the whole in %s', (format) =>
    fc.assert(
      fc.asyncProperty(SCENE, OPTIONS, async (scene, choices) => {
        const { path, slices, raw } = written(scratchFolder(), format, scene.size, painted(scene));
        const options = Object.assign({ raw }, ...choices);
        const whole = await loadParticles(path, options, slices).then(({ particles }) => allOf(particles), refusalOf);
        const { source } = await inSlices(path, options, slices);
        expect(await splitSource(source, { ...options, name: path }).then(allOf, refusalOf)).toEqual(whole);
      }),
      { numRuns: Number(process.env.FUZZ_RUNS ?? 12), seed: Object.keys(WRITERS).indexOf(format) },
    ),
  );

  it.for([
    ['grids', 'nibabel, tifffile, PIL'],
    ['calibrated', 'nibabel, tifffile, PIL'],
    ['slices', 'tifffile, PIL'],
    ['dicom', 'pydicom'],
  ])('has the values of the whole in the files of write-%s.py', async ([name, modules], context) => {
    const folder = scratchFolder();
    const script = fileURLToPath(new URL(`write-${name}.py`, import.meta.url));
    execFileSync(needPython(context, modules), [script], { cwd: folder, maxBuffer: 1 << 26 });
    let compared = 0;
    for (const entry of readdirSync(folder)) {
      const path = join(folder, entry);
      const slices = statSync(path).isDirectory() ? readdirSync(path).map((file) => join(path, file)) : undefined;
      const whole = await loadSource(path, {}, slices).catch(refusalOf);
      for (const threshold of [undefined, 2]) {
        const sliced = await inSlices(path, { threshold }, slices).catch(refusalOf);
        if (sliced === undefined) continue;
        compared++;
        if (!whole.source) expect(sliced, entry).toEqual(whole);
        else {
          const { volume } = whole.source;
          const voxels = threshold === undefined ? volume.voxels : maskAt(volume.voxels, threshold);
          expect(spelledOut(sliced.source), entry).toEqual(
            spelledOut({ ...whole.source, volume: { ...volume, voxels } }),
          );
          expect(sliced.files).toEqual(whole.files);
        }
      }
    }
    expect(compared).toBeGreaterThan(4);
  });

  const SIZE = [6, 5, 4];
  const BYTES = Uint8Array.from({ length: 120 }, (_, at) => (at >> 2) % 3);

  it.each(Object.keys(WRITERS))('is refused if its %s is cut, and gives no fault if it is damaged', async (format) => {
    const folder = scratchFolder();
    const { path, slices, raw } = written(folder, format, SIZE, BYTES);
    const files = readdirSync(folder).map((name) => join(folder, name));
    const outcome = () => inSlices(path, { raw }, slices).catch(refusalOf);
    const damage = fc.tuple(fc.constantFrom(...files), fc.noBias(fc.nat()), fc.constantFrom(0, 1, 45, 57, 255));
    await fc.assert(
      fc.asyncProperty(damage, async ([file, at, value]) => {
        const bytes = readFileSync(file);
        writeFileSync(file, bytes.with(at % bytes.length, value));
        await outcome();
        writeFileSync(file, bytes);
      }),
      { numRuns: Number(process.env.FUZZ_RUNS ?? 25) },
    );
    const data = files.find((file) => file.endsWith('.bin')) ?? files.at(-1);
    truncateSync(data, statSync(data).size - 13);
    // Nothing leaves the refusal to the reader of whole files.
    expect((await outcome()) ?? (await loadSource(path, { raw }, slices).catch(refusalOf))).toMatchObject({
      code: 'invalid-input',
    });
  });

  it('notices a changed bit in compressed data', async () => {
    const path = join(scratchFolder(), 'a.nii.gz');
    const stored = gzipSync(nifti(SIZE, BYTES), { level: 0 });
    stored[stored.length - 12] ^= 1;
    writeFileSync(path, stored);
    await expect(inSlices(path)).rejects.toThrow(/damaged/);
  });
});

describe('a volume past the limit', () => {
  /** A file of 8 GiB that takes no room on disk. */
  function hollowFile(header) {
    const path = join(scratchFolder(), 'large');
    writeFileSync(path, header);
    truncateSync(path, header.length + 2048 ** 3);
    return path;
  }

  it.each([
    [{ separate: true }, /Parting grains that touch needs the whole grid.*2,048 × 2,048 × 2,048.*leave out separate/],
    [{ threshold: 'auto' }, /Finding the threshold needs the whole grid.*pass threshold with that value/],
  ])('says that %o needs all of it', async (options, message) => {
    const path = hollowFile(nrrdOf('uchar', [2048, 2048, 2048], 'raw', ''));
    const refusal = await loadParticles(path, options).catch(refusalOf);
    expect(refusal).toEqual({ code: 'too-large', message: expect.stringMatching(message) });
  });

  it('stops early at grey levels', async () => {
    const header = nrrdOf('uchar', [2048, 2048, 2048], 'raw', '');
    const path = hollowFile(header);
    const file = openSync(path, 'r+');
    writeSync(file, Buffer.alloc(2 * 2048 ** 2, 'grey'), 0, 2 * 2048 ** 2, header.length);
    closeSync(file);
    await expect(loadParticles(path, {})).rejects.toThrow(/changes from voxel to voxel.*Pass threshold/);
  });

  it('is found to be truncated before it is read', async () => {
    const path = hollowFile(nrrdOf('ushort', [2048, 2048, 2048], 'raw', ''));
    await expect(loadParticles(path, {})).rejects.toThrow(/truncated: it has 8589934592 of/);
  });

  it('skips a particle whose box cannot be held', () => {
    const chosen = [40, 2048].map((side) => ({ name: `${side}`, piece: { low: [0, 0, 0], high: [side, side, side] } }));
    expect(withinReach({ chosen, skipped: [] })).toMatchObject({
      chosen: [{ name: '40' }],
      skipped: [{ name: '2048' }],
    });
    expect(() => withinReach({ chosen: chosen.slice(1), skipped: [] })).toThrow(/past the limit .* for one particle/);
  });
});

describe('shards', () => {
  const size = [80, 80, 12];
  const bytes = painted({ size, background: 0, boxes: [{ low: [2, 3, 1], extent: [9, 8, 9], label: 3 }] });

  /** Also counts the slices that it reads from the input. */
  async function readAs(index, folder, path, options) {
    const reads = vi.spyOn(DiskFile.prototype, 'read');
    const sharing = { folder: join(folder, 'shared'), shard: { index, count: 2 }, version: '1' };
    const { source } = await inSlices(path, { ...options, sharing });
    const slices = reads.mock.calls.filter(([start, end]) => end - start === size[0] * size[1]).length;
    reads.mockRestore();
    return { volume: spelledOut(source), slices };
  }

  it('read only what no other has read, and trust nothing stale or damaged', async () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'shared'));
    const { path } = written(folder, 'MHD', size, bytes);
    const { volume, slices } = await readAs(1, folder, path);
    expect(slices).toBe(12);
    expect(await readAs(2, folder, path)).toEqual({ volume, slices: 0 });

    const block = join(folder, 'shared', readdirSync(join(folder, 'shared'))[3]);
    writeFileSync(block, readFileSync(block).with(-20, 77));
    expect(await readAs(2, folder, path)).toEqual({ volume, slices: 1 });
    expect((await readAs(2, folder, path, { threshold: 1 })).slices).toBe(12);
    writeFileSync(join(folder, 'a.bin'), bytesOf('..', bytes.toReversed()));
    expect((await readAs(2, folder, path)).volume.values).toBe(bytes.toReversed().join());
  });
});
