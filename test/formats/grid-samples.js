// Small files for the tests of limits and for fuzzing, and a reader of folders.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readSlices } from '../../src/formats/grids/stack.js';
import { writeGrid } from '../../src/formats/grids/write-grid.js';
import { bytesOf, nrrd, tiff } from './support.js';

const DATA = Uint8Array.from({ length: 64 }, (_, i) => i % 3);
const UNDEFINED_LENGTH = 0xffffffff;

/** An element of DICOM's implicit syntax. */
function element(group, number, value, length) {
  const content = bytesOf(typeof value === 'string' && value.length % 2 ? `${value} ` : value);
  return bytesOf(Uint16Array.of(group, number), Uint32Array.of(length ?? content.length), content);
}

const item = (...elements) => element(0xfffe, 0xe000, bytesOf(...elements));
const delimited = (group, number, ...items) =>
  element(group, number, bytesOf(...items, element(0xfffe, 0xe0dd, '')), UNDEFINED_LENGTH);

/** Without a preamble. */
export const dicom = ([width, height, depth], ...groups) =>
  bytesOf(
    element(8, 0x08, 'DERIVED'),
    element(8, 0x20, '20200101'),
    element(8, 0x60, 'CT'),
    element(0x28, 0x08, String(depth)),
    element(0x28, 0x10, Uint16Array.of(height)),
    element(0x28, 0x11, Uint16Array.of(width)),
    element(0x28, 0x30, '0.5\\2'),
    element(0x28, 0x100, Uint16Array.of(8)),
    element(0x28, 0x101, Uint16Array.of(6)),
    element(0x28, 0x1052, '-1'),
    ...groups,
    element(0x7fe0, 0x10, DATA),
  );

const frameAt = (z) => item(element(0x20, 0x9113, item(element(0x20, 0x32, `0\\0\\${z}`))));
const LABELS = {
  kind: 'volume',
  unit: 'µm',
  volume: { size: [4, 4, 4], voxels: DATA, transform: [2, 0, 0, 1, 0, 3, 0, 1, 0, 0, 4, 1] },
};

/** Files that declare a size. */
export const GRID_VOLUMES = {
  'NRRD with segments': (size) =>
    nrrd(
      [
        'type: uchar',
        'dimension: 4',
        `sizes: 1 ${size.join(' ')}`,
        'kinds: list domain domain domain',
        'encoding: raw',
        'Segment0_Name:=a',
      ],
      DATA,
    ),
  // A row like the one above is the bit 1.
  'TIFF with Group 4': (size) => tiff(size, Uint8Array.of(0xf0), { 258: 1, 259: 4 }),
};

export const GRID_FILES = {
  DICOM: dicom([4, 4, 4]),
  'enhanced DICOM': bytesOf(
    new Uint8Array(128),
    'DICM',
    dicom([4, 4, 4], delimited(0x5200, 0x9230, ...[3, 2, 1, 0].map(frameAt))),
  ),
  'TIFF with Group 3': tiff([8, 2, 1], Buffer.from('001b9000b0', 'hex'), { 258: 1, 259: 3, 292: 1 }),
  'ImageJ TIFF': writeGrid(LABELS, 'tiff'),
  'NRRD with layers': writeGrid({ ...LABELS, segments: [{ name: 'a', label: 1, voxels: DATA.toReversed() }] }, 'nrrd'),
};

export const readFolder = (folder) =>
  readSlices(readdirSync(folder).map((name) => ({ name, load: async () => readFileSync(join(folder, name)) })));
