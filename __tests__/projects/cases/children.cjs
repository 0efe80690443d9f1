const { jest, vitest, nodeTest, printing } = require('../commands.cjs');

const WARNING = /heapfs: The child process 'echo' uses the real disk.*follow.*\n +at .*escapes\.cjs:\d+/;

module.exports = [20, 24].flatMap((node) =>
  Object.entries({
    'Jest 30': jest({ testMatch: ['<rootDir>/children/jest.spec.cjs'] }),
    'Vitest 4': vitest({ include: ['children/vitest.spec.mjs'] }),
    'node:test': nodeTest(undefined, 'children/node-test.spec.mjs'),
  }).map(([runner, each]) => ['current', node, `Child processes, ${runner}`, printing(each, WARNING)]),
);
