// Small rollup plugins.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';

/** Makes `embedded:<name>` a module whose default export is the string `contents[name]()`. */
export function embed(contents) {
  return {
    name: 'embed',
    resolveId: (id) => (id.startsWith('embedded:') ? `\0${id.replace(':', '-')}` : null),
    load(id) {
      const name = /^\0embedded-(.*)/.exec(id)?.[1];
      return name ? `export default ${JSON.stringify(contents[name]())};` : null;
    },
  };
}

/** Copies files into the output folder. */
export function copy(...paths) {
  return {
    name: 'copy',
    generateBundle() {
      for (const path of paths) this.emitFile({ type: 'asset', fileName: basename(path), source: readFileSync(path) });
    },
  };
}

/**
 * Spares commander two imports that slow every start: `node:process`, whose import opens all standard streams, and
 * `node:child_process`, which it needs only for commands that are programs of their own.
 */
export function leanCommander() {
  return {
    name: 'lean-commander',
    transform(code, id) {
      if (!/node_modules.commander.lib.command\.js$/.test(id)) return null;
      return code
        .replace("require('node:process')", 'globalThis.process')
        .replace("require('node:child_process')", 'null');
    },
  };
}

/** Lets a CommonJS bundle in a folder of dist/ find the files that lie in dist/ itself. */
export function resolveFromParent() {
  return {
    name: 'resolve-from-parent',
    resolveImportMeta: () => "require('node:url').pathToFileURL(__dirname).href",
  };
}

const MESHOPT_EDITS = {
  'meshopt_decoder.mjs': [
    ['var MeshoptDecoder = (function () {', 'var startDecoder = (function () {'],
    [
      '})();\n\nexport { MeshoptDecoder };',
      `});
      let decoder;
      export const MeshoptDecoder = {
        get ready() { return (decoder ??= startDecoder()).ready; },
        decodeGltfBuffer: (...args) => decoder.decodeGltfBuffer(...args),
      };`,
    ],
  ],
  'meshopt_decoder_reference.js': [['if (b < 0x80) return n;', 'assert(b !== undefined); if (b < 0x80) return n;']],
};

/**
 * Starts meshoptimizer's WASM decoder at its first use. A worker is one file, so each would otherwise reserve gigabytes
 * of address space for it. Also stops the JavaScript decoder at the end of damaged data, where it would loop for ever.
 */
export function tameMeshopt() {
  return {
    name: 'tame-meshopt',
    transform(code, id) {
      return MESHOPT_EDITS[basename(id)]?.reduce((text, [old, edited]) => {
        if (!text.includes(old)) this.error(`${id} has changed, and no longer holds: ${old}`);
        return text.replaceAll(old, edited);
      }, code);
    },
  };
}
