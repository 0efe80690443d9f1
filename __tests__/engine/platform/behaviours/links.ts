import { newFileSystem } from '../../../../src';
import { behaviour, OK } from '../behaviour';

behaviour(76, 'on Windows a symbolic link needs a privilege, and a junction does not', ({ fs, disk, check }) => {
  check(() => fs.symlinkSync('target', 'link'), { all: OK });
  // A real process cannot give the privilege up through Node.
  if (!disk) return;
  const plain = newFileSystem(disk.configuration.toBuilder().setSymbolicLinkPrivilege(false).build()).fs;
  check(() => plain.symlinkSync('target', 'link'), { posix: OK, windows: 'EPERM' });
  check(() => plain.symlinkSync('target', 'junction', 'junction'), { all: OK });
});

behaviour(77, 'on Windows a link keeps the type that its target had at first', ({ fs, check, create, list }) => {
  create('early -> dir');
  fs.symlinkSync('dir', 'typed', 'dir');
  create('dir/', 'late -> dir');
  check(() => list('early'), { posix: [], windows: 'EPERM' });
  check(() => [list('typed'), list('late')], { all: [[], []] });
  check(() => fs.symlinkSync('dir', 'new', 'soft'), {
    all: expect.stringMatching(/^ERR_(FS_INVALID_SYMLINK_TYPE|INVALID_ARG_VALUE)$/),
  });
});

behaviour(78, 'on Windows a file link to a directory leads nowhere', ({ fs, check, create, read, list }) => {
  create('dir/');
  fs.symlinkSync('dir', 'link', 'file');
  check(() => fs.statSync('link').isDirectory(), { posix: true, windows: 'EPERM' });
  check(() => list('link'), { posix: [], windows: 'EPERM' });
  check(() => read('link'), { posix: 'EISDIR', windows: 'EPERM' });
});

behaviour(79, 'Windows respells the target of a link', ({ fs, dir, check, create }) => {
  const rootRelative = `${dir.replace(/^[A-Z]:/, '')}/a`;
  create('relative -> ./a/../b', `absolute -> ${dir}/a/../b`, `rooted -> ${rootRelative}`);
  check(() => fs.readlinkSync('relative'), { posix: './a/../b', windows: '.\\a\\..\\b' });
  check(() => fs.readlinkSync('absolute'), { posix: `${dir}/a/../b`, windows: `${dir}\\b` });
  check(() => fs.readlinkSync('rooted'), { posix: rootRelative, windows: `${dir}\\a` });
});

behaviour(
  80,
  'a junction has an absolute target, and is a plain link elsewhere',
  ({ fs, dir, check, create, list }) => {
    create('sub/');
    fs.symlinkSync('target', 'sub/junction', 'junction');
    create('sub/target/', 'sub/target/file');
    check(() => fs.lstatSync('sub/junction').isSymbolicLink(), { all: true });
    check(() => fs.readlinkSync('sub/junction'), { posix: 'target', windows: `${dir}\\sub\\target` });
    check(() => list('sub/junction'), { all: ['file'] });
  },
  { libuv: 50 },
);

behaviour(81, 'on Windows rmdir too removes a link to a directory', ({ fs, check, create, list }) => {
  create('dir/', 'dir/file', 'a -> dir', 'b -> dir');
  fs.symlinkSync('dir', 'junction', 'junction');
  check(() => fs.unlinkSync('a'), { all: OK });
  check(() => fs.rmdirSync('b'), { posix: 'ENOTDIR', windows: OK });
  check(() => fs.rmdirSync('junction'), { posix: 'ENOTDIR', windows: OK });
  check(() => list('dir'), { all: ['file'] });
});

behaviour(82, 'one look-up follows 40, 63 or 32 links', ({ fs, path, dir, check, create }) => {
  create('relative0', 'absolute0');
  for (let hops = 1; hops <= 64; hops++) {
    fs.symlinkSync(`relative${hops - 1}`, `relative${hops}`, 'file');
    fs.symlinkSync(path.join(dir, `absolute${hops - 1}`), `absolute${hops}`, 'file');
  }
  const longestChain = (name) => Array.from({ length: 65 }).findLastIndex((_, hops) => fs.existsSync(name + hops));
  check(() => longestChain('relative'), { linux: 40, windows: 63, macos: 32 });
  check(() => longestChain('absolute'), { linux: 40, windows: 31, macos: 32 });
  check(() => fs.statSync('relative64'), { all: 'ELOOP' });
});

behaviour(83, 'on Windows access finds a dangling link, and existsSync does not', ({ fs, check, create }) => {
  create('link -> missing');
  check(() => fs.accessSync('link'), { posix: 'ENOENT', windows: OK });
  check(() => fs.existsSync('link'), { all: false });
});

behaviour(84, 'on macOS a hard link to a symbolic link goes to its target', ({ fs, check, create }) => {
  create('file', 'link -> file');
  fs.linkSync('link', 'hard');
  check(() => fs.lstatSync('hard').isSymbolicLink(), { all: true, macos: false });
  check(() => fs.statSync('file').nlink, { all: 1, macos: 2 });
});
