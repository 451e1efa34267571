// How the time and memory of packing grow with the number of particles.
//   node bench/pack.js [MESH]
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeMesh } from '../dist/node.js';
import { isMain, loadMesh, measureCommand, printTable } from './support.js';

const MIX = ['--periodic', '--grading', 'fuller:4:16', '--fraction', '0.5', '--gap', '0.2'];
/** About a thousand particles, and ten times as many. */
const SIDES = [75, 75 * Math.cbrt(10)];
const MOST = { ratio: 15, megabytes: 1000 };

export function benchPack({ name, mesh }) {
  const folder = mkdtempSync(join(tmpdir(), 'harmonic-remesh-'));
  try {
    const [input, output] = [join(folder, 'stone.ply'), join(folder, 'specimen.json')];
    writeFileSync(input, writeMesh(mesh, 'ply').bytes);
    const runs = SIDES.map((side) => ({
      ...measureCommand(['pack', input, '--box', [side, side, side].join(), ...MIX, '-o', output, '--quiet']),
      particles: JSON.parse(readFileSync(output, 'utf8')).particles.length,
    }));
    printTable(`Packing ${name} to 50%`, [
      ['particles', 'time', 'peak memory'],
      ...runs.map(({ particles, seconds, megabytes }) => [
        particles,
        `${seconds.toFixed(1)} s`,
        `${megabytes.toFixed(0)} MB`,
      ]),
    ]);
    const ratio = runs[1].seconds / runs[0].seconds;
    const verdict = ratio <= MOST.ratio && runs[1].megabytes < MOST.megabytes ? 'yes' : 'no';
    console.log(`\nTime ratio ${ratio.toFixed(1)}. At most ${MOST.ratio}, and under ${MOST.megabytes} MB: ${verdict}.`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (isMain(import.meta.url)) benchPack(await loadMesh(process.argv[2]));
