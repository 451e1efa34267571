import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { isDicom } from '../../src/formats/catalogue.js';
import { dicom, readFolder } from './grid-samples.js';
import { bytesOf, expectRefusal, readFrom, runPython, scratchFolder } from './support.js';

const TRANSFORM = [0, 0, -2, 10, 0.5, 0, 0, 20, 0, -0.25, 0.5, 30];

const plain = ({ volume, ...facts }) => ({ ...facts, ...volume, voxels: [...volume.voxels] });

it('reads what pydicom writes, and names what is wrong with the rest', async (context) => {
  const folder = scratchFolder();
  const script = readFileSync(new URL('write-dicom.py', import.meta.url), 'utf8');
  const { stored, values } = runPython(context, 'pydicom, numpy', script, folder);
  const series = (name) => readFolder(join(folder, name));
  const volume = { kind: 'volume', size: [5, 3, 4], voxels: values, transform: TRANSFORM, unit: 'mm', space: 'LPS' };
  for (const syntax of ['explicit', 'implicit', 'big']) {
    expect(plain(await series(syntax)), syntax).toEqual(volume);
    expect(plain(await series(`bare-${syntax}`)), syntax).toEqual(volume);
    expect(plain(await readFrom(folder, `enhanced-${syntax}.dcm`)), syntax).toEqual(volume);
  }
  expect(plain(await readFrom(folder, 'frames.dcm'))).toEqual({
    ...volume,
    voxels: stored,
    transform: [2, 0, 0, 4, 0, 1, 0, 5, 0, 0, 3, 6],
  });
  expect(plain(await series('unplaced'))).toMatchObject({
    voxels: values,
    repairs: [{ kind: 'guessed-spacing', message: expect.stringContaining('0.5 × 0.25 × 7 mm') }],
  });
  expect(await readFrom(folder, 'explicit/b')).toEqual({
    kind: 'image',
    image: { size: [5, 3], pixels: Int16Array.from(values.slice(0, 15)), spacing: [0.5, 0.25] },
    unit: 'mm',
  });

  await expect(series('two-series')).rejects.toThrow(/DICOM files are of 2 series/);
  await expect(series('uneven')).rejects.toThrow(/uneven, from 2 to 4 mm between "a" and "c"/);
  await expect(series('repeated')).rejects.toThrow(/repeat a position: "a" and "c"/);
  await expect(series('scout')).rejects.toThrow(/^d: .* orientation/);
  await expect(readFrom(folder, 'jpeg.dcm')).rejects.toThrow(/DICOM file is compressed with JPEG/);
  await expect(readFrom(folder, 'colour.dcm')).rejects.toThrow(/DICOM image is in colour/);
  await expect(readFrom(folder, 'report.dcm')).rejects.toThrow(/DICOM file has no pixels/);
  await expect(readFrom(folder, 'explicit/DICOMDIR')).rejects.toThrow(/DICOMDIR.*readStack/);
});

it('checks the size that a DICOM file declares, and refuses one that is cut', async () => {
  await expectRefusal(dicom([2000, 2000, 2000]), /8,000,000,000 voxels, past the limit/, 'too-large');
  await expectRefusal(dicom([1024, 1024, 1024]), /truncated.*DICOM/);
  const file = bytesOf('II*\0', new Uint8Array(124), 'DICM', dicom([4, 4, 4]));
  for (let length = 132; length < file.length; length++) await expectRefusal(file.subarray(0, length), /DICOM/);
  await expectRefusal(file.fill(0, 132), /DICOM file is damaged/);
});

it('does not take labels for DICOM without a preamble', () => {
  for (const labels of [[8], [2], [8, 0, 0, 0], [2, 0, 0, 0, 2, 1, 0, 0, 2, 2, 0, 0]]) {
    expect(isDicom(bytesOf(Uint16Array.from({ length: 600 }, (_, i) => labels[i % labels.length])))).toBe(false);
  }
});
