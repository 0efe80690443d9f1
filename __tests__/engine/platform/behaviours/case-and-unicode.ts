import { behaviour, OK } from '../behaviour';

const COMPOSED = 'caf\u00e9';
const DECOMPOSED = 'cafe\u0301';
const realNames = { realNames: true };

/** Whether the second name finds a file that was made under the first. */
function areOneFile(fs, first, second) {
  fs.writeFileSync(first, '');
  const isFound = fs.existsSync(second);
  fs.unlinkSync(first);
  return isFound;
}

behaviour(21, 'File and file are one file, in its first spelling, except on Linux', (system) => {
  const { dir, check, create, read, list } = system;
  create('File', 'file');
  check(() => list(), { linux: ['File', 'file'], all: ['File'] });
  check(() => read('File'), { linux: 'File', all: 'file' });
  check(() => read(`${dir.toLowerCase()}\\FILE`), { windows: 'file' });
});

behaviour(
  22,
  'NTFS compares case unit by unit, and APFS folds whole characters',
  ({ fs, check }) => {
    check(() => areOneFile(fs, 'привет', 'ПРИВЕТ'), { linux: false, all: true });
    check(() => areOneFile(fs, 'straße', 'STRASSE'), { all: false, macos: true });
    check(() => areOneFile(fs, '\u{10400}', '\u{10428}'), { all: false, macos: true });
  },
  realNames,
);

behaviour(
  23,
  'which letters differ only in case',
  ({ fs, check }) => {
    for (const pair of ['é É', 'σ Σ', 'ÿ Ÿ']) {
      check(() => [pair, areOneFile(fs, ...pair.split(' '))], { linux: [pair, false], all: [pair, true] });
    }
    for (const pair of ['ß ss', 'ς σ', 'ſ s', '\u00b5 \u03bc', '\u212a k', '\ufb01 fi']) {
      check(() => [pair, areOneFile(fs, ...pair.split(' '))], { all: [pair, false], macos: [pair, true] });
    }
    check(() => areOneFile(fs, 'ı', 'I'), { all: false });
  },
  realNames,
);

behaviour(24, 'only macOS takes the composed and the decomposed é for one name', ({ fs, check }) => {
  check(() => areOneFile(fs, COMPOSED, DECOMPOSED), { all: false, macos: true });
});

behaviour(
  25,
  'a listing shows a name in the form that it was made in',
  ({ check, create, list }) => {
    create(`1${COMPOSED}`, `2${DECOMPOSED}`);
    check(() => list(), { all: [`1${COMPOSED}`, `2${DECOMPOSED}`] });
  },
  realNames,
);

behaviour(26, 'a rename may change only the case of a name', ({ fs, check, create, list }) => {
  create('dir/', 'dir/inner', 'file');
  check(() => fs.renameSync('file', 'FILE'), { all: OK });
  check(() => fs.renameSync('dir', 'DIR'), { all: OK });
  check(() => [list(), list('DIR')], { all: [['DIR', 'FILE'], ['inner']] });
});

behaviour(27, 'realpath resolves .. as text and keeps the caller’s case', ({ fs, path, dir, check, create }) => {
  create('a/b/', 'File', 'link -> a/b');
  check(() => fs.realpathSync('link'), { all: path.join(dir, 'a', 'b') });
  check(() => fs.realpathSync('link/..'), { all: dir });
  check(() => fs.realpathSync('FILE'), { linux: 'ENOENT', all: path.join(dir, 'FILE') });
  check(() => fs.realpathSync(dir.toLowerCase()), { windows: dir.toLowerCase() });
});

behaviour(28, 'the native realpath gives the stored case', async ({ fs, path, dir, check, create }) => {
  create('a/b/', 'File', 'link -> a/b');
  fs.symlinkSync('a', 'junction', 'junction');
  check(() => fs.realpathSync.native('link/..'), { posix: path.join(dir, 'a'), windows: dir });
  check(() => fs.realpathSync.native('junction'), { all: path.join(dir, 'a') });
  check(() => fs.realpathSync.native(dir.toLowerCase()), { windows: dir });
  await check(() => fs.promises.realpath('FILE'), { linux: 'ENOENT', all: path.join(dir, 'File') });
});
