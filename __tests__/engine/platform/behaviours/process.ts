import { behaviour, thrownBy } from '../behaviour';

behaviour(98, 'on Windows the working directory keeps its links and its spelling', (system) => {
  const { path, dir, cwd, chdir, check, create } = system;
  const enter = (directory) => {
    chdir(path.join(dir, directory));
    return cwd();
  };
  create('Real/', 'file', 'link -> Real');
  check(() => enter('link/'), { posix: `${dir}/Real`, windows: `${dir}\\link` });
  check(() => enter('REAL'), { linux: 'ENOENT', windows: `${dir}\\REAL`, macos: `${dir}/Real` });
  check(() => enter('file'), { posix: 'ENOTDIR', windows: 'ENOENT' });
  chdir('/');
  check(() => cwd(), { posix: '/', windows: dir.slice(0, 3) });
});

behaviour(99, 'where temporary files go', ({ os, disk, check }) => {
  check(() => os.tmpdir(), {
    linux: (!disk && process.env.TMPDIR?.replace(/\/$/, '')) || '/tmp',
    windows: expect.stringMatching(/^C:\\Users\\[^\\]+\\AppData\\Local\\Temp$/),
    macos: expect.stringMatching(/^\/var\/folders\/.+\/T$/),
  });
});

behaviour(100, 'where the home directory is', ({ os, disk, check }) => {
  check(() => os.homedir(), {
    linux: disk ? '/home/user' : (process.env.HOME ?? os.userInfo().homedir),
    windows: expect.stringMatching(/^C:\\Users\\[^\\]+$/),
    macos: expect.stringMatching(/^\/Users\/[^/]+$/),
  });
});

behaviour(101, 'line ends, separators and the null device', ({ fs, os, path, platform, check, read }) => {
  check(() => platform, { linux: 'linux', windows: 'win32', macos: 'darwin' });
  check(() => [os.EOL, path.sep, path.delimiter], { posix: ['\n', '/', ':'], windows: ['\r\n', '\\', ';'] });
  check(() => os.devNull, { posix: '/dev/null', windows: '\\\\.\\nul' });
  fs.writeFileSync(os.devNull, 'lost');
  check(() => read(os.devNull), { all: '' });
  fs.writeFileSync('file', 'a\nb\r\n');
  check(() => read('file'), { all: 'a\nb\r\n' });
});

behaviour(102, 'on Windows an error shows the absolute path', ({ fs, dir, check, create, read }) => {
  const pathsOf = ({ path, dest }) => [path, dest];
  create('file');
  check(() => thrownBy(() => read('a/b')).message, {
    posix: "ENOENT: no such file or directory, open 'a/b'",
    windows: `ENOENT: no such file or directory, open '${dir}\\a\\b'`,
  });
  check(() => pathsOf(thrownBy(() => fs.renameSync('a', 'b'))), {
    posix: ['a', 'b'],
    windows: [`${dir}\\a`, `${dir}\\b`],
  });
  check(() => pathsOf(thrownBy(() => fs.symlinkSync('target', 'file'))), {
    posix: ['target', 'file'],
    windows: ['target', `${dir}\\file`],
  });
});

behaviour(103, 'mkdtemp adds six characters to the prefix as given', ({ fs, check, create }) => {
  create('dir/');
  check(() => fs.mkdtempSync('dir/t-'), { all: expect.stringMatching(/^dir\/t-[a-zA-Z0-9]{6}$/) });
});

behaviour(104, 'error numbers and open flags are the system’s own', ({ fs, check, create }) => {
  const errnoOf = (call) => thrownBy(call).errno;
  create('dir/sub/', 'loop -> loop');
  check(() => errnoOf(() => fs.statSync('missing')), { posix: -2, windows: -4058 });
  check(() => errnoOf(() => fs.mkdirSync('dir')), { posix: -17, windows: -4075 });
  check(() => errnoOf(() => fs.rmdirSync('dir')), { linux: -39, windows: -4051, macos: -66 });
  check(() => errnoOf(() => fs.statSync('loop')), { linux: -40, windows: -4067, macos: -62 });

  const { O_CREAT, O_EXCL, O_TRUNC, O_APPEND, O_SYNC, O_SYMLINK, S_IXUSR } = fs.constants;
  check(() => [O_CREAT, O_EXCL, O_TRUNC, O_APPEND], {
    linux: [64, 128, 512, 1024],
    windows: [256, 1024, 512, 8],
    macos: [512, 2048, 1024, 8],
  });
  check(() => [O_SYNC, O_SYMLINK, S_IXUSR], {
    linux: [1052672, undefined, 64],
    windows: [undefined, undefined, undefined],
    macos: [128, 2097152, 64],
  });
});
