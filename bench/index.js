// The quick benchmarks, on the bundled example or on a closed mesh. docs/benchmarks.md lists the slower ones.
//   npm run bench [-- MESH]
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { benchDavid } from './david.js';
import { benchPhases } from './phases.js';
import { benchReconstruction } from './reconstruction.js';
import { benchSeparate } from './separate.js';
import { loadMesh } from './support.js';

// npm runs a script in the package's folder, and tells where it was called.
const [path] = process.argv.slice(2).map((given) => resolve(process.env.INIT_CWD ?? '', given));
const subject = await loadMesh(path);
console.log(`Node ${process.versions.node} on ${cpus().length} × ${cpus()[0].model}`);
for (const bench of [benchPhases, benchReconstruction, benchDavid]) await bench(subject);
// An eighth of the voxels that bench/separate.js takes by itself.
benchSeparate(256);
