import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import importRules from './scripts/import-rules.mjs';

/** The folders of `src/`. Each may import only from those before it. */
const ENGINE = ['errors', 'path', 'platform', 'config', 'provider', 'memory', 'faults', 'nio', 'node', 'file-system'];
const ROOMS = [
  'runtime',
  ...ENGINE.map((name) => `engine/${name}`),
  'backends',
  'interception',
  'testing',
  'entries',
  'index.ts',
];

/** The two APIs never call each other, although one comes before the other. */
const closedTo = (room) => [...ROOMS.slice(ROOMS.indexOf(room) + 1), ...(room === 'engine/node' ? ['engine/nio'] : [])];

const ONE_KIND_OF_PRIVATE = {
  selector: '[accessibility=private]:not([kind=constructor], [computed=true])',
  message: 'Write a private member as #name.',
};

export default defineConfig(
  { ignores: ['**/dist', '**/coverage', '**/.cache'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/no-import-type-side-effects': 'error',
      'no-restricted-syntax': ['error', ONE_KIND_OF_PRIVATE],
      '@typescript-eslint/prefer-promise-reject-errors': ['error', { allowThrowingUnknown: true }],
    },
  },
  { files: ['src/**'], plugins: { heapfs: importRules }, rules: { 'heapfs/no-circles': 'error' } },
  ROOMS.slice(0, -1).map((room) => ({
    files: [`src/${room}/**`],
    rules: { 'heapfs/not-from': ['error', closedTo(room).map((each) => `src/${each}`)] },
  })),
  {
    files: ['src/engine/**', 'src/index.ts'],
    rules: {
      'heapfs/no-built-ins': 'error',
      'no-restricted-globals': ['error', 'process', 'Buffer', 'setTimeout', 'setImmediate', 'setInterval'],
    },
  },
  {
    // What these make, every test makes again.
    files: ['src/engine/node/{context,*-module,lazy-exports}.ts', 'src/engine/nio/face.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        ONE_KIND_OF_PRIVATE,
        {
          selector: ':matches(AssignmentExpression[left.type=MemberExpression], PropertyDefinition) > :function',
          message: 'V8 puts a function that is assigned to a property in old memory, where it pins its file system.',
        },
      ],
    },
  },
  { files: ['__tests__/**', 'examples/**'], languageOptions: { globals: globals.jest } },
  { files: ['**/*.cjs', '**/*.js'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
);
