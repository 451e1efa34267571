// Saves the command line's bytecode (src/cli/launch.ts). Functions are compiled on first use, so the main job runs first.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import launcher from '../../dist/cli/launch.cjs';
import { generate, remesh, writeMesh } from '../../dist/node.js';

/** A smooth particle, which starts on its series, as most scans do. */
const { value: shape } = await generate(1, { seed: 1 }).next();
const scan = await remesh(shape, { faces: 1280 });

const folder = mkdtempSync(join(tmpdir(), 'harmonic-remesh-'));
try {
  process.stdout.write = () => true;
  for (const format of ['stl', 'ply']) {
    const input = join(folder, `scan.${format}`);
    writeFileSync(input, writeMesh(scan, format).bytes);
    await launcher.runProgram(['remesh', input, '-o', join(folder, `mesh.${format}`), '--faces', '2560']);
  }
  writeFileSync(launcher.BYTECODE, launcher.script.createCachedData());
} finally {
  rmSync(folder, { recursive: true });
}
