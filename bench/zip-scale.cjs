// What a large entry costs in memory, and a deep tree in time, each at two sizes. Run `npm run build` first.
const assert = require('node:assert');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const AdmZip = require('adm-zip');
const { FileSystems } = require('heapfs');
require('heapfs/zip');
const { printTable } = require('./table.cjs');
const { median } = require('./timing.cjs');

const MIB = 1024 ** 2;
const open = (file) => FileSystems.newFileSystem(FileSystems.getDefault().getPath(file));

/** Each gives the number of bytes that it read. */
const readers = {
  heapfs(file) {
    const zip = open(file);
    const [fd, buffer] = [zip.fs.openSync('large', 'r'), Buffer.alloc(65_536)];
    let total = 0;
    for (let count; (count = zip.fs.readSync(fd, buffer)) > 0;) total += count;
    return total;
  },
  'adm-zip': (file) => new AdmZip(file).readFile('large').length,
};

/** Runs in a process of its own, since a peak cannot be reset. */
function read(reader, file) {
  const [before, start] = [process.memoryUsage.rss(), performance.now()];
  const size = readers[reader](file);
  const time = performance.now() - start;
  const peak = Number(/VmHWM:\s*(\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1]) * 1024;
  console.log(JSON.stringify({ size, time, growth: peak - before }));
}

function measureLarge(file, size) {
  const lines = Array.from({ length: 50_000 }, (_, index) => `${index},${(index * 48_271) % 100_003},accepted\n`);
  const archive = new AdmZip();
  archive.addFile('large', Buffer.alloc(size * MIB, lines.join('')));
  archive.writeZip(file);
  return Object.keys(readers).flatMap((reader) => {
    const result = JSON.parse(execFileSync(process.execPath, [__filename, reader, file]));
    assert.equal(result.size, size * MIB);
    return [(result.growth / MIB).toFixed(0), result.time.toFixed(0)];
  });
}

function measureDeep(file, depth) {
  const archive = new AdmZip();
  for (let index = 0; index < 100; index++) archive.addFile(`${index}/${'d/'.repeat(depth)}f`, Buffer.from('x'));
  archive.writeZip(file);
  const samples = Array.from({ length: 5 }, (_, round) => {
    const start = performance.now();
    const zip = open(file);
    zip.fs.writeFileSync('new', String(round));
    zip.close();
    return performance.now() - start;
  });
  return median(samples).toFixed(0);
}

function compare() {
  const directory = fs.mkdtempSync(path.join(os.tmpdir(), 'heapfs-bench-'));
  const file = path.join(directory, 'bench.zip');
  try {
    if (process.platform === 'linux') {
      const header = ['entry, MiB', 'heapfs, peak MiB', 'heapfs, ms', 'adm-zip, peak MiB', 'adm-zip, ms'];
      printTable(
        'Reading one large zip entry',
        header,
        [25, 250].map((size) => [String(size), ...measureLarge(file, size)]),
      );
    }
    printTable(
      'Rewriting a zip archive of 100 deep paths',
      ['depth', 'heapfs, ms'],
      [50, 500].map((depth) => [String(depth), measureDeep(file, depth)]),
    );
  } finally {
    fs.rmSync(directory, { recursive: true });
  }
}

if (process.argv[2] in readers) read(process.argv[2], process.argv[3]);
else compare();
