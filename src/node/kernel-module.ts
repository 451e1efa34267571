import { readFileSync } from 'node:fs';

/** Compiles the WASM file that lies beside the command line, which is quicker than decoding it. */
export async function compileKernel(): Promise<WebAssembly.Module> {
  return new WebAssembly.Module(readFileSync(new URL('./kernel.wasm', import.meta.url)));
}
