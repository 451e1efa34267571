import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { buildPool } from '../pool/pool.js';
import type { Tasks } from '../pool/protocol.js';
import { Scheduler } from '../pool/scheduler.js';
import type { StartWorker } from '../pool/thread.js';
import type { Pool, PoolOptions } from '../pool/types.js';
import { endpointOf } from './pool-endpoint.js';
import { limitsOfWorker, workersThatFit } from './worker-room.js';

/** Left alone, V8 lets each worker's space for short-lived objects grow to four times this over a long batch. */
const WORKER_LIMITS = { maxYoungGenerationSizeMb: 12 };

/** A worker's code, or its file. The command line's lies beside it, and shares its modules. */
let loadScript = async (): Promise<string | URL> => new URL('./cli/worker.cjs', import.meta.url);

export function provideWorkerScript(load: () => Promise<string>): void {
  loadScript = load;
}

const startThread: StartWorker = async (onDeath) => {
  const script = await loadScript();
  const resourceLimits = { ...WORKER_LIMITS, ...limitsOfWorker() };
  // A worker inherits the process's flags, and refuses some of them, such as --input-type.
  const worker = new Worker(script, { eval: typeof script === 'string', execArgv: [], resourceLimits });
  worker.on('error', (error) => onDeath(error.message));
  worker.on('messageerror', (error) => onDeath(error.message));
  worker.on('exit', (code) => onDeath(`it exited with code ${code}`));
  return {
    endpoint: endpointOf(worker),
    keepAlive: (busy) => (busy ? worker.ref() : worker.unref()),
    terminate: () => worker.terminate(),
  };
};

/** A pool of worker threads. @throws RemeshError `invalid-option` */
export function createThreadPool(options: PoolOptions): Pool {
  return buildPool(startThread, availableParallelism(), options, workersThatFit);
}

/** One worker thread, for calls that build on what it holds. It is replaced if it dies. */
export const oneWorker = <Served extends Tasks>(): Scheduler<Served> => new Scheduler(startThread, 1);
