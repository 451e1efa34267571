import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { clump, readSource, splitParticles } from '../../src/index.js';
import { join } from '../support/meshes.js';
import {
  choose,
  download,
  faces,
  figure,
  page,
  pebble,
  pixels,
  runShownCommand,
  scanOf,
  set,
  shows,
  soon,
  tally,
  upload,
  usePage,
} from './support.js';

usePage();

test("lays a clump over its particle, with the library's figures and the command's file", async () => {
  const scan = scanOf('pebble.stl', pebble());
  await set('Faces', '80');
  await upload(scan);
  await faces('80');
  await choose('Make', 'clumps');
  await set('Spheres', '5');
  await shows('#after-size', '5 spheres');
  const [particle] = await splitParticles(await readSource(scan.buffer));
  const { report } = await clump(particle, { spheres: 5 });
  expect(await figure('Intersection over union')).toBe(report.iou.toFixed(3));
  expect(await page.getByLabel('Overlay').isChecked()).toBe(true);

  const isDrawn = ([red]) => red < 225;
  const covered = async () => (await pixels('after', isDrawn)).share / (await pixels('before', isDrawn)).share;
  await soon(covered).toBeCloseTo(1, 0);
  const { name, bytes } = await download('Download');
  expect(name).toBe('pebble-clump.csv');
  expect((await runShownCommand(scan)).bytes(name).equals(bytes)).toBe(true);

  await choose('Make', 'meshes');
  await faces('80');
  expect(await page.getByLabel('Overlay').isChecked()).toBe(false);
});

test("zips bonded clumps with the command's files and summary", async () => {
  const pair = scanOf('pair.stl', join(pebble(), pebble(4)));
  await choose('Make', 'clumps');
  await choose('Kind', 'bonded');
  await set('Spheres', '20');
  await upload(pair);
  await tally('2 of 2 done');
  const zipped = unzipSync((await download('All as zip')).bytes);
  const written = (await runShownCommand(pair)).snapshot('clumps');
  expect(Object.keys(written)).toHaveLength(5);
  const texts = Object.entries(zipped).map(([name, bytes]) => [name, Buffer.from(bytes).toString('latin1')]);
  expect(Object.fromEntries(texts)).toEqual(written);
});
