// What `ulimit -v` leaves a process. It counts memory that is only reserved, which is far more than is used.

export interface AddressSpace {
  /** In bytes. */
  limit: number;
  /** The engine reserves `GUARDED_BYTES` for each WASM memory, so as to check no bounds. */
  hasGuards: boolean;
  free(): number;
  /** Gives back what instances that were dropped still hold. */
  reclaim(): Promise<void>;
}

export const GUARDED_BYTES = 10 * 2 ** 30;
/** Turns those reservations off. Node has it from 20.15 on. */
export const WITHOUT_GUARDS = '--disable-wasm-trap-handler';
/** Left to JavaScript's heaps and arrays. The engine ends the process if a heap cannot grow. */
export const SPARE_BYTES = 384 * 2 ** 20;
/** All that WASM can address. */
export const MOST_KERNEL_BYTES = 2 ** 32;

/** What an instance reserves at first: enough for any ordinary particle, and for 32 workers half of a large limit. */
export const firstKernelBytes = ({ limit }: AddressSpace): number =>
  Math.min(MOST_KERNEL_BYTES, Math.max(256 * 2 ** 20, limit / 64));

let find: () => AddressSpace | undefined = () => undefined;

/** Each entry point in Node says how the limit is found. */
export function provideAddressSpace(source: typeof find): void {
  find = source;
}

/** Nothing if there is no limit. */
export const addressSpace = (): AddressSpace | undefined => find();
