import { truncateSync } from 'node:fs';
import { encode } from 'fast-png';
import { expect } from 'vitest';
import { test } from './support.js';

/** 64 MiB, from which a volume is read slice by slice. */
const [SIDE, SLICES] = [1024, 64];

test('shards share the reading of a large volume, and clear up after it', async ({ here }) => {
  const voxels = new Uint8Array(SIDE * SIDE * SLICES);
  for (let label = 1; label <= 4; label++) {
    for (let row = 0; row < 64; row++) {
      const start = 200 * label + SIDE * (9 + (row % 8) + SIDE * (10 * label + (row >> 3)));
      voxels.fill(label, start, start + 6 + label);
    }
  }
  here.write('scan.raw', voxels);
  const line = `remesh scan.raw --raw ${SIDE},${SIDE},${SLICES}:uint8 --faces 80 -o`;
  await here.json(`${line} whole`);
  await here.json(`${line} shared --shard 1/2`);
  expect(here.list('shared/.harmonic-remesh/slices')).toHaveLength(SLICES);
  await here.json(`${line} shared --shard 2/2`);
  expect(here.has('shared/.harmonic-remesh/slices')).toBe(false);
  expect(here.list('whole').filter((name) => name.endsWith('.ply'))).toHaveLength(4);
  expect(here.snapshot('shared')).toEqual(here.snapshot('whole'));
});

test('inspect knows a volume that is too long to read by its header', async ({ here }) => {
  const header = `NRRD0004\ntype: uchar\ndimension: 3\nsizes: ${SIDE} ${SIDE} 2100\nencoding: raw\n\n`;
  here.write('scan.nrrd', header);
  truncateSync(here.path('scan.nrrd'), header.length + SIDE * SIDE * 2100);
  expect((await here.run('inspect scan.nrrd')).stderr).toMatch(/holds a volume, not a mesh/);
});

test.for([12, SIDE])('a batch names the slice or data file at fault, of %i pixels across', async (side, { here }) => {
  const slice = encode({ width: side, height: side, channels: 1, data: new Uint8Array(side * side) });
  for (let z = 0; z < SLICES; z++) here.write(`ct/slice_${z}.png`, z === 2 ? slice.subarray(0, 50) : slice);
  expect((await here.run('remesh ct --stack -o out/')).stderr).toMatch(/ct: slice_2\.png: The file is truncated/);
  expect(here.table('out/summary.csv')[0].error).toMatch(/^slice_2\.png: /);

  const sizes = `sizes: ${side} ${side} ${SLICES}`;
  here.write('scan.nhdr', `NRRD0004\ntype: uchar\ndimension: 3\n${sizes}\nencoding: raw\ndata file: gone.raw\n`);
  expect((await here.run('remesh scan.nhdr -o out/')).stderr).toMatch(/scan\.nhdr: gone\.raw: It cannot be read/);
});
