import { Configuration, newFileSystem } from '../../../src';
import { codeOf } from '../../support/outcome';

const small = () => newFileSystem(Configuration.unix().toBuilder().setBlockSize(4).setMaxSize(16).build());
const freeBlocks = (disk) => disk.fs.statfsSync('/').bfree;

function readAll(fs, fd) {
  const buffer = Buffer.alloc(100);
  return buffer.toString('utf8', 0, fs.readSync(fd, buffer, 0, 100, 0));
}

test('a deleted file keeps its blocks until its last descriptor closes', () => {
  const disk = small();
  disk.fs.writeFileSync('file', '12345');
  const descriptors = [disk.fs.openSync('file'), disk.fs.openSync('file')];
  disk.fs.unlinkSync('file');
  const free = descriptors.map((fd) => [freeBlocks(disk), readAll(disk.fs, fd), disk.fs.closeSync(fd)]);
  expect([...free, freeBlocks(disk)]).toEqual([[2, '12345', undefined], [2, '12345', undefined], 4]);
});

test('a full disk writes what fits, then is ENOSPC, and keeps what it had', () => {
  const disk = small();
  disk.fs.writeFileSync('old', 'safe');
  expect(() => disk.fs.writeFileSync('new', 'x'.repeat(13))).toThrow(
    expect.objectContaining({ code: 'ENOSPC', errno: -28, message: 'ENOSPC: no space left on device, write' }),
  );
  expect(disk.toJSON()).toEqual({ '/work/old': 'safe', '/work/new': 'x'.repeat(12) });
  expect(codeOf(() => disk.fs.copyFileSync('old', 'copy'))).toBe('ENOSPC');
  disk.fs.unlinkSync('new');
  disk.fs.copyFileSync('old', 'copy');
  expect(disk.toJSON()).toEqual({ '/work/old': 'safe', '/work/copy': 'safe' });
});

test('a fork has no open files, and none of the blocks that only they hold', () => {
  const disk = small();
  const fd = disk.fs.openSync('file', 'w+');
  disk.fs.writeSync(fd, '12345');
  disk.fs.unlinkSync('file');
  const fork = disk.fork();
  expect([codeOf(() => fork.fs.fstatSync(fd)), freeBlocks(fork), readAll(disk.fs, fd)]).toEqual(['EBADF', 4, '12345']);
});

test('after a restore, a descriptor follows its file if the snapshot has it, and otherwise keeps it to itself', () => {
  const disk = small();
  const { fs } = disk;
  const kept = fs.openSync('kept', 'w+');
  fs.writeSync(kept, 'old');
  const snapshot = disk.snapshot();
  fs.writeSync(kept, 'new', 0);
  const later = fs.openSync('later', 'w+');
  fs.writeSync(later, 'mine');

  disk.restore(snapshot);
  fs.writeFileSync('other', 'else');
  fs.writeSync(later, 'M', 0);
  expect([readAll(fs, kept), readAll(fs, later), fs.fstatSync(later).nlink, freeBlocks(disk)]).toEqual([
    'old',
    'Mine',
    0,
    1,
  ]);
  fs.closeSync(later);
  expect([disk.toJSON(), freeBlocks(disk)]).toEqual([{ '/work/kept': 'old', '/work/other': 'else' }, 2]);
});

test("a descriptor never lands on another fork's file that has the same inode number", () => {
  const base = small();
  const [one, other] = [base.fork(), base.fork()];
  const fd = one.fs.openSync('mine', 'w+');
  other.fs.writeFileSync('theirs', 'safe');
  one.restore(other.snapshot());
  one.fs.writeSync(fd, 'oops');
  expect(one.toJSON()).toEqual({ '/work/theirs': 'safe' });
});

test('opening fails with EMFILE at the limit, before anything is created', () => {
  const { fs } = newFileSystem(Configuration.unix().toBuilder().setMaxOpenFiles(2).build());
  const [first] = [fs.openSync('a', 'w'), fs.openSync('b', 'w')];
  expect([codeOf(() => fs.writeFileSync('c', '')), codeOf(() => fs.readdirSync('.')), fs.existsSync('c')]).toEqual([
    'EMFILE',
    'EMFILE',
    false,
  ]);
  fs.closeSync(first);
  expect(fs.openSync('c', 'w')).toBe(first);
});

test('descriptors 0, 1 and 2 are never handed out, and are not open', () => {
  const { fs } = newFileSystem();
  expect([0, 1, 2].map((fd) => codeOf(() => fs.closeSync(fd)))).toEqual(['EBADF', 'EBADF', 'EBADF']);
  expect(fs.openSync('a', 'w')).toBeGreaterThan(2);
});
