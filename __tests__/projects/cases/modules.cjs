const { NODES, jest, jestEsm, vitest, nodeTest } = require('../commands.cjs');

const withEnv = (env, each) => ({ ...each, env: { ...each.env, ...env } });
const withTools = (each) => withEnv({ HEAPFS_WITH_TOOLS: 'true' }, each);
const inJest = { testMatch: ['<rootDir>/modules/jest.spec.cjs'] };
const inVitest = { include: ['modules/vitest.spec.mjs'], testTimeout: 30_000 };
const inNodeTest = (...flags) =>
  nodeTest(['--import', 'heapfs/node-test/setup', ...flags], 'modules/node-test.spec.mjs');
const flagsFor = (flag, entries) => entries.flatMap((entry) => [flag, entry]);

/** Each runs a file that any runner can take, after those entries. RUNNER in an entry stands for the runner's name. */
const RUNNERS = {
  'node-test': (entries, file) => nodeTest(flagsFor('--import', entries), file),
  mocha: (entries, file) => ({
    args: ['node_modules/mocha/bin/mocha.js', ...flagsFor('--require', entries), '--timeout=30000', file],
    prints: [/[1-9]\d* passing/],
  }),
  vitest: (setupFiles, file) => vitest({ setupFiles, include: [file], globals: true }),
  jest: (setupFilesAfterEnv, file) => jestEsm({ setupFilesAfterEnv, testMatch: [`<rootDir>/${file}`] }),
};
const under = (places, title, entries, file) =>
  places.map(([installation, node, runner]) => [
    installation,
    node,
    `modules, ${title}, ${runner}, ${installation}`,
    RUNNERS[runner](
      entries.map((entry) => entry.replace('RUNNER', runner)),
      `modules/${file}`,
    ),
  ]);
const CURRENT = [
  ['current', 20, 'mocha'],
  ['current', 26, 'node-test'],
  ['current', 22, 'vitest'],
  ['current', 24, 'jest'],
];
const OTHERS = [
  ['current', 20, 'node-test'],
  ['previous', 20, 'vitest'],
  ['previous', 22, 'jest'],
];
const WINDOWS = 'heapfs/RUNNER/setup/windows';
const tsJest = { '\\.ts$': ['ts-jest', { tsconfig: { module: 'commonjs', isolatedModules: true } }] };

module.exports = [
  ...NODES.map((node) => ['current', node, 'modules, node:test', node === 20 ? withTools(inNodeTest()) : inNodeTest()]),
  ...[20, 24].map((node) => ['current', node, 'modules, node:test with tsx', inNodeTest('--import', 'tsx')]),
  ['current', 24, 'modules, Jest 30, ES modules', withTools(jestEsm({ ...inJest, testTimeout: 30_000 }))],
  [
    'current',
    20,
    'modules, Jest 30, ts-jest',
    withEnv({ HEAPFS_TYPESCRIPT: 'true' }, jest({ ...inJest, transform: tsJest })),
  ],
  ['previous', 22, 'modules, Jest 29, ES modules', jestEsm(inJest)],
  ['previous', 20, 'modules, Jest 29, Babel', jest(inJest)],
  ['current', 24, 'modules, Vitest 4', withTools(vitest(inVitest))],
  ['current', 20, 'modules, Vitest 4, threads', vitest({ ...inVitest, pool: 'threads' })],
  ['previous', 22, 'modules, Vitest 3', vitest(inVitest)],
  ['next', 26, 'modules, Vitest 5', vitest(inVitest)],
  ['current', 22, 'modules, Mocha', RUNNERS.mocha(['heapfs/mocha/setup'], 'modules/mocha.spec.cjs')],
  ...under(CURRENT, 'register', ['heapfs/register'], 'register.spec.mjs'),
  ...under([...CURRENT, ...OTHERS], 'on a drive', [WINDOWS, 'heapfs/register'], 'on-drive.spec.mjs'),
  ...under(CURRENT, 'Windows shown', [WINDOWS], 'shown.spec.mjs'),
  ...under(OTHERS, 'macOS shown', ['heapfs/RUNNER/setup/osx'], 'shown.spec.mjs'),
];
