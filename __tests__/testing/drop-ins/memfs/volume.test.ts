// What memfs lacks or gets wrong. The rest is in beside-memfs.test.ts.
import { file, Files, symlink } from '../../../../src';
import '../../../../src/entries/jest';
import everything, * as entry from '../../../../src/entries/memfs';

const { createFsFromVolume, memfs, Volume } = entry;
const asUser = (uid, files) => memfs(files, { process: { cwd: () => '/', getuid: () => uid, getgid: () => 7 } });
const withCode = (code) => expect.objectContaining({ code });

describe('the disk', () => {
  test('serves matchers, Files and forks, with the same relative paths', () => {
    const { disk } = memfs({ a: '1' }, '/app');
    expect(disk).toHaveFile('a', '1');
    expect(disk).toMatchTree({ a: '1' });
    expect(Files.readString(disk.getPath('a'))).toBe('1');
    expect(disk.fork().fs.readFileSync('a', 'utf8')).toBe('1');
  });

  test('takes faults, which miss fromJSON and toJSON and end at a reset', () => {
    const { fs, vol, disk } = memfs({}, '/app');
    disk.faults.inject({ op: 'open', path: '/app/*.log', code: 'EIO' });
    vol.fromJSON({ 'a.log': '1' });
    expect(() => fs.readFileSync('a.log')).toThrow(withCode('EIO'));
    expect(vol.toJSON()).toEqual({ '/app/a.log': '1' });
    vol.reset();
    vol.fromJSON({ 'a.log': '2' });
    expect(fs.readFileSync('a.log', 'utf8')).toBe('2');
  });

  test('goes back to a snapshot', () => {
    const { vol, disk } = memfs({ a: '1' });
    const before = disk.snapshot();
    vol.reset();
    disk.restore(before);
    expect(vol.toJSON()).toEqual({ '/a': '1' });
  });

  test('refuses a working directory of its own', () => {
    expect(() => memfs().disk.chdir('/')).toThrow('Call process.chdir()');
  });
});

describe('the module', () => {
  test('is its own default export, with all of fs', () => {
    expect(everything).toBe(jest.requireActual('../../../../src/entries/memfs'));
    expect(everything).toMatchObject({ ...entry.fs });
    expect(entry.disk).toBe(entry.vol.disk);
  });

  test('has mkdirp from memfs 3', async () => {
    const { fs, vol } = memfs({}, '/app');
    vol.mkdirpSync('a/b', 0o700);
    await new Promise((resolve) => fs.mkdirp('/c/d', resolve));
    await new Promise((resolve) => fs.mkdirp('/e/f', 0o750, resolve));
    expect(['a/b', '/c/d', '/e/f'].map((path) => fs.statSync(path).mode & 0o777)).toEqual([0o700, 0o777, 0o750]);
  });
});

describe('results are the kernel’s', () => {
  test('for relative paths', () => {
    const { fs } = memfs({ dir: { a: '1' } }, '/app');
    fs.cpSync('dir', 'copy', { recursive: true });
    expect(fs.readdirSync('copy', { withFileTypes: true })).toMatchObject([{ name: 'a', parentPath: 'copy' }]);
    expect(() => fs.readFileSync('./absent')).toThrow("ENOENT: no such file or directory, open './absent'");
    expect(() => fs.readFileSync('absent/../dir/a')).toThrow(withCode('ENOENT'));
    expect(() => fs.readFileSync('')).toThrow(withCode('ENOENT'));
    expect(() => fs.rmdirSync('.')).toThrow(withCode('EINVAL'));
  });

  test('for mkdir, which makes a missing working directory but no other parent', () => {
    const { fs, vol } = memfs({}, '/app/work');
    fs.mkdirSync('../beside');
    expect(() => fs.mkdirSync('../a/b')).toThrow(withCode('ENOENT'));
    expect(vol.toJSON()).toEqual({ '/app/beside': null });
  });

  test('for a file that is open at a reset', () => {
    const { fs, vol } = memfs({ a: '1' });
    const descriptor = fs.openSync('a');
    vol.reset();
    expect(fs.readFileSync(descriptor, 'utf8')).toBe('1');
  });

  test('for chown, which only root may use', () => {
    expect(() => asUser(1234, { a: '' }).fs.chownSync('a', 5, 6)).toThrow(withCode('EPERM'));
    const { fs } = asUser(0, { a: '' });
    fs.chownSync('a', 5, 6);
    expect(fs.statSync('a')).toMatchObject({ uid: 5, gid: 6 });
  });
});

test.each([0, 1234])('modes bind user %i, but not toJSON or toTree', (uid) => {
  const { fs, vol } = asUser(uid, { closed: { a: '1' }, own: '2' });
  fs.chmodSync('closed', 0o077);
  fs.chmodSync('own', 0o400);
  expect(fs.statSync('own')).toMatchObject({ uid, gid: 7 });
  expect(() => fs.readdirSync('closed')).toThrow(withCode('EACCES'));
  expect(fs.readFileSync('own', 'utf8')).toBe('2');
  expect(vol.toJSON('closed')).toEqual({ '/closed/a': '1' });
  expect(vol.toTree({ dir: 'closed' })).toBe('closed/\n└─ a');
});

test('on Windows, a path may have a drive and backslashes', () => {
  const { fs, vol } = memfs({ 'src\\a': '1' }, { process: { platform: 'win32', cwd: () => 'C:\\app' } });
  fs.mkdirSync('C:\\app\\lib\\deep', { recursive: true });
  fs.copyFileSync('src\\a', 'lib\\deep\\a');
  expect(vol.toJSON('C:\\app')).toEqual({ '/app/src/a': '1', '/app/lib/deep/a': '1' });
});

describe('JSON', () => {
  test('may hold any bytes, and heapfs’s entries', () => {
    const { fs } = memfs({ bytes: Uint8Array.of(65), run: file({ mode: 0o700 }), link: symlink('bytes') });
    expect(fs.readFileSync('link', 'utf8')).toBe('A');
    expect(fs.statSync('run').mode & 0o777).toBe(0o700);
  });

  test('shows files with odd names', () => {
    const { fs, vol } = memfs({ 'dir/__proto__': '1' });
    fs.writeFileSync(Buffer.from('/dir/\xff', 'latin1'), '2');
    expect(Object.entries(vol.toJSON('/dir', {}, true))).toEqual([
      ['__proto__', '1'],
      ['\ufffd', '2'],
    ]);
  });

  test('with a mistake changes nothing', () => {
    const vol = new Volume();
    expect(() => vol.fromJSON({ '/a': '1', '/a/b': '2' })).toThrow("'a' is already a file");
    expect(vol.toJSON()).toEqual({});
  });
});

test('a wrong argument is named', () => {
  const circle = { a: {} };
  circle.a = circle;
  expect(() => memfs(circle)).toThrow('at most 4096 characters');
  expect(() => Volume.fromJSON('{}')).toThrow('fromJSON(): json must be');
  expect(() => Volume.fromJSON({}, 5)).toThrow('fromJSON(): cwd must be');
  expect(() => createFsFromVolume({})).toThrow('a Volume of heapfs/memfs');
  expect(() => memfs({}, { dir: '/' })).toThrow("unknown option 'dir'");
});
