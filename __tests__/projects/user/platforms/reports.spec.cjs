// Two samples of public reports of bugs that show only on Windows or macOS. docs/platforms.md says how they were drawn.
// Each kind is a small program with that mistake. It is caught if it passes under unix() and fails under its preset.
const assert = require('node:assert');
const { execFileSync, execSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const os = require('node:os');
const path = require('node:path');
const { test } = require('node:test');
const { Configuration } = require('heapfs');
const { withFileSystem } = require('heapfs/node-test');

const TYPESCRIPT = path.dirname(require.resolve('typescript/package.json'));
const BIN = path.join(TYPESCRIPT, '..', '.bin');
const PROJECT = path.join(BIN, '..', '..');

const OPTIONS = { env: {}, stockSystem: true, onEscape: 'allow' };
const PACKAGE = path.join(__dirname, 'package');

const runScript = (name) => execSync(`npm run --silent ${name}`, { cwd: PACKAGE, stdio: 'pipe' }).toString();

const KINDS = [
  {
    name: 'a temporary path is compared with its real path',
    preset: 'osX',
    first: [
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
    first: ['rune/rune#339', 'antiwork/shortest#211', 'tact-lang/tact#522', 'stagewise-io/stagewise#884'],
    second: [
      'privatenumber/vite-css-modules#87',
      'intlify/vite-plugin-vue-i18n#45',
      'namuol/node-impact-weltmeister#2',
      'unjs/db0#204',
    ],
    run: () => assert.equal(path.relative('.', path.resolve('src', 'a.ts')).split('/').length, 2),
  },
  {
    name: 'a test expects a POSIX path',
    first: ['chaitanyagiri/munder-difflin#253', 'jonaskello/tsconfig-paths#291'],
    run: () => assert.equal(path.resolve('/root', 'a'), '/root/a'),
  },
  {
    name: 'the case of a drive letter is compared',
    first: ['npm/cli#8510'],
    second: ['vitest-dev/vitest#5251'],
    run() {
      const typed = process.cwd().replace(/^./, (first) => first.toLowerCase());
      assert.equal(path.resolve(typed), process.cwd());
    },
  },
  {
    name: 'a script is started as a program',
    first: ['TypeStrong/atom-typescript#1403', 'remorses/tsc-shame#2', 'verdaccio/verdaccio#6146', 'n8n-io/n8n#918'],
    second: ['commercetools/merchant-center-application-kit#2501'],
    run: () => execFileSync(path.join(BIN, 'tsc'), ['--version']),
  },
  {
    name: 'a .cmd program is started without a shell',
    first: ['gcanti/docs-ts#15', 'first-tree-ai/first-tree#1501'],
    second: [
      'sagentic-ai/sagentic-af#17',
      '2anki/2anki.net#3702',
      'heygen-com/hyperframes#1626',
      'modelcontextprotocol/typescript-sdk#95',
      'Redocly/redocly-cli#1476',
      'teamchong/pxpipe#84',
    ],
    run: () => execFileSync('npm', ['--version']),
  },
  {
    name: 'a shell command starts with a path that has slashes',
    first: ['remy/nodemon#962', 'schematical/chaoscraft#1'],
    second: ['nrwl/nx#9078'],
    run: () => execSync('./node_modules/.bin/tsc --version', { cwd: PROJECT, stdio: 'pipe' }),
  },
  {
    name: 'PATH is read from a copy of the variables',
    first: ['niallo/Gitane#5'],
    run: () => assert.ok({ ...process.env }.PATH),
  },
  {
    name: 'PATH is split at colons',
    first: ['npm/npm#8054'],
    run: () => assert.ok(process.env.PATH.split(':').includes('/usr/bin')),
  },
  {
    name: 'PWD is taken for the working directory',
    first: ['iLib-js/loctool#173'],
    run: () => assert.equal(process.env.PWD, process.cwd()),
  },
  {
    name: 'a file is synced through a descriptor for reading',
    first: ['genspark-ai/genoffice#47'],
    run() {
      fs.writeFileSync('book', '');
      fs.fsyncSync(fs.openSync('book', 'r'));
    },
  },
  {
    name: 'the parent of a file at the root is made',
    first: ['microsoft/vscode#1456'],
    run: () => fs.mkdirSync(path.dirname(path.resolve('/file')), { recursive: true }),
  },
  {
    name: 'a scan of the drive meets the system’s own files',
    first: ['fshost/node-dir#23', 'microsoft/vscode-cmake-tools#1430', 'microsoft/vscode-cpptools#5486'],
    run: () => fs.readdirSync('/').forEach((name) => fs.lstatSync(`/${name}`)),
  },
  {
    name: 'Git Bash sets PWD to a path of its own kind',
    first: ['vtex/faststore#3450'],
    run: () => fs.statSync(process.env.PWD ?? process.cwd()),
  },
  {
    name: 'the shell is expected to expand a wildcard',
    first: ['es-analysis/plato#11'],
    run: () => assert.doesNotMatch(execSync('node -p process.argv[1] *.json', { cwd: PROJECT }).toString(), /\*/),
  },
  {
    name: 'a shell command starts with a script',
    second: ['skrulling/vite-plugin-biome#16'],
    run: () => execSync(`"${path.join(TYPESCRIPT, 'bin', 'tsc')}" --version`, { stdio: 'pipe' }),
  },
  {
    name: 'a .cmd program is taken for an .exe',
    second: ['react-native-community/cli#801'],
    run: () => execFileSync(process.platform === 'win32' ? 'npx.exe' : 'npx', ['--version']),
  },
  {
    name: 'a test counts on /proc',
    preset: 'osX',
    options: { overlay: true },
    second: ['tiann/hapi#1525'],
    run: () => fs.readFileSync('/proc/self/stat'),
  },
  {
    name: 'a test counts on /tmp',
    second: ['indexzero/nconf#325'],
    run: () => fs.writeFileSync('/tmp/saved.json', '{}'),
  },
  {
    name: 'a shell command starts with NAME=value',
    second: ['EtienneLescot/n8n-as-code#574'],
    run: () => execSync('CI=true node --version', { stdio: 'pipe' }),
  },
  {
    name: 'a shell command is quoted for a POSIX shell',
    second: ['istarkov/babel-plugin-webpack-loaders#106'],
    run: () => assert.equal(execSync("node -p process.argv[1] 'my config.js'").toString(), 'my config.js\n'),
  },
  {
    name: 'a package’s script has single quotes',
    second: ['MoonshotAI/kimi-code#3318'],
    run: () => assert.equal(runScript('quote'), 'packages/*\n'),
  },
  {
    name: 'a package’s script calls cp',
    second: ['mui/material-ui#24187'],
    run: () => runScript('copy'),
  },
  {
    name: 'a program that only Linux has is started',
    preset: 'osX',
    second: ['node9-ai/node9-proxy#164'],
    // The report's is `ss`, which not every Linux has.
    run: () => execFileSync('nproc'),
  },
  {
    name: 'a program that Windows lacks is started',
    second: ['ruvnet/ruflo#1635', 'kaeawc/auto-mobile#2870'],
    // The reports' is `ps`, which not every Linux has.
    run: () => execSync('uname', { stdio: 'pipe' }),
  },
  {
    name: 'the backslashes of a path are read as escapes',
    second: ['QwenLM/qwen-code#9728'],
    run: () => fs.statSync(process.cwd().replace(/\\(.)/g, '$1')),
  },
  {
    name: 'a list of paths is split at colons',
    second: ['node-config/node-config#568'],
    run: () => assert.deepEqual(process.cwd().split(':'), [process.cwd()]),
  },
  {
    name: 'an absolute path is imported',
    options: { follow: ['modules'], files: { 'config.mjs': '' } },
    second: ['ai/size-limit#359'],
    run: () => import(path.resolve('config.mjs')),
  },
  {
    name: 'a server listens on a socket file',
    second: ['PrimeIntellect-ai/prime-agent#1053'],
    async run() {
      const server = net.createServer().listen(path.join(os.tmpdir(), `heapfs-${process.pid}.sock`));
      await once(server, 'listening');
      server.close();
    },
  },
  // heapfs runs no batch file, so no program can show these.
  { name: 'a batch file calls the wrong script', second: ['zkat/npx#144'], run() {} },
  { name: 'a batch file does not find node', second: ['nexu-io/open-design#1989'], run() {} },
];

test('the presets catch the bugs of the samples', async () => {
  const caught = [];
  for (const kind of KINDS) {
    const { name, preset = 'windows', options, run } = kind;
    const runOn = async (each) => withFileSystem({ configuration: Configuration[each](), ...OPTIONS, ...options }, run);
    await runOn('unix');
    const error = await runOn(preset).then(
      () => undefined,
      (thrown) => thrown,
    );
    console.log(error ? `Caught: ${name}: ${error.message.split('\n', 2).join(' ')}` : `Missed: ${name}`);
    if (error) caught.push(kind);
  }
  for (const sample of ['first', 'second']) {
    const count = (kinds) => kinds.flatMap((kind) => kind[sample] ?? []).length;
    console.log(`Caught ${count(caught)} of ${count(KINDS)} in the ${sample} sample`);
  }
});
