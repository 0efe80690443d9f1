import { execFileSync } from 'node:child_process';
import { Files } from '../../../../src';
import { NODE } from '../../../../src/runtime/node-version';
import { behaviour, OK } from '../behaviour';

const O_TEMPORARY = 0x40;
const O_EXLOCK = 0x10000000;

behaviour(117, 'Windows does not overwrite a hidden file', ({ fs, disk, column, check, create, tryOpen, read }) => {
  create('.rc', 'other');
  if (column === 'windows' && disk) Files.setAttribute(disk.getPath('.rc'), 'dos:hidden', true);
  else if (column === 'windows') execFileSync('attrib', ['+h', '.rc']);
  check(() => [tryOpen('.rc', 'r+'), tryOpen('.rc', 'a')].length, { all: 2 });
  check(() => fs.writeFileSync('.rc', 'new'), { posix: OK, windows: 'EPERM' });
  check(() => fs.copyFileSync('other', '.rc'), { posix: OK, windows: 'EPERM' });
  check(() => read('.rc'), { posix: 'other', windows: '.rc' });
});

behaviour(118, 'on Windows the mode applies to a file that is overwritten', ({ fs, check, create, modeOf }) => {
  create('file');
  fs.writeFileSync('file', 'new', { mode: 0o444 });
  check(() => modeOf('file'), { posix: 0o644, windows: 0o444 });
});

behaviour(119, 'Windows refuses two sets of flags', ({ fs, check, create, tryOpen, read }) => {
  const { O_WRONLY, O_RDWR, O_TRUNC } = fs.constants;
  create('file');
  check(() => tryOpen('file', O_WRONLY | O_TRUNC), { posix: OK, windows: 'EINVAL' });
  check(() => read('file'), { posix: '', windows: 'file' });
  check(() => tryOpen('file', O_WRONLY | O_RDWR), { linux: OK, windows: 'EINVAL' });
});

behaviour(120, 'the flags that only Windows has', ({ fs, check, create, open, tryOpen, read, list }) => {
  const { O_WRONLY, O_APPEND, UV_FS_O_FILEMAP } = fs.constants;
  create('mapped', 'locked', 'temporary');
  check(() => fs.ftruncateSync(open('mapped', UV_FS_O_FILEMAP | O_WRONLY | O_APPEND), 1), { all: OK });
  check(() => tryOpen('mapped', O_EXLOCK), { windows: 'EBUSY' });
  check(() => (tryOpen('locked', O_EXLOCK), read('locked')), { windows: 'locked' });
  check(() => (open('locked', O_EXLOCK), read('locked')), { windows: 'EBUSY' });
  check(() => (tryOpen('temporary', O_TEMPORARY), list()), { windows: ['locked', 'mapped'] });
});

behaviour(121, 'futimes needs write access on Windows', ({ fs, check, create, open }) => {
  create('file');
  check(() => fs.futimesSync(open('file', 'r'), 1000, 1000), { posix: OK, windows: 'EPERM' });
  check(() => fs.futimesSync(open('file', 'r+'), 1000, 1000), { all: OK });
});

behaviour(
  122,
  'Windows shows times from 1970 to 2106',
  ({ fs, check, create }) => {
    create('file');
    const shown = (time) => (fs.utimesSync('file', time, time), fs.statSync('file').mtimeMs);
    check(() => shown(new Date(-1000)), { posix: -1000, windows: 2 ** 32 * 1000 - 1000 });
    check(() => shown(2 ** 32 + 5), { posix: 2 ** 32 * 1000 + 5000, windows: 5000 });
  },
  { ext4: true },
);

behaviour(
  123,
  'on Windows a name passes its birth time on',
  async ({ fs, check, create }) => {
    const born = (path) => fs.statSync(path).birthtimeMs;
    create('deleted', 'replaced');
    const before = [born('deleted'), born('replaced')];
    await new Promise((resolve) => setTimeout(resolve, 30));
    fs.unlinkSync('deleted');
    create('deleted', 'new');
    fs.renameSync('new', 'replaced');
    check(() => [born('deleted') === before[0], born('replaced') === before[1]], {
      posix: [false, false],
      windows: [true, true],
    });
  },
  { ext4: true },
);

behaviour(124, 'macOS does not rename a read-only directory, or onto one', ({ fs, check, create }) => {
  create('locked/', 'old/', 'new/');
  for (const directory of ['locked', 'old']) fs.chmodSync(directory, 0o555);
  check(() => fs.renameSync('locked', 'moved'), { all: OK, macos: 'EACCES' });
  check(() => fs.renameSync('new', 'old'), { linux: OK, macos: 'EACCES' });
});

behaviour(125, 'a copy has the streams of its original', ({ fs, check, create, read }) => {
  create('file', 'file:kept', 'copy', 'copy:old');
  fs.chmodSync('file', 0o444);
  fs.copyFileSync('file', 'copy');
  check(() => read('copy:kept'), { posix: 'ENOENT', windows: 'file:kept' });
  check(() => read('copy:old'), { posix: 'copy:old', windows: 'ENOENT' });
  check(() => fs.statSync('copy').mode & 0o777, { all: 0o444 });
});

behaviour(
  126,
  'past the limits on links and size',
  ({ fs, check, create }) => {
    create('file');
    const addNames = () => {
      for (let count = 1; count <= 1024; count++) fs.linkSync('file', `name ${count}`);
    };
    check(addNames, { posix: OK, windows: 'UNKNOWN' });
    check(() => fs.truncateSync('file', 2 ** 50), { linux: 'EFBIG', windows: 'EINVAL' });
  },
  { ext4: true },
);

behaviour(
  127,
  'Windows counts no inodes, and its null device has few attributes',
  ({ fs, os, check, open }) => {
    check(() => fs.statfsSync('.').files > 0, { posix: true, windows: false });
    const { rdev, ino, mtimeMs } = fs.fstatSync(open(os.devNull, 'r'));
    check(() => [rdev, ino, mtimeMs], { windows: [0x150000, 0, 0] });
  },
  { ext4: true },
);

behaviour(128, 'rmSync on macOS blames the top for a subdirectory that it cannot remove', ({ fs, check, create }) => {
  create('top/locked/inner/');
  fs.chmodSync('top/locked', 0o555);
  const macos = NODE.rmSyncIsNative ? 'ENOTEMPTY' : 'EACCES';
  check(() => fs.rmSync('top', { recursive: true }), { linux: 'EACCES', windows: OK, macos });
});
