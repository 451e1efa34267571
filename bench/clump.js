// What a clump of 30 spheres costs beside a mesh of 5,120 faces, and what more spheres gain.
//   node bench/clump.js [MESH]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { clump, remesh, writeMesh } from '../dist/node.js';
import { isMain, loadMesh, measureCommand, medianSeconds, milliseconds, printTable } from './support.js';

const [FACES, SPHERES, MOST_RATIO] = [5120, 30, 2];
const COUNTS = [10, 30, 100, 300];
const RUNS = 7;

function commandSeconds(mesh) {
  const folder = mkdtempSync(join(tmpdir(), 'harmonic-remesh-'));
  try {
    const input = join(folder, 'stone.ply');
    writeFileSync(input, writeMesh(mesh, 'ply').bytes);
    return [
      ['remesh', input, '--faces', FACES, '-o', join(folder, 'mesh.ply')],
      ['clump', input, '--spheres', SPHERES, '-o', join(folder, 'clump.csv')],
    ].map((args) => measureCommand([...args.map(String), '--quiet'], RUNS).seconds);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function benchClump({ name, mesh }) {
  const works = [() => remesh(mesh, { faces: FACES }), () => clump(mesh, { spheres: SPHERES })];
  const times = { library: await medianSeconds(works, RUNS), command: commandSeconds(mesh) };
  printTable(`A clump of ${name} beside its mesh`, [
    ['', `${FACES} faces`, `${SPHERES} spheres`, 'ratio'],
    ...Object.entries(times).map(([way, both]) => [way, ...both.map(milliseconds), (both[1] / both[0]).toFixed(2)]),
  ]);
  const holds = Object.values(times).every(([meshed, clumped]) => clumped <= MOST_RATIO * meshed);
  console.log(`\nAt most ${MOST_RATIO} times: ${holds ? 'yes' : 'no'}.`);

  const rows = [];
  for (const spheres of COUNTS) {
    const { report } = await clump(mesh, { spheres });
    rows.push([report.spheres, report.iou.toFixed(3), milliseconds(report.seconds.total)]);
  }
  printTable('More spheres', [['spheres', 'intersection over union', 'time'], ...rows]);
}

if (isMain(import.meta.url)) await benchClump(await loadMesh(process.argv[2]));
