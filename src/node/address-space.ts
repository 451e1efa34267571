import { readFileSync } from 'node:fs';
import { WITHOUT_GUARDS, type AddressSpace } from '../core/address-space.js';

/** Only Linux both enforces the limit and tells it. */
function aboutProcess(file: string): string {
  try {
    return process.platform === 'linux' ? readFileSync(`/proc/self/${file}`, 'utf8') : '';
  } catch {
    return '';
  }
}

let collect: (() => void) | undefined;

/** The collector goes by the memory that is used, and knows nothing of what is reserved. */
async function reclaim(): Promise<void> {
  const [{ setFlagsFromString }, { runInNewContext }] = [await import('node:v8'), await import('node:vm')];
  if (!collect) setFlagsFromString('--expose-gc');
  collect ??= runInNewContext('gc') as () => void;
  // What the first collection finds is freed in the background, and the second waits for that.
  collect();
  collect();
}

function measure(): AddressSpace | undefined {
  const limit = Number(/^Max address space +(\d+)/m.exec(aboutProcess('limits'))?.[1]);
  if (!limit) return undefined;
  return {
    limit,
    // A worker's `execArgv` is not that of its process.
    hasGuards: !`${aboutProcess('cmdline')} ${process.env.NODE_OPTIONS}`.includes(WITHOUT_GUARDS),
    free: () => limit - 1024 * Number(/^VmSize:\s*(\d+)/m.exec(aboutProcess('status'))?.[1] ?? 0),
    reclaim,
  };
}

let known: { space?: AddressSpace } | undefined;

/** This process's limit, if it has one. */
export const findAddressSpace = (): AddressSpace | undefined => (known ??= { space: measure() }).space;
