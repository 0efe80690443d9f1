import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of `src/`. Each may import only from those before it. */
const rooms = [
  'errors',
  'path',
  'platform',
  'config',
  'provider',
  'disk',
  'tree',
  'memory',
  'faults',
  'providers',
  'nio',
  'node',
  'file-system',
  'http',
  'testing',
  'entries',
];

/** The two faces never call each other, although one comes before the other. */
const closedTo = (room) => [...rooms.slice(rooms.indexOf(room) + 1), ...(room === 'node' ? ['nio'] : []), 'index'];

const importRule = (room) => ({
  files: [`src/${room}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${closedTo(room).join('|')})(/|\\.m?js$|$)`,
            message: `${room}/ may import only from the folders before it: see docs/architecture.md.`,
          },
        ],
      },
    ],
  },
});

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
      '@typescript-eslint/prefer-promise-reject-errors': ['error', { allowThrowingUnknown: true }],
    },
  },
  rooms.map(importRule),
  {
    // What these make, every test makes again.
    files: ['src/node/{context,*-module,lazy-exports}.ts', 'src/nio/face.ts', 'src/testing/usual-directories.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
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
