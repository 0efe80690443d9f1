// Where the JDK's zip file system has an answer, the expected values are what JDK 17 and 25 gave.
import {
  FileSystemAlreadyExistsException,
  FileSystemNotFoundException,
  FileSystems,
  Files,
  IllegalArgumentException,
  newFileSystem,
  NoSuchFileException,
  ProviderNotFoundException,
  UnsupportedOperationException,
} from '../../../src/index';
import { archive, open, shelf } from './archives';

const HELLO = archive([{ name: 'd/x y.txt', content: 'hello' }]);
const attribute = (zip, path, name) => Files.getAttribute(zip.getPath(path), name);

test('create makes an empty archive at once, and keeps one that exists', () => {
  const { open, bytes } = shelf();
  expect(open).toThrow(NoSuchFileException);
  open({ create: 'true' });
  expect(bytes()).toEqual(archive([]));
  expect(shelf(HELLO).open({ create: true }).toJSON()).toEqual({ '/d/x y.txt': 'hello' });
});

test('no provider opens a directory, or a file that neither is nor is called an archive', () => {
  const disk = newFileSystem(undefined, { files: { 'notes.txt': 'text', 'book.epub': HELLO } });
  for (const path of ['.', 'notes.txt']) {
    expect(() => FileSystems.newFileSystem(disk.getPath(path))).toThrow(ProviderNotFoundException);
  }
  expect(FileSystems.newFileSystem(disk.getPath('book.epub')).fs.readdirSync('/')).toEqual(['d']);
});

test.each([
  [{ creat: true }, /unknown option 'creat'/],
  [{ accessMode: 'readOnly' }, /create cannot be true/],
  [{ accessMode: 'rw' }, /accessMode must be one of/],
  [{ compressionMethod: 'LZMA' }, /compressionMethod must be one of/],
  [{ encoding: 'zz' }, /names cannot be in 'zz'/],
  [{ encoding: 'UTF-16' }, /names cannot be in 'UTF-16'/],
  [{ enablePosixFileAttributes: 'yes' }, /must be true or false/],
  [{ defaultOwner: '' }, /defaultOwner must be/],
  [{ defaultPermissions: 'rwx' }, /defaultPermissions must be/],
  [{ releaseVersion: '11.0.2' }, /releaseVersion must be/],
  [{ releaseVersion: 0 }, /releaseVersion must be/],
  [{ maxEntrySize: 2 ** 53 }, /maxEntrySize must be/],
])('%j is refused before anything is created', (env, message) => {
  const { open, disk } = shelf();
  expect(() => open({ create: true, ...env })).toThrow(IllegalArgumentException);
  expect(() => open({ create: true, ...env })).toThrow(message);
  expect(disk.fs.readdirSync('.')).toEqual([]);
});

test('there are no links', () => {
  const zip = open(HELLO);
  expect(() => Files.createSymbolicLink(zip.getPath('l'), zip.getPath('d'))).toThrow(UnsupportedOperationException);
  expect(() => Files.createLink(zip.getPath('l'), zip.getPath('d/x y.txt'))).toThrow(UnsupportedOperationException);
});

describe('the zip view', () => {
  const measures = (zip, path) =>
    ['method', 'compressedSize', 'crc'].map((name) => attribute(zip, path, `zip:${name}`));

  test('describes entries and implied directories', () => {
    const zip = open(HELLO);
    expect([...zip.supportedFileAttributeViews()].sort()).toEqual(['basic', 'zip']);
    expect(measures(zip, 'd/x y.txt')).toEqual([8, 7, 907060870]);
    expect(measures(zip, 'd')).toEqual([0, 0, 0]);
    const all = Files.readAttributes(zip.getPath('d/x y.txt'), 'zip:*');
    expect(all).toMatchObject({ size: 5, isRegularFile: true, crc: 907060870, permissions: null });
    expect(() => Files.setAttribute(zip.getPath('d'), 'zip:crc', 1)).toThrow('read-only');
  });

  test.each([
    [undefined, [8, 6, 2943384164]],
    ['stored', [0, 100, 2943384164]],
  ])('describes a new file as compressionMethod %s will store it', (compressionMethod, expected) => {
    const { use } = shelf(HELLO);
    const write = (zip) => (zip.fs.writeFileSync('d/x y.txt', 'a'.repeat(100)), measures(zip, 'd/x y.txt'));
    expect(use(write, { compressionMethod })).toEqual(expected);
    expect(use((zip) => measures(zip, 'd/x y.txt'))).toEqual(expected);
  });

  test('permissions are stored once they are chosen, can be taken away, and are not enforced', () => {
    const { use } = shelf(HELLO);
    const permissions = (path) => use((zip) => attribute(zip, path, 'zip:permissions'));
    use((zip) => {
      Files.setAttribute(zip.getPath('d'), 'zip:permissions', new Set());
      zip.fs.writeFileSync('d/usual', '');
      zip.fs.writeFileSync('chosen', '', { mode: 0o500 });
      zip.fs.mkdirSync('private', 0o100);
      zip.fs.fchmodSync(zip.fs.openSync('open', 'w'), 0o001);
    });
    use(({ fs }) => fs.writeFileSync('chosen', 'again', { mode: 0o600 }));
    expect(['d', 'd/usual', 'chosen', 'private', 'open'].map(permissions)).toEqual([
      new Set(),
      null,
      new Set(['OWNER_READ', 'OWNER_EXECUTE']),
      new Set(['OWNER_EXECUTE']),
      new Set(['OTHERS_EXECUTE']),
    ]);
    use((zip) => Files.setAttribute(zip.getPath('chosen'), 'zip:permissions', null));
    expect(permissions('chosen')).toBe(null);
  });
});

describe('the posix view', () => {
  const posix = (zip) => [
    String(Files.getOwner(zip.getPath('d'))),
    String(attribute(zip, 'd', 'posix:group')),
    Files.getPosixFilePermissions(zip.getPath('d/x y.txt')).size,
  ];

  test('is off unless it is enabled', () => {
    const zip = open(HELLO);
    expect(() => Files.getPosixFilePermissions(zip.getPath('d'))).toThrow(UnsupportedOperationException);
    expect(['d', 'd/x y.txt'].map((path) => zip.fs.statSync(path).mode)).toEqual([0o40755, 0o100644]);
  });

  test("shows the archive's owner and all permissions, or the given defaults, which are not stored", () => {
    const { use, disk, path } = shelf(HELLO);
    disk.runAs(0, () => Files.setOwner(path, disk.getUserPrincipalLookupService().lookupPrincipalByName('builder')));
    const env = { enablePosixFileAttributes: true };
    expect(use(posix, env)).toEqual(['builder', 'group', 9]);
    const defaults = { ...env, defaultOwner: 'o', defaultGroup: 'g', defaultPermissions: 'r--r-----' };
    expect(use(posix, defaults)).toEqual(['o', 'g', 2]);
    expect(use((zip) => attribute(zip, 'd/x y.txt', 'zip:permissions'), defaults)).toBe(null);
  });

  test('stores permissions that are set, even if they are the default', () => {
    const { use } = shelf(HELLO);
    const env = { enablePosixFileAttributes: true, defaultPermissions: 'r--------' };
    use((zip) => Files.setPosixFilePermissions(zip.getPath('d'), 'r--------'), env);
    expect(use(({ fs }) => fs.statSync('d').mode)).toBe(0o40400);
  });
});

describe('releaseVersion', () => {
  const jar = (manifest) =>
    archive([
      { name: 'META-INF/MANIFEST.MF', content: manifest },
      { name: 'p/a', content: 'base' },
      { name: 'META-INF/versions/11/p/a', content: '11' },
      { name: 'META-INF/versions/11/q/only', content: '11' },
      { name: 'META-INF/versions/9/p/a', content: '9' },
    ]);
  const MULTI = jar('Manifest-Version: 1.0\r\nmulti-rel\r\n ease: TRUE\r\n\r\n');

  test.each([
    [8, 'base', false],
    [9, '9', false],
    ['10', '9', false],
    [17, '11', true],
    ['runtime', '11', true],
  ])('%j shows the newest version up to it, read-only', (releaseVersion, content, hasNewer) => {
    const zip = open(MULTI, { releaseVersion });
    expect([zip.fs.readFileSync('p/a', 'utf8'), zip.fs.existsSync('q/only')]).toEqual([content, hasNewer]);
    expect(zip.fs.readFileSync('META-INF/versions/9/p/a', 'utf8')).toBe('9');
    expect(() => zip.fs.unlinkSync('p/a')).toThrow('multi-release');
  });

  test("counts only with the word of the manifest's main section", () => {
    const zip = open(jar('Manifest-Version: 1.0\n\nName: p\nMulti-Release: true\n'), { releaseVersion: 17 });
    expect([zip.fs.readFileSync('p/a', 'utf8'), zip.isReadOnly()]).toEqual(['base', false]);
  });
});

describe('jar: URIs', () => {
  let disk;
  beforeEach(() => {
    disk = FileSystems.newFileSystem('heapfs://shelf');
    disk.load({ '/a b.zip': HELLO, '/wow!/outer.zip': archive([{ name: 'in!/inner.zip', content: HELLO }]) });
  });
  afterEach(() => disk.close());

  test('name an archive and its entries while it is open', () => {
    const uri = 'jar:heapfs://shelf/a%20b.zip!/d/x%20y.txt';
    expect(() => FileSystems.getPath(uri)).toThrow(FileSystemNotFoundException);
    const zip = FileSystems.newFileSystem('jar:heapfs://shelf/a%20b.zip');
    expect(zip.getPath('d/x y.txt').toUri()).toBe(uri);
    expect(Files.readString(FileSystems.getPath(uri))).toBe('hello');
    expect(FileSystems.getFileSystem(uri)).toBe(zip);

    disk.fs.symlinkSync('/a b.zip', '/link');
    expect(() => FileSystems.newFileSystem('jar:heapfs://shelf/link!/')).toThrow(FileSystemAlreadyExistsException);
    zip.close();
    expect(() => FileSystems.getFileSystem(uri)).toThrow(FileSystemNotFoundException);
  });

  test('need a URI for the archive', () => {
    expect(() => FileSystems.newFileSystem('jar:/a.zip')).toThrow("the archive's own URI");
  });

  test('find an archive that they created through a link', () => {
    disk.fs.symlinkSync('/work', '/link');
    const zip = FileSystems.newFileSystem('jar:heapfs://shelf/link/new.zip', { create: true });
    expect(FileSystems.getFileSystem(zip.getPath('/').toUri())).toBe(zip);
    zip.close();
  });

  test('nest, also where names end in !', () => {
    const outer = FileSystems.newFileSystem('jar:heapfs://shelf/wow%21/outer.zip!/');
    const inner = FileSystems.newFileSystem(`jar:${outer.getPath('in!/inner.zip').toUri()}`);
    const uri = inner.getPath('d/x y.txt').toUri();
    expect(uri).toBe('jar:jar:heapfs://shelf/wow%21/outer.zip!/in%21/inner.zip!/d/x%20y.txt');
    expect(Files.readString(FileSystems.getPath(uri))).toBe('hello');
    inner.close();
    outer.close();
    expect(() => FileSystems.getPath('jar:'.repeat(100_000))).toThrow('at most 32');
  });
});
