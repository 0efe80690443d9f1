const { jest, vitest, nodeTest, printing } = require('../commands.cjs');

const WARNING = /heapfs: The worker '.*echo\.cjs' uses the real disk.*follow.*\n +at .*escapes\.cjs:\d+/;
const REGISTERED = 'workers/registered.spec.cjs';

const inJest = printing(jest({ testMatch: ['<rootDir>/workers/*jest.spec.cjs'] }), WARNING);
const inVitest = (pool) => printing(vitest({ pool, include: ['workers/*vitest.spec.mjs'] }), WARNING);
const inNodeTest = printing(
  nodeTest(undefined, 'workers/node-test.spec.mjs', 'workers/pools-node-test.spec.mjs'),
  WARNING,
);
const withVariables = (each, env) => ({ ...each, env: { ...each.env, ...env } });

module.exports = [
  ['current', 24, 'Workers, Jest 30', inJest],
  ['previous', 20, 'Workers, Jest 29', inJest],
  ['current', 22, 'Workers, Vitest 4, forks', inVitest('forks')],
  ['current', 26, 'Workers, Vitest 4, threads', inVitest('threads')],
  ['current', 20, 'Workers, node:test', inNodeTest],
  ['current', 26, 'Workers, node:test', inNodeTest],
  [
    'current',
    22,
    'Workers that get no answer',
    withVariables(nodeTest(undefined, 'workers/unanswered.spec.cjs', 'workers/unfollowed.spec.cjs'), {
      HEAPFS_WORKER_TIMEOUT: '2000',
    }),
  ],
  ['current', 24, 'Workers under heapfs/register, --import', nodeTest(['--import', 'heapfs/register'], REGISTERED)],
  [
    'current',
    20,
    'Workers under heapfs/register, NODE_OPTIONS',
    withVariables(nodeTest([], REGISTERED), { NODE_OPTIONS: '--require heapfs/register' }),
  ],
];
