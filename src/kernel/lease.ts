import {
  addressSpace,
  firstKernelBytes,
  MOST_KERNEL_BYTES,
  SPARE_BYTES,
  type AddressSpace,
} from '../core/address-space.js';
import { isShortage, outOfMemory } from '../core/errors.js';
import { Kernel } from './kernel.js';

/** WASM memory never shrinks, so an instance that grew past this is left to the garbage collector. */
const MOST_IDLE_BYTES = 256 * 2 ** 20;
/** Under a limit on address space: how many times larger each further instance is, and the least that is of use. */
const GROWTH = 4;
const LEAST_BYTES = 32 * 2 ** 20;

type Work<Result> = (kernel: Kernel) => Result | Promise<Result>;

let compile: () => Promise<WebAssembly.Module>;
let compiled: Promise<WebAssembly.Module> | undefined;
let idle: Kernel | undefined;

/** Each entry point says how its platform gets the module. Nothing is loaded before the first use. */
export function provideKernelModule(source: () => Promise<WebAssembly.Module>): void {
  compile = source;
  compiled = undefined;
}

/** The module, compiled once. A download that failed is tried again by the next call. */
export function kernelModule(): Promise<WebAssembly.Module> {
  compiled ??= compile().catch((error: unknown) => {
    compiled = undefined;
    throw error;
  });
  return compiled;
}

async function lend<Result>(work: Work<Result>, mostBytes: number, isKept: boolean): Promise<Result> {
  const spare = idle;
  idle = undefined;
  const kernel = (isKept && spare) || Kernel.create(await kernelModule(), mostBytes);
  const result = await kernel.scopedAsync(async () => work(kernel));
  if (isKept && kernel.memoryBytes <= MOST_IDLE_BYTES) idle = kernel;
  return result;
}

/**
 * An instance that reserved all it may ever need would leave other threads nothing. So it starts small, and work that
 * outgrows it is done again in a larger one.
 */
async function lendWithin<Result>(space: AddressSpace, work: Work<Result>): Promise<Result> {
  const first = firstKernelBytes(space);
  if (!idle && space.free() < first + SPARE_BYTES) await space.reclaim();
  const room = () => Math.min(MOST_KERNEL_BYTES, space.free() - SPARE_BYTES);
  for (let bytes = Math.max(LEAST_BYTES, Math.min(first, room())), isFirst = true; ; isFirst = false) {
    try {
      return await lend(work, bytes, isFirst);
    } catch (thrown) {
      if (!(thrown instanceof WebAssembly.RuntimeError && isShortage(thrown))) throw thrown;
    } finally {
      if (!idle) await afterCaller().then(space.reclaim);
    }
    const larger = Math.min(GROWTH * Math.max(first, bytes), room());
    if (larger < bytes + LEAST_BYTES) throw outOfMemory();
    bytes = larger;
  }
}

/** Until then, the frames that have just ended may still hold their instance. */
const afterCaller = () => new Promise((resume) => setTimeout(resume));

/**
 * Lends `work` an instance of its own, so that concurrent calls cannot meet. One that threw is not lent again.
 * Under a limit on address space, `work` may be begun more than once.
 */
export function withKernel<Result>(work: Work<Result>): Promise<Result> {
  const space = addressSpace();
  return space ? lendWithin(space, work) : lend(work, MOST_KERNEL_BYTES, true);
}
