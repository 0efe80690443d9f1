import { Configuration, FileChannel, Files, directory, file, symlink } from '../../../src';
import { bytes, named, nameOf, scene } from './scene';

test('a file behind a closed directory neither exists nor does not', () => {
  const { at } = scene({ shut: directory({ mode: 0 }), f: '', dangling: symlink('nowhere') });
  const both = (name, ...options) => [Files.exists(at(name), ...options), Files.notExists(at(name), ...options)];
  expect(both('shut/x')).toEqual([false, false]);
  expect(both('f/x')).toEqual([false, false]);
  expect(both('dangling')).toEqual([false, true]);
  expect(both('dangling', 'NOFOLLOW_LINKS')).toEqual([true, false]);
});

test('kinds and rights', () => {
  const { at } = scene({ d: {}, f: file({ mode: 0o400 }), link: symlink('d') });
  const { isDirectory, isRegularFile, isSymbolicLink, isReadable, isWritable, isExecutable } = Files;
  const facts = (name) =>
    [isDirectory, isRegularFile, isSymbolicLink, isReadable, isWritable, isExecutable]
      .map((is) => +is(at(name)))
      .join('');
  expect(['d', 'f', 'link', 'missing'].map(facts)).toEqual(['100111', '010100', '101111', '000000']);
  expect(isDirectory(at('link'), 'NOFOLLOW_LINKS')).toBe(false);
});

test('a dot hides a file, but on Windows an attribute does', () => {
  expect(['.a', 'a', '.a/b', '/'].map((name) => Files.isHidden(scene().at(name)))).toEqual([true, false, false, false]);
  const { at } = scene({ '.a': '', b: '' }, Configuration.windows());
  Files.setAttribute(at('b'), 'dos:hidden', true);
  expect([Files.isHidden(at('.a')), Files.isHidden(at('b'))]).toEqual([false, true]);
});

test('isSameFile sees through links, and never across file systems', () => {
  const { at, disk } = scene({ a: 'x', b: 'x', link: symlink('a') });
  expect(['link', 'b'].map((other) => Files.isSameFile(at('a'), other))).toEqual([true, false]);
  expect(Files.isSameFile(at('missing'), 'missing')).toBe(true);
  expect(Files.isSameFile(at('a'), disk.fork().getPath('a'))).toBe(false);
  expect(() => Files.isSameFile(at('a'), 'missing')).toThrow(named('NoSuchFileException'));
});

test('mismatch gives the first position that differs', () => {
  const long = 'x'.repeat(600_000);
  const cases = [
    ['', '', -1],
    ['abc', 'abd', 2],
    ['ab', 'abc', 2],
    ['abc', '', 0],
    [long, long, -1],
    [`${long}a`, `${long}b`, 600_000],
    ['x', long, 1],
  ];
  for (const [a, b, expected] of cases)
    expect(Files.mismatch(scene({ a }).at('a'), scene({ b }).at('b'))).toBe(expected);
});

test('probeContentType goes by the extension', () => {
  const { at } = scene();
  const types = ['a.HTML', 'a.tar.gz', 'html', 'a.constructor', '/'].map((name) => Files.probeContentType(at(name)));
  expect(types).toEqual(['text/html', 'application/gzip', null, null, null]);
});

test('the file store counts whole blocks', () => {
  const { at, disk } = scene({}, Configuration.unix().toBuilder().setBlockSize(100).setMaxSize(1000).build());
  const store = Files.getFileStore(Files.write(at('f'), new Uint8Array(101)));
  expect([store.getTotalSpace(), store.getUsableSpace(), store.getBlockSize()]).toEqual([1000, 800, 100]);
  expect(disk.getFileStores()).toEqual([store]);
  expect([store.isReadOnly(), store.supportsFileAttributeView('posix')]).toEqual([false, true]);
  expect(() => Files.write(at('g'), new Uint8Array(900))).toThrow(named('FileSystemException', { code: 'ENOSPC' }));
  expect(() => Files.getFileStore(at('missing'))).toThrow(named('NoSuchFileException'));
});

test('features that are off throw', () => {
  const { at } = scene({ f: '' }, Configuration.unix().toBuilder().setSupportedFeatures().build());
  const uses = [
    () => Files.createLink(at('a'), 'f'),
    () => Files.createSymbolicLink(at('a'), 'f'),
    () => Files.readSymbolicLink(at('f')),
    () => FileChannel.open(at('f')),
  ];
  for (const use of uses) expect(use).toThrow(named('UnsupportedOperationException'));
  expect(Files.newByteChannel(at('f'))).not.toBeInstanceOf(FileChannel);
});

describe('every method', () => {
  const FURTHER = {
    copy: ['g'],
    move: ['g'],
    createLink: ['g'],
    createSymbolicLink: ['g'],
    isSameFile: ['g'],
    mismatch: ['g'],
    write: [bytes('x')],
    writeString: ['x'],
    find: [1, () => true],
    walkFileTree: [{}],
    getAttribute: ['size'],
    setAttribute: ['lastAccessTime', 0],
    getFileAttributeView: ['basic'],
    setLastModifiedTime: [0],
    setOwner: ['user'],
    setPosixFilePermissions: ['rwx------'],
  };
  const outcomes = (path) =>
    Object.entries(Files).map(([name, method]) => [name, nameOf(() => method(path, ...(FURTHER[name] ?? [])))]);

  test('fails on a closed file system', () => {
    const { at, disk } = scene({ f: '' });
    disk.close();
    const others = outcomes(at('f')).filter(([, outcome]) => outcome !== 'ClosedFileSystemException');
    expect(others).toEqual([['getFileAttributeView', 'ok']]);
  });

  test.each(['f', undefined, null, 1, {}])('refuses %p as its path', (path) => {
    expect(outcomes(path).filter(([, outcome]) => outcome !== 'IllegalArgumentException')).toEqual([]);
  });
});

test('a misspelt option is a bad argument, and one of another operation is unsupported', () => {
  const { at } = scene({ f: '' });
  expect(() => Files.copy(at('f'), 'g', 'REPLACE')).toThrow(named('IllegalArgumentException'));
  expect(() => Files.copy(at('f'), 'g', 'ATOMIC_MOVE')).toThrow(named('UnsupportedOperationException'));
  expect(() => Files.createLink(at('g'), scene().at('f'))).toThrow(named('ProviderMismatchException'));
});
