import { expose, type Endpoint } from 'comlink';
import { toRemeshError } from '../core/errors.js';
import type { Progress } from '../core/options.js';
import { useVocabulary } from '../core/terms.js';
import { provideKernelModule } from '../kernel/lease.js';
import type { ProgressMessage, Tasks, WorkerService } from './protocol.js';

/** As often as a progress bar needs. The start of a phase is always sent. */
const MILLISECONDS_BETWEEN_REPORTS = 50;

function progressReporter(endpoint: Endpoint): (progress: Progress) => void {
  let last = { phase: '', time: 0 };
  return (progress) => {
    const time = performance.now();
    if (progress.phase === last.phase && time - last.time < MILLISECONDS_BETWEEN_REPORTS) return;
    last = { phase: progress.phase, time };
    endpoint.postMessage({ progress } satisfies ProgressMessage);
  };
}

/** Makes this thread a worker that runs `tasks` for the scheduler at the other end of `endpoint`. */
export function serve(endpoint: Endpoint, tasks: Tasks): void {
  const service: WorkerService = {
    start(module, vocabulary) {
      provideKernelModule(async () => module);
      useVocabulary(vocabulary);
    },
    async run({ task, input, options, wantsProgress }) {
      try {
        const watched = wantsProgress ? { ...options, onProgress: progressReporter(endpoint) } : options;
        return { result: await tasks[task](input as never, watched as never) };
      } catch (thrown) {
        const { code, reason, remedy, file, cause } = toRemeshError(thrown);
        return { error: { code, reason, remedy, file, cause: cause instanceof Error ? cause.stack : undefined } };
      }
    },
  };
  expose(service, endpoint);
}
