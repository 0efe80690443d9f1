import { Configuration, FileSystem } from '../../../src';
import { Failure } from '../../../src/engine/errors/failure';
import { MemoryProvider } from '../../../src/engine/memory/memory-provider';

/** A source for a plain tree of texts, which logs each read. */
function sourceOf(tree, log, path = '') {
  const attributes = { mode: 0o755, modified: 5000 };
  const logged = (result) => () => (log.push(path || '/'), result());
  if (typeof tree === 'string') {
    return { ...attributes, kind: 'file', size: tree.length, read: logged(() => Buffer.from(tree)) };
  }
  const list = () => Object.entries(tree).map(([name, child]) => [name, sourceOf(child, log, `${path}/${name}`)]);
  return { ...attributes, kind: 'directory', list: logged(list) };
}

function mounted(path, tree) {
  const provider = MemoryProvider.create(Configuration.unix());
  const log = [];
  expect(provider.mount(path, sourceOf(tree, log))).toBeUndefined();
  return { provider, log, disk: new FileSystem(provider) };
}

test('a mount is read only as far as paths reach into it, and only once', () => {
  const { disk, log } = mounted('/lib', { a: { 'x.txt': 'x', 'y.txt': 'yy' }, b: { 'z.txt': 'z' } });
  expect(log).toEqual([]);
  expect(disk.fs.statSync('/lib/a/y.txt')).toMatchObject({ size: 2, mtimeMs: 5000 });
  expect([1, 2].map(() => disk.fs.readFileSync('/lib/a/x.txt', 'utf8'))).toEqual(['x', 'x']);
  expect(log).toEqual(['/', '/a', '/a/x.txt']);
});

test('a directory that has not been read yet is not empty', () => {
  const { disk } = mounted('/lib', { a: { x: 'x' } });
  expect(() => disk.fs.rmdirSync('/lib/a')).toThrow('ENOTEMPTY');
});

test('a mount merges into a directory that exists, whose own entries win', () => {
  const provider = MemoryProvider.create(Configuration.unix());
  const disk = new FileSystem(provider);
  disk.load({ own: 'mine', both: { first: '1' } });
  provider.mount('/', sourceOf({ work: { own: 'theirs', both: { second: '2' } } }, []));
  expect(disk.toJSON()).toEqual({ '/work/own': 'mine', '/work/both/first': '1', '/work/both/second': '2' });
});

test('changes stay in the fork that made them, and end the tie to the source', () => {
  const { provider, disk, log } = mounted('/work', { x: 'old', y: 'kept' });
  const fork = disk.fork();
  disk.fs.writeFileSync('x', 'new');
  disk.fs.renameSync('y', 'z');
  expect(log).not.toContain('/x');
  expect([provider.sourceOf('x'), provider.sourceOf('z')?.size]).toEqual([undefined, 4]);
  expect(fork.toJSON()).toEqual({ '/work/x': 'old', '/work/y': 'kept' });
});

test('a source that cannot be read says why', () => {
  const { provider, disk } = mounted('/work', {});
  provider.mount('bad', {
    kind: 'file',
    mode: 0o644,
    modified: 0,
    size: 1,
    read: () => Failure.ioError.because('rot'),
  });
  expect(() => disk.fs.readFileSync('bad')).toThrow("EIO: i/o error, open 'bad': rot");
});
