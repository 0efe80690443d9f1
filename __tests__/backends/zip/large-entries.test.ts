import { deflateRawSync } from 'node:zlib';
import { Files, FileSystems, newFileSystem } from '../../../src/index';
import { archive, checksum, mixedBytes, open } from './archives';

const content = mixedBytes(9 * 2 ** 20);
const deflated = {
  name: 'large',
  data: deflateRawSync(content, { level: 1 }),
  size: content.length,
  crc: checksum(content),
};
const stored = { ...deflated, method: 0, data: content };

function bytesInMemory(zip) {
  const store = zip.getFileStores()[0];
  return store.getTotalSpace() - store.getUsableSpace();
}

function readAt(fs, fd, position, length = 1000) {
  const bytes = Buffer.alloc(length);
  return bytes.subarray(0, fs.readSync(fd, bytes, 0, length, position));
}

describe.each([
  ['deflated', deflated],
  ['stored', stored],
])('a large %s entry', (_, entry) => {
  test('is read in order without coming into memory', async () => {
    const zip = open(archive([entry]));
    expect(Buffer.concat(await zip.fs.createReadStream('large').toArray()).equals(content)).toBe(true);
    expect(bytesInMemory(zip)).toBe(0);
  });

  test('can be read all at once', () => {
    expect(
      open(archive([entry]))
        .fs.readFileSync('large')
        .equals(content),
    ).toBe(true);
  });

  test('can be read at any position, and comes into memory only if reads keep going back', () => {
    const zip = open(archive([entry]));
    const fd = zip.fs.openSync('large', 'r');
    const check = (at) => expect(readAt(zip.fs, fd, at)).toEqual(content.subarray(at, at + 1000));
    [5_000_000, content.length - 10, content.length + 1, 0].forEach(check);
    expect(bytesInMemory(zip)).toBe(0);
    [9e6, 7e6, 5e6, 3e6, 1e6, 8e6].forEach(check);
    expect(bytesInMemory(zip)).toBe(content.length);
  });

  test('with a wrong checksum fails before its last bytes are given, and again on each try', () => {
    const { fs } = open(archive([{ ...entry, crc: 1 }]));
    expect(() => fs.readFileSync('large')).toThrow(/EIO.*CRC-32/);
    const fd = fs.openSync('large', 'r');
    for (let tries = 0; tries < 2; tries++) expect(() => readAt(fs, fd, content.length - 1)).toThrow('CRC-32');
  });
});

test.each([
  [/past its declared size/, { size: content.length - 1 }],
  [/but its declared size is/, { size: content.length + 1 }],
  [/unexpected end of file/, { data: deflated.data.subarray(0, -1000) }],
  [/encrypted/, { flags: 1 }],
])('a bad one says %s', (message, fields) => {
  const { fs } = open(archive([{ ...deflated, ...fields }]));
  expect(() => fs.readFileSync('large')).toThrow(message);
  expect(() => readAt(fs, fs.openSync('large', 'r'), content.length - 10)).toThrow(message);
});

test('a reader sees what another descriptor writes or cuts off', () => {
  const { fs } = open(archive([deflated]));
  const reader = fs.openSync('large', 'r');
  readAt(fs, reader, 0);
  fs.writeSync(fs.openSync('large', 'r+'), 'new', 1);
  expect(readAt(fs, reader, 0, 5)).toEqual(Buffer.from([content[0], ...Buffer.from('new'), content[4]]));
  fs.writeFileSync('large', 'short');
  expect(String(readAt(fs, reader, 0))).toBe('short');
});

test('a deleted one stays readable through an open descriptor', () => {
  const { fs } = open(archive([deflated]));
  const fd = fs.openSync('large', 'r');
  fs.unlinkSync('large');
  expect(fs.readFileSync(fd).equals(content)).toBe(true);
});

test('copies have its bytes', () => {
  const zip = open(archive([deflated]));
  zip.fs.copyFileSync('large', 'copy');
  const outside = Files.copy(zip.getPath('large'), newFileSystem().getPath('out'));
  expect(zip.fs.readFileSync('copy').equals(content)).toBe(true);
  expect(content.equals(Files.readAllBytes(outside))).toBe(true);
});

test('a large archive inside another can be opened', () => {
  const outer = open(
    archive([{ name: 'inner.zip', method: 0, content: archive([{ name: 'a', content: 'first' }, stored]) }]),
  );
  const { fs } = FileSystems.newFileSystem(outer.getPath('inner.zip'));
  expect(fs.readFileSync('large').equals(content)).toBe(true);
  expect(fs.readFileSync('a', 'utf8')).toBe('first');
});

test('one of 2 GiB or more can be read if maxEntrySize allows, but not changed', () => {
  const { fs } = open(archive([{ ...deflated, size: 2 ** 32 }], { zip64: true }), { maxEntrySize: 2 ** 33 });
  expect(readAt(fs, fs.openSync('large', 'r'), 0)).toEqual(content.subarray(0, 1000));
  expect(() => fs.openSync('large', 'r+')).toThrow('can be read, but not changed');
});
