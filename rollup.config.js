// The four products, which scripts/build.js asks for one at a time: rollup --config --configProduct node|cli|browser|page
import { readFileSync } from 'node:fs';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import esbuild, { minify } from 'rollup-plugin-esbuild';
import { oneChunk } from './scripts/bundling/chunks.js';
import { licences, NOTICES } from './scripts/bundling/licences.js';
import { copy, embed, leanCommander, resolveFromParent, tameMeshopt } from './scripts/bundling/plugins.js';

const KERNEL = 'build/kernel.wasm';
const BROWSER_WORKER = 'build/browser-worker.js';
const NODE_WORKER = 'build/node-worker.cjs';
const PAGE_FILES = ['index.html', 'controls.css', 'view.css', 'page.css', 'icon.svg'].map((name) => `src/web/${name}`);

/** What `remesh scan.stl -o mesh.ply` loads. Node spends about a millisecond on each file, so these are joined. */
const ENGINE = [
  'src/remesh/remesh.ts',
  'src/formats/read.ts',
  'src/formats/meshes/write.ts',
  'src/prepare/particles.ts',
];
const START_UP = ['src/cli/main.ts', 'src/cli/commands/remesh.ts', ...ENGINE];

const compile = (browser) => [
  nodeResolve({ browser, preferBuiltins: !browser, extensions: ['.ts', '.mjs', '.js'] }),
  tameMeshopt(),
  commonjs({ include: /node_modules/ }),
  esbuild({ sourceMap: false }),
];

const version = () => JSON.parse(readFileSync('package.json', 'utf8')).version;
const embedding = (worker) =>
  embed({ version, kernel: () => readFileSync(KERNEL, 'base64'), worker: () => readFileSync(worker, 'utf8') });

const banner = ({ isEntry }) => (isEntry ? `/*! harmonic-remesh, MIT licence. Bundled packages: ${NOTICES} */` : '');
const minified = minify({ sourceMap: false, legalComments: 'inline' });

/** An import that is not found would otherwise be left for the user's machine to find. */
function onwarn(warning) {
  if (['UNRESOLVED_IMPORT', 'MISSING_EXPORT', 'CIRCULAR_CHUNK'].includes(warning.code))
    throw new Error(warning.message);
}

const PRODUCTS = {
  node: [
    {
      input: 'workers/node.ts',
      output: { file: NODE_WORKER, format: 'cjs', inlineDynamicImports: true },
      plugins: compile(false),
    },
    {
      input: { node: 'src/node.ts' },
      // All in one folder: the command line finds the kernel and the page beside itself.
      output: { dir: 'dist', manualChunks: oneChunk('engine', ENGINE), hoistTransitiveImports: false },
      plugins: [embedding(NODE_WORKER), ...compile(false), copy(KERNEL), licences()],
    },
  ],
  cli: [
    {
      input: { launch: 'src/cli/launch.ts', main: 'src/cli/main.ts', worker: 'workers/cli.ts' },
      // CommonJS starts sooner than modules do, and can be run from saved bytecode.
      output: {
        dir: 'dist/cli',
        format: 'cjs',
        entryFileNames: '[name].cjs',
        chunkFileNames: '[name]-[hash].cjs',
        manualChunks: oneChunk('main', START_UP),
        hoistTransitiveImports: false,
        dynamicImportInCjs: false,
        intro: ({ isEntry, name }) => (isEntry && name === 'worker' ? "require('./launch.cjs');" : ''),
      },
      preserveEntrySignatures: 'allow-extension',
      plugins: [embed({ version }), leanCommander(), resolveFromParent(), ...compile(false), licences()],
    },
  ],
  browser: [
    {
      input: 'workers/browser.ts',
      output: { file: BROWSER_WORKER, format: 'iife', inlineDynamicImports: true },
      plugins: [...compile(true), minified],
    },
    {
      input: { index: 'src/browser.ts' },
      output: { dir: 'dist/browser', banner, manualChunks: oneChunk('engine', ['src/index.ts']) },
      plugins: [embedding(BROWSER_WORKER), ...compile(true), minified, licences()],
    },
  ],
  page: [
    {
      input: { page: 'src/web/main.ts', worker: 'workers/page.ts' },
      output: { dir: 'dist/web', banner },
      plugins: [...compile(true), minified, copy(KERNEL, ...PAGE_FILES), licences()],
    },
  ],
};

export default ({ configProduct = 'node' }) => PRODUCTS[configProduct].map((build) => ({ ...build, onwarn }));
