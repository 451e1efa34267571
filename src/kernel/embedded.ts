// The library's WASM module is a chunk that loads on first use: every bundler follows an import(), while few follow a
// file's URL out of a dependency without being told to.

export async function compileEmbeddedKernel(): Promise<WebAssembly.Module> {
  const text = atob((await import('embedded:kernel')).default);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return WebAssembly.compile(bytes);
}
