import { behaviour, failureOf, OK } from '../behaviour';

behaviour(29, 'a directory opens for reading, and the read fails', ({ check, create, tryOpen, read }) => {
  create('dir/');
  check(() => tryOpen('dir', 'r'), { all: OK });
  check(() => failureOf(() => read('dir')), { all: 'EISDIR in read' });
});

behaviour(30, 'a directory cannot be opened with w or x', ({ check, create, tryOpen }) => {
  create('dir/');
  for (const flags of ['w', 'w+']) check(() => tryOpen('dir', flags), { all: 'EISDIR' });
  for (const flags of ['wx', 'ax']) check(() => tryOpen('dir', flags), { all: 'EEXIST' });
});

behaviour(31, 'Windows opens a directory with r+ or a, and the write fails', ({ fs, check, create, tryOpen }) => {
  create('dir/');
  for (const flags of ['r+', 'a', 'a+']) check(() => tryOpen('dir', flags), { posix: 'EISDIR', windows: OK });
  check(() => failureOf(() => fs.appendFileSync('dir', 'x')), { posix: 'EISDIR in open', windows: 'EISDIR in write' });
});

behaviour(32, 'only Linux refuses O_CREAT alone on a directory', ({ fs, check, create, tryOpen }) => {
  create('dir/');
  check(() => tryOpen('dir', fs.constants.O_CREAT), { linux: 'EISDIR', all: OK });
});

behaviour(33, 'on Windows wx at a dangling link creates its target', ({ fs, check, create, tryOpen }) => {
  create('link -> target', 'other -> other-target');
  check(() => tryOpen('link', 'wx'), { posix: 'EEXIST', windows: OK });
  check(() => fs.existsSync('target'), { posix: false, windows: true });
  tryOpen('other', 'w');
  check(() => fs.existsSync('other-target'), { all: true });
});

behaviour(34, 'O_NOFOLLOW and O_DIRECTORY do nothing on Windows', ({ fs, check, create, tryOpen }) => {
  const { O_RDONLY, O_NOFOLLOW, O_DIRECTORY } = fs.constants;
  create('file', 'link -> file');
  check(() => tryOpen('link', O_RDONLY | O_NOFOLLOW), { posix: 'ELOOP', windows: OK });
  check(() => tryOpen('file', O_RDONLY | O_DIRECTORY), { posix: 'ENOTDIR', windows: OK });
});

behaviour(35, 'a path through a file is ENOENT on Windows', ({ fs, check, create, tryOpen }) => {
  const throughFile = { posix: 'ENOTDIR', windows: 'ENOENT' };
  create('file');
  check(() => fs.statSync('file/x'), throughFile);
  check(() => tryOpen('file/x', 'w'), throughFile);
  check(() => fs.mkdirSync('file/x'), throughFile);
  check(() => fs.readlinkSync('file/x'), throughFile);
});

behaviour(36, 'listing a file is ENOTDIR everywhere', ({ fs, check, create }) => {
  create('file');
  check(() => failureOf(() => fs.readdirSync('file')), { all: 'ENOTDIR in scandir' });
  check(() => failureOf(() => fs.opendirSync('file')), { all: 'ENOTDIR in opendir' });
});

behaviour(37, 'mkdir over or through a file', ({ fs, check, create }) => {
  create('file');
  check(() => fs.mkdirSync('file'), { all: 'EEXIST' });
  check(() => fs.mkdirSync('file', { recursive: true }), { all: 'EEXIST' });
  check(() => fs.mkdirSync('file/x/y', { recursive: true }), { all: 'ENOTDIR' });
});

behaviour(38, 'a recursive mkdir returns a prefixed absolute path on Windows', ({ fs, dir, check }) => {
  check(() => fs.mkdirSync('a/b', { recursive: true }), { posix: 'a', windows: `\\\\?\\${dir}\\a` });
});

behaviour(39, 'mkdir of a root is EPERM on Windows, even if recursive', ({ fs, path, dir, check }) => {
  const { root } = path.parse(dir);
  check(() => fs.mkdirSync(root), { posix: 'EEXIST', windows: 'EPERM' });
  check(() => fs.mkdirSync(root, { recursive: true }), { posix: OK, windows: 'EPERM' });
});

behaviour(40, 'unlink of a directory is EISDIR only on Linux', ({ fs, check, create }) => {
  create('dir/');
  check(() => fs.unlinkSync('dir'), { linux: 'EISDIR', all: 'EPERM' });
});

behaviour(41, 'rmdir of a file is ENOENT on Windows', ({ fs, check, create }) => {
  create('file');
  check(() => fs.rmdirSync('file'), { posix: 'ENOTDIR', windows: 'ENOENT' });
});

behaviour(42, 'a directory with entries goes only by a recursive rm', ({ fs, check, create }) => {
  create('dir/', 'dir/file');
  check(() => fs.rmdirSync('dir'), { all: 'ENOTEMPTY' });
  check(() => fs.rmSync('dir'), { all: 'ERR_FS_EISDIR' });
  check(() => fs.rmSync('dir', { recursive: true }), { all: OK });
});

behaviour(43, 'rename replaces a file, but on Windows not a read-only one', ({ fs, check, create, read }) => {
  create('a', 'b', 'read-only');
  fs.chmodSync('read-only', 0o444);
  check(() => fs.renameSync('a', 'b'), { all: OK });
  check(() => fs.renameSync('b', 'read-only'), { posix: OK, windows: 'EPERM' });
  check(() => read('read-only'), { posix: 'a', windows: 'read-only' });
});

behaviour(44, 'rename of a file over a directory', ({ fs, check, create }) => {
  create('dir/', 'file');
  check(() => fs.renameSync('file', 'dir'), { posix: 'EISDIR', windows: 'EPERM' });
});

behaviour(45, 'on Windows a renamed directory replaces a file', ({ fs, check, create }) => {
  create('dir/', 'file');
  check(() => fs.renameSync('dir', 'file'), { posix: 'ENOTDIR', windows: OK });
  check(() => fs.statSync('file').isDirectory(), { posix: false, windows: true });
});

behaviour(46, 'on Windows rename never replaces a directory', ({ fs, check, create }) => {
  create('dir/', 'empty/', 'full/inner/');
  check(() => fs.renameSync('dir', 'full'), { posix: 'ENOTEMPTY', windows: 'EPERM' });
  check(() => fs.renameSync('dir', 'empty'), { posix: OK, windows: 'EPERM' });
});

behaviour(47, 'a directory moves neither into itself nor under a file', ({ fs, check, create }) => {
  create('dir/', 'file');
  check(() => fs.renameSync('dir', 'dir/inner'), { posix: 'EINVAL', windows: expect.stringMatching(/^E/) });
  check(() => fs.renameSync('dir', 'file/inner'), {
    posix: 'ENOTDIR',
    windows: expect.stringMatching(/^(ENOENT|EINVAL)$/),
  });
});

behaviour(
  48,
  'rename and link do not cross volumes',
  ({ fs, fileOnOtherVolume, check }) => {
    const other = fileOnOtherVolume();
    check(() => fs.renameSync(other, 'here'), { all: 'EXDEV' });
    check(() => fs.linkSync(other, 'here'), { all: 'EXDEV' });
    check(() => fs.statSync(other).dev === fs.statSync('.').dev, { all: false });
  },
  { otherVolume: true },
);

behaviour(49, 'readlink of what is not a link', ({ fs, check, create }) => {
  create('dir/', 'file');
  check(() => fs.readlinkSync('file'), { all: 'EINVAL' });
  check(() => fs.readlinkSync('dir'), { all: 'EINVAL' });
});

behaviour(50, 'copyFile from a directory deletes the destination, except on Windows', ({ fs, check, create }) => {
  create('dir/', 'file');
  check(() => fs.copyFileSync('file', 'dir'), { posix: 'EISDIR', windows: 'EPERM' });
  check(() => fs.copyFileSync('dir', 'file'), { linux: 'EISDIR', windows: 'EPERM', macos: 'ENOTSUP' });
  check(() => fs.existsSync('file'), { posix: false, windows: true });
});

behaviour(
  51,
  'copyFile onto itself, exclusively, and as a clone',
  ({ fs, check, create, read }) => {
    const { COPYFILE_EXCL, COPYFILE_FICLONE_FORCE } = fs.constants;
    create('a', 'b');
    check(() => fs.copyFileSync('a', 'a'), { all: OK });
    check(() => read('a'), { all: 'a' });
    check(() => fs.copyFileSync('a', 'b', COPYFILE_EXCL), { all: 'EEXIST' });
    check(() => fs.copyFileSync('a', 'c', COPYFILE_FICLONE_FORCE), { linux: 'ENOTSUP', all: 'ENOSYS' });
  },
  { ext4: true },
);

behaviour(52, 'copyFile carries the mode, and on Windows the modification time', ({ fs, check, create, modeOf }) => {
  create('file');
  fs.utimesSync('file', 1e9, 1e9);
  fs.chmodSync('file', 0o577);
  fs.copyFileSync('file', 'copy');
  check(() => modeOf('copy'), { posix: 0o577, windows: 0o444 });
  check(() => fs.statSync('copy').mtimeMs === 1e12, { posix: false, windows: true });
});

behaviour(53, 'a hard link needs a file and a free name', ({ fs, check, create }) => {
  create('dir/', 'a', 'b');
  check(() => fs.linkSync('dir', 'new'), { all: 'EPERM' });
  check(() => fs.linkSync('a', 'b'), { all: 'EEXIST' });
});

behaviour(54, 'a descriptor does only what it was opened for', ({ fs, check, create, open }) => {
  create('file');
  check(() => fs.writeSync(open('file', 'r'), 'x'), { all: 'EBADF' });
  check(() => fs.readSync(open('file', 'w'), Buffer.alloc(1)), { all: 'EBADF' });
});

behaviour(55, 'Windows does not truncate through a descriptor that appends', ({ fs, check, create, open }) => {
  create('file');
  check(() => fs.ftruncateSync(open('file', 'r')), { posix: 'EINVAL', windows: 'EPERM' });
  check(() => fs.ftruncateSync(open('file', 'a')), { posix: OK, windows: 'EPERM' });
  check(() => fs.ftruncateSync(open('file', 'a+')), { posix: OK, windows: 'EPERM' });
});

behaviour(56, 'fsync needs write access on Windows', ({ fs, check, create, open }) => {
  create('dir/', 'file');
  check(() => fs.fsyncSync(open('file', 'r')), { posix: OK, windows: 'EPERM' });
  check(() => fs.fsyncSync(open('dir', 'r')), { posix: OK, windows: 'EPERM' });
  check(() => fs.fsyncSync(open('file', 'r+')), { all: OK });
});

behaviour(57, 'only macOS writes at a given position of a file that appends', ({ fs, check, create, open, read }) => {
  create('abc');
  fs.writeSync(open('abc', 'a'), 'X', 0);
  check(() => read('abc'), { all: 'abcX', macos: 'Xbc' });
});
