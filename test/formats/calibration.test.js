import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { repairWarnings } from '../../src/core/repairs.js';
import { bytesOf, expectRefusal, nifti, npy, nrrd, read, readFrom, runPython, scratchFolder } from './support.js';

const spacingOf = ({ volume, image }) =>
  image ? image.spacing : volume.transform && [0, 5, 10].map((at) => volume.transform[at]);

it('reads the sizes, units and values that tifffile, Pillow and NiBabel write', async (context) => {
  const folder = scratchFolder();
  const script = readFileSync(new URL('write-calibrated.py', import.meta.url), 'utf8');
  const cases = Object.entries(runPython(context, 'nibabel, tifffile, PIL', script, folder));
  expect(cases.length).toBeGreaterThan(50);
  for (const [name, { values, changes, spacing, unit, space, warns, refusal }] of cases) {
    const source = await readFrom(folder, name).catch((error) => error);
    expect.soft(source.message, name).toEqual(refusal && expect.stringMatching(refusal));
    if (source.message) continue;
    const samples = source.volume?.voxels ?? source.image.pixels;
    if (values) expect.soft([...samples], name).toEqual(values);
    if (changes) {
      const found = [];
      samples.forEach((value, i) => value !== (i && samples[i - 1]) && found.push(i));
      expect.soft(found, name).toEqual(changes);
    }
    expect.soft(spacingOf(source), name).toEqual(spacing?.map((size) => expect.closeTo(size, 9)));
    expect.soft([source.unit, source.space], name).toEqual([unit, space]);
    expect.soft(repairWarnings(source.repairs ?? []), name).toEqual(warns ? [expect.stringMatching(warns)] : []);
  }
});

const DATA = Uint8Array.from({ length: 8 }, (_, i) => i % 3);
const cube = (...fields) => nrrd(['type: uchar', 'dimension: 3', 'sizes: 2 2 2', 'encoding: raw', ...fields], DATA);

describe('text headers', () => {
  it('converts the units of NRRD to that of x', async () => {
    const axes = await read(cube('spacings: 1 2 3', 'units: "mm" "microns" "cm"'));
    expect([spacingOf(axes), axes.unit]).toEqual([[1, 0.002, 30], 'mm']);
    const turned = [
      'space directions: (0,0,1) (2,0,0) (0,3,0)',
      'space origin: (1,1,1)',
      'space units: "um" "um" "mm"',
    ];
    expect(await read(cube(...turned))).toMatchObject({
      unit: 'µm',
      volume: { transform: [0, 2, 0, 1, 0, 0, 3, 1, 1000, 0, 0, 1000] },
    });
  });

  it.each([
    ['NRRD', cube('spacings: 2 3 nan'), [2, 3, 1]],
    ['NIfTI', nifti([2, 2, 2], DATA).with(83, 64).with(87, 64), [2, 2, 1]],
    [
      'MetaImage',
      bytesOf(
        'NDims = 3\nDimSize = 2 2 2\nElementSpacing = 2 3\nElementType = MET_UCHAR\nElementDataFile = LOCAL\n',
        DATA,
      ),
      [2, 3, 1],
    ],
  ])('uses what %s gives of the spacing, and warns of the rest', async (_, file, spacing) => {
    const source = await read(file);
    expect(spacingOf(source)).toEqual(spacing);
    expect(source.repairs).toMatchObject([
      { kind: 'guessed-spacing', share: 1, message: expect.stringMatching(/along z/) },
    ]);
  });

  it.each([
    ['right-anterior-superior', 'RAS', 1],
    ['LPS', 'LPS', 1],
    ['left-anterior-superior', 'LPS', -1],
    ['scanner-xyz', undefined, 1],
  ])('takes the space %s as %s', async (name, space, sign) => {
    const source = await read(
      cube(`space: ${name}`, 'space directions: (1,0,0) (0,2,0) (0,0,3)', 'space origin: (4,5,6)'),
    );
    expect([source.space, source.volume.transform]).toEqual([
      space,
      [1, 0, 0, 4, 0, 2 * sign, 0, 5 * sign, 0, 0, 3, 6],
    ]);
  });

  it('gives an image its pixel size', async () => {
    const header = ['type: uchar', 'dimension: 2', 'sizes: 4 2', 'encoding: raw', 'space directions: (3,4) (-8,6)'];
    expect(spacingOf(await read(nrrd(header, DATA)))).toEqual([5, 10]);
    const meta = 'NDims = 2\nDimSize = 4 2\nTransformMatrix = 0 1 1 0\nElementSpacing = 2 3\nElementType = MET_UCHAR\n';
    expect(spacingOf(await read(bytesOf(`${meta}ElementDataFile = LOCAL\n`, DATA)))).toEqual([2, 3]);
  });

  it('refuses a text that is named like a NIfTI header', async () => {
    await expectRefusal('ENVI\nsamples = 2\nlines = 2\n', /ENVI header.*raw: \{/, 'unsupported-input');
    await expect(read('2 2 2\n1 1 1\n0 0 0\n', { name: 'scan.hdr' })).rejects.toThrow(/not of NIfTI/);
  });
});

describe('labels in floats', () => {
  const volume = (...values) =>
    npy(
      '<f4',
      [2, 2, 2],
      Float32Array.from({ length: 8 }, (_, i) => values[i] ?? values[0]),
    );

  it('are rounded, in a copy', async () => {
    const source = await read(volume(0, 0.99999994, 2.0000002, -1e-8, 300.00003));
    expect([...source.volume.voxels]).toEqual([0, 1, 2, 0, 300, 0, 0, 0]);
    expect(source.repairs).toMatchObject([{ kind: 'rounded-labels', count: 4 }]);
  });

  it.each([
    [0, 1e-7, 3e-7],
    [-9999, 1e-7, 3e-7],
    [1.000001, 1.000004],
    [0, 1.0000001, 1.5],
    [0, 40000.25, 50000.125],
  ])('are not seen in %d, %d, …', async (...values) => {
    const {
      volume: { voxels },
      repairs,
    } = await read(volume(...values));
    expect([voxels.slice(0, values.length), repairs]).toEqual([Float32Array.from(values), undefined]);
  });
});

describe("Slicer's segments", () => {
  const OTHER = Uint8Array.of(0, 0, 0, 0, 5, 5, 0, 5);
  const INTERLEAVED = Uint8Array.from({ length: 16 }, (_, i) => [DATA, OTHER][i % 2][i >> 1]);
  const layered = (data, ...fields) => nrrd(['type: uchar', 'dimension: 4', 'encoding: raw', ...fields], data);
  const LIST = ['sizes: 2 2 2 2', 'kinds: list domain domain domain'];
  const segment = (index, name, label, layer) =>
    [`Name:=${name}`, `LabelValue:=${label}`, `Layer:=${layer}`].map((it) => `Segment${index}_${it}`);

  it('are read with their layers', async () => {
    const table = [...segment(0, 'a: b', 1, 0), ...segment(1, 'größer', 5, 1), ...segment(2, 'c', 2, 0)];
    const { volume, segments, repairs } = await read(layered(INTERLEAVED, ...LIST, ...table));
    expect([volume.voxels, repairs]).toEqual([DATA, undefined]);
    expect(segments).toEqual([
      { name: 'a: b', label: 1, voxels: DATA },
      { name: 'größer', label: 5, voxels: OTHER },
      { name: 'c', label: 2, voxels: DATA },
    ]);
  });

  it.each([
    [INTERLEAVED, LIST],
    [bytesOf(DATA, OTHER), ['sizes: 2 2 2 2', 'space directions: (1,0,0,0) (0,1,0,0) (0,0,1,0) (0,0,0,1)']],
  ])('are read in the older form, one to a layer', async (data, fields) => {
    const { segments } = await read(layered(data, ...fields, 'Segment0_Name:=a', 'Segment1_ID:=b'));
    expect(segments).toEqual([
      { name: 'a', label: 1, voxels: DATA.map(Math.sign) },
      { name: 'b', label: 1, voxels: OTHER.map(Math.sign) },
    ]);
  });

  it('must cover the voxels and lie in a layer', async () => {
    expect((await read(cube(...segment(0, 'a', 1, 0)))).repairs).toMatchObject([{ count: 2, share: 0.4 }]);
    await expectRefusal(cube(...segment(0, 'a', 1, 1)), /"a" is in none/);
  });
});
