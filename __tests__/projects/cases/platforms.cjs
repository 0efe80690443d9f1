// What Windows and macOS do besides their files: programs, sockets, variables, error numbers and the usual directories.
const { jest, nodeTest, printing, vitest } = require('../commands.cjs');

const under = (platform) => ['--import', `heapfs/node-test/setup/${platform}`];

const cases = [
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
    printing(
      nodeTest(undefined, 'platforms/reports.spec.cjs'),
      /Caught 29 of 30 in the first/,
      /Caught 26 of 30 in the second/,
    ),
  ],
];

// They start Linux's programs, and compare with Linux's numbers.
module.exports = process.platform === 'linux' ? cases : [];
