import { behaviour, OK } from '../behaviour';

behaviour(14, 'Windows refuses < > " | ? * and control characters in a name', ({ fs, check }) => {
  for (const character of '<>"|?*\x01\n\x1f') {
    check(() => fs.writeFileSync(`file${character}`, ''), { posix: OK, windows: 'ENOENT' });
    check(() => fs.statSync(`file${character}`).size, { posix: 0, windows: 'ENOENT' });
    check(() => fs.mkdirSync(`dir${character}`), { posix: OK, windows: 'EINVAL' });
  }
});

behaviour(15, 'on Windows a colon names an alternate data stream', ({ fs, check, create, read, list }) => {
  create('name:stream');
  check(() => read('name:stream'), { all: 'name:stream' });
  check(() => list(), { posix: ['name:stream'], windows: ['name'] });
  check(() => read('name'), { posix: 'ENOENT', windows: '' });
  check(() => fs.mkdirSync('dir:stream'), { posix: OK, windows: 'EINVAL' });
  // After a single letter it names a drive, unless something comes before the letter.
  check(() => create('q:stream'), { posix: OK, windows: 'ENOENT' });
  check(() => create('./q:stream'), { all: OK });
  check(() => fs.existsSync('q'), { posix: false, windows: true });
});

behaviour(16, 'device names such as CON are ordinary files to Node', ({ fs, check, create, read, list }) => {
  const names = ['AUX', 'COM1', 'CON', 'LPT1.log', 'NUL.txt', 'PRN'];
  create(...names);
  check(() => list(), { all: names });
  check(() => names.map(read), { all: names });
  check(() => names.forEach((name) => fs.unlinkSync(name)), { all: OK });
});

behaviour(17, 'dots and spaces at the end of a name are kept', ({ check, create, read, list }) => {
  create('a', 'a ', 'a.');
  check(() => list().map(read), { all: ['a', 'a ', 'a.'] });
});

behaviour(18, 'a name has at most 255 bytes on Linux, and 255 characters elsewhere', ({ fs, check, create }) => {
  check(() => create('a'.repeat(255)), { all: OK });
  check(() => create('a'.repeat(256)), { posix: 'ENAMETOOLONG', windows: 'ENOENT' });
  check(() => fs.mkdirSync('a'.repeat(256)), { posix: 'ENAMETOOLONG', windows: 'EINVAL' });
  check(() => create('é'.repeat(128)), { linux: 'ENAMETOOLONG', windows: OK, macos: OK });
});

behaviour(19, 'a path has at most 4,095 bytes, 32,767 units or 1,023 bytes', ({ fs, chdir, check, create }) => {
  const missingPathOf = (length) => 'a/'.repeat(length).slice(0, length - 1) + 'b';
  check(() => fs.statSync(missingPathOf(1023)), { all: 'ENOENT' });
  check(() => fs.statSync(missingPathOf(1024)), { all: 'ENOENT', macos: 'ENAMETOOLONG' });
  check(() => fs.statSync(missingPathOf(4095)), { all: 'ENOENT', macos: 'ENAMETOOLONG' });
  check(() => fs.statSync(missingPathOf(4096)), { posix: 'ENAMETOOLONG', windows: 'ENOENT' });
  check(() => fs.statSync(missingPathOf(32_768)), { all: 'ENAMETOOLONG' });

  // Windows's old limit of 260 characters still holds for the working directory.
  const deep = `${'a'.repeat(150)}/${'b'.repeat(150)}`;
  check(() => create(`${deep}/`, `${deep}/file`), { all: OK });
  check(() => chdir(deep), { posix: OK, windows: expect.stringMatching(/^(ENAMETOOLONG|ENOENT)$/) });
});

behaviour(20, 'only Linux takes a name that is not valid Unicode', ({ fs, check, create, list }) => {
  create('lone\ud800');
  check(() => list(), { all: ['lone\ufffd'] });
  check(() => fs.writeFileSync(Buffer.of(0x61, 0xff), ''), {
    linux: OK,
    windows: expect.stringMatching(/^E/),
    macos: 'EILSEQ',
  });
  check(() => create('unassigned\u{50000}'), { all: OK, macos: 'EILSEQ' });
});
