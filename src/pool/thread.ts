import { wrap, type Endpoint, type Remote } from 'comlink';
import { RemeshError } from '../core/errors.js';
import { currentVocabulary } from '../core/terms.js';
import type { Progress } from '../core/options.js';
import { kernelModule } from '../kernel/lease.js';
import type { ProgressMessage, Reply, Request, WorkerService } from './protocol.js';

/** A worker thread or a Web Worker. */
export interface PlatformWorker {
  endpoint: Endpoint;
  /** Whether the worker keeps the process running. */
  keepAlive?(busy: boolean): void;
  terminate(): unknown;
}

/** Starts a worker whose script calls `serve`. `onDeath` is to be called if it ends or cannot start. */
export type StartWorker = (onDeath: (detail: string) => void) => PlatformWorker | Promise<PlatformWorker>;

/** One worker, which takes one request at a time. Its calls never settle once it has died or been stopped. */
export class Thread {
  private readonly worker: Promise<PlatformWorker>;
  private readonly service: Promise<{ worker: PlatformWorker; remote: Remote<WorkerService> }>;
  private onProgress?: (progress: Progress) => void;
  private isStopped = false;

  constructor(start: StartWorker, onDeath: (detail: string) => void) {
    this.worker = Promise.resolve(onDeath).then(start);
    this.service = Promise.all([this.worker, kernelModule()]).then(async ([worker, module]) => {
      worker.endpoint.addEventListener('message', (event) => {
        const { progress } = (event as MessageEvent<ProgressMessage>).data;
        if (progress) this.onProgress?.(progress);
      });
      const remote = wrap<WorkerService>(worker.endpoint);
      await remote.start(module, currentVocabulary());
      return { worker, remote };
    });
  }

  /**
   * Sends the request as soon as the worker is ready, and calls `onStart` then.
   * @throws RemeshError the task's own, or `invalid-input` if the request cannot be cloned.
   */
  async run(request: Request, onStart: () => void, onProgress: (progress: Progress) => void): Promise<unknown> {
    const { worker, remote } = await this.service;
    this.onProgress = onProgress;
    worker.keepAlive?.(true);
    onStart();
    try {
      return unpack(await remote.run(request).catch(explainCloning));
    } finally {
      this.onProgress = undefined;
      // A late reply must not let the process end while `stop` still waits, or its caller would never go on.
      if (!this.isStopped) worker.keepAlive?.(false);
    }
  }

  /** Ends the worker, whatever it is doing. It never throws. */
  async stop(): Promise<void> {
    this.isStopped = true;
    this.onProgress = undefined;
    await this.worker.then(
      (worker) => worker.terminate(),
      () => undefined,
    );
  }
}

function unpack(reply: Reply): unknown {
  if ('result' in reply) return reply.result;
  const { code, reason, remedy, file, cause } = reply.error;
  throw Object.assign(new RemeshError(code, reason, remedy, file), cause === undefined ? {} : { cause });
}

function explainCloning(thrown: Error): never {
  if (thrown.name !== 'DataCloneError') throw thrown;
  throw new RemeshError(
    'invalid-input',
    'The input or its options cannot be copied to a worker.',
    'Pass plain objects and arrays: no functions, proxies or emptied buffers.',
  );
}
