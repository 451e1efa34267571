export type { Grading } from '../core/grading.js';
export { placedMesh, type Container, type Specimen } from '../core/specimen.js';
export type { PackOptions } from './options.js';
export { pack, type PackResult } from './pack.js';
export type { PackReport } from './report.js';
