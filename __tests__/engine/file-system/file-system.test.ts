import { promisify } from 'node:util';
import { ClosedFileSystemException, Configuration, newFileSystem } from '../../../src';

test('disk.path starts from the working directory of the file system, not of the process', () => {
  const disk = newFileSystem(undefined, { files: { sub: {} } });
  expect([disk.path.resolve('a'), disk.path.relative('/work/sub', 'a'), disk.path.posix.resolve()]).toEqual([
    '/work/a',
    '../a',
    '/work',
  ]);
  disk.chdir('sub');
  expect([disk.path.resolve('a'), disk.cwd()]).toEqual(['/work/sub/a', '/work/sub']);
});

test('disk.path is the Windows one under that preset', () => {
  const { path } = newFileSystem(Configuration.windows());
  expect([
    path.sep,
    path.join('a', 'b'),
    path.resolve('a'),
    path.resolve('/a'),
    path.resolve('D:a'),
    path.toNamespacedPath('a'),
  ]).toEqual(['\\', 'a\\b', 'C:\\work\\a', 'C:\\a', 'D:\\a', '\\\\?\\C:\\work\\a']);
});

test('the functions of disk.fs work detached, spied on and promisified', async () => {
  const { fs } = newFileSystem();
  const spy = jest.spyOn(fs, 'writeFileSync');
  const { writeFileSync, readFile } = fs;
  writeFileSync('a', 'text');
  expect([spy.mock.calls, await promisify(readFile)('a', 'utf8')]).toEqual([[['a', 'text']], 'text']);
});

test('a snapshot can be restored many times, with its working directory and umask', () => {
  const disk = newFileSystem(undefined, { files: { 'sub/a': 'old' } });
  const snapshot = disk.snapshot();
  for (const text of ['one', 'two']) {
    disk.chdir('sub');
    disk.umask(0);
    disk.fs.writeFileSync(`${disk.cwd()}/a`, text);
    disk.restore(snapshot);
    expect([disk.toJSON(), disk.cwd(), disk.umask()]).toEqual([{ '/work/sub/a': 'old' }, '/work', 0o022]);
  }
});

test('restore refuses what is not a snapshot of its kind of file system', () => {
  const disk = newFileSystem();
  expect(() => disk.restore({})).toThrow('must be a result of snapshot()');
  expect(() => disk.restore(newFileSystem(Configuration.windows()).snapshot())).toThrow('another Configuration');
});

test('a closed file system refuses every call, and leaves its forks alone', async () => {
  const disk = newFileSystem(undefined, { files: { a: 'text' } });
  const [fork, fd] = [disk.fork(), disk.fs.openSync('a')];
  disk[Symbol.dispose]();
  disk.close();
  for (const action of [
    () => disk.fs.readFileSync('a'),
    () => disk.fs.fstatSync(fd),
    () => disk.toJSON(),
    () => disk.fork(),
  ]) {
    expect(action).toThrow(ClosedFileSystemException);
  }
  await expect(disk.fs.promises.stat('a')).rejects.toThrow(ClosedFileSystemException);
  expect([disk.isOpen(), fork.toJSON()]).toEqual([false, { '/work/a': 'text' }]);
});
