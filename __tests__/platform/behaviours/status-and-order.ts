import { behaviour } from '../behaviour';

const NAMES = ['b', '_x', 'é', '9', 'Z', 'a', '10', 'B1'];
const IN_BYTE_ORDER = ['10', '9', 'B1', 'Z', '_x', 'a', 'b', 'é'];
const IN_UPPER_CASE_ORDER = ['10', '9', 'a', 'b', 'B1', 'Z', '_x', 'é'];

function readEntries(fs, path) {
  const directory = fs.opendirSync(path);
  const entries = [];
  for (let entry; (entry = directory.readSync());) entries.push(entry);
  directory.closeSync();
  return entries;
}

behaviour(
  85,
  'the size and the link count of a directory',
  ({ fs, check, create }) => {
    create('dir/sub/', 'dir/a', 'dir/b');
    check(() => fs.statSync('dir').size, { linux: 4096, windows: 0, macos: 160 });
    check(() => fs.statSync('dir').nlink, { linux: 3, windows: 1, macos: 5 });
  },
  { ext4: true },
);

behaviour(
  86,
  'the size of a link, the blocks of a file and the type of a volume',
  ({ fs, check, create }) => {
    create('link -> dir/é');
    fs.writeFileSync('file', Buffer.alloc(8192, 1));
    const { blksize, blocks, rdev } = fs.statSync('file');
    check(() => fs.lstatSync('link').size, { all: 6 });
    check(() => ({ blksize, blocks, rdev }), { all: { blksize: 4096, blocks: 16, rdev: 0 } });
    check(() => fs.statfsSync('.').type, { linux: 0xef53, windows: 0, macos: expect.any(Number) });
  },
  { ext4: true },
);

behaviour(87, 'Windows stores times in steps of 100 ns', ({ fs, check, create }) => {
  create('file');
  // 1.001953125 is exact in binary. Only libuv 1.52 passes all of its digits on.
  fs.utimesSync('file', 1, 1 + 2 ** -9);
  const { mtimeNs, ctimeNs } = fs.statSync('file', { bigint: true });
  check(() => [mtimeNs % 100n, ctimeNs % 100n].map(Number), { windows: [0, 0] });
  check(() => String(mtimeNs), { posix: expect.stringMatching(/^1001953(125|000)$/) });
});

behaviour(
  88,
  'utimes keeps nanoseconds from libuv 1.52 on, but on Windows about a microsecond',
  ({ fs, check, create }) => {
    create('file');
    fs.utimesSync('file', 1, 1_700_000_000 + 2 ** -9);
    const nanoseconds = Number(fs.statSync('file', { bigint: true }).mtimeNs % 1_000_000_000n);
    const libuv = Number(process.versions.uv.split('.')[1]);
    check(() => nanoseconds, { linux: libuv >= 52 ? 1_953_125 : 1_953_000, macos: 1_953_125 });
    // Windows adds up in floating point. That moves this time, and puts a whole millisecond right again.
    check(() => nanoseconds, { windows: 1_953_600 });
    fs.utimesSync('file', 1, new Date(1_700_000_000_123));
    check(() => fs.statSync('file').mtimeMs === 1_700_000_000_123, { posix: false, windows: true });
  },
  { libuv: 52 },
);

behaviour(89, 'only on macOS does an earlier modification time move the birth time', ({ fs, check, create }) => {
  create('file');
  const born = fs.statSync('file').birthtimeMs;
  fs.utimesSync('file', 1e9, 1e9);
  const { birthtimeMs, ctimeMs } = fs.statSync('file');
  check(() => birthtimeMs, { all: born, macos: 1e12 });
  check(() => ctimeMs >= born, { all: true });
});

behaviour(90, 'readdir sorts by bytes, but on Windows by upper case', ({ check, create, list }) => {
  create(...NAMES);
  check(() => list(), { posix: IN_BYTE_ORDER, windows: IN_UPPER_CASE_ORDER });
});

behaviour(91, 'only on Windows does opendir have an order to rely on', ({ fs, check, create }) => {
  create(...NAMES);
  const names = readEntries(fs, '.').map((entry) => entry.name);
  check(() => names, { windows: IN_UPPER_CASE_ORDER });
  check(() => names.toSorted(), { posix: IN_BYTE_ORDER });
});

behaviour(
  92,
  'a link to a directory is listed as a link, and nested names use the separator',
  ({ fs, check, create }) => {
    create('tree/a/', 'tree/a/b', 'links/', 'links/link -> ../tree');
    check(() => fs.readdirSync('links', { withFileTypes: true })[0].isSymbolicLink(), { all: true });
    check(() => readEntries(fs, 'links')[0].isSymbolicLink(), { all: true });
    check(() => fs.readdirSync('tree', { recursive: true }), { posix: ['a', 'a/b'], windows: ['a', 'a\\b'] });
  },
  { libuv: 50 },
);
