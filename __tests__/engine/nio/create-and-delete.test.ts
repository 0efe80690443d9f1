import { Configuration, Files, PosixFilePermissions, directory, file, symlink } from '../../../src';
import { modeOf, named, nameOf, scene } from './scene';

describe('creating', () => {
  test('what one face writes, the other sees', () => {
    const { at, fs } = scene();
    Files.createFile(Files.createDirectories(at('a/b')).resolve('empty'));
    Files.createSymbolicLink(at('link'), 'a/b');
    Files.createLink(at('twin'), 'a/b/empty');
    fs.writeFileSync('link/empty', 'from fs');
    expect(Files.readString(at('twin'))).toBe('from fs');
    expect([fs.statSync('twin').nlink, fs.readlinkSync('link')]).toEqual([2, 'a/b']);
    expect(Files.readSymbolicLink(at('link'))).toEqual(at('a/b'));
  });

  test("errors have Java's name and message, and Node's code", () => {
    const { at } = scene({ f: '', locked: directory({ mode: 0o555 }) });
    expect(() => Files.createFile(at('f'))).toThrow(named('FileAlreadyExistsException', { code: 'EEXIST', file: 'f' }));
    expect(() => Files.createFile(at('no/f'))).toThrow(named('NoSuchFileException', { message: 'no/f' }));
    expect(() => Files.createFile(at('locked/f'))).toThrow(named('AccessDeniedException', { code: 'EACCES' }));
    expect(() => Files.createLink(at('n'), 'gone')).toThrow(named('NoSuchFileException', { message: 'n -> gone' }));
    expect(() => Files.createDirectories(at('f/a/b'))).toThrow('/work/f/a: Not a directory');
    expect(() => Files.readSymbolicLink(at('f'))).toThrow(named('NotLinkException'));
    for (const name of ['', '/', 'locked/.', 'locked']) {
      expect(() => Files.createFile(at(name))).toThrow(named('FileAlreadyExistsException'));
    }
  });

  test('createDirectories accepts a link to a directory, but no file and no dangling link', () => {
    const { at } = scene({ d: {}, f: '', good: symlink('d'), dangling: symlink('nowhere') });
    const outcomes = ['good', 'good/sub', 'f', 'dangling', 'dangling/sub'].map((name) =>
      nameOf(() => Files.createDirectories(at(name))),
    );
    expect(outcomes).toEqual(['ok', 'ok', ...Array(3).fill('FileAlreadyExistsException')]);
    expect(Files.isDirectory(at('d/sub'))).toBe(true);
  });

  test('initial permissions pass through the umask, and go to each new directory', () => {
    const { at } = scene();
    expect(modeOf(Files.createFile(at('f'), PosixFilePermissions.asFileAttribute('rwxrwxrwx')))).toBe(0o755);
    Files.createDirectories(at('a/b'), PosixFilePermissions.asFileAttribute('rwx------'));
    expect([modeOf(at('a')), modeOf(at('a/b')), modeOf(at(''))]).toEqual([0o700, 0o700, 0o755]);
  });

  test('an attribute that cannot be initial creates nothing', () => {
    const { at } = scene();
    const time = { name: 'basic:lastModifiedTime', value: new Date(0) };
    expect(() => Files.createFile(at('f'), time)).toThrow(named('UnsupportedOperationException'));
    expect(() => Files.createDirectory(at('f'), { name: 'posix:permissions', value: 'rwx' })).toThrow(/rwxr-x---/);
    expect(Files.notExists(at('f'))).toBe(true);
  });

  test('temporary names are private, differ, and repeat from run to run', () => {
    const make = () => {
      const { at, disk } = scene();
      return [Files.createTempFile(at(''), 'a'), Files.createTempFile(at(''), 'a'), Files.createTempDirectory(disk)];
    };
    const [first, second, folder] = make();
    expect(String(first)).toMatch(/^a\d+\.tmp$/);
    expect(String(folder)).toMatch(/^\/tmp\/\d+$/);
    expect(first).not.toEqual(second);
    expect([modeOf(first), modeOf(folder)]).toEqual([0o600, 0o700]);
    expect(make().map(String)).toEqual([first, second, folder].map(String));
    expect(() => Files.createTempFile(folder, '../x')).toThrow(named('IllegalArgumentException'));
  });

  test('a temporary name that is taken is passed over', () => {
    const taken = String(Files.createTempFile(scene().at('')));
    const { at } = scene({ [taken]: 'mine' });
    expect(String(Files.createTempFile(at('')))).not.toBe(taken);
  });

  test('on Windows a link to a directory works as one', () => {
    const { at, fs } = scene({ 'a/d/f': 'x' }, Configuration.windows());
    Files.createSymbolicLink(at('a/link'), 'd');
    expect(fs.readFileSync('a/link/f', 'utf8')).toBe('x');
    Files.delete(at('a/link'));
    expect(fs.readdirSync('a')).toEqual(['d']);
  });
});

describe('deleting', () => {
  test('takes a file, an empty directory, or a link and not its target', () => {
    const { at, fs } = scene({ f: '', empty: {}, full: { a: '' }, link: symlink('full') });
    for (const name of ['f', 'empty', 'link']) Files.delete(at(name));
    expect(() => Files.delete(at('f'))).toThrow(named('NoSuchFileException'));
    expect(() => Files.deleteIfExists(at('full'))).toThrow(named('DirectoryNotEmptyException', { code: 'ENOTEMPTY' }));
    expect(() => Files.deleteIfExists(at('full/a/b'))).toThrow('full/a/b: Not a directory');
    expect([Files.deleteIfExists(at('f')), Files.deleteIfExists(at('full/a'))]).toEqual([false, true]);
    expect(fs.readdirSync('.')).toEqual(['full']);
  });

  test('only Windows refuses a read-only file', () => {
    const outcomes = [Configuration.unix(), Configuration.osX(), Configuration.windows()].map((configuration) => {
      const { at } = scene({ f: file({ mode: 0o444 }), d: {} }, configuration);
      Files.delete(at('d'));
      return nameOf(() => Files.delete(at('f')));
    });
    expect(outcomes).toEqual(['ok', 'ok', 'AccessDeniedException']);
  });
});
