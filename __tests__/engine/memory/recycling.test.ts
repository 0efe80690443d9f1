import { newFileSystem } from '../../../src';

const SIZE = 100_000;
const filled = (byte) => Buffer.alloc(SIZE, byte);

/** A file system, and a function that restores its first state and then writes over all the blocks that this freed. */
function restorable() {
  const disk = newFileSystem();
  const empty = disk.snapshot();
  const churn = () => (disk.restore(empty), disk.fs.writeFileSync('other', Buffer.alloc(5 * SIZE, 9)));
  return { disk, fs: disk.fs, empty, churn };
}

test('a restore keeps the blocks that it drops for reuse', () => {
  const { disk, fs, empty } = restorable();
  fs.writeFileSync('file', Buffer.alloc(10 * 8192));
  disk.restore(empty);
  expect(disk.memoryProvider('a test').store.tree.disk.getCachedSpace()).toBe(10 * 8192);
});

test('a restore leaves alone the blocks that a fork shares, also of a file that has changed since', () => {
  const { disk, fs, churn } = restorable();
  fs.writeFileSync('file', filled(1));
  const fork = disk.fork();
  fs.appendFileSync('file', filled(2));
  churn();
  expect(fork.fs.readFileSync('file').equals(filled(1))).toBe(true);
});

test('a file that stays open across a restore keeps its bytes', () => {
  const { fs, churn } = restorable();
  fs.writeFileSync('file', filled(1));
  const fd = fs.openSync('file');
  churn();
  churn();
  expect(fs.readFileSync(fd).equals(filled(1))).toBe(true);
});

test('the bytes of a dropped file never show in a new one', () => {
  const { disk, fs, empty } = restorable();
  fs.writeFileSync('file', filled(1));
  disk.restore(empty);
  fs.writeSync(fs.openSync('new', 'w'), Buffer.alloc(1), 0, 1, 8000);
  fs.truncateSync('new', SIZE);
  expect(fs.readFileSync('new').equals(filled(0))).toBe(true);
});

test('a block that was freed before a restore is not handed out twice', () => {
  const { disk, fs, empty } = restorable();
  for (const byte of [1, 2]) fs.writeFileSync('file', filled(byte));
  fs.rmSync('file');
  disk.restore(empty);
  for (const byte of [3, 4, 5]) fs.writeFileSync(`${byte}`, filled(byte));
  expect([3, 4, 5].map((byte) => fs.readFileSync(`${byte}`).equals(filled(byte)))).toEqual([true, true, true]);
});

test('a restore leaves alone a freed block that a fork has taken since', () => {
  const { disk, fs, churn } = restorable();
  const fork = disk.fork();
  fs.writeFileSync('file', filled(1));
  fs.rmSync('file');
  fork.fs.writeFileSync('file', filled(2));
  churn();
  expect(fork.fs.readFileSync('file').equals(filled(2))).toBe(true);
});
