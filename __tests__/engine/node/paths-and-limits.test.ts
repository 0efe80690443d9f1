import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { onMemoryAndDisk, sameAsDisk } from '../../support/on-memory-and-disk';
import { codeOf, outcomeOf } from '../../support/outcome';

onMemoryAndDisk('a name may have 255 bytes, and a path 4095', (fs) => {
  const names = ['n'.repeat(255), 'n'.repeat(256), 'é'.repeat(127), 'é'.repeat(128)];
  expect(names.map((name) => codeOf(() => fs.mkdirSync(name)))).toEqual(['ok', 'ENAMETOOLONG', 'ok', 'ENAMETOOLONG']);
  expect([4095, 4096].map((length) => codeOf(() => fs.statSync('.'.padEnd(length, '/'))))).toEqual([
    'ok',
    'ENAMETOOLONG',
  ]);
  expect([4095, 4096].map((length) => codeOf(() => fs.symlinkSync('t'.repeat(length), `${length}`)))).toEqual([
    'ok',
    'ENAMETOOLONG',
  ]);
});

onMemoryAndDisk('one look-up follows 40 links in all, nested or not', (fs) => {
  fs.mkdirSync('hop0');
  for (let hop = 1; hop <= 41; hop++) fs.symlinkSync(`hop${hop - 1}`, `hop${hop}`);
  const paths = ['hop40', 'hop41', 'hop20/../hop20', 'hop20/../hop21'];
  for (const call of [fs.statSync, fs.realpathSync.native]) {
    expect(paths.map((path) => codeOf(() => call(path)))).toEqual(['ok', 'ELOOP', 'ok', 'ELOOP']);
  }
});

onMemoryAndDisk('.. after a link leads to the parent of its target, except in the JavaScript realpath', (fs, dir) => {
  fs.mkdirSync('deep/target', { recursive: true });
  fs.symlinkSync('deep/target', 'link');
  expect(fs.readdirSync('link/..')).toEqual(['target']);
  expect([fs.realpathSync.native('link/..'), fs.realpathSync('link/..')]).toEqual([`${dir}/deep`, dir]);
});

sameAsDisk('a long path that goes one step past a familiar one is checked in full', async (fs, dir) => {
  const deep = `${dir}/${'x/'.repeat(150)}`;
  for (const name of ['open', 'closed']) fs.mkdirSync(`${deep}${name}/inner`, { recursive: true });
  fs.symlinkSync('open/inner', `${deep}link`);
  fs.writeFileSync(`${deep}file`, '');
  fs.chmodSync(`${deep}closed`, 0);
  const codes = () =>
    [
      'file',
      'open/inner',
      '/file',
      'link/..',
      'link/inner',
      '../x',
      'file/a',
      'none/a',
      'closed/inner',
      'closed/inner/a',
    ].map((rest) => codeOf(() => fs.statSync(deep + rest)));
  const results = [codes(), codes()];
  fs.chmodSync(deep, 0);
  results.push(codes());
  for (const path of [deep, `${deep}closed`]) fs.chmodSync(path, 0o700);
  return results;
});

onMemoryAndDisk('a name may be any bytes, and a lone surrogate is stored as U+FFFD', (fs) => {
  const name = Buffer.from([0x61, 0xff, 0xe2, 0x82]);
  fs.writeFileSync(name, 'bytes');
  fs.writeFileSync('b\udcff', 'text');
  fs.symlinkSync(name, 'link');
  expect(fs.readdirSync('.', 'hex')).toEqual(['61ffe282', '62efbfbd', '6c696e6b']);
  expect(fs.readdirSync('.')).toEqual(['a\ufffd\ufffd', 'b\ufffd', 'link']);
  expect([fs.existsSync('a\ufffd\ufffd'), fs.readFileSync('link', 'utf8')]).toEqual([false, 'bytes']);
  expect(fs.readlinkSync('link', 'buffer').equals(name)).toBe(true);
  expect(fs.realpathSync.native('link', 'hex').endsWith('61ffe282')).toBe(true);
});

onMemoryAndDisk('readdir sorts by bytes, not by UTF-16 units', (fs) => {
  const names = ['10', '9', 'B1', 'Z', '_x', 'a', 'é', '\uffee', '\u{1f600}'];
  for (const name of names.toReversed()) fs.writeFileSync(name, '');
  expect(fs.readdirSync('.')).toEqual(names);
});

onMemoryAndDisk('values from another realm are accepted', (fs, dir) => {
  const { bytes, name, date } = runInNewContext(
    '({ bytes: Uint16Array.of(0x6261), name: Uint8Array.of(102), date: new Date(7000) })',
  );
  const { href, protocol, hostname, pathname } = pathToFileURL(`${dir}/f`);
  fs.writeFileSync(name, bytes);
  fs.utimesSync({ href, protocol, hostname, pathname }, date, date);
  expect([fs.statSync('f').mtimeMs, fs.readFileSync('f', 'utf8')]).toEqual([7000, 'ab']);
});

sameAsDisk('file URLs that name no local path are refused', (fs) =>
  Promise.all(
    ['file://host/a', 'file:///a%2Fb', 'file:///a%00', 'https://localhost/'].map((url) =>
      outcomeOf(() => fs.statSync(new URL(url))),
    ),
  ),
);

sameAsDisk('results that repeat a path keep its form', async (fs, dir) => {
  fs.mkdirSync('a/b', { recursive: true });
  const results = [];
  for (const path of ['a', './a/', Buffer.from('a'), pathToFileURL(`${dir}/a`)]) {
    const listing = fs.opendirSync(path);
    const [entry] = fs.readdirSync(path, { withFileTypes: true });
    results.push([listing.path, listing.readSync().parentPath, entry.parentPath, Object.keys(entry)]);
    listing.closeSync();
  }
  return results;
});

sameAsDisk('rm names a directory that it refuses as Node does, given a URL', (fs, dir) =>
  Promise.all([fs.rmSync, fs.promises.rm].map((rm) => outcomeOf(() => rm(pathToFileURL(dir))))),
);

sameAsDisk('a recursive listing copes with bytes and encodings only as far as Node does', async (fs) => {
  const unreadable = Buffer.from('raw/a\xff', 'latin1');
  for (const path of ['empty', 'flat', 'deep/é/inner', 'raw', unreadable]) fs.mkdirSync(path, { recursive: true });
  for (const path of ['flat/a', 'deep/é/inner/a', Buffer.concat([unreadable, Buffer.from('/a')])])
    fs.writeFileSync(path, '');
  const readAll = (path, options) => {
    const listing = fs.opendirSync(path, options);
    const entries = [];
    try {
      for (let entry; (entry = listing.readSync());) entries.push(entry);
      return entries;
    } finally {
      listing.closeSync();
    }
  };
  const results = [];
  for (const list of [fs.readdirSync, fs.promises.readdir, readAll])
    for (const path of ['empty', 'flat', 'deep', './deep/', 'raw'].flatMap((name) => [name, Buffer.from(name)]))
      for (const encoding of ['utf8', 'buffer', 'hex', 'latin1'])
        for (const withFileTypes of [false, true])
          results.push(await outcomeOf(() => list(path, { recursive: true, encoding, withFileTypes })));
  return results;
});

sameAsDisk('a deleted working directory can be listed and left, and holds nothing', async (fs, dir, host) => {
  fs.mkdirSync('outer/inner', { recursive: true });
  fs.writeFileSync('file', 'reached');
  host.chdir('outer/inner');
  fs.rmdirSync(`${dir}/outer/inner`);
  fs.rmdirSync(`${dir}/outer`);
  const actions = [
    () => host.cwd(),
    () => fs.readdirSync('.'),
    () => [fs.statSync('.').nlink, fs.statSync('..').nlink],
    () => fs.writeFileSync('new', ''),
    () => fs.mkdirSync('../new'),
    () => fs.realpathSync.native('.'),
    () => fs.readFileSync('../../file', 'utf8'),
    () => (host.chdir('../..'), host.cwd()),
  ];
  return Promise.all(actions.map(outcomeOf));
});

onMemoryAndDisk('the working directory follows a rename, though cwd() remembers its old answer', (fs, dir, host) => {
  fs.mkdirSync('old');
  host.chdir('old');
  host.cwd();
  fs.renameSync(`${dir}/old`, `${dir}/new`);
  expect([host.cwd(), fs.realpathSync.native('.')]).toEqual([`${dir}/old`, `${dir}/new`]);
});

sameAsDisk('/dev/null swallows writes and is always at its end', async (fs) => {
  fs.symlinkSync('/dev/null', 'link');
  fs.writeFileSync('file', 'content');
  const fd = fs.openSync('/dev/null', 'r+');
  const { mode, size, rdev, uid, nlink } = fs.statSync('/dev/null');
  const actions = [
    () => [mode, size, rdev, uid, nlink, fs.fstatSync(fd).isCharacterDevice()],
    () => [fs.writeSync(fd, 'gone'), fs.readSync(fd, Buffer.alloc(4), 0, 4, 0)],
    () => [fs.writeFileSync('link', 'gone'), fs.appendFileSync('/dev/null', 'gone'), fs.readFileSync('link', 'utf8')],
    () => ['/dev/null', 'link'].flatMap((path) => [fs.realpathSync(path), fs.realpathSync.native(path)]),
    () => [fs.copyFileSync('/dev/null', 'file'), fs.readFileSync('file', 'utf8')],
    () => fs.ftruncateSync(fd),
    () => fs.fsyncSync(fd),
    () => fs.openSync('/dev/null', 'wx'),
    () => fs.statSync('/dev/null/'),
    () => fs.mkdirSync('/dev/null/below'),
    () => fs.readdirSync('/dev/null'),
    () => fs.linkSync('/dev/null', 'hard'),
  ];
  const results = await Promise.all(actions.map(outcomeOf));
  fs.closeSync(fd);
  return results;
});

sameAsDisk('a huge sparse file takes no space, and cannot be read whole', async (fs) => {
  fs.writeFileSync('huge', '');
  fs.truncateSync('huge', 2 ** 40);
  const fd = fs.openSync('huge', 'r+');
  const actions = [
    () => fs.statSync('huge').blocks,
    () => fs.readFileSync('huge'),
    () => fs.readFileSync('huge', 'latin1'),
    () => fs.promises.readFile('huge', 'utf8'),
    () => new Promise((resolve, reject) => fs.readFile('huge', (error) => (error ? reject(error) : resolve()))),
    () => fs.readSync(fd, Buffer.alloc(8), 0, 8, 2n ** 40n - 3n),
  ];
  const results = await Promise.all(actions.map(outcomeOf));
  fs.closeSync(fd);
  return results;
});

sameAsDisk('realpath checks a link once, even if it has a second name that leads nowhere', (fs) => {
  fs.mkdirSync('a');
  fs.symlinkSync('a', 'link');
  fs.linkSync('link', 'a/link');
  return outcomeOf(() => fs.realpathSync('link/link'));
});
