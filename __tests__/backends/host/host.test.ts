import realFs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { FileSystems } from '../../../src';
import '../../../src/entries/host';
import { play, randomOperations } from '../random-operations';
import { onLinux, realTree } from './real-tree';

const host = FileSystems.getDefault();

test('the default file system is one, and stays open', () => {
  expect(FileSystems.getFileSystem('file:///')).toBe(host);
  expect(() => FileSystems.newFileSystem('file:///')).toThrow(
    expect.objectContaining({ name: 'FileSystemAlreadyExistsException' }),
  );
  expect(() => host.close()).toThrow(expect.objectContaining({ name: 'UnsupportedOperationException' }));
  expect(host.isOpen()).toBe(true);
  expect(host.cwd()).toBe(process.cwd());
});

onLinux('the host provider', () => {
  test('gives the results and errors of node:fs', () => {
    // No target leads above its link, so nothing can leave the scratch directories.
    const space = { names: ['a', 'b', 'c'], depth: 2, targets: ['a', 'b', 'a/c'] };
    for (let seed = 0; seed < 8; seed++) {
      const resultsOn = (fs) =>
        randomOperations(seed, 100, { ...space, prefix: `${realTree({ 'a/b': 'x' })}/` }).map((each) => play(each, fs));
      expect(resultsOn(host.fs)).toEqual(resultsOn(realFs));
    }
  });

  test('gives the real attributes, and sets times exactly', () => {
    const file = `${realTree({ a: 'abc' })}/a`;
    for (const time of [1_700_000_000_123, 1_700_000_000_999, 1, -5000]) {
      host.provider.change(file, { modified: time }, true);
      expect(realFs.statSync(file, { bigint: true }).mtimeMs).toBe(BigInt(time));
    }
    const { dev, ino, mode, uid, size, blocks, mtimeMs, ctimeMs } = realFs.statSync(file);
    expect(host.fs.statSync(file)).toMatchObject({ dev, ino, mode, uid, size, blocks, mtimeMs, ctimeMs });
  });

  test('reads and writes file URIs', () => {
    const real = realTree({ 'a b#é': '' });
    const path = host.getPath(real, 'a b#é');
    expect(path.toUri()).toBe(pathToFileURL(String(path)).href);
    for (const start of ['file://', 'FILE:', 'file://localhost'])
      expect(FileSystems.getPath(`${start}${real}/a%20b%23%C3%A9`)).toEqual(path);
    expect(() => FileSystems.getPath('file://elsewhere/a')).toThrow(/with no host/);
  });

  test('tells a watch service what others do', async () => {
    const real = realTree({ old: '' });
    const watcher = host.newWatchService();
    host.getPath(real).register(watcher, 'ENTRY_CREATE', 'ENTRY_DELETE');
    realFs.writeFileSync(`${real}/brief`, '');
    realFs.unlinkSync(`${real}/brief`);
    realFs.renameSync(`${real}/old`, `${real}/new`);
    const heard = [];
    while (heard.length < 4) {
      const key = await watcher.take();
      heard.push(...key.pollEvents().map((event) => `${event.kind()} ${event.context()}`));
      key.reset();
    }
    watcher.close();
    expect(heard).toEqual(['ENTRY_CREATE brief', 'ENTRY_DELETE brief', 'ENTRY_DELETE old', 'ENTRY_CREATE new']);
  });

  test('reaches the real disk from a copy of heapfs that is loaded after node:fs is replaced', () => {
    const real = realTree({ a: 'real' });
    jest.isolateModules(() => {
      jest.doMock('node:fs', () => ({}));
      jest.requireActual('../../../src/entries/host');
      const later = jest.requireActual('../../../src').FileSystems.getDefault();
      jest.dontMock('node:fs');
      expect(later).not.toBe(host);
      expect(later.fs.readFileSync(`${real}/a`, 'utf8')).toBe('real');
    });
  });
});
