// Writes the inputs of docs/dem.md to scans/ in the current folder: six stones, in millimetres.
import { mkdirSync, writeFileSync } from 'node:fs';
import { generate, remesh, writeMesh } from 'harmonic-remesh';

mkdirSync('scans', { recursive: true });
let number = 0;
for await (const shape of generate(6, { size: 12, amplitude: 0.1 })) {
  writeFileSync(`scans/stone_${++number}.stl`, writeMesh(await remesh(shape), 'stl').bytes);
}
