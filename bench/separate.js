// Separating touching grains, against scikit-image's distance transform and watershed, each in a process of its own.
//   node bench/separate.js [SIDE]
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { seededRandom } from '../test/support/meshes.js';
import { importSource } from './source.js';
import { isMain, printTable } from './support.js';

/** Balls on a shaken lattice of this pitch, in voxels: 512³ holds 22³ = 10,648. */
const PITCH = 512 / 22;
const MOST_MEGABYTES = 3000;

// Only the distance transform and the watershed are timed: finding the markers is left out, in scikit-image's favour.
const SCIKIT_IMAGE = `
import json, resource, sys, time
import numpy as np
from scipy import ndimage
from skimage.segmentation import watershed
side = int(sys.argv[2])
mask = np.fromfile(sys.argv[1], bool).reshape(side, side, side)
start = time.perf_counter()
depth = ndimage.distance_transform_edt(mask)
seconds = time.perf_counter() - start
markers, count = ndimage.label(depth > 0.36 * ${PITCH})
start = time.perf_counter()
watershed(-depth, markers, mask=mask)
print(json.dumps({'seconds': seconds + time.perf_counter() - start, 'count': count}))
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // (1024 if sys.platform == 'darwin' else 1))
`;

function packOfBalls(side) {
  const random = seededRandom(12);
  const mask = new Uint8Array(side ** 3);
  const across = Math.round(side / PITCH);
  for (let ball = 0; ball < across ** 3; ball++) {
    const place = [ball, ball / across, ball / across ** 2].map((index) => Math.floor(index) % across);
    const [cx, cy, cz] = place.map((index) => (index + 0.47 + 0.06 * random()) * PITCH);
    const radius = (0.48 + 0.07 * random()) * PITCH;
    const span = (middle, reach) => [
      Math.max(0, Math.ceil(middle - reach)),
      Math.min(side, Math.floor(middle + reach) + 1),
    ];
    for (let [z, zEnd] = span(cz, radius); z < zEnd; z++) {
      for (let [y, yEnd] = span(cy, radius); y < yEnd; y++) {
        const square = radius ** 2 - (y - cy) ** 2 - (z - cz) ** 2;
        if (square > 0) mask.fill(1, ...span(cx, Math.sqrt(square)).map((x) => x + side * (y + side * z)));
      }
    }
  }
  return { mask, balls: across ** 3 };
}

async function separateFile(path, side) {
  const { runJob, separateGrains } = await importSource('kernel/job', 'prepare/grains/separate');
  const grid = { size: [side, side, side], values: readFileSync(path), spacing: [1, 1, 1] };
  const start = performance.now();
  const { count } = await runJob({}, (job) => separateGrains(job, grid, 0.5));
  console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, count }));
}

/** Of a program that prints its result, then its peak memory in KiB. */
function measure(program, args) {
  const [result, memory] = execFileSync(program, args, { encoding: 'utf8' }).trim().split('\n');
  return { ...JSON.parse(result), megabytes: (memory * 1024) / 1e6 };
}

export function benchSeparate(side) {
  const python = ['python3', '/usr/bin/python3'].find((name) => spawnSync(name, ['-c', 'import skimage']).status === 0);
  const folder = mkdtempSync(join(tmpdir(), 'harmonic-remesh-'));
  try {
    const path = join(folder, 'mask.raw');
    const { mask, balls } = packOfBalls(side);
    writeFileSync(path, mask);
    const tellMemory = new URL('tell-memory.js', import.meta.url).href;
    const ours = measure(process.execPath, ['--import', tellMemory, fileURLToPath(import.meta.url), side, path]);
    const theirs = python && measure(python, ['-c', SCIKIT_IMAGE, path, side]);
    const cells = ({ count, seconds, megabytes }) => [count, `${seconds.toFixed(1)} s`, `${megabytes.toFixed(0)} MB`];
    printTable(`Separating ${balls} touching balls in ${side}³ voxels`, [
      ['program', 'grains', 'time', 'peak memory'],
      ['harmonic-remesh', ...cells(ours)],
      ['scikit-image', ...(theirs ? cells(theirs) : ['not installed', '', ''])],
    ]);
    if (!theirs) return;
    const ratio = ours.seconds / theirs.seconds;
    const verdict = ratio <= 1 && ours.megabytes < MOST_MEGABYTES ? 'yes' : 'no';
    console.log(`\nTime ratio ${ratio.toFixed(2)}. No slower, and under ${MOST_MEGABYTES} MB: ${verdict}.`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (isMain(import.meta.url)) {
  const [side = 512, path] = process.argv.slice(2);
  if (path) await separateFile(path, Number(side));
  else benchSeparate(Number(side));
}
