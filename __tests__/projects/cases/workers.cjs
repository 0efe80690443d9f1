const { jest, vitest, nodeTest, printing } = require('../commands.cjs');

const WARNING = /heapfs: The worker '.*echo\.cjs' uses the real disk.*follow.*\n +at .*escapes\.cjs:\d+/;

module.exports = [20, 24].flatMap((node) =>
  Object.entries({
    'Jest 30': jest({ testMatch: ['<rootDir>/workers/jest.spec.cjs'] }),
    'Vitest 4': vitest({ include: ['workers/vitest.spec.mjs'] }),
    'node:test': nodeTest(undefined, 'workers/node-test.spec.mjs'),
  }).map(([runner, each]) => ['current', node, `Workers, ${runner}`, printing(each, WARNING)]),
);
