// Child processes, SQLite, loadEnvFile and socket files: as escapes, and following the test.
const { jest, vitest, nodeTest, printing } = require('../commands.cjs');

const WARNING = /heapfs: The child process 'echo' uses the real disk.*follow.*\n +at .*escapes\.cjs:\d+/;
const REGISTER = ['heapfs/register'];

const withFixture = {
  'Jest 30': jest({ testMatch: ['<rootDir>/children/jest.spec.cjs'] }),
  'Vitest 4': vitest({ include: ['children/vitest.spec.mjs'] }),
  'node:test': nodeTest(undefined, 'children/node-test.spec.mjs'),
};
const registered = {
  'Jest 30': jest({ setupFilesAfterEnv: REGISTER, testMatch: ['<rootDir>/children/register-jest.spec.cjs'] }),
  'Vitest 4': vitest({ setupFiles: REGISTER, include: ['children/register-vitest.spec.mjs'] }),
  'node:test': nodeTest(['--import', ...REGISTER], 'children/register-node-test.spec.mjs'),
};

const tidily = (node, name, each) => ['current', node, name, { ...each, args: ['children/tidy.cjs', ...each.args] }];

module.exports = [
  ...[20, 24].flatMap((node) =>
    Object.entries(withFixture).map(([runner, each]) => tidily(node, `children: ${runner}`, printing(each, WARNING))),
  ),
  ...Object.entries(registered).map(([runner, each]) => tidily(22, `children under register: ${runner}`, each)),
  tidily(24, 'children: a function kept from before', { args: ['children/kept.cjs'], prints: [] }),
  tidily(26, 'children: node:test', withFixture['node:test']),
];
