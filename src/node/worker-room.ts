// How many workers fit under a limit on address space. The engine ends the whole process if one does not.
import { addressSpace, firstKernelBytes, GUARDED_BYTES, SPARE_BYTES } from '../core/address-space.js';
import { outOfMemory } from '../core/errors.js';

/** Left alone, V8 reserves 512 MB for a worker's compiled JavaScript, which takes a few. */
const CODE_MEGABYTES = 32;
/** That, the stack, a malloc arena while it is being aligned, and the heap and arrays of one particle. */
const THREAD_BYTES = 192 * 2 ** 20;

/** `wanted`, or as many as fit beside one more, for this thread or one that holds a file, but at least one. */
export function workersThatFit(wanted: number): number {
  const space = addressSpace();
  if (!space) return wanted;
  const kernel = space.hasGuards ? GUARDED_BYTES : firstKernelBytes(space);
  return Math.max(1, Math.min(wanted, Math.floor((space.free() - SPARE_BYTES) / (THREAD_BYTES + kernel)) - 1));
}

/** For a worker that is about to start. @throws RemeshError `too-large` if there is no room for it. */
export function limitsOfWorker(): { codeRangeSizeMb?: number } {
  const space = addressSpace();
  if (space && space.free() < THREAD_BYTES) throw outOfMemory();
  return space ? { codeRangeSizeMb: CODE_MEGABYTES } : {};
}
