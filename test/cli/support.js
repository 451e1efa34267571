// The built command line, run as a user runs it, in a folder of its own.
import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test as base } from 'vitest';
import { readSource } from '../../src/formats/read.js';
import { writeMesh } from '../../src/formats/meshes/write.js';
import { parseCsv } from '../support/csv.js';
import { bumpyBall, mapPoints } from '../support/meshes.js';

export const CLI = fileURLToPath(new URL('../../dist/cli/launch.cjs', import.meta.url));

/** A small stone, different for each `number`, and clear of the others. */
export const stone = (number = 0) =>
  mapPoints(bumpyBall(0.15, 3), (x, y, z) => [(1.3 + number / 40) * x + 6 * number, y, 0.7 * z]);

export class Workspace {
  root = mkdtempSync(join(tmpdir(), 'harmonic-remesh-'));

  path = (name) => join(this.root, name);
  has = (name) => existsSync(this.path(name));
  bytes = (name) => readFileSync(this.path(name));
  text = (name) => readFileSync(this.path(name), 'utf8');
  list = (folder = '.') => readdirSync(this.path(folder)).sort();
  remove = (name = '.') => rmSync(this.path(name), { recursive: true, force: true });
  source = (name) => readSource(this.bytes(name));
  mesh = async (name) => (await this.source(name)).mesh;

  /** Writes text or bytes, or a mesh in the format of its name. */
  write(name, content) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content.triangles ? writeMesh(content, extname(name).slice(1)).bytes : content);
  }

  writeStones(folder, count) {
    for (let number = 1; number <= count; number++) this.write(`${folder}/stone_${number}.ply`, stone(number));
  }

  /** A CSV file's rows, by the names of its header. */
  table(name) {
    const [header, ...rows] = parseCsv(this.text(name));
    return rows.map((row) => Object.fromEntries(header.map((column, i) => [column, row[i]])));
  }

  /** The content of each file that a user sees in a folder. */
  snapshot(folder) {
    const names = this.list(folder).filter((name) => !name.startsWith('.'));
    return Object.fromEntries(names.map((name) => [name, this.bytes(join(folder, name)).toString('latin1')]));
  }

  /** Starts any program here. `ended` gives its status, signal and output. */
  spawn(program, args, env = {}) {
    const child = spawn(program, args, { cwd: this.root, env: { ...process.env, ...env } });
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
    const ended = new Promise((resolve) =>
      child.on('close', (status, signal) => resolve({ status, signal, ...output })),
    );
    return { child, ended };
  }

  /** `args` is a list, or a line without quotes. */
  start = (args) => this.spawn(process.execPath, [CLI, ...(Array.isArray(args) ? args : args.split(' '))]);
  run = (args) => this.start(args).ended;

  /** The report of a run that must end with `status`. */
  async json(line, status = 0) {
    const run = await this.run(`${line} --json`);
    if (run.status !== status) throw new Error(`Exit status ${run.status}, not ${status}: ${run.stderr}`);
    return JSON.parse(run.stdout);
  }
}

/** A test that is given a `Workspace` as `here`. */
export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- vitest reads a fixture's needs from this pattern
  here: async ({}, use) => {
    const here = new Workspace();
    await use(here);
    here.remove();
  },
});
