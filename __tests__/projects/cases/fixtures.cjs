const commands = require('../commands.cjs');

const { NODES, jest, jestEsm, vitest, nodeTest, script, mocha, typeCheck, printing, failing, shown } = commands;

const MISTAKES = [
  /The test left 3 open/,
  /the file 'a\.txt', opened by fs\.promises\.open\('a\.txt'\) at .*mistakes\.cjs:10/,
  /a watcher, opened by fs\.watch\('\.'\) at .*mistakes\.cjs:11/,
  /the file 'log\.txt', opened by fs\.createWriteStream\('log\.txt'\) at .*mistakes\.cjs:12/,
  /open \/work\/no\/such\/directory \(w\): ENOENT/,
  /useFileSystem\(\{ mount: \{ 'assets\/greeting\.txt'/,
];
const CODE_FRAME = /4 ?\| +fs\.writeFileSync\(file, text\)/;
// Vitest shows the nearest file that it loaded itself, and save.cjs is required.
const VITEST_CODE_FRAME = /17\| +save\('no\/such\/directory', ''\)/;
const jestMistakes = { testMatch: ['<rootDir>/failing/jest.spec.cjs'] };
const vitestMistakes = { include: ['failing/vitest.spec.mjs'] };
const jestShown = (platform, file) => ({
  setupFilesAfterEnv: [`heapfs/jest/setup/${platform}`],
  testMatch: [`<rootDir>/shown/${file}`],
});
const vitestShown = (platform) =>
  shown(platform, vitest({ setupFiles: [`heapfs/vitest/setup/${platform}`], include: ['shown/vitest.spec.mjs'] }));
const nodeTestShown = (platform) =>
  shown(platform, nodeTest(['--import', `heapfs/node-test/setup/${platform}`], 'shown/node-test.spec.mjs'));

module.exports = [
  ...NODES.flatMap((node) => [
    ['current', node, 'Jest 30', printing(jest({}), /logged from a test/)],
    ['current', node, 'Vitest 4, forks', vitest({ pool: 'forks' })],
    ['current', node, 'node:test', nodeTest()],
  ]),

  ['current', 24, 'Jest 30, ES modules', jestEsm({})],
  [
    'current',
    22,
    'Jest 30, jsdom',
    jest({ testEnvironment: 'jsdom', testEnvironmentOptions: { customExportConditions: ['node'] } }),
  ],
  [
    'current',
    20,
    'Jest 30, resetModules, restoreMocks and coverage',
    printing(
      jest({ resetModules: true, restoreMocks: true, coverageReporters: ['text'] }, '--coverage'),
      /save\.cjs +\| +100/,
    ),
  ],
  [
    'current',
    20,
    'Jest 30, ts-jest',
    jest({
      testMatch: ['<rootDir>/types/*.spec.ts'],
      transform: {
        '\\.ts$': ['ts-jest', { tsconfig: { types: ['node', 'jest'], module: 'node16', isolatedModules: true } }],
      },
    }),
  ],
  ['previous', 20, 'Jest 29, pnpm', jest({})],
  ['previous', 22, 'Jest 29, pnpm, ES modules', jestEsm({})],

  [
    'current',
    22,
    'Vitest 4, threads and coverage',
    printing(vitest({ pool: 'threads', coverage: { reporter: ['text'] } }, '--coverage'), /imports\.mjs +\| +100/),
  ],
  ['current', 20, 'Vitest 4, no isolation', vitest({}, '--no-isolate')],
  ['previous', 20, 'Vitest 3, pnpm', vitest({})],
  ['previous', 24, 'Vitest 3, pnpm, threads, no isolation', vitest({ pool: 'threads' }, '--no-isolate')],
  ['next', 26, 'Vitest 5', vitest({})],

  ['previous', 22, 'node:test, pnpm, --require', nodeTest(['--require', 'heapfs/node-test/setup'])],
  ['current', 24, 'node:test, a transpiler', nodeTest(undefined, 'node-test/transpiler.spec.cjs')],
  [
    'current',
    20,
    'node:test, a loader after the entry',
    nodeTest(['--import', 'heapfs/node-test/setup', '--import', 'tsx'], 'node-test/features.spec.cjs'),
  ],
  ['current', 20, 'no runner', printing(script('node-test/script.mjs'), /both in memory/)],
  ['current', 20, 'Mocha', mocha('--node-option', 'import=heapfs/node-test/setup')],
  ...[20, 22].map((node) => ['current', node, 'require of ES modules', script('node-test/require-esm.cjs')]),

  ['current', 20, 'Jest shows Windows', shown('windows', jest(jestShown('windows', 'jest.spec.cjs')))],
  ['current', 26, 'Jest shows macOS, ES modules', shown('osx', jestEsm(jestShown('osx', 'jest.spec.mjs')))],
  ['current', 24, 'Vitest shows Windows', vitestShown('windows')],
  ['previous', 20, 'Vitest 3 shows Windows', vitestShown('windows')],
  ['current', 20, 'node:test shows Windows', nodeTestShown('windows')],
  ['current', 26, 'node:test shows macOS', nodeTestShown('osx')],
  ['current', 22, 'node:test shows Linux', nodeTestShown('unix')],

  ['current', 24, 'Jest explains failures', failing(jest(jestMistakes), ...MISTAKES, CODE_FRAME)],
  ['current', 24, 'Vitest explains failures', failing(vitest(vitestMistakes), ...MISTAKES, VITEST_CODE_FRAME)],
  ['previous', 22, 'Vitest 3 explains failures', failing(vitest(vitestMistakes), ...MISTAKES, VITEST_CODE_FRAME)],
  [
    'current',
    24,
    'node:test explains failures',
    failing(nodeTest(undefined, 'failing/node-test.spec.mjs'), ...MISTAKES),
  ],
  [
    'current',
    24,
    'Jest without the entry',
    failing(jest({ ...jestMistakes, setupFilesAfterEnv: [] }), /setupFilesAfterEnv: \['heapfs\/jest\/setup'\]/),
  ],
  [
    'current',
    24,
    'Vitest without the entry',
    failing(vitest({ ...vitestMistakes, setupFiles: [] }), /setupFiles: \['heapfs\/vitest\/setup'\]/),
  ],
  [
    'current',
    24,
    'Vitest in vmThreads',
    failing(vitest({ ...vitestMistakes, pool: 'vmThreads' }), /Use pool: 'forks' or 'threads'/),
  ],
  [
    'current',
    24,
    'node:test without the entry',
    failing(nodeTest([], 'failing/node-test.spec.mjs'), /--import heapfs\/node-test\/setup/),
  ],
  [
    'current',
    24,
    'Vitest with another runner’s entry',
    failing(vitest({ include: ['failing/other-entry.spec.mjs'] }), /Import it from heapfs\/vitest/),
  ],
  ...['previous', 'current'].map((name) => [
    name,
    24,
    `Vitest with its fixture too late, ${name}`,
    failing(vitest({ include: ['failing/late-fixture.spec.mjs'] }), /fs\.rmSync\(.* before fileSystemFixture/),
  ]),

  ...NODES.map((node) => [
    'current',
    node,
    'node:test with the entry imported by a file',
    failing({ args: ['failing/import-setup.mjs'] }, /in memory: a$/m, /cannot be shown another platform/),
  ]),
  [
    'current',
    24,
    'Vitest with a platform’s entry too late',
    failing(
      vitest({ ...vitestMistakes, setupFiles: ['./failing/import-path.mjs', 'heapfs/vitest/setup/windows'] }),
      /first in setupFiles/,
    ),
  ],

  ['current', 24, 'types for @types/jest 30', typeCheck('jest-types.spec.ts', 'node,jest')],
  ['current', 24, 'types for @jest/globals 30', typeCheck('jest-globals.spec.ts', 'node')],
  ['previous', 24, 'types for @types/jest 29', typeCheck('jest-types.spec.ts', 'node,jest')],
  ['previous', 24, 'types for @jest/globals 29, pnpm', typeCheck('jest-globals.spec.ts', 'node')],
  ['current', 24, 'declarations, @types/node 24', typeCheck('declarations.ts', 'node', '--skipLibCheck', 'false')],
  ['next', 24, 'declarations, @types/node 26', typeCheck('declarations.ts', 'node', '--skipLibCheck', 'false')],
  ...['previous', 'current', 'next'].map((name, index) => [
    name,
    24,
    `types for Vitest ${3 + index}`,
    typeCheck('vitest.spec.mts', 'node'),
  ]),
];
