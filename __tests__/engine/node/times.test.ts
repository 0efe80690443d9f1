import { onMemoryAndDisk, sameAsDisk } from '../../support/on-memory-and-disk';
import { outcomeOf, pause } from '../../support/outcome';

const TIMES = ['atime', 'mtime', 'ctime', 'birthtime'];
const withOpen = (fs, path, flag, use) => {
  const fd = fs.openSync(path, flag);
  use(fd);
  fs.closeSync(fd);
};

/** What each call does in a folder that holds `file`, `sub` and `link`, and which times of which entries it moves. */
const MOVES = [
  [(fs, d) => fs.readFileSync(`${d}/file`), { file: 'atime' }],
  [(fs, d) => fs.readFileSync(`${d}/link`), { file: 'atime', link: 'atime' }],
  [(fs, d) => fs.readlinkSync(`${d}/link`), { link: 'atime' }],
  [(fs, d) => fs.readdirSync(d), { '.': 'atime' }],
  [(fs, d) => [fs.statSync(`${d}/file`), fs.accessSync(`${d}/file`), withOpen(fs, `${d}/file`, 'a+', () => {})], {}],
  [(fs, d) => withOpen(fs, `${d}/file`, 'r+', (fd) => fs.writeSync(fd, '')), {}],
  [(fs, d) => fs.appendFileSync(`${d}/file`, 'x'), { file: 'mtime ctime' }],
  [(fs, d) => withOpen(fs, `${d}/file`, 'w', () => {}), { file: 'mtime ctime' }],
  [(fs, d) => fs.truncateSync(`${d}/file`, 7), { file: 'mtime ctime' }],
  [(fs, d) => fs.chmodSync(`${d}/file`, 0o644), { file: 'ctime' }],
  [(fs, d) => fs.chownSync(`${d}/file`, -1, -1), { file: 'ctime' }],
  [(fs, d) => fs.utimesSync(`${d}/file`, 1, 2), { file: 'atime mtime ctime' }],
  [(fs, d) => fs.lutimesSync(`${d}/link`, 1, 2), { link: 'atime mtime ctime' }],
  [(fs, d) => fs.mkdirSync(`${d}/new`), { '.': 'mtime ctime' }],
  [(fs, d) => fs.linkSync(`${d}/file`, `${d}/sub/hard`), { file: 'ctime', sub: 'mtime ctime' }],
  [(fs, d) => fs.unlinkSync(`${d}/sub/twin`), { file: 'ctime', sub: 'mtime ctime' }],
  [(fs, d) => fs.renameSync(`${d}/sub/twin`, `${d}/moved`), { '.': 'mtime ctime', file: 'ctime', sub: 'mtime ctime' }],
  [(fs, d) => fs.renameSync(`${d}/sub/twin`, `${d}/file`), {}],
];

onMemoryAndDisk('each call moves the times that it should, and no others', async (fs) => {
  const timesIn = (d) => ['.', 'file', 'sub', 'link'].map((name) => [name, fs.lstatSync(`${d}/${name}`)]);
  const before = MOVES.map((_row, d) => {
    fs.mkdirSync(`${d}/sub`, { recursive: true });
    fs.writeFileSync(`${d}/file`, 'content');
    fs.linkSync(`${d}/file`, `${d}/sub/twin`);
    fs.symlinkSync('file', `${d}/link`);
    return timesIn(d);
  });
  await pause(30);
  const moved = MOVES.map(([action], d) => {
    action(fs, `${d}`);
    const changes = timesIn(d).map(([name, stats], index) => [
      name,
      TIMES.filter((time) => stats[`${time}Ms`] !== before[d][index][1][`${time}Ms`]).join(' '),
    ]);
    return Object.fromEntries(changes.filter(([, times]) => times !== ''));
  });
  expect(moved).toEqual(MOVES.map(([, expected]) => expected));
});

onMemoryAndDisk('a second read leaves the access time alone, as on a relatime mount', async (fs) => {
  fs.writeFileSync('file', 'content');
  const afterRead = async () => {
    await pause(30);
    fs.readFileSync('file');
    return fs.statSync('file').atimeMs;
  };
  expect(await afterRead()).toBe(await afterRead());
});

sameAsDisk('utimes rounds, clamps and skips times', async (fs) => {
  const times = [
    1_700_000_000.123456,
    1_700_000_001 - 2 ** -22,
    '12.5',
    '-5.25',
    new Date(-1),
    new Date(1_700_000_000_123),
    1.7e12,
    new Date(NaN),
  ];
  const results = [];
  for (const time of times) {
    fs.writeFileSync('file', '');
    fs.utimesSync('file', 1, 1);
    const outcome = await outcomeOf(() => fs.utimesSync('file', 5, time));
    const [plain, big] = [fs.statSync('file'), fs.statSync('file', { bigint: true })];
    results.push([outcome, plain.atimeMs, plain.mtimeMs, plain.mtime, big.mtimeMs, big.mtimeNs, big.mtime]);
  }
  return results;
});

sameAsDisk('stats have the same keys before and after their dates are read', (fs) =>
  [false, true].map((bigint) => {
    const stats = fs.statSync('.', { bigint });
    const before = Object.keys(stats);
    const isDate = Object.prototype.toString.call(stats.mtime);
    return [
      before,
      isDate,
      Object.keys(stats),
      stats.mtime === stats.mtime,
      stats instanceof fs.Stats,
      Object.keys(fs.statfsSync('.', { bigint })),
    ];
  }),
);
