const { failing, printing, shown } = require('../commands.cjs');

const SETUP = ['--require', 'heapfs/mocha/setup'];
const REGISTER = ['--require', 'heapfs/register'];
const BIN = 'node_modules/mocha/bin/mocha.js';
const FILES = ['a-in-memory.spec.cjs', 'b-real.spec.cjs', 'c-in-memory.spec.mjs'].map((file) => `mocha/${file}`);
const ALL = [...FILES, 'mocha/scenarios.spec.mjs'];

const run = (...args) => ({
  args: [...args, '--timeout=20000'],
  env: { TS_NODE_COMPILER_OPTIONS: '{ "module": "nodenext", "moduleResolution": "nodenext", "target": "es2022" }' },
  prints: [/[1-9]\d* passing/],
});
const mocha = (...args) => run(BIN, ...args);
const older = (major, ...args) => run(`node_modules/mocha-${major}/bin/${major < 9 ? 'mocha' : 'mocha.js'}`, ...args);
const reporting = (reporter, flags, pattern) => ({
  ...run('mocha/report.cjs', ...flags, '--reporter', reporter, FILES[0], FILES[1]),
  prints: [pattern],
});
const OWN_REPORTER = ['./mocha/reporter.cjs', /each try starts afresh\n[^]*^done$/m];

const MISTAKES = [
  /3 passing[^]*8 failing/,
  /The test left 3 open/,
  /open \/work\/no\/such\/directory \(w\): ENOENT/,
  /useFileSystem\(\{ mount: \{ 'assets\/greeting\.txt'/,
  /Timeout of 10ms[^]*In a timer[^]*In beforeAll[^]*In beforeEach[^]*In afterEach[^]*'open\.txt'/,
];
const LOADERS = { tsx: ['--require', 'tsx/cjs'], 'ts-node': ['--require', 'ts-node/register/transpile-only'] };
const PLUGIN = [...SETUP, '--require', './mocha/plugin.cjs', 'mocha/with-plugin.cjs'];

module.exports = [
  [20, 'Mocha 12', mocha(...SETUP, '--check-leaks', ...ALL)],
  [26, 'Mocha 12', mocha(...SETUP, ...ALL)],
  [22, 'Mocha 10', older(10, ...SETUP, ...ALL)],
  [20, 'Mocha 8', older(8, ...SETUP, ...ALL)],
  [20, 'Mocha 7', failing(older(7, ...SETUP, FILES[0]), /needs Mocha 8 or later, and this is 7/)],
  [24, '--parallel', mocha(...SETUP, '--parallel', '--jobs=2', ...ALL)],
  [24, 'as Node’s --import', run('--import', 'heapfs/mocha/setup', BIN, ...FILES)],
  [24, 'no setup entry', failing(mocha(FILES[0]), /--require heapfs\/mocha\/setup/)],
  [24, 'mistakes', failing(mocha(...SETUP, 'mocha/mistakes.cjs'), ...MISTAKES)],
  [22, 'mistakes, Mocha 8', failing(older(8, ...SETUP, 'mocha/mistakes.cjs'), ...MISTAKES)],
  [24, 'the interface exports', mocha(...SETUP, '--ui=exports', 'mocha/exports.cjs')],
  [24, 'a plugin', printing(mocha(...PLUGIN), /global fixtures had the real disk/)],
  [22, 'the property', mocha('--require', './escapes/early.cjs', ...SETUP, '--reporter=dot', 'mocha/property.cjs')],
  [24, 'Windows shown', shown('windows', mocha('--require', 'heapfs/mocha/setup/windows', 'mocha/shown.mjs'))],
  [20, 'macOS shown', shown('osx', older(10, '--require', 'heapfs/mocha/setup/osx', 'mocha/shown.mjs'))],
  ...Object.entries(LOADERS).flatMap(([name, flags]) => [
    [20, `${name}, after the entry`, mocha(...SETUP, ...flags, 'mocha/typed.cts')],
    [24, `${name}, before the entry`, mocha(...flags, ...SETUP, 'mocha/typed.cts')],
  ]),
  ...['nyc', 'c8'].map((tool) => [
    22,
    tool,
    printing(
      run(
        `node_modules/${tool}/bin/${tool}.js`,
        '--reporter=text',
        `--temp-directory=coverage/mocha-${tool}`,
        'node',
        BIN,
        ...SETUP,
        ...ALL,
      ),
      /lazy\.cjs +\| +100/,
    ),
  ]),
  [24, 'a reporter', reporting(OWN_REPORTER[0], [BIN, ...SETUP], OWN_REPORTER[1])],
  [24, 'register, a reporter', reporting(OWN_REPORTER[0], [BIN, ...REGISTER], OWN_REPORTER[1])],
  [
    22,
    'register, a reporter, --parallel',
    reporting(OWN_REPORTER[0], [BIN, ...REGISTER, '--parallel', '--jobs=2'], OWN_REPORTER[1]),
  ],
  [
    24,
    'register as Node’s --import, xunit',
    reporting('xunit', ['--import', 'heapfs/register', BIN], /<testsuite .*errors="0"/),
  ],
  [20, 'register, json', reporting('json', [BIN, ...REGISTER], /"passes": 6/)],
].map(([node, name, each]) => ['tools', node, `mocha: ${name}`, each]);
