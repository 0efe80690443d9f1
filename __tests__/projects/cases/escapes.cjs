// Ways in which a test could reach the real disk in silence.
const { NODES, failing, jest, nodeTest, printing, script, vitest } = require('../commands.cjs');

const SETUP = ['--import', 'heapfs/node-test/setup'];
const EARLY = './escapes/early.cjs';
const inJest = (file, config) => jest({ testMatch: [`<rootDir>/escapes/${file}`], ...config });
const inVitest = (file, config) => vitest({ include: [`escapes/${file}`], ...config });
const direct = (...args) => ({
  args,
  env: { TS_NODE_COMPILER_OPTIONS: '{ "module": "nodenext", "moduleResolution": "nodenext", "target": "es2022" }' },
  prints: [/pass [1-9]/],
});

const LOADERS = {
  'a loader that answers for fs': ['--import', 'tsx', '--import', './escapes/loader.mjs'],
  'ts-node': ['--loader', 'ts-node/esm/transpile-only'],
  '@swc-node/register': ['--import', '@swc-node/register/esm-register'],
  tsx: ['--import', 'tsx'],
};
const TYPED = 'escapes/typed.spec.mts';
const WITH_TSX = ['node', ...SETUP, '--import', 'tsx', TYPED];
const LEFT_OVER = [
  /fs\.writeFileSync\('.*log'\) was refused[^]*queue or timer/,
  /heapfs refused a call\. fs\.mkdirSync\('.*uploads'\)/,
  /While modules loaded, fs\.rmSync\('.*at-load'\) changed the real disk/,
];

module.exports = [
  ...[20, 24].flatMap((node) => [
    ['current', node, 'escapes: the property, Jest', inJest('property-jest.spec.cjs', { setupFiles: [EARLY] })],
    [
      'current',
      node,
      'escapes: the property, Vitest',
      inVitest('property-vitest.spec.mjs', { setupFiles: [EARLY, 'heapfs/vitest/setup'] }),
    ],
    ['current', node, 'escapes: Jest 30', printing(inJest('jest.spec.cjs'), /requireActual\('fs'\)\.readFileSync/)],
    [
      'current',
      node,
      'escapes: a vi.mock',
      failing(inVitest('mocked-vitest.spec.mjs'), /vi\.mock\('node:fs'\) replaces/),
    ],
    ['current', node, 'escapes: left-over work, Jest', failing(inJest('left-over-jest.spec.cjs'), ...LEFT_OVER)],
    ['current', node, 'escapes: left-over work, Vitest', failing(inVitest('left-over-vitest.spec.mjs'), ...LEFT_OVER)],
    ...Object.entries(LOADERS).flatMap(([name, flags]) => [
      ['tools', node, `escapes: ${name}, after the entry`, direct(...SETUP, ...flags, TYPED)],
      ['tools', node, `escapes: ${name}, before the entry`, direct(...flags, ...SETUP, TYPED)],
    ]),
    ...['nyc/bin/nyc.js', 'c8/bin/c8.js'].map((tool) => [
      'tools',
      node,
      `escapes: ${tool.split('/')[0]}`,
      printing(
        direct(`node_modules/${tool}`, '--reporter=text', `--temp-directory=coverage/${tool[0]}${node}`, ...WITH_TSX),
        /All files +\| +[1-9]/,
      ),
    ]),
    [
      'tools',
      node,
      'escapes: tap',
      {
        args: [
          'node_modules/tap/dist/esm/run.mjs',
          '--node-arg=--import=heapfs/node-test/setup',
          '--allow-incomplete-coverage',
          'escapes/tap.spec.mjs',
        ],
        prints: [/pass: 1/],
        shares: '.tap',
      },
    ],
  ]),
  ...NODES.flatMap((node) => [
    [
      'current',
      node,
      'escapes: the property, node:test',
      direct('--require', EARLY, ...SETUP, 'escapes/property-node-test.spec.mjs'),
    ],
    [
      'current',
      node,
      'escapes: node:test',
      printing(direct('--expose-gc', ...SETUP, 'escapes/node-test.spec.cjs'), /At exit the real disk has: report$/m),
    ],
  ]),
  [
    'current',
    22,
    'escapes: left-over work, node:test',
    failing(nodeTest(undefined, 'escapes/left-over-node-test.spec.mjs'), ...LEFT_OVER),
  ],
  ...[24, 26].map((node) => [
    'current',
    node,
    'escapes: node:test without isolation',
    printing(
      nodeTest([...SETUP, '--test-isolation=none'], ...[...'abc'].map((name) => `escapes/unisolated-${name}.spec.cjs`)),
      /pass 3/,
    ),
  ]),
  ['previous', 22, 'escapes: Jest 29', inJest('jest.spec.cjs')],
  ['previous', 22, 'escapes: a vi.mock, Vitest 3', failing(inVitest('mocked-vitest.spec.mjs'), /vi\.mock/)],
  ['next', 26, 'escapes: a vi.mock, Vitest 5', failing(inVitest('mocked-vitest.spec.mjs'), /vi\.mock/)],
  ['current', 24, 'escapes: a partial vi.mock', inVitest('partly-mocked-vitest.spec.mjs')],
  ...['previous', 'current'].flatMap((name) => [
    [name, 22, `escapes: automock, ${name} Jest`, inJest('automock-jest.spec.cjs', { automock: true })],
    [name, 24, `escapes: hung tests, ${name} Jest`, failing(inJest('hung-jest.spec.cjs'), /2 failed, 1 passed/)],
  ]),
  [
    'current',
    22,
    'escapes: a reporter of the project',
    printing(
      jest({
        setupFiles: [EARLY],
        reporters: ['default', './escapes/reporter.cjs'],
        testMatch: ['<rootDir>/jest/features.spec.cjs'],
      }),
      /The reporter logged \d\d? results/,
    ),
  ],
  [
    'tools',
    24,
    'escapes: source maps and http2',
    script('--require', '@cspotcode/source-map-support/register', 'escapes/source-map.cjs'),
  ],
  ['current', 24, 'escapes: two copies', failing(script('escapes/second-copy.cjs'), /another copy of heapfs, in /)],
];
