import { inspect } from 'node:util';
import fc from 'fast-check';
import { Configuration, FileSystems, newFileSystem, symlink } from '../../../src';
import { PRESETS } from './recorded';
import { named, scene } from './scene';

describe.each(Object.entries(PRESETS))('the laws of paths on %s', (preset, configuration) => {
  const disk = newFileSystem(configuration, { name: `laws of ${preset}` });
  afterAll(() => disk.close());
  const roots = preset === 'windows' ? ['C:\\', 'd:/', '\\\\host\\share\\', '\\', 'C:', ''] : ['/', ''];
  const plain = fc.constantFrom('a', 'A', 'b.txt', 'é', 'e\u0301', 'x y', '%41', '#1', '😀', '...a');
  const dotted = fc.oneof(plain, fc.constantFrom('.', '..'));
  const under = (root, name) => fc.array(name, { maxLength: 5 }).map((names) => disk.getPath(root + names.join('/')));
  const anyPath = fc.constantFrom(...roots).chain((root) => under(root, dotted));
  const pair = (first, second) =>
    fc.constantFrom(...roots).chain((root) => fc.tuple(under(root, first), under(root, second)));
  const holds = (arbitrary, law) => fc.assert(fc.property(arbitrary, law), { seed: 6, numRuns: 300 });

  test('resolve undoes relativize', () => {
    holds(
      pair(plain, dotted),
      ([from, to]) => from.resolve(from.relativize(to)).normalize().equals(to.normalize()) || isRespelt(from, to),
    );
  });

  /** Where names compare loosely and paths do not, the way back keeps the spelling of `from`. */
  function isRespelt(from, to) {
    const reached = from.resolve(from.relativize(to)).normalize();
    return preset === 'osx' && reached.startsWith(to.normalize()) && to.normalize().startsWith(reached);
  }

  test('relativize undoes resolve', () => {
    holds(fc.tuple(under(roots[0], plain), under('', plain)), ([from, step]) =>
      from.relativize(from.resolve(step)).equals(step),
    );
  });

  test('normalize is idempotent', () => {
    holds(anyPath, (path) => path.normalize().normalize().equals(path.normalize()));
  });

  test('a URI round-trips', () => {
    holds(anyPath, (path) => FileSystems.getPath(path.toUri()).equals(path.toAbsolutePath()));
  });

  test('text round-trips, and a parent and a name make the path', () => {
    holds(anyPath, (path) => disk.getPath(String(path)).equals(path));
    holds(anyPath, (path) => path.getParent()?.resolve(path.getFileName()).equals(path) ?? path.getNameCount() <= 1);
  });

  test('compareTo is antisymmetric, and zero just for equal paths', () => {
    holds(pair(plain, plain), ([a, b]) => Math.sign(a.compareTo(b)) === -Math.sign(b.compareTo(a)));
    holds(pair(plain, plain), ([a, b]) => (a.compareTo(b) === 0) === a.equals(b));
  });
});

test('a path prints well, and toEqual agrees with equals', () => {
  const { at } = scene({}, Configuration.windows());
  expect([`${at('a/b')}`, JSON.stringify(at('a')), inspect(at('a'))]).toEqual(['a\\b', '"a"', 'Path(a)']);
  expect(at('a/B')).toEqual(at('A\\b'));
  expect(at('a/b')).not.toEqual(at('a/c'));
  expect([...at('a/b')]).toStrictEqual([at('a'), at('b')]);
  expect([...at('a/b')].flatMap((name) => [...name])).toEqual([at('a'), at('b')]);
  expect(at('/a')).not.toEqual(at('a'));
  expect(scene().at('a')).not.toEqual(scene().at('a'));
});

test('Windows takes paths with half a root', () => {
  const { at } = scene({}, Configuration.windows());
  expect([at('\\foo').isAbsolute(), at('C:foo').isAbsolute()]).toEqual([false, false]);
  expect([at('\\foo'), at('C:foo')].map((path) => String(path.toAbsolutePath()))).toEqual(['C:\\foo', 'C:\\work\\foo']);
  expect(() => at('a?b')).toThrow(named('InvalidPathException'));
});

test('toRealPath gives the stored spelling, with or without links', () => {
  const { at } = scene({ Dir: { File: '' }, Link: symlink('Dir') }, Configuration.osX());
  expect(String(at('link/./file').toRealPath())).toBe('/work/Dir/File');
  expect(String(at('dir/../link/file').toRealPath('NOFOLLOW_LINKS'))).toBe('/work/Link/File');
});

// As the JDK 25 answers on Linux.
test.each([
  ['dir/sub/../..', '/work'],
  ['dir/file/..', '/work/dir'],
  ['../../work/link', '/work/link'],
  ['link/..', '/work/link/..'],
  ['link/../../dir', '/work/link/../../dir'],
  ['link/../sub/..', '/work/link/..'],
])('toRealPath without links keeps a .. only after a link: %s', (path, expected) => {
  const { at } = scene({ dir: { sub: {}, file: '' }, link: symlink('dir/sub') });
  expect(String(at(path).toRealPath('NOFOLLOW_LINKS'))).toBe(expected);
});
