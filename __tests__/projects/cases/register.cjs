// heapfs/register: one line, and no change to any test.
const { NODES, jest, nodeTest, printing, vitest } = require('../commands.cjs');

const IMPORT = ['--import', 'heapfs/register'];
const OUTPUTS = 'node_modules/.outputs';
const MOCHA = [
  'node_modules/mocha/bin/mocha.js',
  '--timeout=60000',
  '--require',
  'heapfs/register',
  'register/globals.spec.cjs',
];

const inJest = (config, ...flags) =>
  jest({ setupFilesAfterEnv: ['heapfs/register'], testMatch: ['<rootDir>/register/jest-*.cjs'], ...config }, ...flags);
const inVitest = (config, ...flags) =>
  vitest({ setupFiles: ['heapfs/register'], include: ['register/vitest-*.mjs'], ...config }, ...flags);
const reporting = (each, ...prints) => ({ ...printing(each, ...prints), env: { ...each.env, HEAPFS_REPORT: '1' } });

/** The case must leave these on the real disk. */
const leaving = (outputs, each) => ({
  ...printing(each, ...outputs.map((output) => new RegExp(`On the real disk: ${output}$`, 'm'))),
  args: ['register/outputs.cjs', outputs.join(), ...each.args.filter((flag) => flag !== '--ci')],
});

module.exports = [
  ...[20, 24].flatMap((node) => [
    ['current', node, 'register: Jest 30', reporting(inJest({}), /removed +.*assets\/greeting\.txt/)],
    ['current', node, 'register: Vitest 4', reporting(inVitest({}), /added +.*\/once/)],
    ['tools', node, 'register: Mocha', { args: MOCHA, prints: [/1 passing/] }],
    [
      'tools',
      node,
      'register: AVA',
      {
        args: [
          'node_modules/ava/entrypoints/cli.mjs',
          '--node-arguments=--import=heapfs/register',
          'register/ava.spec.mjs',
        ],
        prints: [/1 test passed/],
      },
    ],
  ]),
  ...NODES.map((node) => ['current', node, 'register: node:test', nodeTest(IMPORT, 'register/node-test.spec.mjs')]),
  [
    'current',
    22,
    'register: node:test, --require',
    nodeTest(['--require', 'heapfs/register'], 'register/node-test.spec.mjs'),
  ],
  ['previous', 22, 'register: Jest 29', inJest({})],
  ['previous', 22, 'register: Vitest 3, threads, no isolation', inVitest({ pool: 'threads' }, '--no-isolate')],
  [
    'current',
    22,
    'register: Jest’s setupFiles',
    reporting(inJest({ setupFiles: ['heapfs/register'], setupFilesAfterEnv: [] }), /added +.*opened-at-load\.log/),
  ],
  [
    'tools',
    22,
    'register: tap',
    {
      args: [
        'node_modules/tap/dist/esm/run.mjs',
        '--node-arg=--import=heapfs/register',
        '--allow-incomplete-coverage',
        '--show-full-coverage',
        '--coverage-report=text',
        'register/tap.spec.mjs',
      ],
      prints: [/pass: 1/, /save\.cjs +\| +100/],
      shares: '.tap',
    },
  ],
  ...['nyc', 'c8'].map((tool) => [
    'tools',
    24,
    `register: ${tool}, and a reporter’s file`,
    leaving([`${OUTPUTS}/${tool}.xml`], {
      args: [
        `node_modules/${tool}/bin/${tool}.js`,
        '--reporter=text',
        `--temp-directory=${OUTPUTS}/${tool}`,
        ...['node', ...MOCHA, '--reporter=xunit', `--reporter-option=output=${OUTPUTS}/${tool}.xml`],
      ],
      prints: [/save\.cjs +\| +100/],
    }),
  ]),
  [
    'current',
    24,
    'register: Jest’s snapshots and coverage',
    leaving(
      [`${OUTPUTS}/snapshot-jest.spec.cjs.stored`, `${OUTPUTS}/jest`],
      inJest(
        {
          testMatch: ['<rootDir>/register/{snapshot-jest,jest-a}.spec.cjs'],
          roots: ['<rootDir>/register', '<rootDir>/src'],
          snapshotResolver: './register/snapshot-resolver.cjs',
          coverageDirectory: `${OUTPUTS}/jest`,
        },
        '--coverage',
      ),
    ),
  ],
  [
    'current',
    24,
    'register: Vitest’s snapshots and coverage',
    leaving(
      [`${OUTPUTS}/vitest.txt`, `${OUTPUTS}/vitest`],
      inVitest(
        {
          include: ['register/{snapshot-vitest,vitest-a}.spec.mjs'],
          coverage: { reportsDirectory: `${OUTPUTS}/vitest` },
        },
        '--coverage',
      ),
    ),
  ],
  ...[20, 26].map((node) => [
    'current',
    node,
    'register: a dry run of a script',
    reporting(
      { args: [...IMPORT, 'register/script.mjs'], prints: [] },
      /disk:\n {2}added {4}".*\/a\\nb"\n {2}changed {2}.*greeting\.txt\n {2}removed {2}.*save\.cjs\n$/,
    ),
  ]),
];
