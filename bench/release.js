// This build beside another one, such as an earlier release's, file to file.
//   node bench/release.js BUILT_CLONE MESH...
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { medianSeconds, milliseconds, printTable } from './support.js';

const HERE = fileURLToPath(new URL('..', import.meta.url));
const JOBS = [
  ['remesh --faces 1280', 'out.ply'],
  ['remesh --faces 20480', 'out.ply'],
  ['analyze', 'out.json'],
];

const [other, ...meshes] = process.argv.slice(2);
if (meshes.length === 0) {
  console.error('usage: node bench/release.js BUILT_CLONE MESH...');
  process.exit(2);
}
const scratch = mkdtempSync(join(tmpdir(), 'harmonic-remesh-'));
try {
  for (const [command, output] of JOBS) {
    const rows = [];
    let logs = 0;
    for (const mesh of meshes) {
      const args = [...command.split(' '), mesh, '-o', join(scratch, output)];
      const run = (root) => () =>
        execFileSync(process.execPath, [join(root, 'dist/cli/launch.cjs'), ...args], { stdio: 'pipe' });
      const [ours, theirs] = await medianSeconds([run(HERE), run(other)]);
      rows.push([basename(mesh), milliseconds(ours), milliseconds(theirs), (ours / theirs).toFixed(2)]);
      logs += Math.log(ours / theirs);
    }
    const mean = ['geometric mean', '', '', Math.exp(logs / meshes.length).toFixed(2)];
    printTable(command, [['mesh', 'this build', 'the other', 'ratio'], ...rows, mean]);
  }
} finally {
  rmSync(scratch, { recursive: true });
}
