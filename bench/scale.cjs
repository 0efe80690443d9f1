// How costs grow with the number of files and with generations of forks, and whether dropped file systems are freed.
const assert = require('node:assert');
const { Configuration, diff, newFileSystem } = require('..');
const { printTable, ratio } = require('./table.cjs');
const { median, usedMemory } = require('./timing.cjs');

const ROUNDS = 15;
const BATCH = 5000;
const FAVOURITES = 100;
const ROOMY = Configuration.unix()
  .toBuilder()
  .setMaxSize(2 ** 34)
  .build();

/**
 * A file system with `count` files, and batches of paths from all over it. `repeated` has the same few each time.
 * `scattered` always has others, which the processor's caches do not hold.
 */
function populated(count, perDirectory) {
  const disk = newFileSystem(ROOMY);
  const pathOf = (index) => `/work/project/folder${Math.floor(index / perDirectory)}/file${index}.txt`;
  for (let index = 0; index < count; index++) {
    if (index % perDirectory === 0) disk.fs.mkdirSync(disk.path.dirname(pathOf(index)), { recursive: true });
    disk.fs.writeFileSync(pathOf(index), 'text');
  }
  let drawn = 0;
  // Flat strings, as a program's constants are.
  const draw = (size) => Array.from({ length: size }, () => Buffer.from(pathOf((drawn++ * 7919) % count)).toString());
  const favourites = draw(FAVOURITES);
  return {
    disk,
    scattered: () => draw(BATCH),
    repeated: () =>
      Array(BATCH / FAVOURITES)
        .fill(favourites)
        .flat(),
  };
}

/** Microseconds for each path. */
function time(disk, paths, action) {
  const start = performance.now();
  for (const path of paths) action(disk, path);
  return ((performance.now() - start) * 1000) / paths.length;
}

const read = ({ fs }, path) => assert.equal(fs.readFileSync(path, 'utf8'), 'text');
const everyday = {
  stat: ({ fs }, path) => assert.equal(fs.statSync(path).size, 4),
  read,
  'create and delete': ({ fs }, path) => (fs.writeFileSync(`${path}~`, 'text'), fs.unlinkSync(`${path}~`)),
};
const forkAndWrite = (disk, path) => disk.fork().fs.writeFileSync(`${path}~`, 'text');

function diffOneChange(disk, path) {
  const fork = disk.fork();
  fork.fs.writeFileSync(path, 'edit');
  assert.deepEqual(diff(disk, fork).changed, [path]);
}

const rows = [];
function compare(label, small, large, actions) {
  for (const [name, action] of Object.entries(actions)) {
    const cells = ['repeated', 'scattered'].flatMap((batch) => {
      const round = () => [small, large].map((subject) => time(subject.disk, subject[batch](), action));
      const rounds = Array.from({ length: ROUNDS }, round).slice(ROUNDS / 3);
      return [
        median(rounds.map(([, cost]) => cost)).toFixed(2),
        ratio(median(rounds.map(([base, cost]) => cost / base)), 1),
      ];
    });
    rows.push([`${name}: ${label}`, ...cells]);
  }
}

/** Bytes of heap that stay after each further 25,000 fixtures. */
function printRetention() {
  const files = Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`src/file${index}.ts`, 'export {};']));
  const base = newFileSystem(Configuration.unix(), { files });
  const makers = { 'new file systems': () => newFileSystem(Configuration.unix(), { files }), forks: () => base.fork() };
  const heaps = Object.entries(makers).map(([name, make]) => {
    const after = () => {
      for (let count = 0; count < 25_000; count++) make().fs.writeFileSync('out.txt', 'text');
      return (usedMemory() / 2 ** 20).toFixed(1);
    };
    return [name, after(), after(), after(), after()];
  });
  printTable('Heap in MiB, after so many were made and dropped', ['', '25,000', '50,000', '75,000', '100,000'], heaps);
}

function generation(count) {
  const subject = populated(5000, 100);
  for (const path of subject.scattered().slice(0, count))
    (subject.disk = subject.disk.fork()).fs.writeFileSync(path, 'text');
  return subject;
}

printRetention();
const forking = { 'fork and write': forkAndWrite, 'fork, write and diff': diffOneChange };
compare('100,000 files against 100', populated(100, 100), populated(100_000, 100), forking);
compare('50,000 in one directory against 100', populated(100, 100), populated(50_000, Infinity), forking);
compare('generation 2,000 against 1', generation(1), generation(2000), { read });
compare('100,000 in one directory against 10,000', populated(10_000, Infinity), populated(100_000, Infinity), everyday);
compare('1,000,000 files against 100,000', populated(100_000, 100), populated(1_000_000, 100), everyday);
printTable('Growth', ['measure', 'repeated paths, µs', 'ratio', 'scattered paths, µs', 'ratio'], rows);
