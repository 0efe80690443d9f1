// Jobs whose cost could grow faster than they do, each at one size and at ten times that. Needs --expose-gc.
const assert = require('node:assert');
const { Configuration, newFileSystem } = require('..');
const { printTable, ratio } = require('./table.cjs');
const { median } = require('./timing.cjs');

const ROUNDS = 9;
const WARM_UP_ROUNDS = 4;
const times = (count) => Array.from({ length: count }, (_, index) => index);

function withFolders(count) {
  const disk = newFileSystem();
  for (const index of times(count)) disk.fs.mkdirSync(`top/${index % 10}/${index}`, { recursive: true });
  disk.faults.inject({ delay: 0 });
  return disk;
}

function withEntries(count) {
  const disk = newFileSystem();
  for (const index of times(count)) disk.fs.writeFileSync(`file${index}`, '');
  return disk;
}

/** Each has its smaller size, and a function that prepares the job and returns the work to time. */
const JOBS = {
  'close descriptors of one file, oldest first': [
    3000,
    (count) => {
      const { fs } = newFileSystem(Configuration.unix().toBuilder().setMaxOpenFiles(count).build());
      const descriptors = times(count).map(() => fs.openSync('file', 'w'));
      return () => descriptors.forEach((fd) => fs.closeSync(fd));
    },
  ],
  'recursive readdir of directories, with every operation delayed': [
    200,
    (count) => {
      const { promises } = withFolders(count).fs;
      return async () => assert.equal((await promises.readdir('top', { recursive: true })).length, count + 10);
    },
  ],
  'recursive rm of directories, with every operation delayed': [
    100,
    (count) => {
      const { promises } = withFolders(count).fs;
      return () => promises.rm('top', { recursive: true });
    },
  ],
  'fork, write and readdir, by entries': [
    10_000,
    (count) => {
      const disk = withEntries(count);
      disk.fork().fs.readdirSync('.');
      return () => {
        const { fs } = disk.fork();
        fs.writeFileSync('new', '');
        assert.equal(fs.readdirSync('.').length, count + 1);
      };
    },
  ],
  'make and remove a path, by depth': [
    200,
    (depth) => {
      const { fs } = newFileSystem();
      return () => {
        fs.mkdirSync('d/'.repeat(depth), { recursive: true });
        fs.rmSync('d', { recursive: true });
      };
    },
  ],
  'match a glob of 500 groups, by characters': [
    2000,
    (length) => {
      const disk = newFileSystem();
      const path = disk.getPath('a'.repeat(length));
      return () => assert(disk.getPathMatcher(`glob:${'{*a,*b}'.repeat(500)}`).matches(path));
    },
  ],
};

/**
 * The mean time of `count` jobs. Ten small jobs stand against one large one, so that both sides have as much on the heap
 * and run as long. One small job alone would end before the collector or the compiler takes its share.
 */
async function time(prepare, size, count) {
  const jobs = times(count).map(() => prepare(size));
  // Else the job pays for moving all that was just prepared out of the young generation.
  globalThis.gc();
  const start = performance.now();
  for (const work of jobs) await work();
  return (performance.now() - start) / count;
}

void (async () => {
  const rows = [];
  for (const [name, [size, prepare]] of Object.entries(JOBS)) {
    const rounds = [];
    while (rounds.length < ROUNDS) rounds.push([await time(prepare, size, 10), await time(prepare, 10 * size, 1)]);
    const [small, large] = [0, 1].map((column) => median(rounds.slice(WARM_UP_ROUNDS).map((round) => round[column])));
    rows.push([name, size.toLocaleString('en'), small.toFixed(2), large.toFixed(2), ratio(large, small)]);
  }
  printTable('Ten times the job', ['job', 'size', 'ms', 'ms at ten times', 'ratio'], rows);
})();
