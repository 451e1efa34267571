import { instantiateSync } from '@assemblyscript/loader';

/** The address of an array or object in a kernel's memory. It is valid until its scope ends. */
export type Pointer = number & { readonly pointer: unique symbol };

interface MemoryExports {
  memory: WebAssembly.Memory;
  mark(): number;
  release(scope: number): void;
  allocateArray(length: number, elementBytes: number): Pointer;
}

interface ArrayType<View> {
  new (buffer: ArrayBuffer, offset: number, length: number): View;
  BYTES_PER_ELEMENT: number;
}

/** An array's length stands this far before its first element. */
const HEADER_BYTES = 16;

const PAGE_BYTES = 2 ** 16;
/** As `initialMemory` in asconfig.json. */
const INITIAL_PAGES = 4;

/** One instance of the WASM module, with the means to copy arrays in and out of it. */
export class Kernel {
  private constructor(private readonly instance: MemoryExports) {}

  /** Its memory can grow to `mostBytes`, and takes that much address space from the start. */
  static create(module: WebAssembly.Module, mostBytes: number): Kernel {
    const memory = new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum: Math.floor(mostBytes / PAGE_BYTES) });
    // The loader's asynchronous form looks at `Response`, which makes Node load its whole HTTP client.
    const { instance } = instantiateSync(module, { env: { memory } });
    return new Kernel(instance.exports as unknown as MemoryExports);
  }

  /** The module's functions, as the calling binding declares them. */
  exports<Functions>(): Functions {
    return this.instance as Functions;
  }

  get memoryBytes(): number {
    return this.instance.memory.buffer.byteLength;
  }

  /** Runs `work`, then frees all that it allocated. Scopes nest. */
  scoped<Result>(work: () => Result): Result {
    const scope = this.instance.mark();
    try {
      return work();
    } finally {
      this.instance.release(scope);
    }
  }

  /** `scoped` for work that pauses between kernel calls. */
  async scopedAsync<Result>(work: () => Promise<Result>): Promise<Result> {
    const scope = this.instance.mark();
    try {
      return await work();
    } finally {
      this.instance.release(scope);
    }
  }

  /** A `Floats` holding a copy of `content`, or that many zeros. `ints` and `bytes` do likewise. */
  floats(content: ArrayLike<number> | number): Pointer {
    return this.store(Float64Array, content);
  }

  ints(content: ArrayLike<number> | number): Pointer {
    return this.store(Int32Array, content);
  }

  bytes(content: ArrayLike<number> | number): Pointer {
    return this.store(Uint8Array, content);
  }

  /** Overwrites the start of a `Bytes`. */
  writeBytes(array: Pointer, content: Uint8Array): void {
    this.view(Uint8Array, array).set(content);
  }

  /** A copy of a `Floats`. */
  readFloats(array: Pointer): Float64Array {
    return this.view(Float64Array, array).slice();
  }

  readInts(array: Pointer): Int32Array {
    return this.view(Int32Array, array).slice();
  }

  /** A copy of an `Ints` that holds nothing negative. */
  readIndices(array: Pointer): Uint32Array {
    return this.view(Uint32Array, array).slice();
  }

  readBytes(array: Pointer): Uint8Array {
    return this.view(Uint8Array, array).slice();
  }

  private store(type: ArrayType<Float64Array | Int32Array | Uint8Array>, content: ArrayLike<number> | number): Pointer {
    const length = typeof content === 'number' ? content : content.length;
    const array = this.instance.allocateArray(length, type.BYTES_PER_ELEMENT);
    if (typeof content === 'number') this.view(type, array).fill(0);
    else this.view(type, array).set(content);
    return array;
  }

  /** Never kept: growing the memory empties it. */
  private view<View>(type: ArrayType<View>, array: Pointer): View {
    const { buffer } = this.instance.memory;
    // Addresses past 2 GiB arrive as negative numbers.
    const address = array >>> 0;
    return new type(buffer, address, new DataView(buffer).getInt32(address - HEADER_BYTES, true));
  }
}
