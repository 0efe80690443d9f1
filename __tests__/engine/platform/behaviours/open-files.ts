import { behaviour, OK } from '../behaviour';

const posixDelete = { libuv: 49 };

behaviour(58, 'an open file opens again, unless a Windows program does not share it', (system) => {
  const { fs, holdOpen, check, create, open, tryOpen, read } = system;
  create('own', 'held');
  open('own', 'r+');
  check(() => tryOpen('own', 'r+'), { all: OK });

  const release = holdOpen('held');
  check(() => read('held'), { posix: 'held', windows: 'EBUSY' });
  check(() => tryOpen('held', 'a'), { posix: OK, windows: 'EBUSY' });
  check(() => fs.statSync('held').size, { all: 4 });
  check(() => fs.unlinkSync('held'), { posix: OK, windows: 'EBUSY' });
  release();
  check(() => read('held'), { posix: 'ENOENT', windows: 'held' });
});

behaviour(
  59,
  'a deleted file works on through its descriptor',
  ({ fs, check, create, open, read }) => {
    create('file');
    const descriptor = open('file', 'r');
    check(() => fs.unlinkSync('file'), { all: OK });
    check(() => [read(descriptor), fs.fstatSync(descriptor).nlink], { all: ['file', 0] });
  },
  posixDelete,
);

behaviour(
  60,
  'the name of a deleted file is free before the file is closed',
  ({ fs, check, create, open, tryOpen, list }) => {
    create('dir/', 'dir/file');
    open('dir/file', 'r');
    fs.unlinkSync('dir/file');
    check(() => list('dir'), { all: [] });
    check(() => fs.statSync('dir/file'), { all: 'ENOENT' });
    check(() => tryOpen('dir/file', 'wx'), { all: OK });
    fs.unlinkSync('dir/file');
    check(() => fs.rmdirSync('dir'), { all: OK });
  },
  posixDelete,
);

behaviour(61, 'a descriptor follows its file through a rename', ({ fs, check, open, read }) => {
  const descriptor = open('old', 'w');
  check(() => fs.renameSync('old', 'new'), { all: OK });
  fs.writeSync(descriptor, 'text');
  check(() => read('new'), { all: 'text' });
});

behaviour(62, 'Windows does not rename over an open file', ({ fs, check, create, open, read }) => {
  create('new', 'old');
  const descriptor = open('old', 'r');
  check(() => fs.renameSync('new', 'old'), { posix: OK, windows: 'EPERM' });
  check(() => [read('old'), read(descriptor)], { posix: ['new', 'old'], windows: ['old', 'old'] });
});

behaviour(63, 'Windows does not rename a directory with an open file below it', ({ fs, check, create, open }) => {
  create('a/b/', 'a/b/file');
  open('a/b/file', 'r');
  check(() => fs.renameSync('a', 'moved'), { posix: OK, windows: 'EPERM' });
});

behaviour(64, 'Windows does not remove the working directory', ({ fs, path, dir, cwd, chdir, check, create }) => {
  const sub = path.join(dir, 'sub');
  create('sub/');
  chdir(sub);
  check(() => fs.rmdirSync(sub), { posix: OK, windows: 'EBUSY' });
  check(() => cwd(), { posix: 'ENOENT', windows: sub });
});
