// What it costs to load a module that the test wrote, and what following adds to loading real ones.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { RUNNERS, withProject } = require('./project.cjs');
const { printTable, ratio } = require('./table.cjs');
const { median } = require('./timing.cjs');

const ROUNDS = 5;
const TESTS = 30;
const REAL_MODULES = 300;

/** Each test writes these, and loads the first. */
const KINDS = {
  require: { files: { 'a.cjs': 'module.exports = 1;' }, load: 'require(file)' },
  'require of a package': {
    files: {
      'a.cjs': `module.exports = require('own');`,
      'node_modules/own/package.json': '{ "exports": "./main.js" }',
      'node_modules/own/main.js': 'module.exports = 1;',
    },
    load: 'require(file)',
  },
  import: { files: { 'a.mjs': 'export default 1;' }, load: 'await import(url.pathToFileURL(file).href)' },
};

const preambleOf = ({ load, entry, extension }, options) => `
${['fs', 'os', 'path', 'url'].map((name) => load(name, `node:${name}`)).join('\n')}
${extension === 'mjs' ? `import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);` : ''}
${options ? `${load('{ useFileSystem }', entry)}\nuseFileSystem(${JSON.stringify(options)});` : ''}`;

const writingAndLoading = ({ files, load }) => `
const times = [];
for (let index = 0; index < ${TESTS}; index++) test('loads ' + index, async () => {
  const start = performance.now();
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'modules-'));
  for (const [name, text] of Object.entries(${JSON.stringify(files)})) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  const file = path.join(folder, ${JSON.stringify(Object.keys(files)[0])});
  ${load};
  fs.rmSync(folder, { recursive: true });
  times.push(performance.now() - start);
  if (times.length === ${TESTS}) console.log('milliseconds', JSON.stringify(times));
}, 600_000);`;

const loadingReal = (folder) => `
test('loads', () => {
  require(${JSON.stringify(`${folder}/first.cjs`)});
  const start = performance.now();
  require(${JSON.stringify(`${folder}/all.cjs`)});
  console.log('milliseconds', JSON.stringify([performance.now() - start]));
}, 600_000);`;

/** For each round, the times of the tests without heapfs and with it. */
function measure(project, runner, body, options) {
  const runs = [undefined, options].map((each) => {
    const source = preambleOf(runner, each) + body;
    return project.addSuite(runner, {
      source,
      setup: each && 'heapfs',
      fileCount: 1,
      testCount: body.includes('times') ? TESTS : 1,
    });
  });
  const timesOf = (run) => JSON.parse(/milliseconds (\[.*\])/.exec(run().output)[1]);
  return Array.from({ length: ROUNDS }, () => runs.map(timesOf));
}

function columns(rounds, pick) {
  const [real, own] = [0, 1].map((side) => median(rounds.map((round) => pick(round[side]))));
  return [real.toFixed(2), own.toFixed(2), ratio(own / real, 1)];
}

function writeRealModules(folder) {
  const names = Array.from({ length: REAL_MODULES }, (_, index) => `module${index}`);
  for (const name of [...names, 'first'])
    fs.writeFileSync(path.join(folder, `${name}.${name === 'first' ? 'cjs' : 'js'}`), 'exports.a = 1;');
  fs.writeFileSync(path.join(folder, 'all.cjs'), names.map((name) => `require('./${name}');`).join('\n'));
}

const runners = ['Jest', 'Vitest', 'node:test'];
const realFolder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'heapfs-modules-')));
try {
  writeRealModules(realFolder);
  withProject((project) => {
    const written = runners.flatMap((name) =>
      Object.entries(KINDS)
        // Jest needs a flag for it.
        .filter(([kind]) => name !== 'Jest' || kind !== 'import')
        .map(([kind, each]) => {
          const rounds = measure(project, RUNNERS[name], writingAndLoading(each), { follow: ['modules'] });
          return [name, kind, ...columns(rounds, (times) => times[0]), ...columns(rounds, median)];
        }),
    );
    const header = ['runner', 'load', 'first, real disk', 'heapfs', 'ratio', 'later, real disk', 'heapfs', 'ratio'];
    printTable('Milliseconds for a test to write a module, load it and remove it', header, written);

    const real = runners.flatMap((name) =>
      Object.entries({ follow: {}, 'follow and overlay': { overlay: true } }).map(([label, options]) => {
        const rounds = measure(project, RUNNERS[name], loadingReal(realFolder), { ...options, follow: ['modules'] });
        return [name, label, ...columns(rounds, ([time]) => time)];
      }),
    );
    printTable(
      `Milliseconds to load ${REAL_MODULES} real modules of one line`,
      ['runner', 'options', 'without heapfs', 'heapfs', 'ratio'],
      real,
    );
  });
} finally {
  fs.rmSync(realFolder, { recursive: true });
}
