import { behaviour, OK, thrownBy } from '../behaviour';

behaviour(1, 'only Windows resolves a path as text before the system sees it', ({ fs, path, dir, check }) => {
  check(() => path.toNamespacedPath('a/../b'), { posix: 'a/../b', windows: `\\\\?\\${dir}\\b` });
  check(() => thrownBy(() => fs.statSync('a/../b')).path, { posix: 'a/../b', windows: `${dir}\\b` });
});

behaviour(2, 'a backslash is a separator on Windows and a letter elsewhere', ({ fs, check, create, read, list }) => {
  create('dir/', 'dir/file');
  check(() => read('dir//file'), { all: 'dir/file' });
  check(() => read('dir\\/\\file'), { posix: 'ENOENT', windows: 'dir/file' });
  fs.writeFileSync('dir\\new', '');
  check(() => list(), { posix: ['dir', 'dir\\new'], windows: ['dir'] });
});

behaviour(3, 'C:name starts in the working directory of that drive', ({ fs, dir, chdir, check, create, list }) => {
  const drive = `${/^[A-Z]/.exec(dir)?.[0] ?? 'C'}:`;
  create('sub/');
  chdir('sub');
  fs.writeFileSync(`${drive}file`, '');
  check(() => list(), { posix: ['C:file'], windows: ['file'] });
  check(() => list(drive), { posix: 'ENOENT', windows: ['file'] });
});

behaviour(4, 'a leading separator means the root of the current drive', ({ dir, check, create, read }) => {
  create('file');
  const withoutDrive = `${dir.replace(/^[A-Z]:/, '')}/file`;
  check(() => read(withoutDrive.replaceAll('\\', '/')), { all: 'file' });
  check(() => read(withoutDrive.replaceAll('/', '\\')), { posix: 'ENOENT', windows: 'file' });
});

behaviour(5, 'two leading separators start a share, which .. cannot leave', (system) => {
  const { fs, column, dir, shareOf, check, read } = system;
  const { root, directory } = column === 'windows' ? shareOf() : { root: '/', directory: dir };
  fs.writeFileSync(`${root}${directory}/file`, 'text');
  check(() => read('file'), { posix: 'text' });
  check(() => read(`${root}${directory}/file`.replaceAll('\\', '/')), { all: 'text' });
  check(() => read(`${root}/../..${directory}/file`), { all: 'text' });
  check(() => read(`\\\\?\\UNC${root.slice(1)}${directory}\\file`), { windows: 'text' });
  check(() => fs.realpathSync.native(`${root}${directory}/FILE`), { windows: `${root}${directory}\\file` });
});

behaviour(6, 'Windows takes the prefixes \\\\?\\ and \\\\.\\', ({ dir, check, create, read, list }) => {
  create('file');
  check(() => read(`\\\\?\\${dir}\\file`), { posix: 'ENOENT', windows: 'file' });
  check(() => read(`\\\\.\\${dir}\\file`), { posix: 'ENOENT', windows: 'file' });
  check(() => read(`\\\\?\\${dir}\\missing\\..\\file`), { posix: 'ENOENT', windows: 'file' });
  check(() => read(`//?/${dir.replaceAll('\\', '/')}/file`), { posix: 'ENOENT', windows: 'file' });
  // Node drops the last backslash, and what is left is not the root directory.
  check(() => list(`\\\\?\\${dir.slice(0, 3)}`), { windows: expect.stringMatching(/^E/) });
  check(() => create('\\\\?\\name'), { posix: OK });
});

behaviour(7, '.. leads to the real parent, but on Windows drops the name before it', ({ check, create, read }) => {
  create('a/b/', 'a/file', 'file', 'link -> a/b');
  check(() => read('link/../file'), { posix: 'a/file', windows: 'file' });
  check(() => read('missing/../file'), { posix: 'ENOENT', windows: 'file' });
  check(() => read('file/../file'), { posix: 'ENOTDIR', windows: 'file' });
});

behaviour(8, 'only Windows overlooks a separator after the name of a file', ({ fs, check, create, read }) => {
  create('file');
  check(() => fs.statSync('file/').isFile(), { posix: 'ENOTDIR', windows: true });
  check(() => read('file/'), { posix: 'ENOTDIR', windows: 'file' });
  check(() => fs.unlinkSync('file/'), { posix: 'ENOTDIR', windows: OK });
});

behaviour(9, 'opening name/ for writing', ({ check, create, tryOpen, read, list }) => {
  create('file');
  check(() => tryOpen('new/', 'w'), { linux: 'EISDIR', windows: OK, macos: 'ENOENT' });
  check(() => tryOpen('file/', 'w'), { linux: 'EISDIR', windows: OK, macos: 'ENOTDIR' });
  check(() => [list(), read('file')], { posix: [['file'], 'file'], windows: [['file', 'new'], ''] });
});

behaviour(10, 'link/ means the link on Windows, and its target on macOS', ({ fs, check, create, list }) => {
  create('a/', 'b/', 'c/', 'to-a -> a', 'to-b -> b', 'to-c -> c', 'to-d -> d');
  check(() => fs.lstatSync('to-a/').isSymbolicLink(), { posix: false, windows: true });
  check(() => fs.unlinkSync('to-a/'), { linux: 'ENOTDIR', windows: OK, macos: 'EPERM' });
  check(() => fs.rmdirSync('to-b/'), { linux: 'ENOTDIR', windows: OK, macos: OK });
  check(() => fs.renameSync('to-c/', 'moved'), { linux: 'ENOTDIR', windows: OK, macos: OK });
  check(() => fs.mkdirSync('to-d/'), { linux: 'EEXIST', windows: 'EEXIST', macos: OK });
  check(() => list(), {
    linux: ['a', 'b', 'c', 'to-a', 'to-b', 'to-c', 'to-d'],
    windows: ['a', 'b', 'c', 'moved', 'to-d'],
    macos: ['a', 'd', 'moved', 'to-a', 'to-b', 'to-c', 'to-d'],
  });
});

behaviour(11, 'only Windows drops a last name that is a dot', ({ fs, check, create }) => {
  create('a/', 'b/');
  check(() => fs.rmdirSync('a/.'), { posix: 'EINVAL', windows: OK });
  check(() => fs.renameSync('b/.', 'moved'), { linux: 'EBUSY', windows: OK, macos: 'EINVAL' });
  check(() => fs.mkdirSync('new/.'), { posix: 'ENOENT', windows: OK });
});

behaviour(12, 'an empty path names nothing, and NUL is refused', ({ fs, dir, check }) => {
  check(() => fs.statSync(''), { all: 'ENOENT' });
  check(() => fs.writeFileSync('', ''), { all: 'ENOENT' });
  check(() => fs.realpathSync(''), { all: dir });
  check(() => fs.statSync('a\0b'), { all: 'ERR_INVALID_ARG_VALUE' });
});

behaviour(13, 'a file URL has a drive or a host on Windows, and no host elsewhere', (system) => {
  const { fs, column, dir, shareOf, check, create, read } = system;
  create('a b');
  const base = `file:///${dir.replaceAll('\\', '/').replace(/^\//, '')}`;
  check(() => read(new URL(`${base}/a%20b`)), { all: 'a b' });
  check(() => read(new URL(`${base}/a%2Fb`)), { all: 'ERR_INVALID_FILE_URL_PATH' });
  check(() => read(new URL(`${base}/a%5Cb`)), { posix: 'ENOENT', windows: 'ERR_INVALID_FILE_URL_PATH' });
  check(() => read(new URL('file:///heapfs-missing')), { posix: 'ENOENT', windows: 'ERR_INVALID_FILE_URL_PATH' });

  const { root, directory } = column === 'windows' ? shareOf() : { root: '//host/share', directory: '' };
  const onShare = new URL(`file:${root}${directory}`.replaceAll('\\', '/'));
  check(() => fs.statSync(onShare).isDirectory(), { posix: 'ERR_INVALID_FILE_URL_HOST', windows: true });
});
