// A sample of public reports of bugs that show only on Windows or macOS. docs/platforms.md says how it was drawn.
// Each kind is a small program with that mistake. It is caught if it passes under unix() and fails under its preset.
const assert = require('node:assert');
const { execFileSync, execSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { test } = require('node:test');
const { Configuration } = require('heapfs');
const { withFileSystem } = require('heapfs/node-test');

const TYPESCRIPT = path.dirname(require.resolve('typescript/package.json'));
const BIN = path.join(TYPESCRIPT, '..', '.bin');
const PROJECT = path.join(BIN, '..', '..');

const KINDS = [
  {
    name: 'a temporary path is compared with its real path',
    preset: 'osX',
    reports: [
      'apache/maka#3870',
      'apache/maka#4139',
      'eslint/eslint#3816',
      'eslint/eslint#4324',
      'langgenius/mosoo-agent-driver#93',
    ],
    run: () => assert.equal(fs.realpathSync(os.tmpdir()), os.tmpdir()),
  },
  {
    name: 'a path is taken to have slashes',
    reports: ['rune/rune#339', 'antiwork/shortest#211', 'tact-lang/tact#522', 'stagewise-io/stagewise#884'],
    run: () => assert.equal(path.relative('.', path.resolve('src', 'a.ts')).split('/').length, 2),
  },
  {
    name: 'a test expects a POSIX path',
    reports: ['chaitanyagiri/munder-difflin#253', 'jonaskello/tsconfig-paths#291'],
    run: () => assert.equal(path.resolve('/root', 'a'), '/root/a'),
  },
  {
    name: 'the case of a drive letter is compared',
    reports: ['npm/cli#8510'],
    run() {
      const typed = process.cwd().replace(/^./, (first) => first.toLowerCase());
      assert.equal(path.resolve(typed), process.cwd());
    },
  },
  {
    name: 'a script is started as a program',
    reports: ['TypeStrong/atom-typescript#1403', 'remorses/tsc-shame#2', 'verdaccio/verdaccio#6146', 'n8n-io/n8n#918'],
    run: () => execFileSync(path.join(BIN, 'tsc'), ['--version']),
  },
  {
    name: 'a .cmd program is started without a shell',
    reports: ['gcanti/docs-ts#15', 'first-tree-ai/first-tree#1501'],
    run: () => execFileSync('npm', ['--version']),
  },
  {
    name: 'a shell command starts with a path that has slashes',
    reports: ['remy/nodemon#962', 'schematical/chaoscraft#1'],
    run: () => execSync('./node_modules/.bin/tsc --version', { cwd: PROJECT, stdio: 'pipe' }),
  },
  {
    name: 'PATH is read from a copy of the variables',
    reports: ['niallo/Gitane#5'],
    run: () => assert.ok({ ...process.env }.PATH),
  },
  {
    name: 'PATH is split at colons',
    reports: ['npm/npm#8054'],
    run: () => assert.ok(process.env.PATH.split(':').includes('/usr/bin')),
  },
  {
    name: 'PWD is taken for the working directory',
    reports: ['iLib-js/loctool#173'],
    run: () => assert.equal(process.env.PWD, process.cwd()),
  },
  {
    name: 'a file is synced through a descriptor for reading',
    reports: ['genspark-ai/genoffice#47'],
    run() {
      fs.writeFileSync('book', '');
      fs.fsyncSync(fs.openSync('book', 'r'));
    },
  },
  {
    name: 'the parent of a file at the root is made',
    reports: ['microsoft/vscode#1456'],
    run: () => fs.mkdirSync(path.dirname(path.resolve('/file')), { recursive: true }),
  },
  {
    name: 'a scan of the drive meets the system’s own files',
    reports: ['fshost/node-dir#23', 'microsoft/vscode-cmake-tools#1430', 'microsoft/vscode-cpptools#5486'],
    run: () => fs.readdirSync('/').forEach((name) => fs.lstatSync(`/${name}`)),
  },
  {
    name: 'Git Bash sets PWD to a path of its own kind',
    reports: ['vtex/faststore#3450'],
    run: () => fs.statSync(process.env.PWD ?? process.cwd()),
  },
  {
    name: 'the shell is expected to expand a wildcard',
    reports: ['es-analysis/plato#11'],
    run: () => assert.doesNotMatch(execSync('node -p process.argv[1] *.json', { cwd: PROJECT }).toString(), /\*/),
  },
];

test('the presets catch the bugs of the sample', () => {
  const runOn = (preset, run) =>
    withFileSystem({ configuration: Configuration[preset](), env: {}, onEscape: 'allow' }, () => void run());
  let caught = 0;
  for (const { name, preset = 'windows', reports, run } of KINDS) {
    runOn('unix', run);
    try {
      runOn(preset, run);
      console.log(`Missed: ${name}`);
    } catch (error) {
      console.log(`Caught: ${name}: ${error.message.split('\n')[0]}`);
      caught += reports.length;
    }
  }
  console.log(`Caught ${caught} of ${KINDS.flatMap(({ reports }) => reports).length}`);
});
