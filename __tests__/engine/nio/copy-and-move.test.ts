import { PassThrough, Readable } from 'node:stream';
import { Configuration, Files, directory, file, symlink } from '../../../src';
import { bytes, modeOf, named, scene, text } from './scene';

const TWO_DRIVES = Configuration.windows().toBuilder().setRoots('C:\\', 'D:\\').build();

describe.each(['copy', 'move'])('%s', (method) => {
  test('replaces only when asked, and never a directory with entries', () => {
    const { at } = scene({ a: 'new', b: 'old', full: { x: '' } });
    expect(() => Files[method](at('a'), 'b')).toThrow(named('FileAlreadyExistsException', { message: 'b' }));
    expect(() => Files[method](at('a'), 'full', 'REPLACE_EXISTING')).toThrow(named('DirectoryNotEmptyException'));
    expect(Files.readString(Files[method](at('a'), 'b', 'REPLACE_EXISTING'))).toBe('new');
    expect(Files.exists(at('a'))).toBe(method === 'copy');
  });

  test('replaces the name, and leaves other names of the old file alone', () => {
    const { at } = scene({ a: 'new', a2: 'new', b: 'old', link: symlink('twin') });
    Files.createLink(at('twin'), 'b');
    Files[method](at('a'), 'b', 'REPLACE_EXISTING');
    Files[method](at('a2'), 'link', 'REPLACE_EXISTING');
    expect([Files.readString(at('twin')), Files.isSymbolicLink(at('link'))]).toEqual(['old', false]);
  });

  test('onto the same file does nothing', () => {
    const { at, disk } = scene({ a: 'x' });
    Files[method](at('a'), Files.createLink(at('b'), 'a'));
    expect(disk.toJSON()).toEqual({ '/work/a': 'x', '/work/b': 'x' });
  });

  test('goes to another file system in parts of bounded size', () => {
    const content = new Uint8Array(3_000_001).map((_, index) => index % 251);
    const [here, there] = [scene({ a: content }), scene({}, Configuration.windows())];
    const trace = there.disk.trace();
    Files[method](here.at('a'), there.at('b'));
    const sizes = trace.operations.filter(({ op }) => op === 'write').map(({ size }) => size);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(256 * 1024);
    expect(Buffer.compare(Files.readAllBytes(there.at('b')), content)).toBe(0);
  });

  test.each(['write', 'close'])('leaves the source and no part of the target when %s fails', (op) => {
    const [here, there] = [scene({ a: 'precious' }), scene()];
    there.disk.faults.inject({ op, code: 'ENOSPC' });
    expect(() => Files[method](here.at('a'), there.at('b'))).toThrow(named('FileSystemException', { code: 'ENOSPC' }));
    expect([Files.readString(here.at('a')), Files.exists(there.at('b'))]).toEqual(['precious', false]);
  });

  test('keeps the target if the source cannot be read', () => {
    const [here, there] = [scene({ a: file({ mode: 0 }) }), scene({ b: 'old' })];
    expect(() => Files[method](here.at('a'), there.at('b'), 'REPLACE_EXISTING')).toThrow(
      named('AccessDeniedException'),
    );
    expect(Files.readString(there.at('b'))).toBe('old');
  });

  test('takes a link to another platform with its separator', () => {
    const [here, there] = [scene({ link: symlink('a/b') }), scene({}, Configuration.windows())];
    expect(String(Files.readSymbolicLink(Files[method](here.at('link'), there.at('l'), 'NOFOLLOW_LINKS')))).toBe(
      'a\\b',
    );
  });
});

describe('copy', () => {
  test('follows a link unless told not to, and leaves a directory empty', () => {
    const { at, fs } = scene({ d: { f: 'x' }, link: symlink('d') });
    expect(fs.readdirSync(String(Files.copy(at('link'), 'followed')))).toEqual([]);
    expect(Files.isSymbolicLink(at('followed'))).toBe(false);
    expect(Files.isSymbolicLink(Files.copy(at('link'), 'kept', 'NOFOLLOW_LINKS'))).toBe(true);
  });

  test('gives the mode less the umask, and with COPY_ATTRIBUTES all of it, the exact times and user attributes', () => {
    const { at, fs } = scene({ a: file({ mode: 0o777 }) });
    Files.setAttribute(at('a'), 'user:k', bytes('v'));
    Files.setLastModifiedTime(at('a'), 1_000_000_123n);
    const facts = (path) => [
      modeOf(path),
      fs.statSync(String(path), { bigint: true }).mtimeNs === 1_000_000_123n,
      Files.readAttributes(path, 'user:*'),
    ];
    expect(facts(Files.copy(at('a'), 'plain'))).toEqual([0o755, false, {}]);
    expect(facts(Files.copy(at('a'), 'full', 'COPY_ATTRIBUTES'))).toEqual([0o777, true, { k: bytes('v') }]);
  });

  test("keeps every separator of a link's target", () => {
    const [here, there] = [scene({ link: symlink('a//b/') }), scene()];
    Files.copy(here.at('link'), 'copy', 'NOFOLLOW_LINKS');
    Files.move(here.at('link'), there.at('moved'));
    expect([here.fs.readlinkSync('copy'), there.fs.readlinkSync('moved')]).toEqual(['a//b/', 'a//b/']);
  });

  test('takes the creation time along to another file system', () => {
    const source = Files.setAttribute(scene({ a: '' }).at('a'), 'creationTime', 5000);
    for (const target of [
      Files.copy(source, scene().at('a'), 'COPY_ATTRIBUTES'),
      Files.move(source, scene().at('a')),
    ]) {
      expect(Files.getAttribute(target, 'creationTime')).toEqual(new Date(5000));
    }
  });

  test('refuses an array of strings before it replaces the target, and options for a stream', () => {
    const path = scene({ a: 'old' }).at('a');
    expect(() => Files.copy(['text'], path, 'REPLACE_EXISTING')).toThrow(/Each part/);
    expect(() => Files.copy(path, new PassThrough(), 'NOFOLLOW_LINKS')).toThrow(named('IllegalArgumentException'));
    expect(Files.readString(path)).toBe('old');
  });

  test("gives a directory from Windows the target's usual mode", () => {
    const source = scene({ d: {} }, Configuration.windows()).at('d');
    expect(modeOf(Files.copy(source, scene().at('d'), 'COPY_ATTRIBUTES'))).toBe(0o755);
  });

  test('from a stream, bytes, or parts', () => {
    const { at } = scene({ a: 'abcdef' });
    const input = Files.newInputStream(at('a'));
    input.skip(2);
    expect(Files.copy(input, at('b'))).toBe(4);
    expect([input.read(), Files.readString(at('b'))]).toEqual([-1, 'cdef']);
    expect(() => Files.copy(bytes('x'), at('b'))).toThrow(named('FileAlreadyExistsException'));
    expect(Files.copy([bytes('1'), bytes('23')], at('b'), 'REPLACE_EXISTING')).toBe(3);
    expect(() => Files.copy(Readable.from([]), at('b'), 'REPLACE_EXISTING')).toThrow(/synchronous iterable/);
    expect(Files.readString(at('b'))).toBe('123');
  });

  test("to a stream, which may keep what it is given, as Node's do", async () => {
    const content = 'a'.repeat(300_000) + 'b'.repeat(300_000);
    const sink = new PassThrough();
    expect(Files.copy(scene({ a: content }).at('a'), sink)).toBe(600_000);
    expect(text(Buffer.concat(await sink.end().toArray())) === content).toBe(true);
  });
});

describe('move', () => {
  test('renames a whole tree, but not into itself', () => {
    const { at, disk } = scene({ a: { b: { f: 'x' } } });
    expect(() => Files.move(at('a'), 'a/b/c')).toThrow('a -> a/b/c: Invalid argument');
    Files.move(at('a'), 'z');
    expect(disk.toJSON()).toEqual({ '/work/z/b/f': 'x' });
  });

  test('ATOMIC_MOVE replaces unasked, and stays on its volume', () => {
    const { at } = scene({ a: 'new', b: 'old' }, TWO_DRIVES);
    expect(Files.readString(Files.move(at('a'), 'b', 'ATOMIC_MOVE'))).toBe('new');
    for (const target of [at('D:\\b'), scene().at('b')]) {
      expect(() => Files.move(at('b'), target, 'ATOMIC_MOVE')).toThrow(named('AtomicMoveNotSupportedException'));
    }
  });

  test('to another volume keeps the time, and takes only an empty directory', () => {
    const { at, fs } = scene({ f: 'x', empty: {}, full: { a: '' } }, TWO_DRIVES);
    Files.setLastModifiedTime(at('f'), 5000);
    expect(Files.getLastModifiedTime(Files.move(at('f'), 'D:\\f'))).toEqual(new Date(5000));
    Files.move(at('empty'), 'D:\\empty');
    expect(() => Files.move(at('full'), 'D:\\full')).toThrow(named('DirectoryNotEmptyException'));
    expect([fs.readdirSync('.'), fs.readdirSync('D:\\')]).toEqual([['full'], ['empty', 'f']]);
  });

  test('copies and deletes when a rename is made to fail with EXDEV', () => {
    const { at, disk } = scene({ a: 'x' });
    disk.faults.inject({ op: 'rename', code: 'EXDEV' });
    Files.move(at('a'), 'b');
    expect(disk.toJSON()).toEqual({ '/work/b': 'x' });
  });

  test('takes its copy back if the source cannot be deleted', () => {
    const [here, there] = [scene({ d: directory({ mode: 0o755 }), 'd/f': 'x' }), scene()];
    here.fs.chmodSync('d', 0o555);
    expect(() => Files.move(here.at('d/f'), there.at('f'))).toThrow(named('AccessDeniedException'));
    expect([Files.exists(here.at('d/f')), Files.exists(there.at('f'))]).toEqual([true, false]);
  });
});
