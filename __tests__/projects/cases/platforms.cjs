// What Windows and macOS do besides their files: programs, sockets, variables, error numbers and the usual directories.
const { jest, nodeTest, printing, vitest } = require('../commands.cjs');

const under = (platform) => ['--import', `heapfs/node-test/setup/${platform}`];

module.exports = [
  ['current', 20, 'Platforms, Jest 30', jest({ testMatch: ['<rootDir>/platforms/jest.spec.cjs'] })],
  ['current', 24, 'Platforms, Vitest 4', vitest({ include: ['platforms/vitest.spec.mjs'] })],
  ...[20, 24].map((node) => [
    'current',
    node,
    'Platforms, node:test',
    nodeTest(undefined, 'platforms/node-test.spec.mjs'),
  ]),
  ...['windows', 'osx'].map((platform) => [
    'current',
    24,
    `Platforms, what was remembered at load on ${platform}`,
    nodeTest(under(platform), 'platforms/at-load.spec.cjs'),
  ]),
  [
    'current',
    24,
    'Platforms, public bug reports',
    printing(nodeTest(undefined, 'platforms/reports.spec.cjs'), /Caught 25 of 30/),
  ],
];
