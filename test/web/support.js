// The built page in Chromium, served by the command line, and the ways in which a person uses it.
import { readFileSync } from 'node:fs';
import { decode } from 'fast-png';
import { afterAll, afterEach, beforeEach, expect, onTestFinished } from 'vitest';
import { writeMesh } from '../../src/index.js';
import { CLI, Workspace } from '../cli/support.js';
import { launchChromium, openPage, startServer } from '../support/browser.js';
import { ellipsoid, mapPoints } from '../support/meshes.js';

export let page;

/** Gives each test of a file a new page, which must log no fault. */
export function usePage() {
  let server, browser, faults;
  beforeEach(async (context) => {
    browser ??= await launchChromium(context);
    server ??= await startServer([CLI, 'web', '--port', '0']);
    ({ page, faults } = await openPage(browser, server.address, { viewport: { width: 1200, height: 700 } }));
  });
  afterEach(async () => {
    await page?.close();
    expect(faults ?? []).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    server?.stop();
  });
}

export const fileOf = (name, bytes) => ({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(bytes) });
export const scanOf = (name, mesh) => fileOf(name, writeMesh(mesh, 'stl').bytes);
export const pebble = (shift = 0) => mapPoints(ellipsoid(1.5, 1, 0.8, 3), (x, y, z) => [x + shift, y, z]);

/** For what the page shows a moment after it was asked to. */
export const soon = (read) => expect.poll(read, { timeout: 60_000 });

export const upload = (...files) => page.setInputFiles('#files', files);
export const shows = (selector, text) => page.locator(selector).getByText(text, { exact: true }).waitFor();
export const tally = (text) => shows('#tally', text);
export const faces = (count) => shows('#after-size', `${count} faces`);
export const button = (name) => page.getByRole('button', { name, exact: true });
export const tick = (name, on = true) => page.getByRole('checkbox', { name, exact: true }).setChecked(on);
export const choose = (name, label) => page.getByRole('combobox', { name, exact: true }).selectOption({ label });
export const field = (label) => page.getByLabel(label, { exact: true }).filter({ visible: true });
export const unfold = (id) => page.locator(`#${id}`).evaluate((details) => (details.open = true));
export const figure = (label) => page.locator(`tr:has(th:text-is("${label}")) td`).last().textContent();

export async function set(label, value) {
  await field(label).fill(value);
  await page.keyboard.press('Enter');
}

export async function download(name) {
  const [saved] = await Promise.all([page.waitForEvent('download'), button(name).click()]);
  return { name: saved.suggestedFilename(), bytes: readFileSync(await saved.path()) };
}

export const picture = async (pane) => Buffer.from(decode(await page.locator(`#${pane}`).screenshot()).data);

/** The share of a pane's pixels that pass a test of their red, green and blue, and their centre, from 0 to 1. */
export async function pixels(pane, passes) {
  const { data, width, height, channels } = decode(await page.locator(`#${pane}`).screenshot());
  let [count, x, y] = [0, 0, 0];
  for (let at = 0; at < width * height; at++) {
    if (!passes(data.subarray(channels * at, channels * at + 3))) continue;
    [count, x, y] = [count + 1, x + (at % width) / width, y + at / width / height];
  }
  return { share: count / (width * height), x: x / count, y: y / count };
}

/** At a place of a pane, from 0 to 1. */
export async function clickIn(pane, x, y) {
  const box = await page.locator(`#${pane}`).boundingBox();
  await page.mouse.click(box.x + x * box.width, box.y + y * box.height);
}

/** Pastes the page's command line into a shell, in a folder that holds `files`, and returns that folder. */
export async function runShownCommand(...files) {
  const here = new Workspace();
  onTestFinished(() => here.remove());
  for (const { name, buffer } of files) here.write(name, buffer);
  await unfold('command-box');
  const command = await page.locator('#command:not(:empty)').textContent();
  const script = `shopt -s expand_aliases\nalias harmonic-remesh='"$NODE" "$CLI"'\n${command}`;
  const { status, stderr } = await here.spawn('bash', ['-c', script], { NODE: process.execPath, CLI }).ended;
  expect(status, `${command}\n${stderr}`).toBe(0);
  return here;
}
