// The package's entry in browsers.
import { compileEmbeddedKernel } from './kernel/embedded.js';
import { provideKernelModule } from './kernel/lease.js';
import { buildPool } from './pool/pool.js';
import type { StartWorker } from './pool/thread.js';
import type { Pool, PoolOptions } from './pool/types.js';
import { adoptWebWorker } from './pool/web-worker.js';

provideKernelModule(compileEmbeddedKernel);

let workerUrl: string | undefined;

const startWorker: StartWorker = async (onDeath) => {
  const { default: script } = await import('embedded:worker');
  workerUrl ??= URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  return adoptWebWorker(new Worker(workerUrl, { name: 'harmonic-remesh' }), onDeath);
};

/**
 * A pool of Web Workers that remesh or analyze particles side by side. They start when there is work.
 * @throws RemeshError `invalid-option`
 */
export function createPool(options: PoolOptions = {}): Pool {
  return buildPool(startWorker, navigator.hardwareConcurrency || 1, options).pool;
}

export * from './index.js';
