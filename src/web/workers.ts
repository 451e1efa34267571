import { RemeshError } from '../core/errors.js';
import { useVocabulary } from '../core/terms.js';
import { provideKernelModule } from '../kernel/lease.js';
import { Scheduler } from '../pool/scheduler.js';
import { adoptWebWorker } from '../pool/web-worker.js';
import type { PAGE_TASKS } from './tasks/index.js';
import { PAGE_TERMS } from './wording.js';

export type Workers = Scheduler<typeof PAGE_TASKS>;

/** Each worker holds its own memory, and a tab has little to spare. */
const MOST_WORKERS = 8;

useVocabulary(PAGE_TERMS);
provideKernelModule(async () => {
  try {
    const response = await fetch(new URL('./kernel.wasm', import.meta.url));
    return await WebAssembly.compile(await response.arrayBuffer());
  } catch {
    const remedy = 'Reload the page, in a browser that has WebAssembly SIMD.';
    throw new RemeshError('internal', 'The numerical kernel could not be loaded.', remedy);
  }
});

export function createWorkers(size = Math.min(navigator.hardwareConcurrency || 1, MOST_WORKERS)): Workers {
  const script = new URL('./worker.js', import.meta.url);
  return new Scheduler((onDeath) => adoptWebWorker(new Worker(script, { type: 'module' }), onDeath), size);
}
