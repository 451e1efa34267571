// How much of a batch its main thread does, which limits the cores that it can fill, and what --align costs. Linux only.
//   node bench/batch.js [--jobs N] [--count N] [--faces N] [SCAN or FOLDER...]
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { generate, remesh, writeMesh } from '../dist/node.js';
import { printTable } from './support.js';

const CLI = fileURLToPath(new URL('../dist/cli/launch.cjs', import.meta.url));
const TELL = fileURLToPath(new URL('tell-threads.cjs', import.meta.url));
/** As many as a table-top scanner gives for a stone. */
const SCAN_FACES = 20 * 48 ** 2;
/** Making a scan takes longer than remeshing it, so the others are these, stretched. */
const DIFFERENT_SCANS = 4;

async function writeScans(folder, count) {
  mkdirSync(folder);
  const stones = [];
  for await (const shape of generate(DIFFERENT_SCANS, { seed: 1 }))
    stones.push(await remesh(shape, { faces: SCAN_FACES, scheme: 'isotropic', iterations: 0 }));
  for (let number = 0; number < count; number++) {
    const { positions, triangles } = stones[number % DIFFERENT_SCANS];
    const stretched = positions.map((value, i) => (i % 3 === 0 ? value * (1 + number / count / 4) : value));
    writeFileSync(join(folder, `scan-${number}.stl`), writeMesh({ positions: stretched, triangles }, 'stl').bytes);
  }
  return folder;
}

/** Runs Node with these arguments. */
function measure(...args) {
  const start = performance.now();
  const printed = execFileSync(process.execPath, ['--require', TELL, ...args], { stdio: 'pipe' });
  return { ...JSON.parse(printed), seconds: (performance.now() - start) / 1000 };
}

const { values, positionals } = parseArgs({
  options: {
    jobs: { type: 'string', default: String(availableParallelism()) },
    count: { type: 'string', default: '300' },
    faces: { type: 'string', default: '5120' },
  },
  allowPositionals: true,
});
const scratch = mkdtempSync(join(tmpdir(), 'harmonic-remesh-'));
try {
  const inputs =
    positionals.length > 0 ? positionals : [await writeScans(join(scratch, 'scans'), Number(values.count))];
  const args = ['remesh', ...inputs, '-o', join(scratch, 'out'), '--faces', values.faces, '--jobs', values.jobs];
  const run = (...more) => measure(CLI, ...args, '--quiet', ...more);
  const [plain, aligned, empty] = [run(), run('--align'), measure(TELL)];
  const row = (name, { seconds, all, main }) => [
    name,
    ...[seconds, all, main].map((time) => `${time.toFixed(2)} s`),
    `${((100 * main) / all).toFixed(1)}%`,
    (seconds / plain.seconds).toFixed(2),
  ];
  printTable(
    `${positionals.join(' ') || `${values.count} scans`} to ${values.faces} faces, with --jobs ${values.jobs}`,
    [
      ['command', 'time', 'processor time', 'of the main thread', 'its share', 'time over plain'],
      row('remesh', plain),
      row('remesh --align', aligned),
    ],
  );
  console.log(`\nOf the main thread's time, Node takes ${empty.main.toFixed(2)} s to start, whatever the batch.`);
} finally {
  rmSync(scratch, { recursive: true });
}
