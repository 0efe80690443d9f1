import { behaviour, LIBUV } from '../behaviour';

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
    const nanosecondsOf = (time) => {
      fs.utimesSync('file', time, time);
      return Number(fs.statSync('file', { bigint: true }).mtimeNs % 1_000_000_000n);
    };
    const onLinux = (nanoseconds) => (LIBUV >= 52 ? nanoseconds : nanoseconds - (nanoseconds % 1000));
    // Windows adds up in floating point. That moves the first time, and puts the second right again.
    check(() => nanosecondsOf(1_700_000_000 + 2 ** -9), {
      linux: onLinux(1_953_125),
      windows: 1_953_600,
      macos: 1_953_125,
    });
    check(() => nanosecondsOf(1_700_000_000.123), {
      linux: onLinux(122_999_906),
      windows: 123_000_000,
      macos: 122_999_906,
    });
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
