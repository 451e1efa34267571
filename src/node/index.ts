// The package's entry in Node.
import { compileEmbeddedKernel } from '../kernel/embedded.js';
import { provideKernelModule } from '../kernel/lease.js';
import type { Pool, PoolOptions } from '../pool/types.js';
import { createWholePool } from './pool.js';

provideKernelModule(compileEmbeddedKernel);

export * from '../index.js';
export { type GmshOptions, meshMicrostructure } from './gmsh.js';

/**
 * A pool of workers that remesh or analyze particles side by side. They start when there is work, and do not keep a
 * finished script running.
 * @throws RemeshError `invalid-option`
 */
export function createPool(options: PoolOptions = {}): Pool {
  return createWholePool(options, async () => (await import('embedded:worker')).default).pool;
}
