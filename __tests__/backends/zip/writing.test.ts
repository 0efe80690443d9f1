import { deflateRawSync } from 'node:zlib';
import { ZipException } from '../../../src/entries/zip';
import {
  Configuration,
  file,
  Files,
  FileSystems,
  newFileSystem,
  ReadOnlyFileSystemException,
} from '../../../src/index';
import { ArchiveReader } from '../../../src/backends/zip/format/archive-reader';
import { ArchiveWriter } from '../../../src/backends/zip/format/archive-writer';
import { archive, contentsOf, shelf } from './archives';

const OLD = archive([{ name: 'old', content: 'alpha' }]);

const readerOf = (bytes) =>
  new ArchiveReader({ size: bytes.length, read: (at, length) => bytes.subarray(at, at + length) });
const entryNames = (bytes) => readerOf(bytes).entries.map(({ name }) => name.toString());

test.each(['unix', 'osX', 'windows'])('changes are written on close, and not before, under %s', (preset) => {
  const { open, bytes, disk } = shelf(OLD, Configuration[preset]());
  const zip = open();
  Files.createDirectories(zip.getPath('a\\b'));
  Files.writeString(zip.getPath('a/b/new'), 'beta');
  Files.move(zip.getPath('old'), zip.getPath('a/moved'));
  expect(bytes()).toEqual(OLD);
  zip.close();
  zip.close();
  expect(contentsOf(bytes())).toEqual({ '/a/b/new': 'beta', '/a/moved': 'alpha' });
  expect(disk.fs.readdirSync('.')).toEqual(['test.zip']);
});

test('an archive that was only read is not written', () => {
  const { use, disk } = shelf(OLD);
  const { ino } = disk.fs.statSync('test.zip');
  use((zip) => zip.fs.readFileSync('old', { flag: 'r+' }));
  expect(disk.fs.statSync('test.zip').ino).toBe(ino);
});

test('entries that are read, moved or given attributes are not compressed again, even unreadable ones', () => {
  const content = 'compressible '.repeat(50);
  const data = deflateRawSync(content, { level: 0 });
  const { use, bytes } = shelf(
    archive([
      { name: 'd/loose', content, data },
      { name: 'bzip2', content: 'opaque', method: 12 },
    ]),
  );
  use(({ fs }) => {
    fs.readFileSync('d/loose');
    fs.renameSync('d', 'e');
    fs.chmodSync('e/loose', 0o600);
    fs.utimesSync('bzip2', 5, 5);
  });
  expect([bytes().includes(data), bytes().includes('opaque')]).toEqual([true, true]);
  expect(use(({ fs }) => fs.readFileSync('e/loose', 'utf8'))).toBe(content);
});

test('the order, the comments, the bytes before and the bytes of names are kept', () => {
  const legacy = Buffer.from([0x8a, 0xbf]);
  const entries = [{ name: 'z', comment: 'about z' }, { name: 'gone' }, { name: legacy }];
  const { use, bytes } = shelf(Buffer.concat([Buffer.from('stub'), archive(entries, { comment: 'about all' })]));
  use(({ fs }) => {
    for (const name of ['y', 'z', 'b']) fs.writeFileSync(name, 'new');
    fs.unlinkSync('gone');
  });
  const reader = readerOf(bytes());
  expect(reader.entries.map(({ name }) => name)).toEqual(['z', legacy, 'y', 'b'].map((name) => Buffer.from(name)));
  expect([reader.entries[0].comment, reader.comment, ...reader.preamble()].join()).toBe('about z,about all,stub');
});

test('an implied directory gets an entry only when it needs one', () => {
  const { use, bytes } = shelf(archive([{ name: 'kept/a' }, { name: 'emptied/a' }, { name: 'changed/a' }]));
  use(({ fs }) => {
    fs.unlinkSync('emptied/a');
    fs.chmodSync('changed', 0o700);
  });
  expect(entryNames(bytes()).sort()).toEqual(['changed/', 'changed/a', 'emptied/', 'kept/a']);
});

test.each([
  ['before DOS', Date.UTC(1960, 0, 1)],
  ['in an odd second', Date.UTC(2020, 0, 1, 0, 0, 1)],
  ['after 2038', Date.UTC(2200, 0, 1)],
])('a time %s is stored', (_, time) => {
  const { use } = shelf(OLD);
  use((zip) => Files.setLastModifiedTime(zip.getPath('old'), new Date(time)));
  expect(use(({ fs }) => fs.statSync('old').mtimeMs)).toBe(time);
});

test('access times are stored once they are set', () => {
  const { use } = shelf(OLD);
  use(({ fs }) => fs.utimesSync('old', 1000.25, 2000.5));
  expect(use(({ fs }) => fs.statSync('old'))).toMatchObject({ atimeMs: 1_000_250, mtimeMs: 2_000_500 });
});

test('the same steps under the same clock give the same bytes', () => {
  const configuration = Configuration.unix()
    .toBuilder()
    .setFileTimeSource(() => 1e12)
    .build();
  const [first, second] = [shelf(undefined, configuration), shelf(undefined, configuration)];
  for (const { use } of [first, second]) use((zip) => zip.load({ 'a/b': 'text' }), { create: true });
  expect(first.bytes()).toEqual(second.bytes());
  expect(first.use(({ fs }) => fs.statSync('a/b').mtimeMs)).toBe(1e12);
});

test('the archive keeps its mode, and a link to it stays a link', () => {
  const { disk, bytes } = shelf(OLD);
  disk.fs.chmodSync('test.zip', 0o770);
  disk.fs.symlinkSync('test.zip', 'link.zip');
  const zip = FileSystems.newFileSystem(disk.getPath('link.zip'));
  zip.fs.unlinkSync('old');
  zip.close();
  expect(bytes()).toEqual(archive([]));
  expect(disk.fs.statSync('test.zip').mode & 0o777).toBe(0o770);
  expect(disk.fs.readlinkSync('link.zip')).toBe('test.zip');
});

test('an archive lives inside another', () => {
  const { use } = shelf();
  const inInner = (action, env = {}) =>
    use((outer) => {
      const inner = FileSystems.newFileSystem(outer.getPath('inner.jar'), env);
      const result = action(inner);
      inner.close();
      return [result, outer.fs.readdirSync('/')];
    }, env);
  inInner((inner) => inner.load({ a: 'alpha' }), { create: true });
  expect(inInner((inner) => inner.toJSON())).toEqual([{ '/a': 'alpha' }, ['inner.jar']]);
});

test('Files.copy goes in and out, with attributes', () => {
  const source = newFileSystem(Configuration.windows(), { files: { a: 'alpha' } });
  source.fs.utimesSync('a', 1e9, 1e9);
  const { use, disk } = shelf();
  use((zip) => Files.copy(source.getPath('a'), zip.getPath('b'), 'COPY_ATTRIBUTES'), { create: true });
  use((zip) => Files.copy(zip.getPath('b'), zip.getPath('c'), 'COPY_ATTRIBUTES'));
  use((zip) => Files.copy(zip.getPath('c'), disk.getPath('d'), 'COPY_ATTRIBUTES'));
  expect(use((zip) => zip.toJSON())).toEqual({ '/b': 'alpha', '/c': 'alpha' });
  expect([disk.fs.readFileSync('d', 'utf8'), disk.fs.statSync('d').mtimeMs]).toEqual(['alpha', 1e12]);
});

test.each([
  ['cpSync', (fs, ...args) => fs.cpSync(...args)],
  ['promises.cp', (fs, ...args) => fs.promises.cp(...args)],
])('%s copies a tree within an archive, with its modes and times', async (_, cp) => {
  const { open, use } = shelf();
  const files = { 'd/run': file({ content: 'echo', mode: 0o750 }), 'd/e/a': 'alpha', 'd/empty': {}, 'c/e/a': 'old' };
  use((zip) => zip.load(files), { create: true });
  use(({ fs }) => fs.utimesSync('d/run', 1e9, 1e9));
  const zip = open();
  await cp(zip.fs, 'd', 'c', { recursive: true, preserveTimestamps: true });
  zip.fs.rmSync('d', { recursive: true });
  zip.close();
  expect(use((again) => again.toJSON())).toEqual({ '/c/e/a': 'alpha', '/c/empty': null, '/c/run': 'echo' });
  expect(use(({ fs }) => fs.statSync('c/run'))).toMatchObject({ mode: 0o100750, mtimeMs: 1e12 });
});

test('sizes and offsets past 4 GiB are written as ZIP64', () => {
  // A sparse file, in which the zeros take no space.
  const { disk, use } = shelf();
  const descriptor = disk.fs.openSync('test.zip', 'w');
  const zeros = Buffer.alloc(2 ** 28);
  let position = 0;
  const writer = new ArchiveWriter((bytes) => {
    if (bytes !== zeros) disk.fs.writeSync(descriptor, bytes, 0, bytes.length, position);
    position += bytes.length;
  });
  const [small] = readerOf(OLD).entries;
  const size = 17 * zeros.length;
  const large = { ...small, name: Buffer.from('large'), method: 0, size, compressedSize: size };
  writer.addEntry(large, new Array(17).fill(zeros));
  writer.addEntry(small, readerOf(OLD).readRaw(small).data);
  writer.finish(Buffer.alloc(0));
  expect(use(({ fs }) => [fs.statSync('large').size, fs.readFileSync('old', 'utf8')])).toEqual([size, 'alpha']);
});

describe('a close that fails', () => {
  function expectOldArchive({ open, bytes, disk }, message, spoil) {
    const zip = open();
    zip.fs.writeFileSync('new', 'beta');
    spoil(zip);
    const before = bytes();
    expect(() => zip.close()).toThrow(message);
    expect(bytes()).toEqual(before);
    expect(disk.fs.readdirSync('.')).toEqual(['test.zip']);
    expect(zip.isOpen()).toBe(true);
    expect(zip.fs.readFileSync('new', 'utf8')).toBe('beta');
    return zip;
  }

  test.each(['open', 'write', 'fsync', 'close', 'rename'])('in %s loses nothing, and can be tried again', (op) => {
    const place = shelf(OLD);
    const fault = { op, path: '**/*.tmp', code: 'EIO', times: 1 };
    const zip = expectOldArchive(place, expect.objectContaining({ code: 'EIO' }), () =>
      place.disk.faults.inject(fault),
    );
    Files.move(zip.getPath('old'), zip.getPath('later'));
    zip.close();
    expect(zip.isOpen()).toBe(false);
    expect(contentsOf(place.bytes())).toEqual({ '/later': 'alpha', '/new': 'beta' });
  });

  test('because another program has the archive open on Windows works once that lets go', () => {
    const place = shelf(OLD, Configuration.windows());
    const scanner = place.disk.holdOpen('test.zip', { share: ['read', 'write'] });
    const zip = expectOldArchive(place, expect.objectContaining({ code: 'EPERM' }), () => {});
    expect(zip.fs.readFileSync('old', 'utf8')).toBe('alpha');
    scanner.close();
    zip.close();
    expect(contentsOf(place.bytes())).toEqual({ '/new': 'beta', '/old': 'alpha' });
  });

  test('holds on to neither the file nor the URI', () => {
    const { disk, path } = shelf(OLD);
    disk.faults.setMaxOpenFiles(1);
    const uri = `jar:${path.toUri()}`;
    const zip = FileSystems.newFileSystem(uri);
    zip.fs.writeFileSync('new', 'beta');
    expect(() => zip.close()).toThrow(expect.objectContaining({ code: 'EMFILE' }));
    expect(FileSystems.newFileSystem(uri).toJSON()).toEqual({ '/old': 'alpha' });
  });

  test('does not mix its entries with those of an archive that has taken the place of its own', () => {
    const place = shelf(OLD);
    const fault = { op: 'rename', code: 'EIO', times: 1 };
    const zip = expectOldArchive(place, expect.objectContaining({ code: 'EIO' }), () =>
      place.disk.faults.inject(fault),
    );
    place.use((other) => other.load({ old: 'omega' }));
    expect(() => zip.close()).toThrow('it was overwritten while it was open');
    expect(contentsOf(place.bytes())).toEqual({ '/old': 'omega' });
  });

  test('because the outer archive was closed first leaves the changes to be copied out', () => {
    const { open, disk } = shelf(archive([{ name: 'inner.zip', content: OLD }]));
    const outer = open();
    const inner = FileSystems.newFileSystem(outer.getPath('inner.zip'));
    inner.fs.writeFileSync('new', 'beta');
    outer.close();
    expect(() => inner.close()).toThrow('The file system is closed.');
    Files.copy(inner.getPath('new'), disk.getPath('rescued'));
    expect(disk.fs.readFileSync('rescued', 'utf8')).toBe('beta');
  });

  test('on a full disk', () => {
    const small = Configuration.unix().toBuilder().setMaxSize(8192).build();
    expectOldArchive(shelf(OLD, small), /no space/i, () => {});
  });

  test('because the archive was overwritten meanwhile', () => {
    const place = shelf(OLD);
    const other = archive([{ name: 'old', content: 'omega' }]);
    const message = 'Cannot write test.zip: it was overwritten while it was open.';
    expectOldArchive(place, message, () => place.disk.fs.writeFileSync('test.zip', other));
  });

  test('because a move made a name too long', () => {
    const place = shelf(archive([{ name: `a/${'n'.repeat(4092)}` }]));
    expectOldArchive(place, ZipException, ({ fs }) => fs.renameSync('a', 'ab'));
  });
});

describe('an archive that cannot be written', () => {
  test.each([
    ['test.zip', /test\.zip is read-only: the file cannot be written \(permission denied\)/],
    ['.', /test\.zip is read-only: its directory cannot be written \(permission denied\)/],
  ])('because of the mode of %s opens read-only, and says why', (path, reason) => {
    const { open, disk } = shelf(OLD);
    disk.fs.chmodSync(path, 0o555);
    const zip = open();
    expect(zip.isReadOnly()).toBe(true);
    expect(zip.toJSON()).toEqual({ '/old': 'alpha' });
    expect(() => Files.delete(zip.getPath('old'))).toThrow(ReadOnlyFileSystemException);
    expect(() => Files.delete(zip.getPath('old'))).toThrow(reason);
    expect(() => zip.fs.writeFileSync('new', '')).toThrow(
      expect.objectContaining({ code: 'EROFS', message: expect.stringMatching(reason) }),
    );
    expect(() => open({ accessMode: 'readWrite' })).toThrow(/with accessMode 'readWrite': .* cannot be written/);
  });

  test('because it is in a read-only one names that', () => {
    const outer = shelf(archive([{ name: 'inner.zip', content: OLD }])).open({ accessMode: 'readOnly' });
    const inner = FileSystems.newFileSystem(outer.getPath('inner.zip'));
    expect(() => inner.fs.mkdirSync('d')).toThrow("test.zip is read-only: it was opened with accessMode 'readOnly'");
  });
});

test('a copy with attributes is a new entry', () => {
  const { use, bytes } = shelf(archive([{ name: 'a', comment: 'about a' }, { name: 'b' }]));
  use((zip) => Files.copy(zip.getPath('a'), zip.getPath('c'), 'COPY_ATTRIBUTES'));
  expect(readerOf(bytes()).entries.map(({ name, comment }) => `${name}:${comment}`)).toEqual(['a:about a', 'b:', 'c:']);
});
