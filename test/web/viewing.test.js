// Whether a mesh is faithful, and many particles at once.
import { encode } from 'fast-png';
import { expect, onTestFinished, test } from 'vitest';
import { readSource, remesh, splitParticles } from '../../src/index.js';
import { Workspace } from '../cli/support.js';
import { bumpyBall, ellipsoid, join, mapPoints, torus } from '../support/meshes.js';
import {
  button,
  choose,
  download,
  faces,
  fileOf,
  page,
  pebble,
  pixels,
  scanOf,
  set,
  shows,
  soon,
  tally,
  tick,
  upload,
  usePage,
  clickIn,
} from './support.js';

usePage();

const isBlue = ([red, , blue]) => blue > red + 40;
const isRing = ([red, , blue]) => red < 40 && blue > 200;
const isYellow = ([red, green, blue]) => red > 150 && green > 120 && blue < 30;
const isCut = ([red, green, blue]) => Math.hypot(red - 214, green - 204, blue - 184) < 3;
const share = async (pane, test) => (await pixels(pane, test)).share;

test('colours by distance up to the largest, and turns to the place of that', async () => {
  const scan = scanOf('bumpy.stl', bumpyBall(0.2, 4));
  await set('Faces', '200');
  await upload(scan);
  await tally('1 of 1 done');
  await choose('Colour', 'by distance');
  const [particle] = await splitParticles(await readSource(scan.buffer));
  const { distance } = (await remesh(particle, { faces: 200 })).report;
  const largest = Number((distance.max * distance.diagonal).toPrecision(2));
  await soon(async () => Number(await page.locator('#legend .ticks > *').last().textContent())).toBe(largest);
  const isWarm = ([red, , blue]) => red > blue + 40;
  await soon(() => share('after', isWarm)).toBeGreaterThan(0.02);
  expect(await share('before', isWarm)).toBeLessThan(0.001);
  await button('◯ Worst place').click();
  await soon(() => pixels('after', isRing)).toMatchObject({ x: expect.closeTo(0.5, 1), y: expect.closeTo(0.5, 1) });
});

test('lays the input over the result, cuts both open, and draws a true scale bar', async () => {
  await set('Faces', '80');
  await upload(scanOf('ball.stl', ellipsoid(30, 30, 30, 4)));
  await faces('80');
  await tally('1 of 1 done');
  await choose('Colour', 'plain');
  await tick('Wireframe', false);
  const { width, height } = await page.locator('#before').boundingBox();
  const bar = page.locator('#scale-bar');
  const radius = (30 * (await bar.boundingBox()).width) / Number(await bar.textContent());
  const disc = (Math.PI * radius ** 2) / (width * height);
  expect((await share('before', ([red]) => red < 225)) / disc).toBeCloseTo(1, 1);

  expect(await share('after', isBlue)).toBeLessThan(0.001);
  await tick('Overlay');
  await soon(() => share('after', isBlue)).toBeGreaterThan(0.2 * disc);

  await choose('Section', 'z');
  await shows('#section-place', '0');
  // The first view looks down on the plane by this angle.
  const foreshortening = 0.6 / Math.hypot(0.5, 1, 0.6);
  await soon(async () => (await share('before', isCut)) / disc).toBeCloseTo(foreshortening, 1);
  await page.getByLabel('Place of the section').fill('0.75');
  await shows('#section-place', '15');
});

test('shows all particles, selects by a click, filters, and saves the assembly as the command does', async () => {
  const trio = scanOf('trio.stl', join(pebble(-5), pebble(), pebble(5)));
  await set('Faces', '80');
  await upload(trio);
  await tally('3 of 3 done');
  const saved = await download('All in one file');
  const here = new Workspace();
  onTestFinished(() => here.remove());
  here.write(trio.name, trio.buffer);
  await here.json('remesh trio.stl --faces 80 -o all.ply');
  expect(saved.bytes.equals(here.bytes('all.ply'))).toBe(true);

  await tick('All particles');
  await shows('#after-size', '3 particles');
  await tally('3 of 3 done');
  await clickIn('after', 0.5, 0.5);
  await page.getByRole('option', { name: 'body-2', selected: true }).waitFor();
  await soon(async () => (await pixels('before', isYellow)).x).toBeCloseTo(0.5, 1);

  await set('Degree', '8');
  await upload(
    scanOf(
      'ring.stl',
      mapPoints(torus(), (x, y, z) => [x, y, z + 5]),
    ),
    fileOf('bad.stl', 'no mesh'),
  );
  await tally('3 of 5 done, 2 failed');
  await choose('Show', 'failures');
  await tally('3 of 5 done, 2 failed, 2 shown');
  expect(await page.locator('#list .file').allTextContents()).toEqual(['bad.stl', 'ring.stl']);
  await shows('#before-size', '1 particle');
});

test('selects an outline by a click', async () => {
  const inDisk = (i, x) => Math.hypot((i % 90) - x, i / 90 - 15) < 10;
  const data = Uint8Array.from({ length: 2700 }, (_, i) => [15, 45, 75].findIndex((x) => inDisk(i, x)) + 1);
  await upload(fileOf('discs.png', encode({ width: 90, height: 30, data, channels: 1 })));
  await tally('3 of 3 done');
  await tick('All particles');
  await shows('#after-size', '3 particles');
  await clickIn('before', 0.5, 0.5);
  await page.getByRole('heading', { name: 'label-2' }).waitFor();
});

test('says that all is done only when it is drawn', async () => {
  await set('Faces', '80');
  await upload(scanOf('trio.stl', join(pebble(-5), pebble(), pebble(5))));
  await tally('3 of 3 done');
  await tick('All particles');
  await shows('#after-size', '3 particles');
  await tally('3 of 3 done');
  await page.evaluate(() => {
    const { drawArrays } = WebGL2RenderingContext.prototype;
    WebGL2RenderingContext.prototype.drawArrays = function (mode, first, count) {
      if (this.canvas.closest('#after')) window.corners = count;
      drawArrays.call(this, mode, first, count);
    };
    const tally = document.querySelector('#tally');
    const note = () => tally.textContent === '3 of 3 done' && (window.cornersWhenDone ??= window.corners);
    new MutationObserver(note).observe(tally, { childList: true });
  });
  await set('Faces', '200');
  await soon(() => page.evaluate(() => window.cornersWhenDone)).toBe(3 * 3 * 200);
});
