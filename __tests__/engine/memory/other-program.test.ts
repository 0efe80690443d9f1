import { Configuration, newFileSystem } from '../../../src';
import { codeOf } from '../../support/outcome';

const files = { dir: { file: 'text' }, other: 'other' };
const onWindows = () => newFileSystem(Configuration.windows(), { files });

const USES = {
  read: (fs) => fs.readFileSync('dir/file'),
  copyFrom: (fs) => fs.copyFileSync('dir/file', 'copy'),
  write: (fs) => fs.writeFileSync('dir/file', 'new'),
  copyOnto: (fs) => fs.copyFileSync('other', 'dir/file'),
  truncate: (fs) => fs.truncateSync('dir/file'),
  unlink: (fs) => fs.unlinkSync('dir/file'),
  rename: (fs) => fs.renameSync('dir/file', 'moved'),
  replace: (fs) => fs.renameSync('other', 'dir/file'),
  renameAbove: (fs) => fs.renameSync('dir', 'moved'),
  stat: (fs) => fs.statSync('dir/file'),
  chmod: (fs) => fs.chmodSync('dir/file', 0o444),
};

/** The uses that fail, each on a fresh file system, by the code of their error. */
function failures(configuration, options) {
  const byCode = {};
  for (const [name, use] of Object.entries(USES)) {
    const disk = newFileSystem(configuration, { files });
    disk.holdOpen('dir/file', options);
    const code = codeOf(() => use(disk.fs));
    if (code !== 'ok') (byCode[code] ??= []).push(name);
  }
  return byCode;
}

test.each([
  [undefined, ['read', 'copyFrom', 'write', 'copyOnto', 'truncate', 'unlink', 'rename']],
  [['read'], ['write', 'copyOnto', 'truncate', 'unlink', 'rename']],
  [
    ['read', 'write'],
    ['unlink', 'rename'],
  ],
  [
    ['write', 'delete'],
    ['read', 'copyFrom', 'truncate'],
  ],
  [['read', 'write', 'delete'], undefined],
])('on Windows, a program that shares %j makes the rest fail', (share, busy) => {
  expect(failures(Configuration.windows(), { share })).toEqual({ EBUSY: busy, EPERM: ['replace', 'renameAbove'] });
});

test.each(['unix', 'osX'])('on %s it stands in the way of nothing', (preset) => {
  expect(failures(Configuration[preset]())).toEqual({});
});

test('a held directory can be neither listed nor removed, but its entries can be used', () => {
  const disk = onWindows();
  disk.holdOpen('dir');
  disk.fs.unlinkSync('dir/file');
  expect([codeOf(() => disk.fs.readdirSync('dir')), codeOf(() => disk.fs.rmdirSync('dir'))]).toEqual([
    'EBUSY',
    'EBUSY',
  ]);
});

test('the file is free once every holder has let go', () => {
  const disk = onWindows();
  const [first, second] = [1, 2].map(() => disk.holdOpen('other', { share: ['read'] }));
  first.close();
  first.close();
  expect(codeOf(() => disk.fs.unlinkSync('other'))).toBe('EBUSY');
  second[Symbol.dispose]();
  disk.fs.unlinkSync('other');
});

test('rm gets through if the program lets go between its retries', async () => {
  const disk = onWindows();
  const hold = disk.holdOpen('dir/file');
  await expect(disk.fs.promises.rm('dir', { recursive: true })).rejects.toMatchObject({ code: 'EBUSY' });
  const removal = disk.fs.promises.rm('dir', { recursive: true, maxRetries: 3, retryDelay: 1 });
  await disk.fs.promises.stat('dir/file');
  hold.close();
  await removal;
  expect(disk.fs.existsSync('dir')).toBe(false);
});

test('it cannot take a file that is in a use which it does not share', () => {
  const disk = onWindows();
  disk.fs.openSync('other', 'a');
  expect(codeOf(() => disk.holdOpen('other', { share: ['read'] }))).toBe('EBUSY');
  disk.holdOpen('other', { share: ['write'] });
  expect(codeOf(() => disk.holdOpen('other', { share: ['read', 'write'] }))).toBe('EBUSY');
});

test('a fork has no holds, and a hold outlasts a restore', () => {
  const disk = onWindows();
  const snapshot = disk.snapshot();
  disk.fs.writeFileSync('late', '');
  disk.holdOpen('other');
  disk.holdOpen('late');
  disk.fork().fs.unlinkSync('other');
  disk.restore(snapshot);
  disk.fs.writeFileSync('late', '');
  expect([codeOf(() => disk.fs.unlinkSync('other')), codeOf(() => disk.fs.unlinkSync('late'))]).toEqual([
    'EBUSY',
    'ok',
  ]);
});

test('mistakes are named', () => {
  const disk = onWindows();
  expect(() => disk.holdOpen('missing')).toThrow("ENOENT: no such file or directory, open 'C:\\work\\missing'");
  expect(() => disk.holdOpen('other', { share: 'read' })).toThrow("share must be an array, such as ['read']");
  expect(() => disk.holdOpen('other', { share: ['rename'] })).toThrow("one of 'read', 'write', 'delete'");
  expect(() => disk.holdOpen('other', { shares: [] })).toThrow("unknown option 'shares'");
});
