// This build beside another one, such as an earlier release's.
//   node bench/release.js BUILT_CLONE MESH...
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { loadMesh, medianSeconds, milliseconds, printTable } from './support.js';

const [other, ...meshes] = process.argv.slice(2);
if (meshes.length === 0) {
  console.error('usage: node bench/release.js BUILT_CLONE MESH...');
  process.exit(2);
}
const roots = [fileURLToPath(new URL('..', import.meta.url)), resolve(other)];
const scratch = mkdtempSync(join(tmpdir(), 'harmonic-remesh-'));

const command = (line, output) => (root, path) => () => {
  const args = [join(root, 'dist/cli/launch.cjs'), ...line.split(' '), path, '-o', join(scratch, output)];
  execFileSync(process.execPath, args, { stdio: 'pipe' });
};

async function analysis(root, path) {
  const [{ analyze }, { mesh }] = [await import(pathToFileURL(join(root, 'dist/node.js'))), await loadMesh(path)];
  return () => analyze(mesh);
}

const JOBS = {
  'remesh, 1,280 faces': command('remesh --faces 1280', 'out.ply'),
  'remesh, 20,480 faces': command('remesh --faces 20480', 'out.ply'),
  'analyze, the command': command('analyze', 'out.json'),
  'analyze, the function': analysis,
};

try {
  const rows = meshes.map((path) => [basename(path)]);
  const means = ['geometric mean'];
  for (const job of Object.values(JOBS)) {
    let logs = 0;
    for (const [index, path] of meshes.entries()) {
      const [ours, theirs] = await medianSeconds(await Promise.all(roots.map((root) => job(root, path))));
      rows[index].push(`${milliseconds(ours)}, ${(ours / theirs).toFixed(2)}`);
      logs += Math.log(ours / theirs);
    }
    means.push(Math.exp(logs / meshes.length).toFixed(2));
  }
  printTable("This build's time, and that over the other's", [['mesh', ...Object.keys(JOBS)], ...rows, means]);
} finally {
  rmSync(scratch, { recursive: true });
}
