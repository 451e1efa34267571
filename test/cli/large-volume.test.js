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
