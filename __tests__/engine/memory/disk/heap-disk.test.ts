import { DiskFullException, HeapDisk, RegularFile } from '../../../../src';

const filled = (length, byte = 7) => new Uint8Array(length).fill(byte);

test('a disk has 4 GiB in blocks of 8 KiB by default', () => {
  const disk = new HeapDisk();
  expect([disk.blockSize, disk.getTotalSpace(), disk.getUsedSpace(), disk.getFreeSpace()]).toEqual([
    8192,
    2 ** 32,
    0,
    2 ** 32,
  ]);
});

test('the capacity is rounded down to whole blocks, and files take whole blocks', () => {
  const disk = new HeapDisk({ blockSize: 100, maxSize: 1050 });
  new RegularFile(disk).write(0, filled(101));
  expect([disk.getTotalSpace(), disk.getUsedSpace(), disk.getFreeSpace()]).toEqual([1000, 200, 800]);
});

test('a write that does not fit is ENOSPC and changes nothing', () => {
  const disk = new HeapDisk({ blockSize: 4, maxSize: 12 });
  const file = new RegularFile(disk);
  file.write(0, filled(6, 1));
  expect(() => file.write(2, filled(11, 2))).toThrow(DiskFullException);
  expect(() => file.write(2, [filled(4, 2), filled(7, 2)])).toThrow(expect.objectContaining({ code: 'ENOSPC' }));
  expect(() => file.copy()).toThrow(DiskFullException);
  const content = new Uint8Array(8);
  expect([file.read(0, content), [...content], disk.getUsedSpace()]).toEqual([6, [1, 1, 1, 1, 1, 1, 0, 0], 8]);
});

test('a full disk still takes writes into the blocks that a file holds', () => {
  const file = new RegularFile(new HeapDisk({ blockSize: 4, maxSize: 8 }));
  file.write(0, filled(5));
  expect(file.write(0, filled(8))).toBe(8);
});

test('freed blocks are cached up to the bound, and come back empty', () => {
  const disk = new HeapDisk({ blockSize: 64, maxCacheSize: 128 });
  const file = new RegularFile(disk);
  file.write(0, filled(640));
  file.truncate(0);
  expect([disk.getUsedSpace(), disk.getCachedSpace()]).toEqual([0, 128]);

  file.write(63, filled(1));
  const content = filled(64, 9);
  file.read(0, content);
  expect([disk.getCachedSpace(), [...content]]).toEqual([64, [...filled(63, 0), 7]]);
});

test.each([
  [{ blockSize: 0 }, /^blockSize must be a whole number from 1 /],
  [{ blockSize: 1.5 }, /^blockSize .* but is 1\.5/],
  [{ blockSize: 8, maxSize: 7 }, /^maxSize must be a whole number from 8 /],
  [{ maxCacheSize: -1 }, /^maxCacheSize/],
])('the options %j are refused', (options, message) => {
  expect(() => new HeapDisk(options)).toThrow(message);
});
