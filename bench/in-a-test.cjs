// What a test pays for work that Node could have done alone: the same test, without heapfs and under its fixture.
const path = require('node:path');
const { namesWith } = require('./options.cjs');
const { CHECKOUT, RUNNERS, withProject } = require('./project.cjs');
const { printTable, ratio } = require('./table.cjs');
const { median } = require('./timing.cjs');

/** `work` is the body of a function that returns how many units it did. The test prints the CPU nanoseconds for one. */
const sourceOf = ({ load, entry }, { imports = {}, warmUp = '', work }, options) => `
${Object.entries({ fs: 'node:fs', ...imports })
  .map(([names, from]) => load(names, from))
  .join('\n')}
${options ? `${load('{ useFileSystem }', entry)}\nuseFileSystem(${JSON.stringify(options)});` : ''}
function work() { ${work} }
test('measures', () => {
  ${warmUp}
  const before = process.cpuUsage();
  const units = work();
  const { user, system } = process.cpuUsage(before);
  console.log('nanoseconds', String(((user + system) * 1000) / units));
}, 600_000);
`;

/** @param ways Each has a measure, and perhaps the options of a fixture. The first is what the others are compared with. */
function compare(ways, { only, rounds = 5 }) {
  const names = namesWith(only, Object.keys(RUNNERS));
  return withProject((project) =>
    names.map((name) => {
      const runs = ways.map(([measure, options]) => {
        const source = sourceOf(RUNNERS[name], measure, options);
        return project.addSuite(RUNNERS[name], { source, setup: options && 'heapfs', fileCount: 1, testCount: 1 });
      });
      const timeOf = (run) => Number(/nanoseconds ([\d.]+)/.exec(run().output)[1]);
      const heats = Array.from({ length: rounds }, () => runs.map(timeOf));
      const ratios = runs.slice(1).map((_, index) => median(heats.map((heat) => heat[index + 1] / heat[0])));
      return [name, median(heats.map(([own]) => own)).toFixed(0), ...ratios.map((each) => ratio(each, 1))];
    }),
  );
}

function printCwd(options) {
  const work = `
    const { process } = globalThis;
    let calls = 0;
    for (const end = Date.now() + 200; Date.now() < end; )
      for (let index = 0; index < 10_000; index++) if (process.cwd().length > 0) calls++;
    return calls;`;
  const plain = { warmUp: 'work();', work };
  // The least that any function can do which answers for the test that calls it.
  const warmUp = `
    const [storage, directory] = [new AsyncLocalStorage(), process.cwd()];
    storage.enterWith(directory);
    process.cwd = () => storage.getStore() ?? directory;
    work();`;
  const least = { imports: { '{ AsyncLocalStorage }': 'node:async_hooks' }, warmUp, work };
  printTable(
    'CPU time of process.cwd() in a test, as a multiple of Node’s own',
    ['runner', 'Node’s own, ns', 'one AsyncLocalStorage alone', 'heapfs'],
    compare([[plain], [least], [plain, {}]], options),
  );
}

function printOverlay({ files = 2000, ...options }) {
  const work = `
    let count = 0;
    for (const folders = [${JSON.stringify(path.join(CHECKOUT, 'node_modules'))}]; count < ${files}; ) {
      const folder = folders.pop();
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        const path = folder + '/' + entry.name;
        if (entry.isDirectory()) folders.push(path);
        else if (entry.isFile() && count < ${files} && fs.statSync(path).size === fs.readFileSync(path).length) count++;
      }
    }
    return count;`;
  printTable(
    `CPU time for each of ${files} real files, as a test first lists, stats and reads them`,
    ['runner', 'Node’s own, ns', 'overlay: true'],
    compare([[{ work }], [{ work }, { overlay: true }]], options),
  );
}

module.exports = { printCwd, printOverlay };
