const { NODES, jest, jestEsm, nodeTest, printing, typeCheck, vitest } = require('../commands.cjs');

const inJest = (config, ...flags) =>
  jest({ setupFilesAfterEnv: [], testMatch: ['<rootDir>/mock-fs/jest*.spec.cjs'], ...config }, ...flags);
const inJestEsm = jestEsm({ setupFilesAfterEnv: [], testMatch: ['<rootDir>/mock-fs/jest.spec.mjs'] });
const inVitest = vitest({ setupFiles: [], include: ['mock-fs/vitest.spec.mjs'] });
const COVERED = /save\.cjs +\| +100/;
const MOCHA = ['node_modules/mocha/bin/mocha.js', '--timeout=20000', 'mock-fs/mocha.spec.mjs'];
const NYC = ['node_modules/nyc/bin/nyc.js', '--reporter=text', '--temp-directory=coverage/mock-fs', 'node'];

module.exports = [
  ...NODES.map((node) => ['current', node, 'node:test', nodeTest([], 'mock-fs/node-test.spec.mjs')]),
  ['current', 20, 'Jest 30, coverage', printing(inJest({ coverageReporters: ['text'] }, '--coverage'), COVERED)],
  ['current', 26, 'Jest 30', inJest({})],
  ['current', 24, 'Jest 30, ES modules', inJestEsm],
  ['current', 24, 'Vitest 4', inVitest],
  ['tools', 22, 'Mocha, nyc', { args: [...NYC, ...MOCHA], prints: [/7 passing/, COVERED] }],
  [
    'tools',
    24,
    'AVA',
    { args: ['node_modules/ava/entrypoints/cli.mjs', 'mock-fs/ava.spec.mjs'], prints: [/7 tests passed/] },
  ],
  ['current', 24, 'types', typeCheck('../mock-fs/types.mts', 'node')],
].map(([installation, node, name, each]) => [installation, node, `mock-fs: ${name}`, each]);
