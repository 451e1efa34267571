import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of src/, lowest first. Each may import from those before it and from no other. */
const LAYERS = [
  'core',
  'kernel',
  'mesh',
  'formats',
  'prepare',
  'shape',
  'remesh',
  'morphology',
  'packing',
  'clumps',
  'microstructure',
  'dem',
  'pool',
  'summary',
  'plot',
  'web',
  'node',
  'batch',
  'cli',
];
const MAY_USE_NODE = ['node', 'batch', 'cli'];

const layerRules = LAYERS.map((layer, height) => ({
  files: [`src/${layer}/**/*.ts`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          ...LAYERS.slice(height + 1).map((above) => ({
            regex: `^(\\.\\./)+${above}/`,
            message: `src/${layer} lies below src/${above}: see docs/architecture.md.`,
          })),
          ...(MAY_USE_NODE.includes(layer) ? [] : [{ regex: '^node:', message: 'This code also runs in browsers.' }]),
        ],
      },
    ],
  },
}));

export default [
  { ignores: ['dist', 'build', 'out'] },
  js.configs.recommended,
  ...typescript.configs.strict,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  ...layerRules,
  {
    // AssemblyScript takes @inline on methods only in a form that TypeScript can parse, and has real 64-bit literals.
    files: ['assembly/**/*.ts', 'test/kernels/**/*.ts'],
    rules: { '@typescript-eslint/no-extraneous-class': 'off', 'no-loss-of-precision': 'off' },
  },
];
