import { execFile, execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { readSource, remesh, writeMesh } from '../../src/index.js';
import { expectValidSurface } from '../support/expect-valid.js';
import { bunny } from '../support/meshes.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Without the development dependencies' commands, among which is an old npm. */
export const PATH = process.env.PATH.split(delimiter)
  .filter((folder) => !/node_modules.\.bin$/.test(folder))
  .join(delimiter);

export const temporaryFolder = () => mkdtempSync(join(tmpdir(), 'harmonic-remesh-'));

/** Runs npm, which on Windows is a batch file and needs a shell. Resolves to what it printed. */
export async function npm(cwd, ...args) {
  const flags = ['--prefer-offline', '--no-audit', '--no-fund'];
  const { stdout } = await promisify(execFile)('npm', [...flags, ...args], {
    cwd,
    env: { ...process.env, PATH },
    shell: process.platform === 'win32',
  });
  return stdout;
}

/** Makes a project in `folder` and installs the package from `origin`. */
export async function installInto(folder, origin) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  await npm(folder, 'install', origin);
}

/** Makes `folder`/project, with the package as `npm pack` makes it. */
export async function installPacked(folder) {
  // From a copy, so that packing cannot rebuild dist/ under the other tests.
  const { scripts, ...manifest } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(scripts.prepare).toBeDefined();
  for (const name of manifest.files) cpSync(join(ROOT, name), join(folder, 'package', name), { recursive: true });
  writeFileSync(join(folder, 'package/package.json'), JSON.stringify(manifest));
  const tarball = (await npm(folder, 'pack', './package')).trim();
  await installInto(join(folder, 'project'), join(folder, tarball));
}

export function expectStrictTypes(project, files, flags) {
  const tsc = [join(ROOT, 'node_modules/typescript/bin/tsc'), '--noEmit', '--strict', '--skipDefaultLibCheck'];
  const args = [...tsc, '--target', 'es2022', ...flags, ...files];
  expect(spawnSync(process.execPath, args, { cwd: project, encoding: 'utf8' })).toMatchObject({
    status: 0,
    stdout: '',
  });
}

/** The installed command and the installed pool both turn a scan into the mesh that this checkout makes of it. */
export async function expectMainJob(folder) {
  const scan = writeMesh(bunny(), 'stl').bytes;
  writeFileSync(join(folder, 'scan.stl'), scan);
  await npm(
    folder,
    'exec',
    '--no',
    '--',
    'harmonic-remesh',
    'remesh',
    'scan.stl',
    '-o',
    'stone.ply',
    '--faces',
    '1280',
  );
  const written = readFileSync(join(folder, 'stone.ply'));
  expectValidSurface((await readSource(written)).mesh);
  const expected = await remesh((await readSource(scan)).mesh, { faces: 1280 });
  expect(written.equals(writeMesh(expected, 'ply').bytes)).toBe(true);

  const input = `
    import { readFileSync } from 'node:fs';
    import { createPool, readSource, writeMesh } from 'harmonic-remesh';
    const { mesh } = await readSource(readFileSync('scan.stl'));
    process.stdout.write(writeMesh(await createPool().remesh(mesh, { faces: 1280 }), 'ply').bytes);`;
  expect(written.equals(execFileSync(process.execPath, ['--input-type=module'], { cwd: folder, input }))).toBe(true);
}
