// What a test pays for work that Node could have done alone: the same test, without heapfs and under its fixture.
const path = require('node:path');
const { namesWith } = require('./options.cjs');
const { CHECKOUT, RUNNERS, withProject } = require('./project.cjs');
const { printTable, ratio } = require('./table.cjs');
const { median } = require('./timing.cjs');

/** `work` is the body of a function that returns how many units it did. The test prints the CPU nanoseconds for one. */
const sourceOf = ({ load, entry }, { warmUp = '', work }, options) => `
${load('fs', 'node:fs')}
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

function compare(measure, options, { only, rounds = 5 }) {
  const names = namesWith(only, Object.keys(RUNNERS));
  return withProject((project) =>
    names.map((name) => {
      const runs = [undefined, options].map((each) => {
        const source = sourceOf(RUNNERS[name], measure, each);
        return project.addSuite(RUNNERS[name], { source, hasSetup: Boolean(each), fileCount: 1, testCount: 1 });
      });
      const timeOf = (run) => Number(/nanoseconds ([\d.]+)/.exec(run().output)[1]);
      const pairs = Array.from({ length: rounds }, () => runs.map(timeOf));
      const times = [0, 1].map((column) => median(pairs.map((pair) => pair[column])).toFixed(0));
      return [name, ...times, ratio(median(pairs.map(([own, ours]) => ours / own)), 1)];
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
  const rows = compare({ warmUp: 'work();', work }, {}, options);
  printTable('CPU nanoseconds for process.cwd() in a test', ['runner', 'Node’s own', 'heapfs', 'ratio'], rows);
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
    `CPU nanoseconds for each of ${files} real files, as a test first lists, stats and reads them`,
    ['runner', 'Node’s own', 'overlay: true', 'ratio'],
    compare({ work }, { overlay: true }, options),
  );
}

module.exports = { printCwd, printOverlay };
