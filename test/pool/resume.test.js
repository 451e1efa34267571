import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { writeMesh } from '../../src/formats/meshes/write.js';
import { ellipsoid } from '../support/meshes.js';

const CLI = fileURLToPath(new URL('../../dist/cli/launch.cjs', import.meta.url));
const KILLER = ['--import', new URL('kill-worker.js', import.meta.url).href];
const PARTICLES = 8;

test('a batch that loses a worker, once resumed, has the bytes of an undisturbed one', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'harmonic-remesh-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  mkdirSync(join(cwd, 'scans'));
  for (let i = 0; i < PARTICLES; i++) {
    writeFileSync(join(cwd, `scans/${i}.stl`), writeMesh(ellipsoid(1 + i / 10, 1, 0.8, 3), 'stl').bytes);
  }
  const run = (nodeFlags, ...args) =>
    spawnSync(process.execPath, [...nodeFlags, CLI, 'remesh', 'scans', '--faces', '320', ...args], { cwd }).status;
  const read = (...path) => readFileSync(join(cwd, ...path), 'latin1');
  const meshesIn = (folder) =>
    readdirSync(join(cwd, folder)).flatMap((name) => (name.endsWith('.ply') ? [[name, read(folder, name)]] : []));

  expect(run([], '-o', 'calm', '--jobs', '2')).toBe(0);
  expect(run(KILLER, '-o', 'hit', '--jobs', '1')).toBe(4);
  expect(meshesIn('hit')).toHaveLength(PARTICLES - 1);
  expect(read('hit', 'summary.csv')).toContain('Its worker stopped');

  expect(run([], '-o', 'hit', '--jobs', '2', '--resume')).toBe(0);
  expect(meshesIn('hit')).toHaveLength(PARTICLES);
  expect(meshesIn('hit')).toEqual(meshesIn('calm'));
});
