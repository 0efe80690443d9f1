// What a user waits for: whole suites under each runner, from the start of its process to the end of the last.
const { namesWith } = require('./options.cjs');
const { RUNNERS, withProject } = require('./project.cjs');
const { SCRATCH } = require('./subjects.cjs');
const { printTable, ratio } = require('./table.cjs');
const { median } = require('./timing.cjs');

const SUITES = {
  small: { files: 40, tests: 5, fixture: 10, rounds: 5 },
  heavy: { files: 10, tests: 20, fixture: 2000, rounds: 3 },
};

/** The bodies of the tests, which find their fixture in `top`. */
const TESTS = [
  "assert.equal(fs.readFileSync(top + '/folder0/file1.txt', 'utf8'), 'text 1');",
  "fs.writeFileSync(top + '/new.txt', 'new'); assert.equal(fs.statSync(top + '/new.txt').size, 3);",
  "assert.ok(fs.readdirSync(top + '/folder0').includes('file9.txt'));",
  "fs.renameSync(top + '/folder0/file1.txt', top + '/moved'); assert.ok(!fs.existsSync(top + '/folder0/file1.txt'));",
  "await fs.promises.appendFile(top + '/folder0/file1.txt', '!');" +
    " assert.equal(await fs.promises.readFile(top + '/folder0/file1.txt', 'utf8'), 'text 1!');",
];

const onTmpfs = ({ load }) => `
${load('fs', 'node:fs')}
let top;
beforeEach(() => {
  top = fs.mkdtempSync(${JSON.stringify(`${SCRATCH}/heapfs-`)});
  for (const folder of folders) fs.mkdirSync(top + '/' + folder);
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(top + '/' + name, text);
});
afterEach(() => fs.rmSync(top, { recursive: true }));`;

const onHeapfs = ({ load, entry }) => `
${load('fs', 'node:fs')}
${load('{ useFileSystem }', entry)}
const top = '/work';
useFileSystem({ files });`;

const onMemfs = ({ load, useMemfs }) => `
${useMemfs}
${load('{ vol }', 'memfs')}
const top = '/work';
beforeEach(() => {
  vol.reset();
  vol.fromJSON(files, top);
});`;

/** The first is what the others are compared with. */
const COLUMNS = {
  tmpfs: { prepare: onTmpfs },
  'empty setup': { prepare: onTmpfs, setup: 'empty' },
  'setup entry alone': { prepare: onTmpfs, setup: 'heapfs' },
  heapfs: { prepare: onHeapfs, setup: 'heapfs' },
  memfs: { prepare: onMemfs },
};

const sourceOf = (runner, prepare, { tests, fixture }) => `
${runner.load('assert', 'node:assert')}
const folders = Array.from({ length: ${Math.ceil(fixture / 100)} }, (_, index) => 'folder' + index);
const files = {};
for (let index = 0; index < ${fixture}; index++) files[folders[Math.floor(index / 100)] + '/file' + index + '.txt'] = 'text ' + index;
${prepare(runner)}
${Array.from({ length: tests }, (_, index) => `test('${index}', async () => { ${TESTS[index % TESTS.length]} });`).join('\n')}
`;

function rowOf(project, name, suite) {
  const runner = RUNNERS[name];
  const runs = Object.values(COLUMNS).map(({ prepare, setup }) => {
    const source = sourceOf(runner, prepare, suite);
    return project.addSuite(runner, { source, setup, fileCount: suite.files, testCount: suite.tests });
  });
  // Jest keeps what it has transformed, and a user's cache is seldom empty.
  if (name === 'Jest') runs.forEach((run) => run());
  const rounds = Array.from({ length: suite.rounds }, () => runs.map((run) => run().seconds));
  const ratios = runs.slice(1).map((_, index) => median(rounds.map((round) => round[index + 1] / round[0])));
  return [name, median(rounds.map(([tmpfs]) => tmpfs)).toFixed(2), ...ratios.map((each) => ratio(each, 1))];
}

function printSuite(size, { only, files = SUITES[size].files, rounds = SUITES[size].rounds }) {
  const suite = { ...SUITES[size], files, rounds };
  const names = namesWith(only, Object.keys(RUNNERS));
  printTable(
    `CPU time of ${files} files of ${suite.tests} tests, each with a fixture of ${suite.fixture} files, as a multiple of that on a tmpfs`,
    ['runner', 'tmpfs, s', ...Object.keys(COLUMNS).slice(1)],
    withProject((project) => names.map((name) => rowOf(project, name, suite))),
  );
}

module.exports = { printSuite };
