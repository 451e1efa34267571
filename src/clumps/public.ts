export type { Clump } from '../core/clump.js';
export { clump, type ClumpResult } from './clump.js';
export type { ClumpOptions } from './options.js';
export type { ClumpReport } from './report.js';
