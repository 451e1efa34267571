import { clump } from '../clumps/clump.js';
import { remesh } from '../remesh/remesh.js';
import { analyze } from '../shape/analyze.js';

/** What the pool's workers can do. */
export const LIBRARY_TASKS = { remesh, analyze, clump };
