// Compares time and quality with CGAL's isotropic remeshing, at the same face count. Needs g++ and libcgal-dev.
//   node bench/cgal.js [--faces N] [--protect DEGREES] [MESH...]
// With --protect, CGAL keeps the edges that bend by more, as it should on angular bodies.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { inspect, splitParticles, writeMesh } from '../dist/node.js';
import { distanceBetween } from './distance.js';
import { loadMesh, medianSeconds, milliseconds, printTable } from './support.js';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const [SOURCE, DRIVER, CLI] = ['cgal-driver.cpp', '../build/cgal-driver', '../dist/cli/launch.cjs'].map(path);
/** CGAL takes an edge length, which is corrected this often to meet the face count. */
const CALIBRATIONS = 3;
const RUNS = 7;

function buildDriver() {
  if (statSync(DRIVER, { throwIfNoEntry: false })?.mtimeMs > statSync(SOURCE).mtimeMs) return;
  console.error('Compiling the CGAL driver, which takes a minute.');
  execFileSync('g++', ['-std=c++17', '-O3', '-DNDEBUG', SOURCE, '-o', DRIVER, '-lmpfr', '-lgmp'], { stdio: 'inherit' });
}

/** Distance and volume are those of the particle, without the cavities and specks that CGAL keeps. */
async function outerBody(mesh) {
  const [particle] = await splitParticles({ kind: 'mesh', mesh }, { bodies: 'largest' });
  return particle.input;
}

async function measure(file, scan, volume) {
  const { mesh } = await loadMesh(file);
  const { quality } = await inspect(mesh);
  const body = await outerBody(mesh);
  return {
    ...quality,
    distance: await distanceBetween(body, scan),
    volumeError: (await inspect(body)).quality.volume / volume - 1,
  };
}

async function compare(input, faces, protect, folder) {
  const { name, mesh } = await loadMesh(input);
  const scan = await outerBody(mesh);
  if (input === undefined) writeFileSync((input = join(folder, 'example.ply')), writeMesh(scan, 'ply').bytes);
  const { area, volume } = (await inspect(scan)).quality;
  const [ourFile, theirFile] = [join(folder, 'ours.ply'), join(folder, 'theirs.ply')];

  let edge = Math.sqrt((4 * area) / (Math.sqrt(3) * faces));
  const theirs = () => execFileSync(DRIVER, [input, theirFile, String(edge), ...(protect ? [protect] : [])]);
  const ours = () =>
    execFileSync(process.execPath, [CLI, 'remesh', input, '-o', ourFile, '--faces', `${faces}`, '--quiet']);
  for (let round = 0; round < CALIBRATIONS; round++) {
    theirs();
    edge *= Math.sqrt((await loadMesh(theirFile)).mesh.triangles.length / 3 / faces);
  }
  return {
    name,
    times: await medianSeconds([ours, theirs], RUNS),
    qualities: [await measure(ourFile, scan, volume), await measure(theirFile, scan, volume)],
  };
}

function print(results, faces) {
  const pair = (a, b) => [milliseconds(a), milliseconds(b), (a / b).toFixed(2)];
  const mean = (at) => Math.exp(results.reduce((sum, { times }) => sum + Math.log(times[at]), 0) / results.length);
  const rows = [...results, { name: 'geometric mean', times: [0, 1].map(mean) }];
  printTable(`Time for ${faces} faces`, [
    ['mesh', 'file to file', 'CGAL', 'ratio'],
    ...rows.map(({ name, times }) => [name, ...pair(...times)]),
  ]);
  const columns = {
    faces: (it) => it.faces,
    'area CV': (it) => it.areaCv.toFixed(3),
    'smallest angle': (it) => it.minAngle.toFixed(1),
    'mean smallest': (it) => it.meanMinAngle.toFixed(1),
    'RMS distance ×10⁴': (it) => (1e4 * it.distance.rms).toFixed(2),
    'largest ×10⁴': (it) => (1e4 * it.distance.max).toFixed(0),
    'volume error %': (it) => Math.abs(100 * it.volumeError).toFixed(3),
  };
  printTable('Quality: ours / CGAL', [
    ['mesh', ...Object.keys(columns)],
    ...results.map(({ name, qualities }) => [
      name,
      ...Object.values(columns).map((cell) => qualities.map(cell).join(' / ')),
    ]),
  ]);
}

const { values, positionals } = parseArgs({
  options: { faces: { type: 'string', default: '20480' }, protect: { type: 'string' } },
  allowPositionals: true,
});
buildDriver();
const folder = mkdtempSync(join(tmpdir(), 'harmonic-remesh-'));
try {
  const results = [];
  for (const input of positionals.length > 0 ? positionals : [undefined])
    results.push(await compare(input, Number(values.faces), values.protect, folder));
  print(results, values.faces);
} finally {
  rmSync(folder, { recursive: true });
}
