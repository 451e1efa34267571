// The built page in Chromium, served by the command line, and used as a person would.
import { encode } from 'fast-png';
import { unzipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { readSource, remesh, splitParticles, writeMesh } from '../../src/index.js';
import { Workspace } from '../cli/support.js';
import { parseCsv } from '../support/csv.js';
import { expectValidSurface } from '../support/expect-valid.js';
import { bunny, join, torus } from '../support/meshes.js';
import {
  button,
  choose,
  download,
  faces,
  fileOf,
  page,
  pebble,
  picture,
  scanOf,
  set,
  tally,
  upload,
  usePage,
} from './support.js';

usePage();

test('opens with the example, drawn and charted, and the keyboard turns both views', async () => {
  await faces('5,120');
  expect(await page.locator('#charts svg > title').allTextContents()).toEqual([
    'Face areas',
    'Face shapes',
    'Convergence',
    'Power spectrum',
  ]);
  await expect.poll(async () => new Set(await picture('after')).size, { timeout: 30_000 }).toBeGreaterThan(200);
  await page.locator('#stage').focus();
  const [before, after] = [await picture('before'), await picture('after')];
  await page.keyboard.press('ArrowLeft');
  expect([before.equals(await picture('before')), after.equals(await picture('after'))]).toEqual([false, false]);
  await choose('Colour', 'by angle');
  await page.locator('#legend').getByText('Smallest angle').waitFor();
});

test("gives a valid mesh that is Node's, at each size", async () => {
  const scan = scanOf('bunny.stl', bunny());
  await set('Faces', '1280');
  await upload(scan);
  await faces('1,280');
  const saved = await download('Download');
  expect(saved.name).toBe('bunny-remeshed.ply');
  expectValidSurface((await readSource(saved.bytes)).mesh);
  const [{ input }] = await splitParticles(await readSource(scan.buffer));
  const expected = await remesh(input, { faces: 1280 });
  expect(saved.bytes.equals(writeMesh(expected, 'ply').bytes)).toBe(true);

  await set('Faces', '640');
  await faces('640');
  await page.getByText('Largest distance').first().waitFor();
  const resampled = await remesh(input, { faces: 640 });
  expect((await download('Download')).bytes.equals(writeMesh(resampled, 'ply').bytes)).toBe(true);
});

test('explains bad files, keeps names as text, and zips the rest', async () => {
  const markup = '=<img src=x onerror=alert(1)>.stl';
  await set('Faces', '320');
  await set('Degree', '12');
  await upload(
    fileOf(markup, 'no mesh at all'),
    scanOf('ring.stl', torus()),
    scanOf('pair.stl', join(pebble(), pebble(4))),
    scanOf('a.stl', pebble()),
    scanOf('A.stl', pebble()),
  );
  await tally('4 of 6 done, 2 failed');
  expect(await page.locator('#problem').textContent()).toContain(`${markup}: `);
  await page.locator('#list').focus();
  await page.keyboard.press('End');
  await page
    .locator('#problem')
    .getByText(/ring\.stl: .*Handles/)
    .waitFor();
  await page.getByRole('combobox', { name: 'Handles' }).waitFor();
  expect(await button('Download').isDisabled()).toBe(true);

  const {
    'summary.csv': summary,
    'descriptors/summary.csv': descriptors,
    ...meshes
  } = unzipSync((await download('All as zip')).bytes);
  expect(Object.keys(meshes)).toEqual(['A.ply', 'a-2.ply', 'pair_body-1.ply', 'pair_body-2.ply']);
  for (const bytes of Object.values(meshes)) expectValidSurface((await readSource(bytes)).mesh);
  const text = new TextDecoder().decode(summary);
  expect(parseCsv(text).map((row) => row[2])).toEqual(['status', 'failed', 'done', 'done', 'done', 'done', 'failed']);
  expect(parseCsv(new TextDecoder().decode(descriptors))[0]).toContain('sphericity');
  expect(text).toContain(`'${markup}`);
});

test("takes a dropped folder, and zips the command line's files and summary", async () => {
  const here = new Workspace();
  onTestFinished(() => here.remove());
  // Headers and data of the same names in two folders: each must find its own.
  const header = 'NRRD0004\ntype: uchar\ndimension: 3\nsizes: 12 12 12\nencoding: raw\ndata file: data.raw\n';
  const distance = (i) => Math.hypot((i % 12) - 5.5, (Math.floor(i / 12) % 12) - 5.5, Math.floor(i / 144) - 5.5);
  for (const radius of [4, 5]) {
    here.write(`site/r${radius}/ball.nhdr`, header);
    here.write(
      `site/r${radius}/data.raw`,
      Uint8Array.from({ length: 12 ** 3 }, (_, i) => Number(distance(i) < radius)),
    );
  }
  here.write('site/pebble.stl', pebble());
  here.write('site/notes.txt', 'not a scan');
  here.write('site/summary.csv', 'name\n');
  const batch = here.json('remesh site/*.stl site/*/*.nhdr -o out --faces 80');

  await set('Faces', '80');
  const devtools = await page.context().newCDPSession(page);
  const data = { items: [], files: [here.path('site')], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await devtools.send('Input.dispatchDragEvent', { type, x: 600, y: 200, data });
  }
  await tally('3 of 3 done');
  expect(await page.locator('#drop-note').textContent()).toContain('notes.txt');
  const zipped = unzipSync((await download('All as zip')).bytes);
  await batch;
  const written = Object.entries(here.snapshot('out'));
  expect(written).toHaveLength(4);
  for (const [name, content] of written) expect(Buffer.from(zipped[name]).toString('latin1'), name).toBe(content);
});

test('cancels long work, refuses a wrong setting, and goes on', async () => {
  await set('Faces', '2000000');
  await upload(scanOf('slow.stl', pebble()));
  await page
    .locator('#state')
    .getByText(/Fitting|Evening|Polishing/)
    .waitFor();
  await button('Cancel').click();
  await tally('0 of 1 done, 1 cancelled');
  await set('Faces', '7');
  await page.locator('#settings-problem').getByText('Faces: ').waitFor();
  await set('Faces', '80');
  await tally('1 of 1 done');
  await faces('80');
});

test("takes a dropped mask, and shows and saves outlines that are Node's", async () => {
  const [width, height] = [96, 48];
  const inDisk = (i, x, radius) => Math.hypot((i % width) - x, Math.floor(i / width) - 24) < radius;
  const data = Uint8Array.from({ length: width * height }, (_, i) =>
    inDisk(i, 24, 20) || inDisk(i, 72, 10) ? 255 : 0,
  );
  const mask = encode({ width, height, data, channels: 1 });
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], 'mask.png'));
      return transfer;
    },
    [...mask],
  );
  await page.dispatchEvent('#stage', 'drop', { dataTransfer });
  await tally('2 of 2 done');
  await page.locator('#after .selected[d^=M]').waitFor();
  const { outlines } = await readSource((await download('Download')).bytes);
  const [{ input }] = await splitParticles(await readSource(mask));
  const expected = await remesh(input, { segments: 64 });
  expect(outlines.map(({ outline }) => [...outline.points])).toEqual([[...expected.outline.points]]);
});

test('keeps a long list in reach of the keyboard', async () => {
  await upload(...Array.from({ length: 200 }, (_, i) => fileOf(`empty-${i}.stl`, '')));
  await tally('0 of 200 done, 200 failed');
  expect(await page.locator('#list li').count()).toBeLessThan(100);
  await page.locator('#list').press('End');
  await page.getByRole('option', { name: 'empty-199.stl', selected: true }).waitFor();
  await page.getByRole('option', { name: 'empty-197.stl' }).click();
  await page.getByRole('heading', { name: 'empty-197.stl' }).waitFor();
});

test('fits a narrow window, with the view above the figures', async () => {
  await upload(scanOf(`${'long-name-'.repeat(12)}.stl`, pebble()));
  await tally('1 of 1 done');
  await page.setViewportSize({ width: 340, height: 640 });
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
  const [stage, quality] = await Promise.all(['#stage', '#quality'].map((id) => page.locator(id).boundingBox()));
  expect(stage.y + stage.height).toBeLessThan(quality.y);
});

test('stacks slices, finds their threshold, parts their grains and saves the labels', async () => {
  const [width, height] = [44, 20];
  const slices = Array.from({ length: 20 }, (_, z) => {
    const isSolid = (at) =>
      [9, 21, 33].some((x) => Math.hypot((at % width) - x, Math.floor(at / width) - 10, z - 10) < 6.8);
    const data = Uint8Array.from({ length: width * height }, (_, at) => (isSolid(at) ? 180 : 40) + ((at * 7 + z) % 9));
    return fileOf(`slice${z + 1}.png`, encode({ width, height, data, channels: 1 }));
  });
  await set('Faces', '320');
  await upload(...slices);
  await page.locator('#drop-note').getByText('Stack: on').waitFor();
  await page.locator('#reading').evaluate((details) => (details.open = true));
  await choose('Stack', 'on');
  await set('Threshold', 'auto');
  await page.locator('#notes .warned').getByText('“Separate”').waitFor();
  await choose('Separate', 'on');
  await tally('3 of 3 done');
  const saved = await download('Labels');
  const { volume } = await readSource(saved.bytes);
  expect([saved.name, volume.size, [...new Set(volume.voxels)].sort()]).toEqual([
    'stack-labels.tiff',
    [44, 20, 20],
    [0, 1, 2, 3],
  ]);
});
