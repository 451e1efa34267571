// What passes between a scheduler and its workers.
import type { RemeshError } from '../core/errors.js';
import type { Progress } from '../core/options.js';
import type { Vocabulary } from '../core/terms.js';

/** Named functions of an input and its options. All that goes in and comes out must survive structured cloning. */
export type Tasks = Record<string, (input: never, options: never) => unknown>;

export interface Request {
  task: string;
  input: unknown;
  options: object;
  wantsProgress: boolean;
}

/** Cloning would strip an error of its class and its code, so it travels as plain fields. */
export type Reply = { result: unknown } | { error: Pick<RemeshError, 'code' | 'reason' | 'remedy' | 'file' | 'cause'> };

/** Sent beside comlink's own messages: a proxied callback would need a channel, which keeps Node running. */
export interface ProgressMessage {
  progress?: Progress;
}

export interface WorkerService {
  start(module: WebAssembly.Module, vocabulary: Vocabulary): void;
  run(request: Request): Promise<Reply>;
}
