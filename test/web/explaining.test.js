// What the page says of its work: sentences, honest labels, and the command line that does the same.
import { encode } from 'fast-png';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { join } from '../support/meshes.js';
import {
  button,
  choose,
  download,
  faces,
  figure,
  fileOf,
  page,
  pebble,
  runShownCommand,
  scanOf,
  set,
  tally,
  tick,
  unfold,
  upload,
  usePage,
} from './support.js';

usePage();

const SENTENCE = /^[A-Z].{15,}\.$/;

test('gives each setting, figure and chart a sentence, and shows those only when asked', async () => {
  await faces('5,120');
  const titles = await page
    .locator('#settings label, #viewer label, tr:has(th[scope=row]), #charts > *')
    .evaluateAll((all) => all.map(({ title }) => title));
  expect(titles.length).toBeGreaterThan(50);
  expect(titles.filter((title) => !SENTENCE.test(title))).toEqual([]);
  const sentence = page.getByText('The standard deviation of the face areas');
  expect(await sentence.isVisible()).toBe(false);
  await tick('Explain');
  expect(await sentence.isVisible()).toBe(true);
});

test('keeps Download on a small screen, and gives a smooth stone no Hurst exponent', async () => {
  await page.setViewportSize({ width: 1024, height: 700 });
  await faces('5,120');
  const { y, height } = await button('Download').boundingBox();
  expect(y + height).toBeLessThan(700);
  expect(await figure('Fractal dimension')).toBe('none: too smooth to be self-affine');
});

test('plots no "before" for an input that has no faces', async () => {
  await set('Faces', '80');
  await upload(
    fileOf(
      'cloud.xyz',
      pebble()
        .positions.join(' ')
        .replace(/((\S+ ){2}\S+) /g, '$1\n'),
    ),
  );
  await faces('80');
  const texts = await page.locator('#charts text').allTextContents();
  expect([texts.includes('after'), texts.includes('before')]).toEqual([true, false]);
});

test('lists in natural order, and its command gives the same files, whatever they are called', async () => {
  const names = ["-it's $HOME; `x` *.stl", 'stone2.stl', 'stone10.stl'];
  const files = names.map((name, at) => scanOf(name, at === 1 ? join(pebble(), pebble(4)) : pebble(at)));
  await set('Faces', '120');
  await choose('Sizing', 'curvature');
  await choose('Format of surfaces', 'OBJ');
  await upload(...files.toReversed());
  await tally('4 of 4 done');
  expect(await page.locator('#list .file').allTextContents()).toEqual([0, 1, 1, 2].map((at) => names[at]));
  const zipped = unzipSync((await download('All as zip')).bytes);
  const written = Object.entries((await runShownCommand(...files)).snapshot('meshes'));
  const meshes = written.filter(([name]) => name.endsWith('.obj'));
  expect(meshes).toHaveLength(4);
  for (const [name, content] of meshes) expect(Buffer.from(zipped[name]).toString('latin1'), name).toBe(content);
});

test('its command reads an image as the page does, and the example once that is saved', async () => {
  await set('Faces', '80');
  await faces('80');
  await unfold('command-box');
  const [example, mesh] = [await download('Save the example'), await download('Download')];
  expect((await runShownCommand(fileOf(example.name, example.bytes))).bytes(mesh.name).equals(mesh.bytes)).toBe(true);

  const data = Uint8Array.from({ length: 1600 }, (_, at) => 9 * Math.hypot((at % 40) - 20, at / 40 - 20));
  const image = fileOf('spot.png', encode({ width: 40, height: 40, data, channels: 1 }));
  await unfold('reading');
  await set('Threshold', '120');
  await set('Spacing', '0.5, 2');
  await choose('Solid side', 'dark');
  await upload(image);
  await set('Most segments', '17');
  await page.locator('#after-size').getByText('17 segments').waitFor();
  const outline = await download('Download');
  const rows = (text) => text.replace(/^[^,]*/gm, '');
  expect(rows((await runShownCommand(image)).text(outline.name))).toBe(rows(outline.bytes.toString()));
});
