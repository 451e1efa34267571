// Builds dist/, redoing only the steps whose inputs changed.
//   node scripts/build.js [kernel] [bundle] [cli] [bytecode] [browser] [page] [types] [--target release|profile|debug]
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { root, startNode } from './run.js';

const { values, positionals } = parseArgs({
  options: { target: { type: 'string', default: 'release' } },
  allowPositionals: true,
});
process.chdir(root);

const BUNDLE_INPUTS = [
  'src',
  'workers',
  'rollup.config.js',
  'scripts/bundling',
  'package.json',
  'package-lock.json',
  'build/kernel.wasm',
];

const BYTECODE = 'dist/cli/main.bytecode';

/** Makes one product of rollup.config.js. Chunks are named by their content, so the old ones go first. */
function bundleStep(product, folder, entry) {
  return {
    needs: ['kernel'],
    inputs: BUNDLE_INPUTS,
    output: join(folder, entry),
    run() {
      mkdirSync(folder, { recursive: true });
      for (const file of readdirSync(folder, { withFileTypes: true }))
        if (file.isFile()) rmSync(join(folder, file.name));
      return startNode('node_modules/rollup/dist/bin/rollup', '--config', '--silent', '--configProduct', product);
    },
  };
}

const STEPS = {
  kernel: {
    inputs: ['assembly', 'asconfig.json'],
    output: 'build/kernel.wasm',
    run: () => startNode('node_modules/assemblyscript/bin/asc.js', '--target', values.target),
  },
  bundle: bundleStep('node', 'dist', 'node.js'),
  cli: bundleStep('cli', 'dist/cli', 'main.cjs'),
  bytecode: {
    needs: ['bundle', 'cli'],
    inputs: ['dist/cli/main.cjs'],
    output: BYTECODE,
    run() {
      rmSync(BYTECODE, { force: true });
      return startNode('scripts/bundling/bytecode.js');
    },
  },
  browser: bundleStep('browser', 'dist/browser', 'index.js'),
  page: bundleStep('page', 'dist/web', 'index.html'),
  types: {
    inputs: ['src', 'tsconfig.json', 'tsconfig.types.json'],
    output: 'dist/types',
    run() {
      rmSync('dist/types', { recursive: true, force: true });
      return startNode('node_modules/typescript/bin/tsc', '--project', 'tsconfig.types.json');
    },
  },
};

function filesUnder(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

function fingerprint(inputs) {
  const hash = createHash('sha256').update(values.target);
  for (const file of inputs.flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

async function build(name) {
  const { inputs, output, run } = STEPS[name];
  const stamp = `build/${name}.stamp`;
  const current = fingerprint(inputs);
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, 'utf8') === current) return;
  rmSync(stamp, { force: true });
  await run();
  writeFileSync(stamp, current);
}

const unknown = positionals.find((name) => !Object.hasOwn(STEPS, name));
if (unknown) throw new Error(`There is no step "${unknown}". Choose from ${Object.keys(STEPS).join(', ')}.`);

mkdirSync('build', { recursive: true });
// Steps run side by side, each as soon as those that it needs are done.
const started = new Map();
function start(name) {
  const { needs = [] } = STEPS[name];
  if (!started.has(name))
    started.set(
      name,
      Promise.all(needs.map(start)).then(() => build(name)),
    );
  return started.get(name);
}
const results = await Promise.allSettled((positionals.length > 0 ? positionals : Object.keys(STEPS)).map(start));
for (const failure of new Set(results.flatMap(({ reason }) => reason ?? []))) {
  console.error(failure.message);
  process.exitCode = 1;
}
