import { EXIT } from '../exit.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
/** Under npx or timeout one Ctrl-C comes twice: to the whole process group, and passed on by the parent. */
const MILLISECONDS_OF_ECHO = 500;

/**
 * Runs `work` with a signal that Ctrl-C or SIGTERM fires. Another one, a little later, ends
 * the process at once.
 */
export async function interruptibly<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const interruption = new AbortController();
  let first: number | undefined;
  const interrupt = () => {
    first ??= performance.now();
    if (performance.now() - first > MILLISECONDS_OF_ECHO) process.exit(EXIT.interrupted);
    interruption.abort();
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    return await work(interruption.signal);
  } finally {
    // After an interruption the process is about to end, and an echo may yet come.
    if (first === undefined) for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
