// Modules that the builds of the library make: see rollup.config.js.

/** The WASM module, in base 64. */
declare module 'embedded:kernel' {
  const content: string;
  export default content;
}

/** The script of the pool's workers. */
declare module 'embedded:worker' {
  const content: string;
  export default content;
}

declare module 'embedded:version' {
  const content: string;
  export default content;
}
