// What the fixture adds to a test in each runner, and what the facade adds to a call.
//   node bench/fixture.cjs [calls | tests]   prints only that table
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { memfs } = require('memfs');
const { treeOf } = require('./fixture/tree.cjs');
const { printTable, ratio } = require('./table.cjs');
const { median } = require('./timing.cjs');

const CHECKOUT = path.join(__dirname, '..');
const FILE_COUNTS = [10, 10_000];
const PROCESSES = 5;
const FOLDER = '/work/project/folder0';
const ROUNDS = 301;
const CALLS_IN_ROUND = 500;

const JEST = {
  testMatch: ['<rootDir>/bench/fixture/jest.cjs'],
  setupFilesAfterEnv: ['heapfs/jest/setup'],
  transform: {},
};
const RUNNERS = {
  Jest: ['node_modules/jest/bin/jest.js', '--verbose=false', '--config', JSON.stringify(JEST)],
  Vitest: ['node_modules/vitest/vitest.mjs', 'run', '--reporter=dot', '--config', 'bench/fixture/vitest.config.mjs'],
  'node:test': ['--import', 'heapfs/node-test/setup', 'bench/fixture/node-test.cjs'],
};

function timeOfOneTest(args, fileCount) {
  const env = { ...process.env, FILE_COUNT: fileCount };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: CHECKOUT, env, maxBuffer: 2 ** 26 });
  const output = `${stdout}${stderr}`;
  if (status !== 0) throw new Error(output);
  return Number(/microseconds: ([\d.]+)/.exec(output)[1]);
}

function timeToLoadMemfs(fileCount) {
  const tree = treeOf(fileCount);
  const once = () => {
    const start = performance.now();
    memfs(tree);
    return (performance.now() - start) * 1000;
  };
  return median(Array.from({ length: 9 }, once));
}

function printTests() {
  const rows = Object.entries(RUNNERS).map(([name, args]) => {
    const heats = Array.from({ length: PROCESSES }, () =>
      [0, ...FILE_COUNTS].map((count) => timeOfOneTest(args, count)),
    );
    const [plain, ...others] = heats[0].map((_, column) => median(heats.map((heat) => heat[column])));
    return [name, plain.toFixed(0), ...others.map((time) => (time - plain).toFixed(0))];
  });
  rows.push(['memfs, loading the tree', '', ...FILE_COUNTS.map((count) => timeToLoadMemfs(count).toFixed(0))]);
  const header = ['runner', 'without the fixture', ...FILE_COUNTS.map((count) => `added, ${count} files`)];
  printTable('Microseconds for one test that writes a file', header, rows);
}

/** Each is compiled twice, so that the engine tunes it for one `fs`, as it would in a program. */
const CALLS = {
  existsSync: `fs.existsSync('${FOLDER}/file1.txt')`,
  statSync: `fs.statSync('${FOLDER}/file1.txt')`,
  readFileSync: `fs.readFileSync('${FOLDER}/file1.txt', 'utf8')`,
  writeFileSync: `fs.writeFileSync('${FOLDER}/file2.txt', 'text')`,
  readdirSync: `fs.readdirSync('${FOLDER}')`,
  'promises.readFile': `await fs.promises.readFile('${FOLDER}/file1.txt', 'utf8')`,
};

async function printCalls() {
  require('heapfs/node-test/setup');
  const { withFileSystem } = require('heapfs/node-test');
  const AsyncFunction = printCalls.constructor;
  const rows = await withFileSystem({ files: treeOf(10) }, async (disk) => {
    const results = [];
    for (const [name, call] of Object.entries(CALLS)) {
      const subjects = Object.entries({ direct: disk.fs, facade: require('node:fs') }).map(([label, fs]) => {
        const body = `/* ${label} */ for (let index = 0; index < ${CALLS_IN_ROUND}; index++) ${call};`;
        return { fs, loop: new AsyncFunction('fs', body), samples: [] };
      });
      for (let round = 0; round < ROUNDS; round++) {
        for (const { fs, loop, samples } of subjects) {
          const start = performance.now();
          await loop(fs);
          samples.push(((performance.now() - start) * 1000) / CALLS_IN_ROUND);
        }
      }
      const [direct, facade] = subjects.map(({ samples }) => median(samples));
      results.push([name, direct.toFixed(3), facade.toFixed(3), ratio(facade, direct)]);
    }
    return results;
  });
  printTable('Microseconds for one call', ['call', 'disk.fs', 'node:fs, intercepted', 'ratio'], rows);
}

const [only] = process.argv.slice(2);
if (only !== 'calls') printTests();
if (only !== 'tests') printCalls();
