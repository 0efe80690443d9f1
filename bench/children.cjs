// A test that starts a child process, with `follow` and on the real disk, in the same run.
//   node bench/children.cjs
const assert = require('node:assert');
require('../dist/entries/node-test/setup.js');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { withFileSystem } = require('../dist/entries/node-test/index.js');
const { printTable, ratio } = require('./table.cjs');
const { median } = require('./timing.cjs');

const ROUNDS = 15;
const TEXT = 'x'.repeat(1024);

function inRealFolder(action) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'bench-'));
  try {
    action(folder);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

const inMemory = (action) => withFileSystem({ follow: ['children'], onEscape: 'throw' }, () => action(process.cwd()));

function timed(action) {
  const start = performance.now();
  action();
  return performance.now() - start;
}

/** Milliseconds for a whole test with one child, its clean-up included, and for a second child in the same test. */
function measure(place, count) {
  let further;
  const whole = timed(() =>
    place((cwd) => {
      const changeAndCopy = (text) => {
        fs.writeFileSync(`${cwd}/in`, text);
        execFileSync('cp', ['in', 'out'], { cwd });
        assert.strictEqual(fs.readFileSync(`${cwd}/out`, 'utf8'), text);
      };
      for (let index = 0; index < count; index++) fs.writeFileSync(`${cwd}/file${index}`, TEXT);
      changeAndCopy('first');
      further = timed(() => changeAndCopy('second'));
    }),
  );
  return { 'a test with one child': whole - further, 'each further child': further };
}

const rows = [10, 1000].flatMap((count) => {
  const rounds = Array.from({ length: ROUNDS }, () => [inMemory, inRealFolder].map((place) => measure(place, count)));
  return Object.keys(rounds[0][0]).map((name) => {
    const [own, real] = [0, 1].map((side) => median(rounds.map((round) => round[side][name])));
    return [`${count} files: ${name}`, own.toFixed(1), real.toFixed(1), ratio(own, real)];
  });
});
printTable('A child process, in milliseconds', ['work', 'heapfs', 'real disk', 'ratio'], rows);
