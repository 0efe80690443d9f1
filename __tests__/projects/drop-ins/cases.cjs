// Projects that use heapfs/memfs and heapfs/chai with no setup entry, in the forms of ../installations.cjs and ../cases/.
// They have installations of their own, since Jest would take their __mocks__ for those of the other cases.
const path = require('node:path');

const installation = (packages) => ({
  manager: 'npm',
  adds: path.join(__dirname, 'user'),
  packages: { 'fs-extra': '11.4.1', 'graceful-fs': '4.2.12', ...packages },
});

exports.installations = {
  'drop-ins': installation({
    jest: '30.5.2',
    vitest: '4.1.12',
    vite: '8.4.5',
    webpack: '5.114.2',
    mocha: '12.0.3',
    chai: '6.3.0',
    '@types/chai': '5.2.3',
    '@types/node': '24.19.5',
    typescript: '6.0.3',
  }),
  'drop-ins-old': installation({ jest: '27.5.1', vitest: '1.6.1' }),
  'drop-ins-oldest': installation({ jest: '26.6.3', vitest: '0.34.6', chai: '4.5.0' }),
};

function jest(config) {
  const options = {
    testRegex: 'memfs/jest.*\\.spec\\.cjs$',
    moduleFileExtensions: ['js', 'cjs', 'json'],
    moduleNameMapper: { '^memfs$': 'heapfs/memfs' },
    ...config,
  };
  return {
    args: ['node_modules/jest/bin/jest.js', '--ci', '--runInBand', '--config', JSON.stringify(options)],
    prints: [/Tests: +\d+ passed/],
  };
}

const WITH_MATCHERS = { testRegex: 'memfs/.*\\.spec\\.cjs$' };
const AS_ALIAS = { testRegex: 'memfs/alias\\.test\\.cjs$', moduleNameMapper: { '^(node:)?fs$': 'heapfs/memfs' } };
const vitest = {
  args: ['node_modules/vitest/vitest.mjs', 'run', '--config', 'memfs/vitest.config.mjs'],
  prints: [/Tests +\d+ passed/],
};
const nodeTest = (...files) => ({ args: ['--test', '--test-reporter=spec', ...files], prints: [/pass [1-9]/] });
const types = {
  args: 'node_modules/typescript/bin/tsc --noEmit --strict --module node16 --types node memfs/types.cts chai/types.mts'.split(
    ' ',
  ),
  prints: [],
};
const mochaFailure = {
  args: ['node_modules/mocha/bin/mocha.js', 'chai/failing.spec.mjs'],
  fails: true,
  prints: [/'a\.txt' has other content/, /-port: 80\n\s*\+port: 81/, /failing\.spec\.mjs:8/],
};

exports.cases = [
  ['drop-ins', 20, 'heapfs/memfs, Jest 30', jest(WITH_MATCHERS)],
  ['drop-ins', 26, 'heapfs/memfs, Jest 30', jest(WITH_MATCHERS)],
  ['drop-ins', 22, 'heapfs/memfs as an alias of fs, Jest 30', jest(AS_ALIAS)],
  ['drop-ins-old', 22, 'heapfs/memfs, Jest 27', jest()],
  ['drop-ins-oldest', 20, 'heapfs/memfs, Jest 26, jsdom', jest({ testEnvironment: 'jsdom' })],
  ['drop-ins-oldest', 24, 'heapfs/memfs, Jest 26', jest({ testEnvironment: 'node' })],
  ['drop-ins', 24, 'heapfs/memfs, Vitest 4', vitest],
  ['drop-ins-old', 22, 'heapfs/memfs, Vitest 1', vitest],
  ['drop-ins-oldest', 20, 'heapfs/memfs, Vitest 0.34', vitest],
  ['drop-ins', 24, 'heapfs/memfs, import and webpack', nodeTest('memfs/node.spec.mjs')],
  ['drop-ins', 24, 'heapfs/chai, Chai 6', nodeTest('chai/matchers.spec.mjs')],
  ['drop-ins-oldest', 20, 'heapfs/chai, Chai 4', nodeTest('chai/matchers.spec.mjs')],
  ['drop-ins', 24, 'heapfs/chai, a failure in Mocha', mochaFailure],
  ['drop-ins', 24, 'types for heapfs/memfs and heapfs/chai', types],
].map(([installation, node, name, each]) => [installation, node, `drop-ins: ${name}`, each]);
