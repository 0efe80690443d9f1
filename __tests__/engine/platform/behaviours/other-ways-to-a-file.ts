import { behaviour, OK } from '../behaviour';

behaviour(105, 'a junction to a file leads nowhere', ({ fs, check, create, read }) => {
  create('file');
  fs.symlinkSync('file', 'junction', 'junction');
  check(() => read('junction'), { posix: 'file', windows: 'ENOENT' });
  check(() => fs.existsSync('junction'), { posix: true, windows: false });
});

behaviour(106, 'a relative link behind a junction starts from the junction', ({ fs, path, check, create, read }) => {
  create('real/in/deep/', 'real/file', 'file', 'real/in/near');
  fs.symlinkSync(path.join('..', '..', 'file'), 'real/in/deep/far', 'file');
  fs.symlinkSync('near', 'real/in/beside', 'file');
  fs.symlinkSync('real/in', 'junction', 'junction');
  fs.symlinkSync(path.join('real', 'in'), 'link', 'dir');
  check(() => read('junction/deep/far'), { posix: 'real/file', windows: 'file' });
  check(() => read('junction/beside'), { all: 'real/in/near' });
  check(() => read('link/deep/far'), { all: 'real/file' });
});

behaviour(107, 'Windows changes the mode of a link, and not of its target', ({ fs, check, create, modeOf }) => {
  create('file', 'link -> file');
  fs.chmodSync('link', 0o444);
  check(() => modeOf('file'), { posix: 0o444, windows: 0o666 });
  check(() => modeOf('link'), { windows: 0o444 });
});

behaviour(108, 'Windows does not open a link for a file as a directory', ({ fs, check, create }) => {
  create('dir/');
  fs.symlinkSync('dir', 'link', 'file');
  fs.symlinkSync('missing', 'dangling', 'file');
  check(() => fs.opendirSync('link').closeSync(), { posix: OK, windows: 'ENOTDIR' });
  check(() => fs.opendirSync('dangling').closeSync(), { posix: 'ENOENT', windows: 'ENOTDIR' });
});

behaviour(109, 'Windows makes a target such as C:name absolute', ({ fs, path, dir, check, pick }) => {
  const target = pick({ posix: 'C:name', windows: `${dir.slice(0, 2)}name` });
  fs.symlinkSync(target, 'link', 'file');
  check(() => fs.readlinkSync('link'), { posix: target, windows: path.join(dir, 'name') });
});

behaviour(110, 'on macOS a separator at the end follows one link only', ({ fs, check, create }) => {
  create('a -> b', 'b -> a', 'dangling -> missing');
  check(() => fs.readlinkSync('a/'), { linux: 'ELOOP', macos: 'a', windows: 'b' });
  check(() => fs.symlinkSync('a', 'dangling/'), { linux: 'EEXIST', macos: OK });
});

behaviour(111, 'a long name has a short one on Windows', ({ fs, path, dir, check, create, read, list }) => {
  create('long directory/', 'long directory/document.json', 'long directory/documents.json');
  check(() => read('LONGDI~1/docume~2.jso'), { posix: 'ENOENT', windows: 'long directory/documents.json' });
  check(() => list('LONGDI~1'), { windows: ['document.json', 'documents.json'] });
  check(() => fs.realpathSync('LONGDI~1'), { windows: path.join(dir, 'LONGDI~1') });
  check(() => fs.realpathSync.native('LONGDI~1'), { windows: path.join(dir, 'long directory') });
  check(() => fs.statSync('LONGDI~2'), { all: 'ENOENT' });
  check(() => (fs.unlinkSync('LONGDI~1/DOCUME~1.JSO'), list('long directory')), { windows: ['documents.json'] });
});

behaviour(112, 'a share that is not there', ({ fs, check, shareOf, column }) => {
  const path = column === 'windows' ? `${shareOf().root}-missing\\file` : '//missing/share/file';
  check(() => fs.readFileSync(path), { posix: 'ENOENT', windows: 'UNKNOWN' });
});

behaviour(113, 'a recursive mkdir of an illegal name', async ({ fs, check }) => {
  check(() => void fs.mkdirSync('logs/12:30:00', { recursive: true }), { posix: OK, windows: 'ENOENT' });
  await check(() => fs.promises.mkdir('a*', { recursive: true }).then(() => OK), { posix: OK, windows: 'ENOENT' });
});

behaviour(114, 'a lone surrogate, as bytes', ({ fs, check }) => {
  const name = Buffer.from([0x61, 0xed, 0xa0, 0x81]);
  check(() => (fs.writeFileSync(name, ''), fs.readdirSync('.', 'buffer')), { all: [name], macos: 'EILSEQ' });
});

behaviour(115, 'a rename to the very same spelling', ({ fs, check, create, list }) => {
  create('name');
  check(() => (fs.renameSync('NAME', 'NAME'), list()), { linux: 'ENOENT', windows: ['NAME'], macos: ['name'] });
});

behaviour(116, 'on Windows a watcher pins the directories above its own', ({ fs, check, create }) => {
  create('a/b/', 'c/d/');
  const watcher = fs.watch('a/b');
  fs.watchFile('c/d', () => {});
  check(() => fs.renameSync('a/b', 'a/moved'), { all: OK });
  check(() => fs.renameSync('c', 'polled'), { all: OK });
  check(() => fs.renameSync('a', 'z'), { posix: OK, windows: 'EPERM' });
  watcher.close();
  fs.unwatchFile('c/d');
  check(() => fs.renameSync('a', 'z'), { windows: OK });
});
