import { Configuration, Files, FileSystems, newFileSystem } from '../../src';
import { FileSystemMap, installProvider } from '../../src/entries/provider';

const named = (name, message = /./) => expect.objectContaining({ name, message: expect.stringMatching(message) });

describe('file systems in memory', () => {
  test('a named one is found under both schemes until it is closed', () => {
    const disk = newFileSystem(Configuration.unix(), { name: 'my disk' });
    expect(FileSystems.getFileSystem('heapfs://my%20disk')).toBe(disk);
    expect(FileSystems.getFileSystem(new URL('memory:///?name=my disk'))).toBe(disk);
    expect(FileSystems.getPath('MEMORY:/a/b%20c?name=my%20disk')).toEqual(disk.getPath('/a/b c'));
    const again = [
      () => newFileSystem(Configuration.unix(), { name: 'my disk' }),
      () => FileSystems.newFileSystem('memory:///?name=my+disk'),
    ];
    for (const open of again) expect(open).toThrow(named('FileSystemAlreadyExistsException', /my%20disk/));
    disk.close();
    expect(() => FileSystems.getFileSystem('heapfs://my%20disk')).toThrow(named('FileSystemNotFoundException'));
    for (const open of again) open().close();
  });

  test.each(['unix', 'osX', 'windows'])('a path of an unnamed one comes back from its URI under %s', (preset) => {
    const path = newFileSystem(Configuration[preset]()).fork().getPath('a #%é').toAbsolutePath();
    expect(FileSystems.getPath(path.toUri()).equals(path)).toBe(true);
  });

  test.each([
    { capacity: 4 * 1024 ** 2, blockSize: 512 },
    { capacity: '4MB', blockSize: '512' },
    new Map(Object.entries({ capacity: '4096 KiB', blockSize: '512B' })),
  ])('env gives the capacity and the block size: %p', (env) => {
    using disk = FileSystems.newFileSystem('memory:///', env);
    const [store] = disk.getFileStores();
    expect([store.getTotalSpace(), store.getBlockSize()]).toEqual([4 * 1024 ** 2, 512]);
  });

  test('env gives the configuration and the files', () => {
    using disk = FileSystems.newFileSystem('heapfs://w', { configuration: Configuration.windows(), files: { a: 'x' } });
    expect(disk.name).toBe('w');
    expect(Files.readString(FileSystems.getPath('heapfs://w/C:/work/A'))).toBe('x');
  });

  test.each([
    ['heapfs://bad', { capacity: 'lots' }, /capacity must be a number of bytes/],
    ['heapfs://bad', { blockSize: -1 }, /blockSize must be/],
    ['heapfs://bad', { size: 1 }, /unknown option 'size'/],
    ['heapfs://bad', { files: { a: 1 } }, /files\['a'\]/],
    ['heapfs://bad', null, /env must be an object/],
    ['heapfs://bad?x', {}, /no query/],
    ['heapfs:///', {}, /heapfs:\/\/name/],
    ['heapfs://%ff', {}, /escaped UTF-8/],
    ['memory://bad/', {}, /name=/],
    ['C:\\a.zip', {}, /must start with a scheme/],
    [7, {}, /a string or a URL/],
  ])('%p with %p is refused, and leaves no entry', (uri, env, message) => {
    expect(() => FileSystems.newFileSystem(uri, env)).toThrow(named('IllegalArgumentException', message));
    expect(() => FileSystems.getFileSystem('heapfs://bad')).toThrow(named('FileSystemNotFoundException'));
  });

  test('another copy of heapfs finds them, and generates other names', () => {
    using disk = newFileSystem(Configuration.unix(), { name: 'shared' });
    const { name } = newFileSystem();
    jest.isolateModules(() => {
      const other = jest.requireActual('../../src');
      expect(other.FileSystems).not.toBe(FileSystems);
      expect(other.FileSystems.getFileSystem('heapfs://shared')).toBe(disk);
      expect(other.newFileSystem().name).toBe(name.replace(/\d+/, (count) => String(Number(count) + 1)));
    });
  });
});

describe('providers', () => {
  test.each([
    ['jar:heapfs://a/b.zip!/', /import 'heapfs\/zip'/],
    ['webdavs://user:password@localhost/', /^(?!.*password).*import 'heapfs\/webdav'/],
    ['azb://?endpoint=x', /import 'heapfs\/azure'/],
    ['constructor://a', /Those installed are heapfs, memory/],
  ])('the error for %s says what is missing', (uri, message) => {
    for (const call of [FileSystems.newFileSystem, FileSystems.getFileSystem, FileSystems.getPath])
      expect(() => call(uri)).toThrow(named('ProviderNotFoundException', message));
  });

  test('one that is installed opens URIs, and the files that it knows', () => {
    const provider = {
      scheme: 'box',
      identify: (uri) => `box://${new URL(uri).host}`,
      open: (_uri, env) => newFileSystem(Configuration.unix(), env),
      openPath: (path) => (path.toString().endsWith('.box') ? newFileSystem() : null),
      getPath: (fileSystem, uri) => fileSystem.getPath(new URL(uri).pathname),
    };
    installProvider(provider);
    expect(FileSystems.installedProviders()).toContain(provider);
    using box = FileSystems.newFileSystem('box://one', { files: { '/a': 'x' } });
    expect(Files.readString(FileSystems.getPath('box://one/a'))).toBe('x');
    expect(FileSystems.newFileSystem(box.getPath('a.box')).isOpen()).toBe(true);
    expect(() => FileSystems.newFileSystem(box.getPath('a.zip'))).toThrow(
      named('ProviderNotFoundException', /'a.zip'.*import 'heapfs\/zip'/),
    );
    for (const wrong of [{ scheme: 'Box:' }, { scheme: 'heapfs' }, { open: undefined }])
      expect(() => installProvider({ ...provider, ...wrong })).toThrow(named('IllegalArgumentException'));
  });
});

describe('FileSystemMap', () => {
  test('adds, finds, lists and removes', () => {
    const map = new FileSystemMap();
    const create = jest.fn(() => newFileSystem());
    const [a, b] = [map.add('x:a', create), map.addIfAbsent('x:b', create)];
    expect(() => map.add('x:a', create)).toThrow(named('FileSystemAlreadyExistsException', /x:a/));
    expect(map.addIfAbsent('x:a', create)).toBe(a);
    expect(create).toHaveBeenCalledTimes(2);
    expect(map.get('x:b')).toBe(b);
    expect(map.list()).toEqual(['x:a', 'x:b']);
    expect(map.remove('x:a')).toBe(a);
    b.close();
    expect([map.list(), map.find('x:a'), map.remove('x:b'), a.isOpen()]).toEqual([[], null, null, true]);
    expect(() => map.get('x:a')).toThrow(named('FileSystemNotFoundException', /x:a/));
  });

  test('a failed creation leaves no entry', () => {
    const map = new FileSystemMap();
    expect(() => map.add('x:a', () => newFileSystem(null))).toThrow(/Configuration/);
    expect(map.list()).toEqual([]);
  });

  test('closing a removed file system leaves its successor', () => {
    const map = new FileSystemMap();
    const first = map.add('x:a', newFileSystem);
    map.remove('x:a');
    const second = map.add('x:a', newFileSystem);
    first.close();
    expect(map.find('x:a')).toBe(second);
  });
});
