// From a scan to a model, and from stones to a specimen.
import { encode } from 'fast-png';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readSource } from '../../src/index.js';
import { ellipsoid } from '../support/meshes.js';
import {
  button,
  choose,
  clickIn,
  download,
  field,
  figure,
  fileOf,
  page,
  pebble,
  pixels,
  runShownCommand,
  scanOf,
  set,
  shows,
  soon,
  tally,
  tick,
  unfold,
  upload,
  usePage,
} from './support.js';

usePage();

const SIZE = [44, 20, 20];
const RADIUS = 6.8;

/** Three grey balls that touch, along x. */
function greyScan() {
  const voxels = Uint8Array.from({ length: SIZE[0] * SIZE[1] * SIZE[2] }, (_, at) => {
    const [x, y, z] = [at % 44, Math.floor(at / 44) % 20, Math.floor(at / 880)];
    return (
      ([9, 21, 33].some((centre) => Math.hypot(x - centre, y - 10, z - 10) < RADIUS) ? 180 : 40) + ((at * 7 + z) % 9)
    );
  });
  const header = `NRRD0004\ntype: uchar\ndimension: 3\nsizes: ${SIZE.join(' ')}\nencoding: raw\n\n`;
  return fileOf('ct.nrrd', Buffer.concat([Buffer.from(header), voxels]));
}

const isTinted = ([red, , blue]) => blue > red + 40;
const isDark = ([red, green, blue]) => red < 60 && red === green && red === blue;

test('shows the slices of a grey scan with its threshold, and its grains once they are parted', async () => {
  await set('Faces', '80');
  await upload(greyScan());
  await tally('0 of 1 done, 1 failed');
  await shows('#slice-number', '11 of 20');
  expect((await pixels('before', isTinted)).share).toBeCloseTo(0, 2);

  await page.locator('#level').fill('100');
  await shows('#after-size', '1 particle');
  expect(await field('Threshold').inputValue()).toBe('100');
  const solidShare = async () => {
    const [solid, empty] = [await pixels('before', isTinted), await pixels('before', isDark)];
    return solid.share / (solid.share + empty.share);
  };
  await soon(solidShare).toBeCloseTo((3 * Math.PI * RADIUS ** 2) / (44 * 20), 1);

  await button('Auto').click();
  await choose('Separate', 'on');
  await shows('#after-size', '3 particles');
  await tally('3 of 3 done');
  const level = Number(await page.locator('#level-value').textContent());
  await page.locator('#notes').getByText(`Found the threshold ${level}`).waitFor();
  await clickIn('after', 0.76, 0.5);
  await page.getByRole('heading', { name: 'body-3' }).waitFor();

  await choose('Slice', 'x');
  await shows('#slice-number', '23 of 44');
  await soon(solidShare).toBeCloseTo((Math.PI * (RADIUS ** 2 - 1)) / 400, 1);
  await page.getByLabel('Number of the slice').fill('0');
  await soon(solidShare).toBeCloseTo(0, 2);
  await tick('Slices', false);
  await shows('#after-size', '80 faces');
});

test("builds the model of a scan, and saves the command's input for Gmsh", async () => {
  const scan = greyScan();
  await choose('Make', 'a model');
  await unfold('reading');
  await set('Threshold', '100');
  await choose('Separate', 'on');
  await set('Edge length', '3');
  await set('Margin', '2');
  await upload(scan);
  await tally('3 of 3 read');
  await button('Build the model').click();
  await shows('#after-name', 'Model');
  expect(await figure('Particles')).toBe('3');
  const files = Object.entries(unzipSync((await download('Download')).bytes));
  expect(files.map(([name]) => name)).toEqual(['model.geo', 'model.surfaces.msh']);
  const here = await runShownCommand(scan);
  for (const [name, bytes] of files) expect(here.bytes(name).equals(bytes), name).toBe(true);

  await set('Margin', '3');
  await shows('#state', 'Press “Build the model”.');
  expect(await button('Download').isDisabled()).toBe(true);
});

test('builds the model of an image, and of scans in their places', async () => {
  const data = Uint8Array.from({ length: 1600 }, (_, at) => 255 * (Math.hypot((at % 40) - 20, at / 40 - 20) < 10));
  const inputs = [
    [fileOf('disc.png', encode({ width: 40, height: 40, data, channels: 1 }))],
    [scanOf('a.stl', pebble()), scanOf('b.stl', pebble(4))],
  ];
  await choose('Make', 'a model');
  await choose('Format of models', 'For TetGen, Triangle');
  await set('Edge length', '0.8');
  for (const files of inputs) {
    await button('Clear').click();
    await tally('No file is open.');
    await upload(...files);
    await tally(`${files.length} of ${files.length} read`);
    await button('Build the model').click();
    await shows('#after-name', 'Model');
    const { name, bytes } = await download('Download');
    expect((await runShownCommand(...files)).bytes(name).equals(bytes), files[0].name).toBe(true);
  }
});

test("packs to a sieve table, plots the grading, and saves the command's specimen", async () => {
  const stones = [scanOf('flat.stl', pebble()), scanOf('long.stl', ellipsoid(2, 1, 1, 3))];
  const table = fileOf('my sieves.csv', 'Sieve size (mm),% passing\n10,100\n7,55\n5,0\n');
  await choose('Make', 'a specimen');
  await upload(...stones);
  await choose('Container', 'cylinder');
  await set('Diameter', '30');
  await set('Height', '30');
  await set('Fraction', '0.3');
  await set('Faces', '80');
  await choose('Grading', 'sieve table');
  await page.locator('#settings-problem').getByText('Sieve table: ').waitFor();
  await field('Sieve table').setInputFiles(table);
  await tally('2 of 2 read');
  await button('Pack').click();
  await shows('#after-name', 'Specimen');
  expect(await page.locator('#charts text').allTextContents()).toEqual(
    expect.arrayContaining(['Grading', 'reached', 'asked for']),
  );
  const { name, bytes } = await download('Download');
  const { specimen } = await readSource(bytes);
  expect([await figure('Particles'), await figure('Fraction')]).toEqual([String(specimen.particles.length), '0.3']);
  expect((await runShownCommand(...stones, table)).bytes(name).equals(bytes)).toBe(true);
  await choose('Format of specimens', 'PLY');
  const { mesh } = await readSource((await download('Download')).bytes);
  expect(mesh.triangles.length).toBe(3 * 80 * specimen.particles.length);
  await soon(
    async () => (await pixels('after', (rgb) => Math.max(...rgb) - Math.min(...rgb) > 30)).share,
  ).toBeGreaterThan(0.05);
});

test('shows the progress of a packing, cancels it, and explains one that cannot be made', async () => {
  await choose('Make', 'a specimen');
  await set('Sides', '300, 300, 300');
  await tally('1 of 1 read');
  await button('Pack').click();
  await page.locator('#state').getByText('Packing…').waitFor();
  await button('Cancel').click();
  await shows('#state', 'Press “Pack”.');
  await set('Sides', '3e4, 3e4, 3e4');
  await button('Pack').click();
  await page.locator('#problem').getByText('more than 200,000 particles').waitFor();
});

test('turns a thousand particles with two draw calls and few faces, and shows all faces at rest', async () => {
  await choose('Make', 'a specimen');
  await set('Sides', '100, 100, 100');
  await set('Fraction', '0.22');
  await set('Faces', '320');
  await tally('1 of 1 read');
  await button('Pack').click();
  await page.locator('#stage.whole #scale-bar:visible').waitFor();
  const particles = Number((await figure('Particles')).replace(',', ''));
  expect(particles).toBeGreaterThan(1000);
  await page.evaluate(() => {
    const { prototype } = WebGL2RenderingContext;
    const { clear, drawArrays } = prototype;
    window.renderings = [];
    prototype.clear = function (bits) {
      window.renderings.push([]);
      clear.call(this, bits);
    };
    prototype.drawArrays = function (mode, first, count) {
      window.renderings.at(-1).push(count);
      drawArrays.call(this, mode, first, count);
    };
  });
  await page.locator('#stage').press('ArrowLeft');
  const renderings = () => page.evaluate(() => window.renderings);
  await soon(async () => (await renderings()).some(([corners]) => corners < 3 * 100_000)).toBe(true);
  await soon(async () => (await renderings()).at(-1)[0]).toBe(3 * 320 * particles);
  expect(new Set((await renderings()).map(({ length }) => length))).toEqual(new Set([2]));
});
