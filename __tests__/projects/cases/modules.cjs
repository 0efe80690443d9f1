const { NODES, jest, jestEsm, vitest, nodeTest } = require('../commands.cjs');

const REGISTERED = 'modules/register.spec.mjs';

const withEnv = (env, each) => ({ ...each, env: { ...each.env, ...env } });
const withTools = (each) => withEnv({ HEAPFS_TOOLS: 'true' }, each);
const inJest = { testMatch: ['<rootDir>/modules/jest.spec.cjs'] };
const inVitest = { include: ['modules/vitest.spec.mjs'], testTimeout: 30_000 };
const inNodeTest = (...flags) =>
  nodeTest(['--import', 'heapfs/node-test/setup', ...flags], 'modules/node-test.spec.mjs');
const mocha = (entry, file) => ({
  args: ['node_modules/mocha/bin/mocha.js', '--require', entry, '--timeout=30000', file],
  prints: [/[1-9]\d* passing/],
});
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
  ['current', 22, 'modules, Mocha', mocha('heapfs/mocha/setup', 'modules/mocha.spec.cjs')],
  ['current', 20, 'modules, register, Mocha', mocha('heapfs/register', REGISTERED)],
  ['current', 26, 'modules, register, node:test', nodeTest(['--import', 'heapfs/register'], REGISTERED)],
  [
    'current',
    22,
    'modules, register, Vitest 4',
    vitest({ setupFiles: ['heapfs/register'], include: [REGISTERED], globals: true }),
  ],
  [
    'current',
    24,
    'modules, register, Jest 30',
    jestEsm({ setupFilesAfterEnv: ['heapfs/register'], testMatch: [`<rootDir>/${REGISTERED}`] }),
  ],
  ['next', 26, 'modules, Vitest 5', vitest(inVitest)],
];
