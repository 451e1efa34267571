// The package's entry in Node.
import { compileEmbeddedKernel } from './kernel/embedded.js';
import { provideKernelModule } from './kernel/lease.js';
import type { Pool, PoolOptions } from './pool/types.js';
import { createWholePool, provideWorkerScript } from './node/pool.js';

provideKernelModule(compileEmbeddedKernel);
provideWorkerScript(async () => (await import('embedded:worker')).default);

export * from './index.js';
export { remeshBatch, type RemeshBatchOptions } from './batch/remesh-batch.js';
export type { BatchResult } from './batch/run.js';
export { type GmshOptions, meshMicrostructure } from './node/gmsh.js';

/**
 * A pool of workers that remesh or analyze particles side by side. They start when there is work, and do not keep a
 * finished script running.
 * @throws RemeshError `invalid-option`
 */
export function createPool(options: PoolOptions = {}): Pool {
  return createWholePool(options).pool;
}
