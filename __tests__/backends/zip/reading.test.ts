import { deflateRawSync } from 'node:zlib';
import { ZipException } from '../../../src/entries/zip';
import { Files, IOException } from '../../../src/index';
import { crc32ByTable } from '../../../src/backends/zip/format/crc32';
import { archive, checksum, contentsOf, extraField, fields, open, shelf } from './archives';

const SAMPLE = [
  { name: 'a.txt', content: 'alpha' },
  { name: 'deep/er/b.txt', content: 'beta', method: 0 },
  { name: 'empty/' },
];
const SAMPLE_FILES = { '/a.txt': 'alpha', '/deep/er/b.txt': 'beta', '/empty': null };
const STUB = Buffer.from('#!/bin/sh\nexit 0\n');
const SIGNATURE = Buffer.concat([fields([4, 0x05054b50], [2, 300]), Buffer.alloc(300, 7)]);

/** The sample with a digital signature after its directory, which the directory's length may or may not count. */
function signed(isCounted) {
  const plain = archive(SAMPLE);
  const end = Buffer.from(plain.subarray(-22));
  if (isCounted) end.writeUInt32LE(end.readUInt32LE(12) + SIGNATURE.length, 12);
  return Buffer.concat([plain.subarray(0, -22), SIGNATURE, end]);
}

const namesOf = (entry, env?) => Object.keys(contentsOf(archive([entry]), env));

describe('archives as they come', () => {
  test.each([
    ['plain, with implied directories', archive(SAMPLE)],
    ['ZIP64', archive(SAMPLE, { zip64: true })],
    ['data descriptors', archive(SAMPLE.map((entry) => ({ ...entry, flags: 8 })))],
    [
      'comments',
      archive(
        SAMPLE.map((entry) => ({ ...entry, comment: 'note' })),
        { comment: 'x'.repeat(65_535) },
      ),
    ],
    ['a comment that ends in an empty archive', archive(SAMPLE, { comment: archive([]) })],
    ['a signed directory', signed(true)],
    ['a signature after the directory', signed(false)],
    ['bytes before a signed directory', Buffer.concat([STUB, signed(true)])],
    ['bytes before, and a signature after the directory', Buffer.concat([STUB, signed(false)])],
    ['bytes before', Buffer.concat([STUB, archive(SAMPLE)])],
    ['bytes before ZIP64', Buffer.concat([STUB, archive(SAMPLE, { zip64: true })])],
    ['bytes after', Buffer.concat([archive(SAMPLE), Buffer.alloc(5000)])],
    ['bytes before and after', Buffer.concat([STUB, archive(SAMPLE), STUB])],
    ['backslashes', archive(SAMPLE.map((entry) => ({ ...entry, name: entry.name.replaceAll('/', '\\') })))],
    [
      'names that start with ./',
      archive([{ name: './' }, ...SAMPLE.map((each) => ({ ...each, name: `./${each.name}` }))]),
    ],
    ['absolute names', archive(SAMPLE.map((entry) => ({ ...entry, name: `/${entry.name.replace('/', '//')}` })))],
    ['directories without a slash', archive([{ name: 'deep' }, ...SAMPLE, { name: 'deep/er' }])],
    ['a directory with a size', archive([{ name: 'deep/', size: 4096 }, ...SAMPLE])],
    ['a name twice', archive([{ name: 'a.txt', content: 'older' }, ...SAMPLE])],
    ['padding in the extra field', archive(SAMPLE.map((entry) => ({ ...entry, extra: Buffer.alloc(3) })))],
  ])('%s', (_, bytes) => {
    expect(contentsOf(bytes)).toEqual(SAMPLE_FILES);
    const { use } = shelf(bytes);
    use((zip) => zip.fs.writeFileSync('new', 'gamma'));
    expect(use((zip) => zip.toJSON())).toEqual({ ...SAMPLE_FILES, '/new': 'gamma' });
  });

  test('names that mean something elsewhere are entries like any other', () => {
    const names = ['__proto__', 'C:/x', 'dev/null', 'n'.repeat(300)];
    const files = contentsOf(archive(names.map((name) => ({ name, content: 'kept' }))));
    expect(files).toEqual(Object.fromEntries(names.map((name) => [`/${name}`, 'kept'])));
    expect(open(archive([])).fs.existsSync('/dev/null')).toBe(false);
  });

  test('a symbolic link is a file that holds its target, and leads nowhere', () => {
    const zip = open(archive([{ name: 'link', content: '/etc', madeBy: 0x314, attributes: 0o120777 * 2 ** 16 }]));
    expect(zip.fs.lstatSync('link').isFile()).toBe(true);
    expect(zip.fs.readFileSync('link', 'utf8')).toBe('/etc');
  });

  test('the most exact of the stored times counts', () => {
    const unix = extraField(0x5455, fields([1, 1], [4, 1_000_000_001]));
    const steps = 116_444_736_000_000_000n + 15_000_000_005_000_000n;
    const ntfs = extraField(0x0a, fields([4, 0], [2, 1], [2, 24], [8, steps], [8, steps], [8, steps - 10_000n]));
    const { fs } = open(
      archive([{ name: 'dos' }, { name: 'unix', extra: unix }, { name: 'ntfs', extra: Buffer.concat([unix, ntfs]) }]),
    );
    expect(fs.statSync('dos').mtimeMs).toBe(new Date(2001, 1, 3, 4, 5, 6).getTime());
    expect(fs.statSync('unix').mtimeMs).toBe(1_000_000_001_000);
    expect(fs.statSync('ntfs')).toMatchObject({ mtimeMs: 1_500_000_000_500, birthtimeMs: 1_500_000_000_499 });
  });
});

describe('names', () => {
  const legacy = Buffer.from([0x81, 0x80]);

  test('UTF-8 is recognised with and without its flag, and the rest is CP437', () => {
    expect(namesOf({ name: 'ü😀', flags: 0x800 })).toEqual(['/ü😀']);
    expect(namesOf({ name: 'ü😀' })).toEqual(['/ü😀']);
    expect(namesOf({ name: legacy })).toEqual(['/üÇ']);
  });

  test("Info-ZIP's Unicode field counts only for the name that it was made for", () => {
    const field = (name) => extraField(0x7075, fields([1, 1], [4, checksum(name)]), Buffer.from('real'));
    expect(namesOf({ name: legacy, extra: field(legacy) })).toEqual(['/real']);
    expect(namesOf({ name: legacy, extra: field('other') })).toEqual(['/üÇ']);
  });

  test.each([
    ['Cp437', 'ü', '81'],
    ['IBM850', 'ø', '9b'],
    ['ISO-8859-1', 'é', 'e9'],
    ['windows-1252', '€', '80'],
    ['cp866', 'Я', '9f'],
    ['Shift_JIS', '表', '955c'],
    ['Shift_JIS', '①～', '87408160'],
    ['GBK', '中', 'd6d0'],
  ])('encoding %s is read and written', (encoding, text, hex) => {
    const name = Buffer.from(hex, 'hex');
    expect(namesOf({ name }, { encoding })).toEqual([`/${text}`]);
    expect(namesOf({ name: 'ü', flags: 0x800 }, { encoding })).toEqual(['/ü']);

    const { use, bytes } = shelf();
    use((zip) => zip.load({ [text]: '', '😀': '' }), { create: true, encoding });
    expect(bytes().subarray(30, 30 + name.length)).toEqual(name);
    expect(contentsOf(bytes(), { encoding })).toEqual({ [`/${text}`]: '', '/😀': '' });
  });
});

test('a yen sign in a Shift_JIS name does not become a separator', () => {
  const { use } = shelf();
  use((zip) => zip.load({ 'a¥b': '' }), { create: true, encoding: 'Shift_JIS' });
  expect(use((zip) => zip.toJSON(), { encoding: 'Shift_JIS' })).toEqual({ '/a¥b': '' });
});

describe('an archive that cannot be opened', () => {
  const whole = archive(SAMPLE);
  const patched = (fromEnd, value) =>
    Buffer.from(whole).fill(value, whole.length - fromEnd, whole.length - fromEnd + 1);
  const holder = archive([{ name: 'inner.zip', content: whole, method: 0 }]);
  const shared = { content: Buffer.alloc(1000), method: 0 };

  test.each([
    [/not a zip archive: it is empty/, Buffer.alloc(0)],
    [/not a zip archive/, Buffer.from('plain text, and long enough for an end record')],
    [/truncated/, whole.subarray(0, -1)],
    [/truncated/, whole.subarray(0, 40)],
    [/truncated/, holder.subarray(0, -10)],
    [/split archive/, patched(18, 1)],
    [/has 3 entries, but should have 4/, patched(12, 4)],
    [/entry 1 lies outside the data/, archive([{ name: 'a', offset: 1000 }])],
    [
      /overlap/,
      archive([
        { name: 'a', ...shared },
        { name: 'b', ...shared, offset: 0 },
      ]),
    ],
    [/'\.\.\/evil' has '\.\.' in it/, archive([{ name: '../evil' }])],
    [/has '\.\.' in it/, archive([{ name: 'a\\..\\..\\evil' }])],
    [/has '\.\.' in it/, archive([{ name: 'a/..' }])],
    [/has a NUL/, archive([{ name: 'a\0b' }])],
    [/over the limit of 4094 bytes/, archive([{ name: 'a/'.repeat(30_000) }])],
    [/'\/a' is both a file and a directory/, archive([{ name: 'a', content: 'x' }, { name: 'a/b' }])],
    [/'\/a' is both a file and a directory/, archive([{ name: 'a/b' }, { name: 'a', content: 'x' }])],
  ])('says %s', (message, bytes) => {
    const { open, disk } = shelf(bytes);
    expect(open).toThrow(ZipException);
    expect(open).toThrow(/^Cannot open test\.zip: /);
    expect(open).toThrow(message);
    disk.fs.unlinkSync('test.zip');
    const store = disk.getFileStores()[0];
    expect(store.getUsableSpace()).toBe(store.getTotalSpace());
  });
});

describe('an entry that cannot be read', () => {
  const bomb = deflateRawSync(Buffer.alloc(10_000_000));

  test.each([
    [/CRC-32 checksum is d0e0396a, but should be 00000001/, { crc: 1 }],
    [/encrypted/, { flags: 1 }],
    [/method 98 \(PPMd\) is not supported/, { method: 98 }],
    [/method 77 \(unknown\) is not supported/, { method: 77 }],
    [/damaged: unexpected end of file/, { data: deflateRawSync('alpha').subarray(0, 3) }],
    [/has 5 bytes, but its declared size is 6/, { size: 6 }],
    [/inflates past its declared size of 5/, { data: bomb }],
    [/over the limit: maxEntrySize is 1073741824/, { data: bomb, size: 2 ** 50 }],
  ])('says %s, in fs and in Files, and spoils no other', (message, fault) => {
    const zip = open(archive([{ name: 'bad', content: 'alpha', ...fault }, ...SAMPLE], { zip64: true }));
    expect(zip.fs.statSync('bad').size).toBe(fault['size'] ?? 5);
    expect(() => Files.readAllBytes(zip.getPath('bad'))).toThrow(IOException);
    expect(() => Files.readAllBytes(zip.getPath('bad'))).toThrow(message);
    expect(() => zip.fs.readFileSync('bad')).toThrow(
      expect.objectContaining({ code: 'EIO', message: expect.stringMatching(message) }),
    );
    expect(zip.fs.readFileSync('a.txt', 'utf8')).toBe('alpha');
  });

  test('maxEntrySize bounds what is read and what is written', () => {
    const { fs } = open(archive(SAMPLE), { maxEntrySize: 4 });
    expect(fs.readFileSync('deep/er/b.txt', 'utf8')).toBe('beta');
    expect(() => fs.readFileSync('a.txt')).toThrow('has 5 bytes, which is over the limit: maxEntrySize is 4');
    expect(() => fs.writeFileSync('new', 'gamma')).toThrow('EFBIG');
  });

  test('a closed file system under the archive is named as the cause', () => {
    const { open, disk } = shelf(archive(SAMPLE));
    const zip = open();
    disk.close();
    expect(() => zip.fs.readFileSync('a.txt')).toThrow(/closed/);
  });
});

test('inflated entries are let go and inflated again, but not those that are open or changed', () => {
  const content = Buffer.alloc(33 * 2 ** 20, 'z');
  const large = { data: deflateRawSync(content), size: content.length, crc: checksum(content) };
  const zip = open(archive([...SAMPLE, ...['x', 'y', 'z'].map((name) => ({ name, ...large }))]));
  const { fs } = zip;
  const held = fs.openSync('a.txt', 'r');
  fs.appendFileSync('deep/er/b.txt', '!');
  for (const name of ['x', 'y', 'z']) fs.closeSync(fs.openSync(name, 'r+'));

  const store = zip.getFileStores()[0];
  expect(Math.round((store.getTotalSpace() - store.getUsableSpace()) / content.length)).toBe(2);
  expect(fs.readFileSync('x').equals(content)).toBe(true);
  expect(fs.readFileSync(held, 'utf8')).toBe('alpha');
  expect(fs.readFileSync('deep/er/b.txt', 'utf8')).toBe('beta!');
});

test("the checksum for older Nodes is zlib's", () => {
  const everyByte = Buffer.from(Array.from({ length: 1000 }, (_, index) => index * 7));
  for (const bytes of [Buffer.alloc(0), everyByte]) expect(crc32ByTable(bytes)).toBe(checksum(bytes));
  expect(crc32ByTable(everyByte.subarray(9), crc32ByTable(everyByte.subarray(0, 9)))).toBe(checksum(everyByte));
});
