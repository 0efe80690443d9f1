import { behaviour, OK } from '../behaviour';

behaviour(65, 'the mode of a new entry', ({ check, create, modeOf }) => {
  create('dir/', 'file', 'run.exe');
  check(() => [modeOf('file'), modeOf('run.exe')], { posix: [0o644, 0o644], windows: [0o666, 0o666] });
  check(() => modeOf('dir'), { posix: 0o755, windows: 0o666 });
});

behaviour(66, 'on Windows chmod heeds only the owner’s write bit', ({ fs, check, create, open, modeOf }) => {
  create('file');
  fs.chmodSync('file', 0o577);
  check(() => modeOf('file'), { posix: 0o577, windows: 0o444 });
  fs.chmodSync('file', 0o700);
  check(() => modeOf('file'), { posix: 0o700, windows: 0o666 });
  fs.fchmodSync(open('file', 'r+'), 0o400);
  check(() => modeOf('file'), { posix: 0o400, windows: 0o444 });
});

behaviour(67, 'on Windows a mode can make a new file read-only, and no more', ({ fs, check, modeOf }) => {
  fs.writeFileSync('program', '', { mode: 0o777 });
  fs.writeFileSync('read-only', '', { mode: 0o466 });
  fs.mkdirSync('dir', 0o522);
  check(() => modeOf('program'), { posix: 0o755, windows: 0o666 });
  check(() => modeOf('read-only'), { all: 0o444 });
  check(() => modeOf('dir'), { posix: 0o500, windows: 0o666 });
});

behaviour(68, 'writing to a read-only file is EPERM on Windows', ({ fs, check, create, tryOpen }) => {
  create('file', 'read-only');
  fs.chmodSync('read-only', 0o444);
  for (const flags of ['w', 'a', 'r+']) check(() => tryOpen('read-only', flags), { posix: 'EACCES', windows: 'EPERM' });
  check(() => fs.copyFileSync('file', 'read-only'), { posix: 'EACCES', windows: 'EPERM' });
});

behaviour(69, 'a read-only file can be deleted', ({ fs, check }) => {
  fs.writeFileSync('read-only', '', { mode: 0o444 });
  check(() => fs.unlinkSync('read-only'), { all: OK });
});

behaviour(70, 'on Windows no mode keeps a reader out, or locks a directory', ({ fs, check, create, read, list }) => {
  create('file', 'no-r/', 'no-w/', 'no-x/', 'no-x/file');
  Object.entries({ file: 0o200, 'no-r': 0o300, 'no-w': 0o500, 'no-x': 0o600 }).forEach((each) => fs.chmodSync(...each));
  check(() => read('file'), { posix: 'EACCES', windows: 'file' });
  check(() => list('no-r'), { posix: 'EACCES', windows: [] });
  check(() => create('no-w/file'), { posix: 'EACCES', windows: OK });
  check(() => read('no-x/file'), { posix: 'EACCES', windows: 'no-x/file' });
});

behaviour(
  71,
  'an empty read-only directory can be removed',
  ({ fs, check, create }) => {
    create('dir/');
    fs.chmodSync('dir', 0o555);
    check(() => fs.rmdirSync('dir'), { all: OK });
  },
  { libuv: 49 },
);

behaviour(72, 'on Windows access refuses only writing to a read-only file', ({ fs, check, create }) => {
  const { R_OK, W_OK, X_OK } = fs.constants;
  create('dir/', 'file');
  fs.chmodSync('file', 0);
  fs.chmodSync('dir', 0o555);
  check(() => fs.accessSync('file', W_OK), { posix: 'EACCES', windows: 'EPERM' });
  check(() => fs.accessSync('dir', W_OK), { posix: 'EACCES', windows: OK });
  check(() => fs.accessSync('file', R_OK), { posix: 'EACCES', windows: OK });
  check(() => fs.accessSync('file', X_OK), { posix: 'EACCES', windows: OK });
});

behaviour(73, 'on Windows chown does nothing, even to a missing file', ({ fs, check, create, open }) => {
  create('file');
  check(() => fs.chownSync('file', 1, 1), { posix: 'EPERM', windows: OK });
  check(() => fs.lchownSync('file', 1, 1), { posix: 'EPERM', windows: OK });
  check(() => fs.fchownSync(open('file', 'r'), 1, 1), { posix: 'EPERM', windows: OK });
  check(() => fs.chownSync('missing', 1, 1), { posix: 'ENOENT', windows: OK });
});

behaviour(74, 'who owns a new entry', ({ fs, disk, uid, gid, check, create }) => {
  // A real user may have no second group to give the directory to.
  disk?.runAs(0, () => fs.chownSync('.', uid, 20));
  create('file');
  const owner = ({ uid, gid }) => [uid, gid];
  check(() => owner(fs.statSync('file')), { linux: [uid, gid], windows: [0, 0], macos: [uid, fs.statSync('.').gid] });
});

behaviour(75, 'only on macOS does a link have a mode of its own', ({ fs, check, create, modeOf }) => {
  create('file', 'link -> file');
  check(() => modeOf('link'), { linux: 0o777, windows: 0o666, macos: 0o755 });
  check(() => typeof fs.lchmodSync, { all: 'undefined', macos: 'function' });
  fs.lchmodSync?.('link', 0o700);
  check(() => [modeOf('link'), modeOf('file')], { macos: [0o700, 0o644] });
});
