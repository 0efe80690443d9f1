import { Configuration, newFileSystem } from '../../../src';
import { codeOf } from '../../support/outcome';

function withStream() {
  const disk = newFileSystem(Configuration.windows(), { files: { file: 'content', dir: {} } });
  const { fs } = disk;
  const freeBlocks = () => fs.statfsSync('.').bfree;
  const freeAtFirst = freeBlocks();
  fs.writeFileSync('file:note', 'hidden');
  return { disk, fs, read: (path) => fs.readFileSync(path, 'utf8'), blocksTaken: () => freeAtFirst - freeBlocks() };
}

test('a stream answers to any case and to its type, and ::$DATA is the file itself', () => {
  const { fs, read } = withStream();
  expect(['FILE:Note', 'file:note:$DATA', 'file::$data', 'file'].map(read)).toEqual([
    'hidden',
    'hidden',
    'content',
    'content',
  ]);
  expect(fs.realpathSync.native('FILE:NOTE')).toBe('C:\\work\\file:note');
});

test.each(['file:', 'file:a:b', 'file:a:$DATA:c', 'fi?le:a', 'file:note\\below', 'missing\\file:a'])(
  '%s names no stream, and nothing is created',
  (path) => {
    const { fs } = withStream();
    expect(codeOf(() => fs.writeFileSync(path, ''))).toBe('ENOENT');
    expect(fs.readdirSync('.')).toEqual(['dir', 'file']);
  },
);

test('opening a stream heeds the flags', () => {
  const { fs, read } = withStream();
  expect(codeOf(() => read('file:other'))).toBe('ENOENT');
  expect(codeOf(() => read('missing:note'))).toBe('ENOENT');
  expect(codeOf(() => fs.writeFileSync('file:note', '', { flag: 'wx' }))).toBe('EEXIST');
  fs.writeFileSync('file:other', 'a', { flag: 'wx' });
  fs.appendFileSync('file:other', 'b');
  fs.writeFileSync('file:note', 'c');
  expect(['file:other', 'file:note', 'file'].map(read)).toEqual(['ab', 'c', 'content']);
});

test('a stream has its own size, and its file’s identity, times and read-only attribute', () => {
  const { fs } = withStream();
  fs.utimesSync('file', 1, 1);
  expect(fs.statSync('file:note')).toMatchObject({ size: 6, mtimeMs: 1000, ino: fs.statSync('file').ino });
  fs.appendFileSync('file:note', '!');
  expect(fs.statSync('file').mtimeMs).toBeGreaterThan(1000);

  fs.chmodSync('file:note', 0o444);
  for (const path of ['file', 'file:note', 'file:new']) expect(codeOf(() => fs.appendFileSync(path, ''))).toBe('EPERM');
  expect(codeOf(() => fs.accessSync('file:note', fs.constants.W_OK))).toBe('EPERM');
});

test('a directory has streams too, and is still empty', () => {
  const { fs, read, blocksTaken } = withStream();
  fs.writeFileSync('dir:note', 'of a directory');
  expect([read('dir:note'), fs.statSync('dir:note').isFile()]).toEqual(['of a directory', true]);
  fs.rmdirSync('dir');
  expect(blocksTaken()).toBe(1);
});

test('a stream goes with its file through renames and links, and cannot be moved by itself', () => {
  const { fs, read } = withStream();
  fs.renameSync('file', 'moved');
  fs.linkSync('moved', 'hard');
  fs.symlinkSync('moved', 'soft');
  expect(['moved:note', 'hard:note', 'soft:note'].map(read)).toEqual(['hidden', 'hidden', 'hidden']);
  expect(codeOf(() => fs.renameSync('moved:note', 'out'))).toBe('ENOENT');
});

test.each([
  ['deleted', (fs) => fs.unlinkSync('file:note')],
  ['written over with its file', (fs) => fs.writeFileSync('file', 'new')],
  ['deleted with its file', (fs) => (fs.unlinkSync('file'), fs.appendFileSync('file', 'new'))],
])('a stream that is %s gives its space back once it is closed', (_how, remove) => {
  const { fs, read, blocksTaken } = withStream();
  const descriptor = fs.openSync('file:note', 'r');
  remove(fs);
  expect([fs.existsSync('file'), fs.existsSync('file:note'), read(descriptor)]).toEqual([true, false, 'hidden']);
  fs.closeSync(descriptor);
  expect(blocksTaken()).toBe(0);
});

test('a link that leads to a stream of itself leads nowhere', () => {
  const { fs, read } = withStream();
  fs.symlinkSync('loop::$DATA', 'loop');
  expect([codeOf(() => read('loop')), fs.existsSync('loop')]).toEqual(['ENOENT', false]);
});

test('an open stream keeps its file from being replaced', () => {
  const { fs } = withStream();
  fs.writeFileSync('new', '');
  const descriptor = fs.openSync('file:note', 'r');
  expect(codeOf(() => fs.renameSync('new', 'file'))).toBe('EPERM');
  fs.closeSync(descriptor);
  fs.renameSync('new', 'file');
});

test('forks and snapshots keep their own streams', () => {
  const { disk, fs, read } = withStream();
  const [fork, snapshot] = [disk.fork(), disk.snapshot()];
  fs.writeFileSync('file:note', 'changed');
  const late = fs.openSync('late:note', 'w+');
  fork.fs.unlinkSync('file');
  expect(read('file:note')).toBe('changed');

  disk.restore(snapshot);
  fs.writeSync(late, 'still open');
  expect([read('file:note'), fs.fstatSync(late).size, fs.existsSync('late')]).toEqual(['hidden', 10, false]);
  fs.closeSync(late);
});
