// A 16-bit label stack of over 4 GB, written to a temporary folder and meshed with the command line.
//   node bench/large-stack.js [SIDE] [GRAINS ALONG A SIDE]
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isMain, measureCommand, printTable } from './support.js';

/** The half axes of a grain, in voxels. */
const RADII = [44, 36, 28];
const FACES = 320;
const MOST_MEGABYTES = 2000;

/** Of an uncompressed TIFF whose one strip follows it. */
function tiffHeader(side) {
  const LENGTH = 128;
  const fields = Object.entries({ 256: side, 257: side, 258: 16, 262: 1, 273: LENGTH, 278: side, 279: 2 * side ** 2 });
  const header = Buffer.alloc(LENGTH);
  header.write('II*\0\x08', 'latin1');
  header.writeUInt16LE(fields.length, 8);
  fields.forEach(([tag, value], index) => {
    const at = 10 + 12 * index;
    header.writeUInt16LE(Number(tag), at);
    header.writeUInt16LE(4, at + 2);
    header.writeUInt32LE(1, at + 4);
    header.writeUInt32LE(value, at + 8);
  });
  return header;
}

/** Ellipsoids on a lattice, each with a label of its own. */
function paintSlice(pixels, side, across, z) {
  const pitch = side / across;
  const [a, b, c] = RADII.map((radius) => Math.min(radius, (0.48 * pitch * radius) / RADII[0]));
  const layer = Math.floor(z / pitch);
  pixels.fill(0);
  for (let y = 0; y < side; y++) {
    const row = Math.floor(y / pitch);
    const square = 1 - ((y - (row + 0.5) * pitch) / b) ** 2 - ((z - (layer + 0.5) * pitch) / c) ** 2;
    for (let column = 0; square > 0 && column < across; column++) {
      const [middle, reach] = [y * side + (column + 0.5) * pitch, a * Math.sqrt(square)];
      pixels.fill(1 + column + across * (row + across * layer), Math.ceil(middle - reach), Math.ceil(middle + reach));
    }
  }
}

export function benchLargeStack(side, across) {
  const folder = mkdtempSync(join(tmpdir(), 'harmonic-remesh-'));
  try {
    const [slices, meshes] = [join(folder, 'slices'), join(folder, 'meshes')];
    const [header, pixels] = [tiffHeader(side), new Uint16Array(side ** 2)];
    mkdirSync(slices);
    for (let z = 0; z < side; z++) {
      paintSlice(pixels, side, across, z);
      writeFileSync(join(slices, `slice_${z}.tif`), Buffer.concat([header, Buffer.from(pixels.buffer)]));
    }
    const command = ['remesh', slices, '--stack', '-o', meshes, '--faces', String(FACES), '--quiet'];
    const { seconds, megabytes } = measureCommand(command, 1);
    const meshed = readdirSync(meshes).filter((name) => name.endsWith('.ply')).length;
    printTable(`Meshing ${across ** 3} grains at ${FACES} faces, from ${side} TIFF slices of ${side}² labels`, [
      ['stack', 'meshes', 'time', 'peak memory'],
      [`${((2 * side ** 3) / 1e9).toFixed(1)} GB`, meshed, `${seconds.toFixed(1)} s`, `${megabytes.toFixed(0)} MB`],
    ]);
    const verdict = meshed === across ** 3 && megabytes < MOST_MEGABYTES ? 'yes' : 'no';
    console.log(`\nEvery grain, in under ${MOST_MEGABYTES} MB: ${verdict}.`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (isMain(import.meta.url)) {
  const [side = 1300, across = 4] = process.argv.slice(2).map(Number);
  benchLargeStack(side, across);
}
