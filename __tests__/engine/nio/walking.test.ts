import { Configuration, Files, SecureDirectoryStream, symlink } from '../../../src';
import { bytes, named, scene, texts } from './scene';

const TREE = { t: { a: { x: '1', y: '22' }, b: {}, c: '333' } };

describe('listing', () => {
  test('resolves the names against the directory, and fails when it is called', () => {
    const { at } = scene(TREE);
    expect(Files.list(at('t')).toArray()).toEqual([at('t/a'), at('t/b'), at('t/c')]);
    expect([texts(Files.list(at(''))), texts(Files.list(at('/')))]).toEqual([['t'], ['/work']]);
    expect(() => Files.list(at('t/c'))).toThrow(named('NotDirectoryException'));
    expect(() => Files.newDirectoryStream(at('no'))).toThrow(named('NoSuchFileException'));
  });

  test('a directory stream filters by a glob or, as it goes, by a function', () => {
    const { at } = scene(TREE);
    expect(texts(Files.newDirectoryStream(at('t'), '{a,c}'))).toEqual(['t/a', 't/c']);
    expect(() => Files.newDirectoryStream(at('t'), '[')).toThrow(named('PatternSyntaxException'));
    const filter = jest.fn((path) => Files.isDirectory(path));
    const [first] = Files.newDirectoryStream(at('t'), filter);
    expect([first, filter.mock.calls.length]).toEqual([at('t/a'), 1]);
  });

  test('a directory stream is iterated once, and closing ends that', () => {
    const stream = Files.newDirectoryStream(scene(TREE).at('t'));
    const iterator = stream[Symbol.iterator]();
    expect(() => [...stream]).toThrow(named('IllegalStateException'));
    stream.close();
    expect(iterator.next().done).toBe(true);
    expect(() => [...stream]).toThrow(named('ClosedDirectoryStreamException'));
  });

  test('a directory stream closes with its file system', () => {
    const { at, disk } = scene(TREE);
    const stream = Files.newDirectoryStream(at('t'));
    disk.close();
    expect(() => [...stream]).toThrow(named('ClosedDirectoryStreamException'));
  });
});

describe('a secure directory stream', () => {
  const open = (path) => Files.newDirectoryStream(path) as SecureDirectoryStream;

  test('is what Linux gives, and Windows does not', () => {
    expect(open(scene().at(''))).toBeInstanceOf(SecureDirectoryStream);
    expect(open(scene({}, Configuration.windows()).at(''))).not.toBeInstanceOf(SecureDirectoryStream);
  });

  test('finds no directory below a regular file, whether or not it follows links', () => {
    const stream = open(scene(TREE).at('t'));
    for (const options of [[], ['NOFOLLOW_LINKS']]) {
      expect(() => stream.newDirectoryStream('c/x', ...options)).toThrow(named('NotDirectoryException'));
    }
  });

  test('stays with its directory when that is moved and a link takes its place', () => {
    const { at, disk } = scene({ ...TREE, decoy: { c: 'keep' }, '/far/away': {} });
    const stream = open(at('t'));
    const inner = stream.newDirectoryStream('a');
    Files.move(at('t'), '/far/away/t');
    Files.createSymbolicLink(at('t'), 'decoy');

    expect(stream.getFileAttributeView('c', 'basic').readAttributes().size()).toBe(3);
    expect(stream.getFileAttributeView('basic').readAttributes().isDirectory()).toBe(true);
    stream.deleteFile('c');
    stream.deleteDirectory('b');
    inner.move('x', stream, 'z');
    inner.newByteChannel('y', 'APPEND').write(bytes('!'));
    expect(disk.toJSON()).toEqual({ '/far/away/t/a/y': '22!', '/far/away/t/z': '1', '/work/decoy/c': 'keep' });
    expect(texts(inner)).toEqual(['t/a/x', 't/a/y']);
  });

  test('refuses the wrong kind, a link, a deleted directory, and all after closing', () => {
    const { at } = scene({ ...TREE, 't/link': symlink('a') });
    const stream = open(at('t'));
    expect(() => stream.deleteFile('b')).toThrow('b: Is a directory');
    expect(() => stream.deleteDirectory('c')).toThrow('c: Not a directory');
    expect(() => stream.newDirectoryStream('link', 'NOFOLLOW_LINKS')).toThrow(/symbolic links/);
    const gone = stream.newDirectoryStream('b');
    Files.delete(at('t/b'));
    Files.createDirectory(at('t/b'));
    expect(() => gone.newByteChannel('f', 'CREATE', 'WRITE')).toThrow(named('NoSuchFileException'));
    const view = stream.getFileAttributeView('basic');
    stream.close();
    expect(() => view.readAttributes()).toThrow(named('ClosedDirectoryStreamException'));
  });
});

describe('walk and find', () => {
  test('go depth first, as deep as they may', () => {
    const { at } = scene(TREE);
    expect(texts(Files.walk(at('t')))).toEqual(['t', 't/a', 't/a/x', 't/a/y', 't/b', 't/c']);
    expect(texts(Files.walk(at('t'), 1))).toEqual(['t', 't/a', 't/b', 't/c']);
    expect(texts(Files.walk(at('t'), 0))).toEqual(['t']);
    const isLong = (_, attributes) => attributes.isRegularFile() && attributes.size() > 1;
    expect(texts(Files.find(at('t'), Infinity, isLong))).toEqual(['t/a/y', 't/c']);
    expect(() => Files.walk(at('t'), -1)).toThrow(named('IllegalArgumentException'));
    expect(() => Files.walk(at('no'))).toThrow(named('NoSuchFileException'));
  });

  test('filter and map are lazy too, and closing reaches back through them', () => {
    const walk = Files.walk(scene(TREE).at('t'));
    const [first] = walk.filter(Files.isRegularFile).map(Files.readString);
    expect([first, walk.next().done]).toEqual(['1', true]);
    const { at } = scene(TREE);
    Files.list(at('t/a')).forEach(Files.delete);
    expect(
      Files.walk(at('t/a'))
        .map(() => undefined)
        .toArray(),
    ).toStrictEqual([undefined]);
  });

  test('read a directory only when they come to it', () => {
    const { at } = scene(TREE);
    const walk = Files.walk(at('t'));
    expect([walk.next().value, walk.next().value]).toEqual([at('t'), at('t/a')]);
    Files.createFile(at('t/b/late'));
    expect(texts(walk)).toContain('t/b/late');
  });

  test('follow links only if asked, and then notice a loop but not a second way in', () => {
    const { at } = scene({ t: { a: { f: '' }, b: symlink('a'), dangling: symlink('nowhere') } });
    expect(texts(Files.walk(at('t')))).toEqual(['t', 't/a', 't/a/f', 't/b', 't/dangling']);
    expect(texts(Files.walk(at('t'), 'FOLLOW_LINKS'))).toEqual(['t', 't/a', 't/a/f', 't/b', 't/b/f', 't/dangling']);
    Files.createSymbolicLink(at('t/a/up'), '..');
    const loop = named('FileSystemLoopException', { file: 't/a/up' });
    expect(() => [...Files.walk(at('t'), 'FOLLOW_LINKS')]).toThrow(loop);
  });

  test('go as deep as a path can', () => {
    const { at } = scene();
    Files.createDirectories(at('d/'.repeat(1000)));
    expect(Files.walk(at('d')).toArray()).toHaveLength(1000);
  });
});

describe('walkFileTree', () => {
  function visits(answers, start = scene(TREE).at('t'), depth = Infinity) {
    const seen = [];
    const note = (mark) => (path) => answers[seen[seen.push(mark + path.getFileName()) - 1]];
    const visitor = {
      preVisitDirectory: note('>'),
      visitFile: note(''),
      visitFileFailed: note('!'),
      postVisitDirectory: note('<'),
    };
    Files.walkFileTree(start, [], depth, visitor);
    return seen.join(' ');
  }

  test.each([
    [{}, '>t >a x y <a >b <b c <t'],
    [{ '>a': 'SKIP_SUBTREE' }, '>t >a >b <b c <t'],
    [{ '>a': 'SKIP_SIBLINGS' }, '>t >a <t'],
    [{ x: 'SKIP_SIBLINGS' }, '>t >a x <a >b <b c <t'],
    [{ x: 'SKIP_SUBTREE', '<a': 'SKIP_SIBLINGS' }, '>t >a x y <a >b <b c <t'],
    [{ y: 'TERMINATE' }, '>t >a x y'],
  ])('given %j it visits %s', (answers, expected) => {
    expect(visits(answers)).toBe(expected);
  });

  test('a directory at the limit is a file, and one that cannot be read is a failure', () => {
    const { at, fs } = scene(TREE);
    expect(visits({}, at('t'), 1)).toBe('>t a b c <t');
    fs.chmodSync('t/a', 0o444);
    fs.chmodSync('t/b', 0);
    expect(visits({}, at('t'))).toBe('>t >a !x !y <a !b c <t');
    expect(() => Files.walkFileTree(at('t'), {})).toThrow(named('AccessDeniedException'));
  });

  test('deletes a tree', () => {
    const { at } = scene(TREE);
    Files.walkFileTree(at('t'), { visitFile: Files.delete, postVisitDirectory: Files.delete });
    expect(Files.notExists(at('t'))).toBe(true);
  });

  test('refuses an answer that is none', () => {
    expect(() => visits({ x: true })).toThrow(/The result of a visit must be one of/);
  });
});
